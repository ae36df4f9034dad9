import type { Column } from '../chain/types';
import type { Progress } from '../request/progress';
import type { Market } from '../request/public-types';
import type { LocalVolatilityModel, Model, Time } from '../request/types';

/** A quote for each option, with NaN for none. Volatilities are those of Black-Scholes in the given market. */
export type Quotes = { bid: Column; ask: Column } | { price: Column } | { volatility: Column };

/** How many quotes were left out, for each reason. */
export interface LeftOut {
  /** No quote, or a weight of zero. */
  missing: number;
  expired: number;
  /** The bid is above the ask. */
  crossed: number;
  /** The bid, the price or the volatility is not positive. */
  zeroBid: number;
  /** Beyond the option's own bounds, or those that its neighbours in strike or maturity set. */
  arbitrage: number;
  /** It hardly tells the volatility, as for an American near its exercise value. */
  undetermined: number;
  /** Far off the smile of its neighbours. */
  stale: number;
}

export interface Fit<Fitted = Model<number>> {
  /** Plain JSON, as `price` takes it. */
  model: Fitted;
  /** The model's implied volatility less the quote's. NaN for a quote that was left out. */
  residuals: Float64Array;
  /** The root of their mean square, unweighted. */
  rms: number;
  /** False if the fit stopped while it was still improving. */
  converged: boolean;
  leftOut: LeftOut;
}

export interface SurfaceFit extends Fit<LocalVolatilityModel<number>> {
  /** That of a European under `model`. */
  impliedVolatility(strike: number, maturity: Time): number;
}

export interface FitSettings {
  /** Of the squared residuals. Default: equal, or by the spreads if there are bids and asks. */
  weights?: Column;
  /** Milliseconds. Then the best fit so far, with `converged: false`. */
  timeLimit?: number;
  onProgress?: Progress;
}

export interface CalibrationSettings extends FitSettings {
  /** Parameters that keep their values, such as `'kappa'` or `'jumps.intensity'`. */
  fixed?: readonly string[];
  /** By the same names. */
  bounds?: Readonly<Record<string, { min?: number; max?: number }>>;
  /** The most steps of the optimiser. Default 1,000. */
  maxIterations?: number;
}

export interface ImpliedMarket {
  /** The given market, with the `borrowFee` at which calls and puts agree. */
  market: Market<number>;
  /** For each maturity with a call and a put on one strike, earliest first. `time` is in years. */
  forwards: { time: number; forward: number }[];
  /** False if `market` misses some of the forwards, as when its spot is too far from the quotes' for any fee. */
  converged: boolean;
  /** Of the quotes that could not be used at all. Only those near the money are read. */
  leftOut: LeftOut;
}
