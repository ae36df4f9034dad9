import type { Interval, Pair, Surface, Time, TypedArray } from './basic-types';
import type { ConvertibleContract, Credit } from './credit-types';
import type * as Nonlinear from './nonlinear-types';
import type { AutocallableContract } from './note-types';

export type { Interval, Pair, Surface, Time };

/** A call gains when the spot rises, a put when it falls. */
export type Right = 'call' | 'put';

/** How the span between two dates becomes years. `30/360` is the bond basis and takes no times of day. */
export type DayCount = 'act/365' | 'act/360' | '30/360';

/** A request on one asset. `T` is how its times are written. */
export interface SpotRequest<T = Time> {
  id?: string;
  contract: Contract<T> | ConvertibleContract<T> | AutocallableContract<T>;
  market: Market<T>;
  model: Model<T>;
  credit?: Credit;
}

/** A request on two or three assets. */
export interface BasketRequest<T = Time> {
  id?: string;
  contract: Contract<T> | AutocallableContract<T>;
  market: BasketMarket<T>;
  model: BasketModel<T>;
  credit?: Credit;
}

/** One number for all times, or a term structure. */
export type Curve<T = Time> = number | TermStructure<T>;

/**
 * Averages from now to each pillar: zero rates or implied volatilities. The forward value is constant between
 * pillars, and the last one continues past the end.
 */
export interface TermStructure<T = Time> {
  /** The pillars: distinct, later than now, in any order. */
  times: readonly T[] | TypedArray<T>;
  /** One for each pillar, as a decimal per year. */
  values: readonly number[] | TypedArray<T>;
}

/** The same curve as the zero rates −ln(factor) / time. */
export interface DiscountCurve {
  /** The pillars: distinct, later than now, in any order. One with the factor 1 may be now. */
  times: readonly Time[] | TypedArray;
  /** What 1 paid at each pillar is worth now. */
  discountFactors: readonly number[] | TypedArray;
}

/** A dividend that lowers the spot by a fixed sum, to no less than zero. */
export interface CashDividend<T = Time> {
  /** The ex-date. A dividend dated now or earlier is not paid. */
  time: T;
  /** Per share, in the price's currency. */
  amount: number;
}

/** A dividend that lowers the spot in proportion. */
export interface ProportionalDividend<T = Time> {
  /** The ex-date. A dividend dated now or earlier is not paid. */
  time: T;
  /** The share of the spot that is paid out, from 0 to 1. */
  fraction: number;
}

export type Dividend<T = Time> = CashDividend<T> | ProportionalDividend<T>;

/** Today's market. Reading it turns dates into years, and discount factors into zero rates. */
export interface Market<T = Time> {
  /** The asset's price now, in the price's currency. */
  spot: number;
  /** A future's price has no drift, and takes no yield, fee or dividends. Default `share`. */
  asset?: 'share' | 'future';
  /** Continuously compounded zero rates per year (0.05 is 5%), or discount factors. */
  rate: Curve<T> | (T extends string ? DiscountCurve : never);
  /** Continuously compounded yield per year, or the foreign rate. Default 0. */
  dividendYield?: Curve<T>;
  /** The cost of borrowing the share, per year, which is added to the yield. Default 0. */
  borrowFee?: Curve<T>;
  /** Discrete dividends in any order, paid on top of the yield. */
  dividends?: readonly Dividend<T>[];
  /**
   * What the volatility acts on: the whole `spot` (the default), or if `escrowed` the spot less the present value of
   * the cash dividends up to maturity.
   */
  dividendModel?: 'spot' | 'escrowed';
  /** Now, as an ISO 8601 date or date-time. Needed when any time is a date. */
  valuationDate?: string;
  /** Of the dates, and of the date-times that have no offset. Default UTC. */
  timeZone?: string;
  /** The time of day that a date alone stands for, except an ex-date, which starts its day. Default midnight. */
  closeTime?: string;
  /** Default `act/365`. */
  dayCount?: DayCount;
}

export interface BasketMarket<T = Time> extends Omit<Market<T>, 'spot' | 'dividendYield' | 'borrowFee' | 'dividends'> {
  spot: readonly number[];
  dividendYield?: Curve<T> | readonly Curve<T>[];
  borrowFee?: Curve<T> | readonly Curve<T>[];
  dividends?: readonly (readonly Dividend<T>[])[];
}

/** Correlated lognormal diffusions. */
export interface BasketBlackScholesModel<T = Time> {
  type: 'black-scholes';
  /** Annualised implied volatility: for every asset, or for each. */
  volatility: Curve<T> | readonly Curve<T>[];
  /** For every pair, or a positive semi-definite matrix. */
  correlation: number | readonly (readonly number[])[];
}

