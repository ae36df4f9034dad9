import type { Interval } from '../request/types';

export interface Rectangle {
  x: Interval;
  y: Interval;
}

/** A rectangle, or the union of several, which may overlap. */
export type Domain = Rectangle | readonly Rectangle[];

/** A constant, or a function that always gives the same for the same point. */
export type Coefficient<T = number> = T | ((x: number, y: number) => T);

/** A positive number, or a symmetric and positive definite matrix. */
export type Diffusion = number | readonly [readonly [number, number], readonly [number, number]];

/** Dirichlet's condition on u, or Neumann's on the outward part of diffusion ∇u. */
export type BoundaryCondition = { value: number } | { flux: number };

/** Minimise the integral of (∇u · diffusion ∇u + reaction u²) / 2 - source u, for u within its bounds. */
export interface ObstacleProblem {
  domain: Domain;
  /** Default: 1. */
  diffusion?: Coefficient<Diffusion>;
  /** Not negative. Default: 0. */
  reaction?: Coefficient;
  /** Default: 0. */
  source?: Coefficient;
  /** Default: `{ value: 0 }`. */
  boundary?: Coefficient<BoundaryCondition>;
  /** It may be -Infinity. */
  lower?: Coefficient;
  /** It may be Infinity. */
  upper?: Coefficient;
}

/** `'h'` splits the worst elements, `'p'` raises their degree, and `'hp'` chooses. `'uniform'` splits all. */
export type Refinement = 'hp' | 'h' | 'p' | 'uniform' | 'none';

export interface MeshOptions {
  /** On the absolute error in the energy norm. Default: 1e-3. */
  tolerance?: number;
  /** No mesh has more. Default: 200,000. */
  maxUnknowns?: number;
  /** In milliseconds. Then the best result so far comes, with `converged: false`. Default: none. */
  timeLimit?: number;
  /** Along the longer side of the first mesh, which must be fine enough to see every feature of the data. Default: 8. */
  cells?: number;
  /** Of the first mesh, from 1 to 8. Default: 2. */
  degree?: number;
  /** Default: `'hp'`. */
  refinement?: Refinement;
}

export interface ObstacleOptions extends MeshOptions {
  /** On jumps across faces, in units of degree² / width. At least 1.6. Default: 2. */
  penalty?: number;
  /** Smooths so many runs of elements apart, by the l1 smoother, as a parallel solver would. Default: 1. */
  partitions?: number;
  /**
   * So many plain Gauss-Seidel sweeps before and after each coarse correction, on every level. Default: five
   * over-relaxed ones that pass twice through each element, and more on coarser levels.
   */
  sweeps?: number;
  /** On the solver's own error on each mesh, in the energy norm. Default: a thousandth of the error that is expected. */
  solverTolerance?: number;
  /** Given the solution on each mesh. */
  onMesh?: (solution: ObstacleSolution) => void;
  /** Told of each iteration on each mesh. `change` is in the energy norm. */
  onIteration?: (state: { unknowns: number; iteration: number; energy: number; change: number }) => void;
}

export interface MeshElement extends Rectangle {
  degree: number;
  /** Its part in the error estimate, whose square is the sum of the parts' squares. */
  error: number;
  /** The share of its area that lies on a bound. */
  contact: number;
}

export interface ObstacleSolution {
  /** Bounds hold at the nodes. Between them the value can cross one by as much as its error. */
  value(x: number, y: number): number;
  gradient(x: number, y: number): [number, number];
  /** The bound that the nearest node lies on, if any. */
  contact(x: number, y: number): 'lower' | 'upper' | undefined;
  /** Whether a point is in the domain. The three functions above throw for any other. */
  contains(x: number, y: number): boolean;
  /** The least energy. Its error is about the square of the solution's. */
  readonly energy: number;
  /** Of the value over the domain. */
  readonly integral: number;
  readonly contactArea: number;
  readonly mesh: readonly MeshElement[];
  /** In the energy norm: the root of the integral of ∇e · diffusion ∇e + reaction e², for the error e. */
  readonly errorEstimate: number;
  /** Whether `errorEstimate` is within the tolerance. */
  readonly converged: boolean;
  /**
   * Of the last mesh, but the count of all `meshes`. `rate` is the solver's mean reduction in an iteration. `correction`
   * is the energy norm of what a degree more changes in each element alone: the estimate before any allowance.
   */
  readonly diagnostics: { unknowns: number; meshes: number; iterations: number; rate: number; correction: number };
}

/** A double well with its minima near -1 and 1: thetaC (1 - u²) / 2 plus a convex part. */
export type PhasePotential =
  /** The convex part keeps u from -1 to 1, and thetaC is 1. */
  | { type: 'obstacle' }
  /** The convex part is theta ((1 + u) ln(1 + u) + (1 - u) ln(1 - u)) / 2. `thetaC` defaults to 1. */
  | { type: 'logarithmic'; theta: number; thetaC?: number };

/** u_t = Δu - potential'(u) / epsilon², with no flux through the boundary. */
export interface AllenCahnProblem {
  domain: Domain;
  epsilon: number;
  /** From -1 to 1. */
  initial: Coefficient;
  timeStep: number;
  steps: number;
  /** Default: the obstacle's. */
  potential?: PhasePotential;
  /** `'implicit'`, the default, needs timeStep < epsilon² / thetaC. The other is always stable, but slows fronts. */
  scheme?: 'implicit' | 'semi-implicit';
}

export interface AllenCahnOptions extends MeshOptions {
  /** Given the state after each step. */
  onStep?: (state: PhaseField) => void;
}

/**
 * `energy` is the integral of epsilon |∇u|² / 2 + potential / epsilon, and `value` stays from -1 to 1.
 * `errorEstimate` is the largest that a step's mesh has added. It does not cover the error of the time steps.
 */
export interface PhaseField extends ObstacleSolution {
  readonly time: number;
}
