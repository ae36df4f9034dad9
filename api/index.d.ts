// The types behind dist/index.d.ts. Written by `npm run update:api`.

export { PricingError, impliedVolatility, price, priceMany, solve };

export type {
  Barrier,
  Contract,
  Credit,
  Curve,
  Dividend,
  Exercise,
  ImpliedOptions,
  ImpliedRequest,
  ImpliedVolatility,
  Interval,
  Market,
  Method,
  Model,
  Options,
  Point,
  PricingErrorCode,
  PricingRequest,
  Right,
  Solution,
  SolveOptions,
  Surface,
  Time,
  Underlying,
  Valuation,
};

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

interface AutocallableContract<T = Time> {
  type: 'autocallable';
  face: number;
  maturity: T;
  initialSpot: number | readonly number[];
  observations: readonly Observation<T>[];
  memory?: boolean;
  unpaidCoupons?: number;
  put?: EmbeddedPut;
}

interface Barrier<T = Time> {
  type: 'out' | 'in';
  lower?: number;
  upper?: number;
  rebate?: number;
  times?: readonly T[];
  from?: T;
  to?: T;
}

interface BasketBlackScholesModel<T = Time> {
  type: 'black-scholes';
  volatility: Curve$1<T> | readonly Curve$1<T>[];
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
  volatility: Curve$1<T>;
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

interface CallWindow<T = Time> extends RedemptionWindow<T> {
  trigger?: number;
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

type Contract = Contract$1 | ConvertibleContract | AutocallableContract;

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
  redemption?: number;
  conversionRatio: number;
  conversion?: {
    from?: T;
    to?: T;
  };
  dividendPassThrough?: {
    threshold: number;
  };
  coupons?: readonly Coupon<T>[];
  calls?: readonly CallWindow<T>[];
  puts?: readonly RedemptionWindow<T>[];
}

interface Coupon<T = Time> {
  time: T;
  amount: number;
  accrualStart?: T;
}

type Credit = SpreadCredit | HazardCredit | BilateralCredit;

type Curve<T = Time> =
  | number
  | {
      times: readonly T[];
      values: readonly number[];
    };

type Curve$1<T = Time> = number | TermStructure<T>;

type DayCount = 'act/365' | 'act/360' | '30/360';

interface Diagnostics {
  method: string;
  nodes: number[];
  steps: number;
  iterations: number;
  counts?: Readonly<Record<string, number>>;
}

interface DigitalContract<T = Time> extends Terms<T> {
  type: 'digital';
  right: Right;
  strike: number;
  pays?: 'cash' | 'asset';
  cash?: number;
}

interface DiscountCurve {
  times: readonly Time[] | TypedArray;
  discountFactors: readonly number[] | TypedArray;
}

type Dividend<T = Time> = CashDividend<T> | ProportionalDividend<T>;

interface DoubleExponentialJumps {
  intensity: number;
  upProbability: number;
  upRate: number;
  downRate: number;
}

interface EmbeddedPut {
  strike: number;
  barrier?: number;
  watch?: 'maturity' | 'continuous';
  knockedIn?: boolean;
}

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

type Greek = 'vega' | 'rho' | 'yieldRho' | 'vanna' | 'volga' | 'charm';

interface HazardCredit extends Party {
  type: 'ayache-forsyth-vetzal';
  stockDrop: number;
}

interface HestonModel extends Variance {
  type: 'heston';
}

interface ImpliedOptions extends Options {
  root?: 'nearest';
}

interface ImpliedRequest extends Omit<PricingRequest, 'model'> {
  model?: Model;
}

declare function impliedVolatility(request: ImpliedRequest, quote: number, options?: ImpliedOptions): ImpliedVolatility;

interface ImpliedVolatility {
  volatility: number;
  errorEstimate: number;
  converged: boolean;
  vega: number;
}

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
  volatility: Surface$1<T>;
}

interface Market<Spot extends Spots = Spots> extends Omit<
  Market$1,
  'spot' | 'dividendYield' | 'borrowFee' | 'dividends'
> {
  spot: Spot;
  dividendYield?: Curve$1 | readonly Curve$1[];
  borrowFee?: Curve$1 | readonly Curve$1[];
  dividends?: Spot extends number ? readonly Dividend[] : readonly (readonly Dividend[])[];
}

