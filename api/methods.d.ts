// The types of dist/methods.d.ts, and those they refer to. Written by `npm run update:api`.

export {
  alternatingDirections,
  bondScheme,
  evenDifferences,
  finiteDifferences,
  finiteVolumes,
  fluxLimited,
  fourierStepping,
  galerkin,
  heatEquation,
  implicitDifferences,
  monotoneIntegration,
  recipes,
  semiLagrangian,
  splineCollocation,
  splineObstacle,
  splitElements,
  wideStencil,
};

export type {
  AlternatingDirectionOptions,
  BondSchemeOptions,
  BuilderOptions,
  Constraint,
  Control,
  EvenDifferencesOptions,
  FiniteDifferencesOptions,
  FiniteVolumeOptions,
  FluxLimitedOptions,
  FourierSteppingOptions,
  GalerkinControl,
  GalerkinOptions,
  GridSize,
  HeatEquationOptions,
  ImplicitDifferenceOptions,
  Method,
  MonotoneIntegrationOptions,
  SemiLagrangianOptions,
  SplineCollocationOptions,
  SplineObstacleAxis,
  SplineObstacleOptions,
  SplineObstacleSolution,
  SplitElementOptions,
  Stepper,
  SteppingOptions,
  Tableau,
  TimeGrid,
  WideStencilOptions,
};

interface Absorption {
  lower: number;
  upper: number;
  schedule: Schedule;
  outcome:
    | {
        kind: 'cash';
        amount: number;
        isExercise: boolean;
      }
    | {
        kind: 'claim';
        claim: number;
      };
}

type Aggregate =
  | 'min'
  | 'max'
  | 'geometric'
  | {
      weights: readonly number[];
    };

interface AlternatingDirectionOptions extends BuilderOptions {
  splitting?: 'craig-sneyd' | 'douglas' | 'factorised' | 'unsplit';
  theta?: number;
  implicitSteps?: number;
  timeGrid?: TimeGrid;
  penalty?: number;
  mesh?: 'sinh' | 'uniform';
  width?: readonly number[];
  domain?: readonly Interval[];
}

declare function alternatingDirections(options?: AlternatingDirectionOptions): Method;

interface Answer extends Estimate {
  plotSpots(): Float64Array;
  plotStates?: Float64Array;
  boundaryHistory(): BoundarySlice[];
}

interface Approximation {
  read(spot: number, time: number, out: Reading, state?: number): void;
}

interface AverageProblem extends Problem {
  averaging: Averaging;
}

interface Averaging {
  maturity: number;
  sign: number;
  strike: number | 'floating';
  fixings: readonly number[] | undefined;
  fixingsNow: number;
  past: {
    average: number;
    weight: number;
  };
  exercise: Schedule | undefined;
}

interface BasketAnswer extends Pick<Estimate, 'errorEstimate' | 'sensitivities' | 'diagnostics'> {
  solution: BasketReader;
}

interface BasketDynamics {
  rate: StepFunction;
  yields: readonly StepFunction[];
  variances: readonly StepFunction[];
  correlation: readonly (readonly number[])[];
  jumps: PairJumps | undefined;
  uncertainty?: Uncertainty;
}

interface BasketGoal {
  tolerance: number;
  maxWork: number;
  ranges: readonly Range[] | undefined;
  bumps: readonly {
    size: number;
    dynamics: BasketDynamics;
  }[];
}

interface BasketProblem {
  spots: readonly number[];
  dynamics: BasketDynamics;
  aggregate: Aggregate;
  claims: readonly Claim[];
}

interface BasketReader {
  read(spots: Vector): BasketReading;
}

interface BasketReading {
  value: number;
  delta: number[];
  gamma: number[][];
  theta: number;
  tag: number;
}

interface Bond {
  maturity: number;
  face: number;
  ratio: number;
  coupons: readonly {
    start: number;
    time: number;
    amount: number;
  }[];
  calls: readonly Window[];
  puts: readonly Window[];
  credit: BondCredit;
}

interface BondCredit {
  kind: 'spread' | 'hazard';
  spread: number;
  hazard: number;
  recovery: number;
  drop: number;
}

interface BondProblem extends Problem {
  bond: Bond;
}

declare function bondScheme(input?: BondSchemeOptions): Method;

