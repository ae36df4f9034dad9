import type { Model, Market } from '../request/public-types';

/** A number for each option: an array or a typed array. */
export type Column = ArrayLike<number>;

export type ExerciseStyle = 'european' | 'american';

/** Listed calls and puts on one asset, as columns of equal length. */
export interface ListedOptions {
  strike: Column;
  /** Years from the market's `valuationDate`, or ISO 8601 dates. */
  maturity: ArrayLike<number | string>;
  right: ArrayLike<'call' | 'put'>;
  /** For all or for each. Default `european`. */
  exercise?: ExerciseStyle | ArrayLike<ExerciseStyle>;
}

export type ChainGreek = 'vega' | 'rho';

export interface ChainSettings {
  /** The absolute error allowed in each price. */
  tolerance?: number;
  /** The same as a share of the spot. Default 1e-5. */
  relativeTolerance?: number;
  /** Delta, gamma and theta always come. */
  greeks?: readonly ChainGreek[];
  /** Milliseconds for each option that needs a solve of its own. It is then `not-converged`, or else `failed`. */
  timeLimit?: number;
}

/** In the units of `price`. A row whose status is neither `ok` nor `not-converged` holds NaN. */
export interface Prices {
  price: Float64Array;
  errorEstimate: Float64Array;
  delta: Float64Array;
  gamma: Float64Array;
  theta: Float64Array;
  vega?: Float64Array;
  rho?: Float64Array;
  /** Indices into `STATUS`. */
  status: Uint8Array;
}

/** In the units of `impliedVolatility`. A row whose status is neither `ok` nor `not-converged` holds NaN. */
export interface Volatilities {
  volatility: Float64Array;
  errorEstimate: Float64Array;
  vega: Float64Array;
  /**
   * `volatility` where there is one; else that of the other right at the same strike and maturity; else linear in the
   * strike within the maturity, and flat beyond.
   */
  filled: Float64Array;
  /** Indices into `STATUS`. */
  status: Uint8Array;
}

/** `changes` replace fields of the chain's market for one call. `out` is an earlier result, whose columns are reused. */
export interface Chain {
  readonly size: number;
  /** Under one Black-Scholes volatility, one for each option, or any model of one asset. */
  price(model: number | Column | Model, changes?: Partial<Market<number>>, out?: Prices): Prices;
  impliedVolatility(quotes: Column, changes?: Partial<Market<number>>, out?: Volatilities): Volatilities;
}
