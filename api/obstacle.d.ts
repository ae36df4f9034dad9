// The types behind dist/obstacle.d.ts, less those in index.d.ts. Written by `npm run update:api`.

export { allenCahn, segment, solveObstacle };

export type {
  AllenCahnOptions,
  AllenCahnProblem,
  GreyImage,
  ObstacleOptions,
  ObstacleProblem,
  ObstacleSolution,
  PhaseField,
  Rectangle,
  SegmentOptions,
  Segmentation,
};

declare function allenCahn(problem: AllenCahnProblem, options?: AllenCahnOptions): PhaseField;

interface AllenCahnOptions extends MeshOptions {
  onStep?: (state: PhaseField) => void;
}

interface AllenCahnProblem {
  domain: Domain;
  epsilon: number;
  initial: Coefficient;
  timeStep: number;
  steps: number;
  potential?: PhasePotential;
  scheme?: 'implicit' | 'semi-implicit';
}

type BoundaryCondition =
  | {
      value: number;
    }
  | {
      flux: number;
    };

type Coefficient<T = number> = T | ((x: number, y: number) => T);

type Diffusion = number | readonly [readonly [number, number], readonly [number, number]];

type Domain = Rectangle | readonly Rectangle[];

interface GreyImage {
  width: number;
  height: number;
  values: ArrayLike<number>;
}

interface MeshElement extends Rectangle {
  degree: number;
  error: number;
  contact: number;
}

interface MeshOptions {
  tolerance?: number;
  maxUnknowns?: number;
  timeLimit?: number;
  cells?: number;
  degree?: number;
  refinement?: Refinement;
}

interface ObstacleOptions extends MeshOptions {
  penalty?: number;
  partitions?: number;
  sweeps?: number;
  solverTolerance?: number;
  onMesh?: (solution: ObstacleSolution) => void;
  onIteration?: (state: { unknowns: number; iteration: number; energy: number; change: number }) => void;
}

interface ObstacleProblem {
  domain: Domain;
  diffusion?: Coefficient<Diffusion>;
  reaction?: Coefficient;
  source?: Coefficient;
  boundary?: Coefficient<BoundaryCondition>;
  lower?: Coefficient;
  upper?: Coefficient;
}

interface ObstacleSolution {
  value(x: number, y: number): number;
  gradient(x: number, y: number): [number, number];
  contact(x: number, y: number): 'lower' | 'upper' | undefined;
  contains(x: number, y: number): boolean;
  readonly energy: number;
  readonly integral: number;
  readonly contactArea: number;
  readonly mesh: readonly MeshElement[];
  readonly errorEstimate: number;
  readonly converged: boolean;
  readonly diagnostics: {
    unknowns: number;
    meshes: number;
    iterations: number;
    rate: number;
    correction: number;
  };
}

interface PhaseField extends ObstacleSolution {
  readonly time: number;
}

type PhasePotential =
  | {
      type: 'obstacle';
    }
  | {
      type: 'logarithmic';
      theta: number;
      thetaC?: number;
    };

interface Rectangle {
  x: Interval;
  y: Interval;
}

type Refinement = 'hp' | 'h' | 'p' | 'uniform' | 'none';

declare function segment(image: GreyImage, options?: SegmentOptions): Segmentation;

interface Segmentation {
  readonly smoothed: Float64Array;
  readonly edges: Float64Array;
  smoothedAt(x: number, y: number): number;
  edgeAt(x: number, y: number): number;
  readonly energy: number;
  readonly mesh: readonly Rectangle[];
  readonly errorEstimate: number;
  readonly converged: boolean;
  readonly diagnostics: {
    unknowns: number;
    meshes: number;
    alternations: number;
  };
}

interface SegmentOptions {
  alpha?: number;
  beta?: number;
  epsilon?: number;
  eta?: number;
  tolerance?: number;
  maxUnknowns?: number;
  timeLimit?: number;
  onAlternation?: (state: { unknowns: number; alternation: number; energy: number }) => void;
}

declare function solveObstacle(problem: ObstacleProblem, options?: ObstacleOptions): ObstacleSolution;
