// The types behind dist/control.d.ts, less those in index.d.ts. Written by `npm run update:api`.

export { allocate, calibrateVolatility, constantMix, efficientFrontier, solveHjb, staticHedge };

export type {
  Allocation,
  AllocationOptions,
  AllocationProblem,
  Calibration,
  CalibrationOptions,
  CalibrationProblem,
  FrontierOptions,
  Hedge,
  HedgeOptions,
  HjbCoefficients,
  HjbEdge,
  HjbOptions,
  HjbPoint,
  HjbProblem,
  HjbSolution,
  OptionQuote,
  Portfolio,
  Progress,
  Simulation,
  SimulationOptions,
  StaticHedge,
};

declare function allocate(problem: AllocationProblem, options?: AllocationOptions): Allocation;

interface Allocation extends Moments {
  targetWealth: number;
  value: number;
  errorEstimate: number;
  converged: boolean;
  policy(state: AllocationState): number;
  simulate(options?: SimulationOptions): Simulation;
  diagnostics: {
    method: string;
    nodes: number[];
    steps: number;
  };
}

interface AllocationOptions {
  tolerance?: number;
  maxWork?: number;
  timeLimit?: number;
  scheme?: AllocationScheme;
  onProgress?: Progress;
}

interface AllocationProblem extends Portfolio {
  targetWealth?: number;
  targetMean?: number;
}

interface AllocationScheme {
  type: 'wide-stencil' | 'fourier';
  nodes: readonly number[];
  steps?: number;
  controls?: number;
}

interface AllocationState {
  time?: number;
  wealth: number;
  variance?: number;
}

declare function calibrateVolatility(problem: CalibrationProblem, options?: CalibrationOptions): Calibration;

interface Calibration {
  bestFit: Surface<number>;
  bounds: {
    min: Surface<number>;
    max: Surface<number>;
  };
  prices: number[];
  misfit: number;
  acceptance: number;
}

interface CalibrationOptions {
  confidence?: number;
  priorDeviation?: number;
  knots?: {
    spots?: number;
    times?: number;
  };
  samples?: number;
  seed?: number;
  onProgress?: Progress;
  timeLimit?: number;
}

interface CalibrationProblem {
  market: Omit<Market$1, 'dividends' | 'dividendModel'>;
  quotes: readonly OptionQuote[];
}

declare function constantMix(portfolio: Portfolio, share: number): Moments;

declare function efficientFrontier(portfolio: Portfolio, options?: FrontierOptions): Allocation[];

interface FrontierOptions extends AllocationOptions {
  targets?: readonly number[];
}

interface Hedge {
  asset?: number;
  contract: {
    type: 'vanilla';
    right: Right;
    strike: number;
    maturity: Time;
  };
  price: number;
}

interface HedgeOptions extends Pick<Options, 'tolerance' | 'relativeTolerance' | 'maxWork' | 'timeLimit'> {
  onProgress?: Progress;
}

interface HjbAxis extends Interval {
  atMin: HjbEdge;
  atMax: HjbEdge;
}

type HjbCoefficients = Partial<Record<'xx' | 'xy' | 'yy' | 'x' | 'y' | 'discount' | 'reward', number>>;

type HjbEdge =
  | {
      type: 'dirichlet';
      value: HjbFunction;
    }
  | {
      type: 'neumann';
      slope?: HjbFunction;
    }
  | {
      type: 'outflow';
    };

type HjbFunction = number | ((point: HjbPoint) => number);

interface HjbGrid {
  cells: readonly number[];
  steps?: number;
}

interface HjbMultigrid extends Sweeping {
  type: 'multigrid';
  smoothing?: readonly [before: number, after: number];
  levels?: number;
}

interface HjbOptions {
  tolerance?: number;
  region?: {
    x?: Interval;
    y?: Interval;
  };
  grid?: HjbGrid;
  coarsest?: HjbGrid;
  differences?: 'monotone' | 'central';
  stepper?: 'bdf2' | 'implicit';
  solver?: HjbSolver;
  start?: HjbFunction;
  maxWork?: number;
  timeLimit?: number;
  onProgress?: Progress;
}

interface HjbPoint {
  readonly x: number;
  readonly y: number;
  readonly time: number;
}

interface HjbPolicy<Max, Min> {
  max: Max;
  min: Min;
  stop?: 'lower' | 'upper';
}

interface HjbPolicyIteration extends Stopping {
  type: 'policy-iteration';
  linear?: 'direct' | 'gmres' | 'multigrid';
}

interface HjbProblem<Max = undefined, Min = undefined> {
  x: HjbAxis;
  y?: HjbAxis;
  maximise?: readonly Max[];
  minimise?: readonly Min[];
  coefficients: (
    point: HjbPoint,
    controls: {
      readonly max: Max;
      readonly min: Min;
    },
  ) => HjbCoefficients;
  horizon?: number;
  terminal?: HjbFunction;
  lowerObstacle?: HjbFunction;
  upperObstacle?: HjbFunction;
  ergodic?: {
    x: number;
    y?: number;
  };
}

interface HjbQuery {
  x: number;
  y?: number;
  time?: number;
}

interface HjbRelaxation extends Sweeping {
  type: 'relaxation';
}

interface HjbSolution<Max = undefined, Min = undefined> {
  value(point: HjbQuery): number;
  policy(point: HjbQuery): HjbPolicy<Max, Min>;
  constant?: number;
  errorEstimate: number;
  converged: boolean;
  diagnostics: {
    cells: number[];
    steps: number;
    extrapolated: boolean;
    work: number;
    counts: Record<string, number>;
  };
}

type HjbSolver = HjbPolicyIteration | HjbRelaxation | HjbMultigrid;

interface LocalVolatilityModel<T = Time> {
  type: 'local-volatility';
  volatility: Surface<T>;
}

interface Moments {
  mean: number;
  stdDev: number;
}

interface OptionQuote {
  right: Right;
  strike: number;
  maturity: Time;
  bid: number;
  ask: number;
}

interface Portfolio {
  horizon: number;
  wealth: number;
  rate: number;
  model:
    | (BlackScholesModel & {
        volatility: number;
      })
    | HestonModel
    | MertonModel
    | KouModel;
  drift?: number;
  riskPremium?: number;
  periods?: number;
  contribution?: number;
  maxLeverage?: number;
}

type Progress = (progress: { done: number; total: number }) => void;

interface Simulation extends Moments {
  median: number;
  standardError: number;
}

interface SimulationOptions {
  paths?: number;
  seed?: number;
  steps?: number;
  model?: Portfolio['model'];
  onProgress?: Progress;
}

declare function solveHjb<Max = undefined, Min = undefined>(
  problem: HjbProblem<Max, Min>,
  options?: HjbOptions,
): HjbSolution<Max, Min>;

declare function staticHedge(request: PricingRequest, hedges: readonly Hedge[], options?: HedgeOptions): StaticHedge;

interface StaticHedge {
  id?: string;
  price: number;
  errorEstimate: number;
  converged: boolean;
  positions: number[];
  unhedged: {
    price: number;
    errorEstimate: number;
  };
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

interface VolatilityRange<T = Time> {
  min: number | Surface<T>;
  max: number | Surface<T>;
}
