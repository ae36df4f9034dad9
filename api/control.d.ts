// The types of dist/control.d.ts, and those they refer to. Written by `npm run update:api`.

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

interface AsianContract<T = Time> extends Terms<T> {
  type: 'asian';
  right: Right;
  strike: number | 'floating';
  fixings?: readonly T[];
  accrued?:
    | {
        average: number;
        years: number;
      }
    | {
        average: number;
        fixings: number;
      };
}

interface Barrier<T = Time> {
  type: 'out' | 'in';
  lower?: number;
  upper?: number;
  rebate?: number;
  times?: readonly T[];
}

interface BasketBlackScholesModel<T = Time> {
  type: 'black-scholes';
  volatility: Curve<T> | readonly Curve<T>[];
  correlation: number | readonly (readonly number[])[];
}

type BasketModel<T = Time> =
  | BasketBlackScholesModel<T>
  | PairMertonModel
  | MarshallOlkinModel
  | PairUncertainVolatilityModel<T>
  | UncertainJumpsModel;

interface BatesModel extends Variance {
  type: 'bates';
  jumps: NormalJumps;
}

interface BilateralCredit {
  type: 'xva';
  own: Party;
  counterparty: Party;
  fundingSpread: number;
}

interface BlackScholesModel<T = Time> {
  type: 'black-scholes';
  volatility: Curve<T>;
}

interface BorrowLendModel extends Bound {
  type: 'borrow-lend';
  volatility: number;
  borrowRate: number;
  stockBorrowFee: number;
}

interface Bound {
  bound: 'lower' | 'upper';
}

interface ButterflyContract<T = Time> extends Terms<T> {
  type: 'butterfly';
  strikes: readonly [number, number, number];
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
}

interface CalibrationProblem {
  market: Omit<Market$1, 'dividends'>;
  quotes: readonly OptionQuote[];
}

interface CashDividend<T = Time> {
  time: T;
  amount: number;
}

interface ChooserContract<T = Time> extends Terms<T> {
  type: 'chooser';
  choices: readonly Contract$1<T>[];
  earlyExercise?: 'current-value' | 'maturity-payoff';
}

declare function constantMix(portfolio: Portfolio, share: number): Moments;

type Contract = Contract$1 | ConvertibleContract;

type Contract$1<T = Time> =
  | VanillaContract<T>
  | DigitalContract<T>
  | ButterflyContract<T>
  | StraddleContract<T>
  | ForwardContract<T>
  | PiecewiseLinearContract<T>
  | AsianContract<T>
  | ChooserContract<T>;

interface ConvertibleContract<T = Time> {
  type: 'convertible';
  maturity: T;
  face: number;
  conversionRatio: number;
  coupons?: readonly Coupon<T>[];
  calls?: readonly RedemptionWindow<T>[];
  puts?: readonly RedemptionWindow<T>[];
}

interface Coupon<T = Time> {
  time: T;
  amount: number;
  accrualStart?: T;
}

type Credit = SpreadCredit | HazardCredit | BilateralCredit;

type Curve<T = Time> = number | TermStructure<T>;

type DayCount = 'act/365' | 'act/360' | '30/360';

interface DigitalContract<T = Time> extends Terms<T> {
  type: 'digital';
  right: Right;
  strike: number;
  cash?: number;
}

type Dividend<T = Time> = CashDividend<T> | ProportionalDividend<T>;

interface DoubleExponentialJumps {
  intensity: number;
  upProbability: number;
  upRate: number;
  downRate: number;
}

declare function efficientFrontier(portfolio: Portfolio, options?: FrontierOptions): Allocation[];

type Exercise<T = Time> =
  | 'european'
  | 'american'
  | {
      type: 'american';
      from: T;
    }
  | {
      type: 'bermudan';
      times: readonly T[];
    };

interface ForwardContract<T = Time> extends Terms<T> {
  type: 'forward';
  strike: number;
}

interface FrontierOptions extends AllocationOptions {
  targets?: readonly number[];
}