interface BondSchemeOptions extends BuilderOptions {
  basis?: 'differences' | 'linear' | 'quadratic' | 'cubic-spline';
  weights?: (spot: number) => number;
  coordinate?: 'spot' | 'log-spot';
  knots?: 'gathered' | 'uniform';
  kinkAt?: 'mid-cell' | 'knot' | 'repeated-knot' | 'anywhere';
  payoff?: 'projection' | 'samples';
  domain?: Interval;
  stepper?: Extract<
    Stepper,
    {
      type: 'theta';
    }
  >;
  timeGrid?: TimeGrid;
  constraint?: PenaltyOnBoth | RelaxationOfBoth;
  manufactured?: Manufactured;
}

interface BoundarySlice {
  time: number;
  spots: number[];
}

interface BuilderOptions {
  name?: string;
  grid?: GridSize;
}

interface Bump {
  parameter: 'volatility' | 'rate';
  size: number;
  dynamics: Dynamics;
}

interface Claim {
  start: number;
  maturity: number;
  reward: Reward;
  exercise?: ExerciseRight;
  barriers: readonly Absorption[];
}

type Constraint =
  | PenaltyChoice
  | PolicyIterationChoice
  | DirectSweepChoice
  | RelaxationChoice
  | FixedPointChoice
  | TwoPhaseChoice
  | MultigridChoice
  | NewtonMultigridChoice;

type Control =
  | {
      type: 'policy-iteration';
      tolerance?: number;
      stopOnRepeat?: boolean;
    }
  | {
      type: 'fixed-point';
      tolerance?: number;
    }
  | {
      type: 'lagged';
    };

interface Controls {
  kind: 'volatility' | 'funding' | 'credit' | 'mixed';
  sense: 1 | -1;
  choices: readonly Dynamics[];
}

interface DirectSweepChoice {
  type: 'direct-sweep';
}

interface Drop {
  time: number;
  factor: number;
  amount: number;
}

interface Dynamics {
  rate: StepFunction;
  yield: StepFunction;
  volatility: Volatility;
  jumps: Jumps | undefined;
  dividends: readonly Drop[];
  controls?: Controls;
}

interface Estimate {
  solution: Approximation;
  errorEstimate: number;
  sensitivities: number[];
  exerciseBoundary: number | undefined;
  bondPart?: number;
  diagnostics: {
    method: string;
    nodes: number[];
    steps: number;
    iterations: number;
    counts?: Readonly<Record<string, number>>;
  };
}

declare function evenDifferences(input?: EvenDifferencesOptions): Method;

interface EvenDifferencesOptions extends Omit<SteppingOptions, 'width'> {
  timeGrid?: SteppingOptions['timeGrid'];
  patch?: number;
  continuousPenalty?: number;
}

interface ExerciseRight {
  schedule: Schedule;
  frozen: boolean;
}

type Field = (x: number, y: number) => number;

declare function finiteDifferences(options?: FiniteDifferencesOptions): Method;

interface FiniteDifferencesOptions extends SteppingOptions {
  coordinate?: 'spot' | 'log-spot';
  drift?: 'central' | 'parabolic' | 'monotone';
  jumps?: 'trapezoid' | 'fft';
  control?: Control | HjbMultigrid;
  farBoundary?: 'asymptote' | 'one-sided';
  unknown?: 'value' | 'adjustment';
  payoff?: 'samples' | 'projection';
}

interface FiniteVolumeOptions extends BuilderOptions {
  faces?: 'central' | 'upstream' | 'van-leer';
  penalty?: 'switching' | 'quadratic';
  newtonTolerance?: number;
  theta?: number;
  timeGrid?: TimeGrid;
}

declare function finiteVolumes(options?: FiniteVolumeOptions): Method;

interface FixedPointChoice extends IterativeChoice, Pick<RelaxationChoice, 'norm' | 'start'> {
  type: 'fixed-point';
  omega?: number;
}

declare function fluxLimited(options?: FluxLimitedOptions): Method;

interface FluxLimitedOptions extends BuilderOptions {
  faces?: 'van-leer' | 'central' | 'upstream';
  theta?: number;
  timeGrid?: TimeGrid;
  exercise?: 'implicit' | 'projection';
  rogersShi?: boolean;
  coordinate?: 'spot' | 'log-spot';
  domain?: Interval;
  width?: number;
}