interface PairDiffusion {
  /** Of the diffusions alone, annualised. */
  volatility: Pair<number>;
  /** Between the diffusions. */
  correlation: number;
}

/** Two assets that jump together, by correlated lognormal factors. */
export interface PairMertonModel extends PairDiffusion {
  type: 'merton';
  /** As for one asset, with the correlation of the two logarithms. */
  jumps: { intensity: number; mean: Pair<number>; stdDev: Pair<number>; correlation: number };
}

/** Two assets that jump together. Each log jump has its own sign, and is the lesser of its own exponential and a common one. */
export interface MarshallOlkinModel extends PairDiffusion {
  type: 'marshall-olkin';
  jumps: {
    /** The mean number of jumps in a year. */
    intensity: number;
    upProbability: Pair<number>;
    /** The rates of each asset's own exponentials: 1 / their means. */
    upRate: Pair<number>;
    downRate: Pair<number>;
    /** The rate of the common exponential, by the directions of the first asset and the second. */
    commonRate: { upUp: number; upDown: number; downUp: number; downDown: number };
  };
}

export type BasketModel<T = Time> =
  | BasketBlackScholesModel<T>
  | PairMertonModel
  | MarshallOlkinModel
  | Nonlinear.PairUncertainVolatilityModel<T>
  | Nonlinear.UncertainJumpsModel;

/** Lognormal diffusion. */
export interface BlackScholesModel<T = Time> {
  type: 'black-scholes';
  /** Annualised implied volatility: 0.2 is 20%. */
  volatility: Curve<T>;
}

/** A diffusion whose volatility depends on the spot and on time. */
export interface LocalVolatilityModel<T = Time> {
  type: 'local-volatility';
  /** Annualised instantaneous volatility: 0.2 is 20%. */
  volatility: Surface<T>;
}

/** Jumps that multiply the spot by a lognormal factor. */
export interface NormalJumps {
  /** The mean number of jumps in a year. */
  intensity: number;
  /** The mean of the logarithm of the factor. */
  mean: number;
  /** The standard deviation of that logarithm. */
  stdDev: number;
}

/** Jumps whose logarithm is exponential, upwards or downwards. */
export interface DoubleExponentialJumps {
  /** The mean number of jumps in a year. */
  intensity: number;
  /** The share of jumps that are upward. */
  upProbability: number;
  /** 1 / the mean logarithm of an upward jump. Above 1. */
  upRate: number;
  /** 1 / the size of the mean logarithm of a downward jump. */
  downRate: number;
}

/** Jumps of the spot and the variance together. */
export interface SimultaneousJumps extends NormalJumps {
  /** The mean of the variance's jump, which is exponential. */
  varianceMean: number;
  /** The log jump has the mean `mean + slope * variance jump`. Its product with `varianceMean` is below 1. */
  slope: number;
}

/** A variance that follows dv = kappa (theta - v) dt + volOfVol sqrt(v) dW. */
export interface Variance {
  /** Today's, per year: 0.04 is a volatility of 20%. */
  v0: number;
  /** The speed of mean reversion, per year. */
  kappa: number;
  /** The variance that it reverts to. */
  theta: number;
  volOfVol: number;
  /** Between the spot and the variance. */
  correlation: number;
}

/** Lognormal diffusion with lognormal jumps. */
export interface MertonModel {
  type: 'merton';
  /** Of the diffusion alone, annualised. */
  volatility: number;
  jumps: NormalJumps;
}

/** Lognormal diffusion with double-exponential jumps. */
export interface KouModel {
  type: 'kou';
  /** Of the diffusion alone, annualised. */
  volatility: number;
  jumps: DoubleExponentialJumps;
}

/** Stochastic variance. */
export interface HestonModel extends Variance {
  type: 'heston';
}

/** Stochastic variance, with lognormal jumps in the spot. */
export interface BatesModel extends Variance {
  type: 'bates';
  jumps: NormalJumps;
}

/** Stochastic variance, with jumps in the spot and the variance at once. */
export interface SvcjModel extends Variance {
  type: 'svcj';
  jumps: SimultaneousJumps;
}

/** How the spot moves. */
export type Model<T = Time> =
  | BlackScholesModel<T>
  | LocalVolatilityModel<T>
  | MertonModel
  | KouModel
  | HestonModel
  | BatesModel
  | SvcjModel
  | Nonlinear.UncertainVolatilityModel<T>
  | Nonlinear.BorrowLendModel
  | Nonlinear.LelandModel;