interface Market$1<T = Time> {
  spot: number;
  asset?: 'share' | 'future';
  rate: Curve$1<T> | (T extends string ? DiscountCurve : never);
  dividendYield?: Curve$1<T>;
  borrowFee?: Curve$1<T>;
  dividends?: readonly Dividend<T>[];
  dividendModel?: 'spot' | 'escrowed';
  valuationDate?: string;
  timeZone?: string;
  closeTime?: string;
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

interface NormalJumps {
  intensity: number;
  mean: number;
  stdDev: number;
}

interface Observation<T = Time> {
  time: T;
  callLevel?: number;
  coupon?: number;
  couponLevel?: number;
}

interface Options {
  tolerance?: number;
  relativeTolerance?: number;
  greeks?: readonly Greek[];
  greekTolerance?: number;
  method?: Method;
  maxWork?: number;
  timeLimit?: number;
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

interface Point<Spot extends Spots = Spots> {
  spot?: Spot extends number ? number : readonly number[];
  time?: number;
  variance?: number;
  average?: number;
}

declare function price<Spot extends Spots, const Greeks extends readonly Greek[]>(
  request: PricingRequest<Spot>,
  options: Options & {
    greeks: Greeks;
  },
): ValuationWith<Spot, Greeks>;

declare function price<Spot extends Spots>(request: PricingRequest<Spot>, options?: Options): Valuation<Spot>;

declare function priceMany<Spot extends Spots, const Greeks extends readonly Greek[]>(
  requests: readonly PricingRequest<Spot>[],
  options: Options & {
    greeks: Greeks;
  },
): (ValuationWith<Spot, Greeks> | PricingError)[];

declare function priceMany<Spot extends Spots>(
  requests: readonly PricingRequest<Spot>[],
  options?: Options,
): (Valuation<Spot> | PricingError)[];

declare function priceMany(requests: readonly PricingRequest[], options?: Options): (Valuation | PricingError)[];

declare class PricingError extends Error {
  readonly name = 'PricingError';
  readonly code: PricingErrorCode;
  readonly path?: string;
  id?: string;
  readonly bound?: number;
  readonly volatilities?: readonly number[];
  constructor(code: PricingErrorCode, message: string, path?: string);
  toJSON(): {
    code: PricingErrorCode;
    path?: string;
    message: string;
    id?: string;
    bound?: number;
    volatilities?: readonly number[];
  };
}

type PricingErrorCode = 'invalid-input' | 'unsupported' | 'limit-exceeded' | 'no-solution' | 'numerical-failure';

interface PricingRequest<Spot extends Spots = Spots> {
  id?: string;
  contract: Contract;
  market: Market<Spot>;
  model: Model;
  credit?: Credit;
}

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

interface SimultaneousJumps extends NormalJumps {
  varianceMean: number;
  slope: number;
}

interface Solution<Spot extends Spots = Spots> {
  valuation: Valuation<Spot>;
  at(point: Point<Spot>): Pick<Valuation<Spot>, 'price' | 'delta' | 'gamma' | 'theta'>;
  isExercised(point: Point<Spot>): boolean;
  exerciseBoundary(slice?: { variance?: number }): {
    time: number;
    spots: number[];
  }[];
  grid: {
    axes: {
      name: string;
      nodes: Float64Array;
    }[];
    values: Float64Array;
  };
}

declare function solve<Spot extends Spots, const Greeks extends readonly Greek[]>(
  request: PricingRequest<Spot>,
  options: SolveOptions & {
    greeks: Greeks;
  },
): Solution<Spot> & {
  valuation: ValuationWith<Spot, Greeks>;
};

declare function solve<Spot extends Spots>(request: PricingRequest<Spot>, options?: SolveOptions): Solution<Spot>;

interface SolveOptions extends Options {
  spotRange?: Interval | readonly Interval[];
  timeRange?: Interval;
}

type Spots = number | readonly number[];

interface SpreadCredit {
  type: 'tsiveriotis-fernandes';
  spread: number;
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

interface Surface$1<T = Time> {
  spots: readonly number[] | TypedArray<T>;
  times: readonly T[] | TypedArray<T>;
  values: readonly (readonly number[] | TypedArray<T>)[];
}

interface SvcjModel extends Variance {
  type: 'svcj';
  jumps: SimultaneousJumps;
}

interface Terms<T = Time> {
  maturity: T;
  exercise?: Exercise<T>;
  barrier?: Barrier<T>;
  underlying?: Underlying;
}

interface TermStructure<T = Time> {
  times: readonly T[] | TypedArray<T>;
  values: readonly number[] | TypedArray<T>;
}

type Time = number | string;

type TypedArray<T = Time> = T extends string
  ? Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array | Int8Array | Uint8Array
  : never;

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

interface Valuation<Spot extends Spots = Spots> {
  id?: string;
  price: number;
  errorEstimate: number;
  converged: boolean;
  delta: Spot extends number ? number : number[];
  gamma: Spot extends number ? number : number[][];
  theta: number;
  vega?: Spot extends number ? number : number[];
  rho?: number;
  yieldRho?: number;
  vanna?: number;
  volga?: number;
  charm?: number;
  greekErrors?: Pick<Valuation<Spot>, 'delta' | 'gamma' | 'theta' | Greek>;
  exerciseBoundary?: number;
  xva?: number;
  cleanPrice?: number;
  accruedInterest?: number;
  bondPart?: number;
  equityPart?: number;
  diagnostics: Diagnostics;
}

type ValuationWith<Spot extends Spots, Greeks extends readonly Greek[]> = Valuation<Spot> &
  Required<Pick<Valuation<Spot>, number extends Greeks['length'] ? never : Greeks[number]>>;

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
  min: number | Surface$1<T>;
  max: number | Surface$1<T>;
}
