import type { Options } from '../../request/options';
import type { Market, Right, Surface, Time } from '../../request/types';
import type { Progress } from '../../request/progress';

/** A listed European option on one asset, and its price. */
export interface Hedge {
  /** Its place in `market.spot`. Needed if there are two assets. */
  asset?: number;
  /** It must mature after now, and no later than the contract that it hedges. */
  contract: { type: 'vanilla'; right: Right; strike: number; maturity: Time };
  /** At which any amount can be bought or sold. */
  price: number;
}

/** `tolerance`, `relativeTolerance` and `timeLimit` are those of `price`. `maxWork` limits the search and the valuation each. */
export interface HedgeOptions extends Pick<Options, 'tolerance' | 'relativeTolerance' | 'maxWork' | 'timeLimit'> {
  onProgress?: Progress;
}

export interface StaticHedge {
  /** The request's, if it had one. */
  id?: string;
  /** The cost of the positions, plus the bound on the value of the contract less the positions. */
  price: number;
  /** Covers the grid's error, and what better positions might still gain. */
  errorEstimate: number;
  /** Whether `errorEstimate` meets the tolerance. */
  converged: boolean;
  /** How many of each hedge the contract's seller buys (for the upper bound) or its buyer sells (for the lower). */
  positions: number[];
  /** The same bound with no positions. */
  unhedged: { price: number; errorEstimate: number };
}

/** The market in a European option. */
export interface OptionQuote {
  right: Right;
  strike: number;
  maturity: Time;
  bid: number;
  /** Above the bid. */
  ask: number;
}

/** Quotes on one asset. */
export interface CalibrationProblem {
  market: Omit<Market, 'dividends' | 'dividendModel'>;
  quotes: readonly OptionQuote[];
}

export interface CalibrationOptions {
  /** The share of the sampled surfaces that lies between the bounds at each point. Default 0.95. */
  confidence?: number;
  /** How far the logarithm of the volatility is believed, before any quote, to stray from that at the money. Default 0.5. */
  priorDeviation?: number;
  /** The spline's coefficients along the spot (default 9), and the most along time (default 8). */
  knots?: { spots?: number; times?: number };
  /** Metropolis steps, after a quarter as many that tune them. Default 20,000. */
  samples?: number;
  /** Default 1. */
  seed?: number;
  onProgress?: Progress;
  /** In milliseconds. Bounds from part of the samples would be too narrow, so the call then fails. Default: none. */
  timeLimit?: number;
}

export interface Calibration {
  /** For `local-volatility`. */
  bestFit: Surface<number>;
  /** For `uncertain-volatility`. They enclose the best fit. */
  bounds: { min: Surface<number>; max: Surface<number> };
  /** Of the quoted options, under the best fit. */
  prices: number[];
  /** The root mean square of their distances from the middle of bid and ask, each in its own spreads. At most 1. */
  misfit: number;
  /** The share of Metropolis steps that moved. Far below 0.2, the bounds rest on few surfaces. */
  acceptance: number;
}