declare function fourierStepping(options?: FourierSteppingOptions): Method;

interface FourierSteppingOptions extends BuilderOptions {
  weights?: 'linear' | 'constant' | 'trapezoid' | 'simpson';
  epsilon?: number;
  domain?: Interval;
}

declare function galerkin(input?: GalerkinOptions): Method;

type GalerkinControl =
  | Control
  | MovingKnots
  | {
      type: 'mixed';
    };

interface GalerkinOptions extends SteppingOptions {
  stepper?: SteppingOptions['stepper'];
  basis?: 'linear' | 'quadratic' | 'quadratic-spline' | 'cubic-spline';
  coordinate?: 'spot' | 'log-spot';
  knots?: 'gathered' | 'uniform' | readonly number[];
  repeatKnots?: boolean;
  payoff?: 'exact' | 'interpolant' | 'projection' | 'samples';
  weights?: (spot: number) => number;
  control?: GalerkinControl;
  varianceDomain?: Interval;
  varianceEdges?: {
    min?: 'flat' | 'payoff';
    max?: 'flat' | 'payoff';
  };
}

interface Goal {
  tolerance: number;
  maxWork: number;
  solver: Solver | undefined;
  spots: Range;
  times: Range;
  variances: Range | undefined;
  averages: Range | undefined;
  bumps: readonly Bump[];
  spectra: Spectrum[];
  boundary: boolean;
}

interface GridSize {
  cells: readonly number[];
  steps: number;
}

declare function heatEquation(input?: HeatEquationOptions): Method;

interface HeatEquationOptions extends BuilderOptions {
  theta?: number;
  constraint?: Constraint;
  domain?: Interval;
}

interface HjbMultigrid extends Sweeping {
  type: 'multigrid';
  smoothing?: readonly [before: number, after: number];
  levels?: number;
}

interface ImplicitDifferenceOptions extends BuilderOptions {
  mesh?: 'plain' | 'restricted' | 'skewed' | 'rotated';
  theta?: number;
  fill?: number;
  timeGrid?: TimeGrid;
  policyPoints?: number;
}

declare function implicitDifferences(options?: ImplicitDifferenceOptions): Method;

interface Interval {
  min: number;
  max: number;
}

interface IterativeChoice {
  tolerance?: number;
  maxIterations?: number;
}

interface Job {
  readonly runner: (jobs: never[]) => void;
  failure?: unknown;
}

declare class Jumps {
  readonly intensity: number;
  readonly size: JumpSize;
  readonly varianceMean: number;
  readonly slope: number;
  readonly compensator: number;
  constructor(intensity: number, size: JumpSize, varianceMean?: number, slope?: number);
  get variance(): number;
}

type JumpSize =
  | {
      kind: 'normal';
      mean: number;
      stdDev: number;
    }
  | {
      kind: 'exponential';
      upProbability: number;
      upRate: number;
      downRate: number;
    };

declare class LocalVolatility {
  readonly changes: readonly number[];
  readonly slices: readonly PiecewiseLinear[];
  readonly kind = 'local';
  private readonly peaks;
  constructor(changes: readonly number[], slices: readonly PiecewiseLinear[]);
  get peak(): number;
  early(time: number): number;
  late(time: number): number;
  lateWeight(time: number): number;
  at(spot: number, time: number): number;
  accrued(spot: number, from: number, to: number): number;
  mostAccrued(from: number, to: number): number;
  private sumOverPeriods;
}

type Manufactured = (spot: number, time: number) => Record<'value' | 'bondPart' | 'valueSource' | 'bondSource', number>;

interface Method {
  readonly name: string;
}

declare function monotoneIntegration(options?: MonotoneIntegrationOptions): Method;

interface MonotoneIntegrationOptions extends BuilderOptions {
  domain?: readonly Interval[];
}

type MovingKnots =
  | {
      type: 'repeated-knots';
    }
  | {
      type: 'inserted-knots';
    };

interface MultigridChoice extends IterativeChoice, Pick<RelaxationChoice, 'norm' | 'start'> {
  type: 'multigrid';
  coarseObstacle?: 'quasi-optimal' | 'optimised';
  truncated?: boolean;
  smoothing?: readonly [number, number];
  levels?: number;
  nested?: boolean;
}

