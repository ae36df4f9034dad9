// The types behind dist/methods.d.ts, less those in index.d.ts. Written by `npm run update:api`.

export {
  alternatingDirections,
  bondScheme,
  convergence,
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
  Constraint,
  Control,
  ConvergenceOptions,
  ConvergenceRow,
  EvenDifferencesOptions,
  FiniteDifferencesOptions,
  FiniteVolumeOptions,
  FluxLimitedOptions,
  FourierSteppingOptions,
  GalerkinOptions,
  GridSize,
  HeatEquationOptions,
  ImplicitDifferenceOptions,
  Method,
  MonotoneIntegrationOptions,
  Recipe,
  SemiLagrangianOptions,
  SplineCollocationOptions,
  SplineObstacleOptions,
  SplineObstacleSolution,
  SplitElementOptions,
  Stepper,
  TimeGrid,
  WideStencilOptions,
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

interface BuilderCall<Options> {
  readonly builder: string;
  readonly options: Readonly<Options>;
}

interface BuilderOptions {
  name?: string;
  grid?: GridSize;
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

declare function convergence<Spot extends Spots>(
  request: PricingRequest<Spot>,
  method: Method,
  options?: ConvergenceOptions,
): ConvergenceRow<Spot>[];

interface ConvergenceOptions extends Pick<Options, 'tolerance' | 'relativeTolerance'> {
  levels?: number;
  grid?: GridSize;
  reference?: number;
  maxWork?: number;
  timeLimit?: number;
}

interface ConvergenceRow<Spot extends Spots = number>
  extends GridSize, Pick<Valuation<Spot>, 'price' | 'delta' | 'gamma'> {
  change?: number;
  ratio?: number;
  error?: number;
  order?: number;
  iterations: number;
  milliseconds: number;
}

interface DirectSweepChoice {
  type: 'direct-sweep';
}

declare function evenDifferences(input?: EvenDifferencesOptions): Method;

interface EvenDifferencesOptions extends Omit<SteppingOptions, 'width'> {
  timeGrid?: SteppingOptions['timeGrid'];
  patch?: number;
  continuousPenalty?: number;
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

interface IterativeChoice {
  tolerance?: number;
  maxIterations?: number;
}

interface LocalVolatilityModel<T = Time> {
  type: 'local-volatility';
  volatility: Surface<T>;
}

type Manufactured = (spot: number, time: number) => Record<'value' | 'bondPart' | 'valueSource' | 'bondSource', number>;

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

interface PenaltyChoice {
  type: 'penalty';
  large?: number;
}

interface PenaltyOnBoth {
  type: 'penalty';
  large?: number;
  mass?: 'lumped' | 'consistent';
}

interface PolicyIterationChoice {
  type: 'policy-iteration';
}

interface Recipe<Options> extends Method, BuilderCall<Options> {
  readonly parts: readonly BuilderCall<Options>[];
  with(options: {
    [Key in keyof Options]?: Options[Key] | undefined;
  }): Recipe<Options>;
}

declare const recipes: Readonly<{
  'ballestra-sgarra-2010': Recipe<SplitElementOptions>;
  'boschert-2020': Recipe<GalerkinOptions>;
  'chen-christara': Recipe<FiniteDifferencesOptions>;
  'christara-leung': Recipe<SplineCollocationOptions>;
  'clift-2007': Recipe<ImplicitDifferenceOptions>;
  'dang-christara-jackson': Recipe<AlternatingDirectionOptions>;
  'dhalluin-forsyth-labahn': Recipe<FiniteDifferencesOptions | SemiLagrangianOptions>;
  'feng-linetsky-morales-nocedal': Recipe<GalerkinOptions>;
  'forsyth-labahn': Recipe<FourierSteppingOptions>;
  'han-wan': Recipe<FiniteDifferencesOptions>;
  'heidarpour-christara': Recipe<AlternatingDirectionOptions>;
  'ma-2015': Recipe<WideStencilOptions>;
  'kazbek-fem': Recipe<BondSchemeOptions>;
  'kazbek-iga': Recipe<GalerkinOptions | BondSchemeOptions>;
  'li-2007': Recipe<BondSchemeOptions | EvenDifferencesOptions>;
  'pooley-forsyth-vetzal-2003': Recipe<FiniteDifferencesOptions>;
  'shi-yang-huang': Recipe<HeatEquationOptions>;
  'holtz-kunoth-2005': Recipe<GalerkinOptions>;
  'wang-mao-li-2024': Recipe<FiniteDifferencesOptions>;
  'zhou-dang-2024': Recipe<MonotoneIntegrationOptions>;
  'zvan-forsyth-vetzal-asian': Recipe<FluxLimitedOptions>;
  'zvan-forsyth-vetzal-penalty': Recipe<FiniteVolumeOptions>;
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

declare function semiLagrangian(options?: SemiLagrangianOptions): Method;

interface SemiLagrangianOptions extends BuilderOptions {
  stepper?: 'bdf2' | 'crank-nicolson' | 'implicit';
  jumps?: 'implicit' | 'explicit';
  smoothing?: boolean;
  highestSpot?: number;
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
  timeLimit?: number;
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

interface Stopping {
  tolerance?: number;
}

interface Surface<T = Time> {
  spots: readonly number[] | TypedArray<T>;
  times: readonly T[] | TypedArray<T>;
  values: readonly (readonly number[] | TypedArray<T>)[];
}

interface Sweeping extends Stopping {
  order?: 'jacobi' | 'gauss-seidel';
  damping?: number;
}

interface Tableau {
  a: readonly (readonly number[])[];
  b: readonly number[];
  c: readonly number[];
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

interface VolatilityRange<T = Time> {
  min: number | Surface<T>;
  max: number | Surface<T>;
}

declare function wideStencil(options?: WideStencilOptions): Method;

interface WideStencilOptions extends BuilderOptions {
  stencil?: 'hybrid' | 'wide' | 'fixed' | 'lattice';
  directions?: 'rotation' | 'factoring';
  arm?: number;
  fill?: number;
}