/** When the holder may exercise. Maturity is always an exercise date. */
export type Exercise<T = Time> =
  | 'european'
  | 'american'
  | {
      type: 'american';
      /** The first moment of exercise, no later than maturity. */
      from: T;
    }
  | {
      type: 'bermudan';
      /** Exercise dates in any order, no later than maturity. Those before now are over. */
      times: readonly T[];
    };

/** One or two levels that end the contract or start it. A level is breached at or beyond it. */
export interface Barrier<T = Time> {
  type: 'out' | 'in';
  /** The level below, in the price's currency. */
  lower?: number;
  /** The level above, in the price's currency. */
  upper?: number;
  /** Cash paid at a knock-out, or at maturity by a knock-in that never started. Default 0. */
  rebate?: number;
  /** Observation dates in any order, no later than maturity. Without them the barrier is watched continuously. */
  times?: readonly T[];
  /** Without `times`: when watching starts, that moment included. Default: now. */
  from?: T;
  /** Without `times`: when watching ends, that moment included. Default: maturity. */
  to?: T;
}

/** What every contract has. */
export interface Terms<T = Time> {
  /** Now or later. */
  maturity: T;
  /** Default `european`. */
  exercise?: Exercise<T>;
  barrier?: Barrier<T>;
  /** With several assets: what strikes and barriers apply to. */
  underlying?: Underlying;
}

/** The least, the greatest, the geometric mean or a weighted sum of the spots. A spread has the weights [1, -1]. */
export type Underlying = 'min' | 'max' | 'geometric' | { weights: readonly number[] };

/** Pays max(S − K, 0) as a call and max(K − S, 0) as a put. */
export interface VanillaContract<T = Time> extends Terms<T> {
  type: 'vanilla';
  right: Right;
  /** In the price's currency. */
  strike: number;
}

/** Pays a fixed sum, or the spot, when the spot is at or beyond the strike. */
export interface DigitalContract<T = Time> extends Terms<T> {
  type: 'digital';
  right: Right;
  /** In the price's currency. */
  strike: number;
  /** Default `cash`. An `asset` digital pays the spot. */
  pays?: 'cash' | 'asset';
  /** The sum paid, in the price's currency. Default 1. */
  cash?: number;
}

/** Long a call at each outer strike and short two at the middle one. */
export interface ButterflyContract<T = Time> extends Terms<T> {
  type: 'butterfly';
  /** Increasing and equally spaced, in the price's currency. */
  strikes: readonly [number, number, number];
}

/** Pays |S − K|. */
export interface StraddleContract<T = Time> extends Terms<T> {
  type: 'straddle';
  /** In the price's currency. */
  strike: number;
}

/** Pays S − K, at maturity even when that is negative. */
export interface ForwardContract<T = Time> extends Terms<T> {
  type: 'forward';
  /** In the price's currency. */
  strike: number;
}

/** Pays along straight lines through the given points; the first and last lines go on for ever. */
export interface PiecewiseLinearContract<T = Time> extends Terms<T> {
  type: 'piecewise-linear';
  /** Two or more increasing spots, in the price's currency. */
  spots: readonly number[];
  /** The payoff at each spot, in the price's currency. */
  payoffs: readonly number[];
}

/** A call or a put on the arithmetic average A of the spot. Early exercise pays on the average so far. */
export interface AsianContract<T = Time> extends Terms<T> {
  type: 'asian';
  right: Right;
  /** In the price's currency. A floating call pays max(S − A, 0). */
  strike: number | 'floating';
  /** Those to come, in any order, from now to maturity. Without them the average is continuous. */
  fixings?: readonly T[];
  /** The average so far, with the years or the fixings that it covers. */
  accrued?: { average: number; years: number } | { average: number; fixings: number };
}

/** The right to take one of several contracts. */
export interface ChooserContract<T = Time> extends Terms<T> {
  type: 'chooser';
  /** Their times count from now, and none matures before the chooser. */
  choices: readonly Contract<T>[];
  /**
   * What early exercise pays: the best choice's value at that moment (`current-value`, the default), or the
   * chooser's payoff at its maturity, taken at the spot of that moment (`maturity-payoff`).
   */
  earlyExercise?: 'current-value' | 'maturity-payoff';
}

/** Any contract but a bond or a note. */
export type Contract<T = Time> =
  | VanillaContract<T>
  | DigitalContract<T>
  | ButterflyContract<T>
  | StraddleContract<T>
  | ForwardContract<T>
  | PiecewiseLinearContract<T>
  | AsianContract<T>
  | ChooserContract<T>;