interface NewtonMultigridChoice extends IterativeChoice, Pick<MultigridChoice, 'norm' | 'start' | 'levels'> {
  type: 'newton-multigrid';
  smoothing?: readonly [number, number];
  nested?: boolean;
}

type Pair = readonly [number, number];

interface PairJumps {
  intensity: number;
  law: PairLaw;
}

type PairLaw =
  | {
      kind: 'normal';
      mean: Pair;
      stdDev: Pair;
      correlation: number;
    }
  | {
      kind: 'marshall-olkin';
      upProbability: Pair;
      rates: readonly [Pair, Pair];
      commonRates: readonly [Pair, Pair];
    };

interface PenaltyChoice {
  type: 'penalty';
  large?: number;
}

interface PenaltyOnBoth {
  type: 'penalty';
  large?: number;
  mass?: 'lumped' | 'consistent';
}

interface PiecewiseLinear {
  knots: readonly number[];
  slopes: readonly number[];
  intercepts: readonly number[];
}

interface PolicyIterationChoice {
  type: 'policy-iteration';
}

interface Problem {
  spot: number;
  dynamics: Dynamics;
  claims: readonly Claim[];
}

interface Range {
  min: number;
  max: number;
}

declare class Reading {
  value: number;
  slope: number;
  curvature: number;
  remainder: number;
  tag: number;
}

declare const recipes: Readonly<{
  'ballestra-sgarra-2010': Method;
  'boschert-2020': Solver;
  'chen-christara': Method;
  'christara-leung': Method;
  'clift-2007': Method;
  'dang-christara-jackson': Method;
  'dhalluin-forsyth-labahn': Solver;
  'feng-linetsky-morales-nocedal': Method;
  'forsyth-labahn': Method;
  'han-wan': Method;
  'heidarpour-christara': Method;
  'ma-2015': Method;
  'kazbek-fem': Method;
  'kazbek-iga': Solver;
  'li-2007': Solver;
  'pooley-forsyth-vetzal-2003': Method;
  'shi-yang-huang': Method;
  'holtz-kunoth-2005': Method;
  'wang-mao-li-2024': Method;
  'zhou-dang-2024': Method;
  'zvan-forsyth-vetzal-asian': Method;
  'zvan-forsyth-vetzal-penalty': Method;
}>;

interface RelaxationChoice extends IterativeChoice {
  type: 'relaxation';
  omega?: number | 'optimal' | 'adaptive';
  simultaneous?: boolean;
  norm?: 'maximum' | 'euclidean';
  start?: 'previous' | 'bound';
}

interface RelaxationOfBoth {
  type: 'relaxation';
  omega?: number | 'adaptive';
  tolerance?: number;
}

type Reward =
  | {
      kind: 'payoff';
      payoff: PiecewiseLinear;
    }
  | {
      kind: 'choice';
      claims: readonly number[];
    };

type Schedule =
  | {
      kind: 'continuous';
      from: number;
    }
  | {
      kind: 'dated';
      times: readonly number[];
    };

declare function semiLagrangian(options?: SemiLagrangianOptions): Method;

interface SemiLagrangianOptions extends BuilderOptions {
  stepper?: 'bdf2' | 'crank-nicolson' | 'implicit';
  jumps?: 'implicit' | 'explicit';
  smoothing?: boolean;
  highestSpot?: number;
}

interface Solver {
  readonly name: string;
  solve?(problem: Problem, goal: Goal): Task<Answer>;
  solveAverage?(problem: AverageProblem, goal: Goal): Task<Answer>;
  solveBond?(problem: BondProblem, goal: Goal): Task<Answer>;
  solveBasket?(problem: BasketProblem, goal: BasketGoal): BasketAnswer;
}

interface Span<T = number> {
  min: T;
  max: T;
}

declare class Spectrum {
  readonly dynamics: Dynamics;
  readonly maturity: number;
  readonly accuracy: number;
  readonly variance: number;
  private readonly reach;
  private readonly tables;
  constructor(dynamics: Dynamics, maturity: number, accuracy: number);
  tableFor(distance: number): Table;
  private tabulate;
}

declare function splineCollocation(options?: SplineCollocationOptions): Method;

interface SplineCollocationOptions extends SteppingOptions {
  jumps?: 'moments' | 'quadrature';
  truncation?: number;
}

declare function splineObstacle(input: SplineObstacleOptions): SplineObstacleSolution;