interface HazardCredit extends Party {
  type: 'ayache-forsyth-vetzal';
  stockDrop: number;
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

interface HedgeOptions extends Pick<Options, 'tolerance' | 'relativeTolerance' | 'maxWork'> {
  onProgress?: Progress;
}

interface HestonModel extends Variance {
  type: 'heston';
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

interface Interval {
  min: number;
  max: number;
}

interface KouModel {
  type: 'kou';
  volatility: number;
  jumps: DoubleExponentialJumps;
}

interface LelandModel {
  type: 'leland';
  volatility: number;
  lelandNumber: number;
}

interface LocalVolatilityModel<T = Time> {
  type: 'local-volatility';
  volatility: Surface<T>;
}

interface Market<Spot extends Spots = Spots> extends Omit<Market$1, 'spot' | 'dividendYield'> {
  spot: Spot;
  dividendYield?: Curve | readonly Curve[];
}

interface Market$1<T = Time> {
  spot: number;
  rate: Curve<T>;
  dividendYield?: Curve<T>;
  dividends?: readonly Dividend<T>[];
  valuationDate?: string;
  dayCount?: DayCount;
}

interface MarshallOlkinModel extends PairDiffusion {
  type: 'marshall-olkin';
  jumps: {
    intensity: number;
    upProbability: Pair<number>;
    upRate: Pair<number>;
    downRate: Pair<number>;
    commonRate: {
      upUp: number;
      upDown: number;
      downUp: number;
      downDown: number;
    };
  };
}

interface MertonModel {
  type: 'merton';
  volatility: number;
  jumps: NormalJumps;
}

interface Method {
  readonly name: string;
}

type Model = Model$1 | BasketModel;

type Model$1<T = Time> =
  | BlackScholesModel<T>
  | LocalVolatilityModel<T>
  | MertonModel
  | KouModel
  | HestonModel
  | BatesModel
  | SvcjModel
  | UncertainVolatilityModel<T>
  | BorrowLendModel
  | LelandModel;

interface Moments {
  mean: number;
  stdDev: number;
}

interface NormalJumps {
  intensity: number;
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

interface Options {
  tolerance?: number;
  relativeTolerance?: number;
  greeks?: readonly ('vega' | 'rho')[];
  method?: Method;
  maxWork?: number;
}

type Pair<T> = readonly [T, T];

interface PairDiffusion {
  volatility: Pair<number>;
  correlation: number;
}

interface PairMertonModel extends PairDiffusion {
  type: 'merton';
  jumps: {
    intensity: number;
    mean: Pair<number>;
    stdDev: Pair<number>;
    correlation: number;
  };
}

interface PairUncertainVolatilityModel<T = Time> extends Bound {
  type: 'uncertain-volatility';
  volatility: Pair<VolatilityRange<T>>;
  correlation: Uncertain;
}

interface Party {
  hazardRate: number;
  recovery: number;
}

interface PiecewiseLinearContract<T = Time> extends Terms<T> {
  type: 'piecewise-linear';
  spots: readonly number[];
  payoffs: readonly number[];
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

interface PricingRequest<Spot extends Spots = Spots> {
  id?: string;
  contract: Contract;
  market: Market<Spot>;
  model: Model;
  credit?: Credit;
}

type Progress = (progress: { done: number; total: number }) => void;

interface ProportionalDividend<T = Time> {
  time: T;
  fraction: number;
}

interface RedemptionWindow<T = Time> {
  from: T;
  to: T;
  cleanPrice: number;
}

type Right = 'call' | 'put';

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

interface SimultaneousJumps extends NormalJumps {
  varianceMean: number;
  slope: number;
}

declare function solveHjb<Max = undefined, Min = undefined>(
  problem: HjbProblem<Max, Min>,
  options?: HjbOptions,
): HjbSolution<Max, Min>;

type Spots = number | readonly number[];

interface SpreadCredit {
  type: 'tsiveriotis-fernandes';
  spread: number;
}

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

interface StraddleContract<T = Time> extends Terms<T> {
  type: 'straddle';
  strike: number;
}

interface Surface<T = Time> {
  spots: readonly number[];
  times: readonly T[];
  values: readonly (readonly number[])[];
}

interface SvcjModel extends Variance {
  type: 'svcj';
  jumps: SimultaneousJumps;
}

interface Sweeping extends Stopping {
  order?: 'jacobi' | 'gauss-seidel';
  damping?: number;
}

interface Terms<T = Time> {
  maturity: T;
  exercise?: Exercise<T>;
  barrier?: Barrier<T>;
  underlying?: Underlying;
}

interface TermStructure<T = Time> {
  times: readonly T[];
  values: readonly number[];
}

type Time = number | string;

type Uncertain = number | Interval;

interface UncertainJumpsModel extends Bound {
  type: 'uncertain-jumps';
  volatility: Pair<number>;
  correlation: number;
  jumps: {
    intensity: Uncertain;
    mean: Pair<Uncertain>;
    stdDev: Pair<Uncertain>;
    correlation: Uncertain;
  };
}

interface UncertainVolatilityModel<T = Time> extends Bound {
  type: 'uncertain-volatility';
  volatility: VolatilityRange<T>;
}

type Underlying =
  | 'min'
  | 'max'
  | 'geometric'
  | {
      weights: readonly number[];
    };

interface VanillaContract<T = Time> extends Terms<T> {
  type: 'vanilla';
  right: Right;
  strike: number;
}

interface Variance {
  v0: number;
  kappa: number;
  theta: number;
  volOfVol: number;
  correlation: number;
}

interface VolatilityRange<T = Time> {
  min: number | Surface<T>;
  max: number | Surface<T>;
}