interface SplineObstacleAxis {
  knots: readonly number[];
  diffusion?: (x: number) => number;
  drift?: (x: number) => number;
  decay?: (x: number) => number;
}

interface SplineObstacleOptions {
  order: number;
  axes: readonly SplineObstacleAxis[];
  load?: Field;
  boundary?: Field;
  lower?: Field;
  upper?: Field;
  start?: Field;
  constraint?: Constraint;
  history?: boolean;
}

interface SplineObstacleSolution {
  at(...point: number[]): {
    value: number;
    gradient: number[];
  };
  coefficients: Float64Array;
  counts: Readonly<Record<string, number>>;
  errors: number[];
}

interface SplitElementOptions extends BuilderOptions {
  richardson?: boolean;
  domain?: {
    spot: number;
    variance: number;
  };
}

declare function splitElements(options?: SplitElementOptions): Method;

declare class StepFunction {
  readonly changes: readonly number[];
  readonly values: readonly number[];
  private readonly integrals;
  constructor(changes: readonly number[], values: readonly number[]);
  at(time: number): number;
  integral(time: number): number;
}

type Stepper =
  | {
      type: 'theta';
      weight?: number;
      implicitSteps?: number;
      implicitParts?: number;
    }
  | {
      type: 'bdf2';
    }
  | {
      type: 'runge-kutta';
      tableau?: 'radau' | 'gauss' | 'lobatto' | Tableau;
      starter?: 'euler' | 'midpoint';
    };

interface SteppingOptions extends BuilderOptions {
  stepper?: Stepper;
  timeGrid?: TimeGrid;
  constraint?: Constraint;
  domain?: Interval;
  width?: number;
}

declare class StochasticVolatility {
  readonly v0: number;
  readonly kappa: number;
  readonly theta: number;
  readonly volOfVol: number;
  readonly correlation: number;
  readonly jumpInflow: number;
  readonly kind = 'stochastic';
  readonly changes: readonly number[];
  constructor(v0: number, kappa: number, theta: number, volOfVol: number, correlation: number, jumpInflow: number);
  at(_spot: number, time: number): number;
  accrued(_spot: number, from: number, to: number): number;
  mostAccrued(from: number, to: number): number;
  get uncorrelated(): StochasticVolatility;
  private get drift();
  private integral;
}

interface Stopping {
  tolerance?: number;
}

interface Sweeping extends Stopping {
  order?: 'jacobi' | 'gauss-seidel';
  damping?: number;
}

interface Table {
  step: number;
  rows: number[];
  complete: boolean;
}

interface Tableau {
  a: readonly (readonly number[])[];
  b: readonly number[];
  c: readonly number[];
}

type Task<T> = Generator<readonly Job[], T, void>;

declare class TermVolatility {
  readonly variance: StepFunction;
  readonly kind = 'term';
  constructor(variance: StepFunction);
  get changes(): readonly number[];
  at(_spot: number, time: number): number;
  accrued(_spot: number, from: number, to: number): number;
  mostAccrued(from: number, to: number): number;
}

type TimeGrid =
  | {
      type: 'uniform';
    }
  | {
      type: 'graded';
      power: number;
    }
  | {
      type: 'adaptive';
      firstStep?: number;
    };

interface TwoPhaseChoice extends IterativeChoice {
  type: 'two-phase';
  omega?: number | 'optimal';
  sweeps?: number;
  repeatFrom?: number;
  preconditioner?: 'modified-ilu' | 'ilu' | 'none';
}

type Uncertainty = {
  sense: 1 | -1;
} & (
  | {
      kind: 'volatility';
      volatilities: readonly Span<TermVolatility | LocalVolatility>[];
      correlation: Span;
    }
  | {
      kind: 'jumps';
      intensity: Span;
      mean: readonly Span[];
      stdDev: readonly Span[];
      correlation: Span;
    }
);

type Vector = readonly number[];

type Volatility = TermVolatility | LocalVolatility | StochasticVolatility;

declare function wideStencil(options?: WideStencilOptions): Method;

interface WideStencilOptions extends BuilderOptions {
  stencil?: 'hybrid' | 'wide' | 'fixed';
  directions?: 'rotation' | 'factoring';
  arm?: number;
  fill?: number;
}

interface Window {
  from: number;
  to: number;
  cleanPrice: number;
}
