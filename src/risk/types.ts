import type { PricingError } from '../errors/pricing-error';
import type { Options } from '../request/options';
import type { PricingRequest } from '../request/public-types';
import type { Interval } from '../request/types';

/** So many of a contract, or of a share at its price now. A short position has a negative quantity. */
export type Position =
  { id?: string; request: PricingRequest; quantity: number } | { id?: string; spot: number; quantity: number };

/** A change of every position's market. What is left out stays as it is. */
export interface Scenario {
  /** A label, which the command prints. */
  id?: string;
  /** Of every spot: -0.1 is a fall by a tenth. */
  spotReturn?: number;
  /** Added, as for vega. A volatility stops at zero. */
  volatilityShift?: number;
  /** Added to the rate. */
  rateShift?: number;
  /** Added to the yield. */
  yieldShift?: number;
  /** Multiplies what each discrete dividend pays. */
  dividendScale?: number;
  /** Calendar days that pass, as for theta. */
  days?: number;
  /** In years from now. The three shifts then apply to the forward values in this window alone. */
  window?: Interval;
}

/** The options of `price` that bear on a value. A tolerance is for one unit of a contract, in each scenario. */
export type RevalueOptions = Omit<Options, 'greeks' | 'greekTolerance'>;

/** What a book is worth, and what each scenario does to it. */
export interface Revaluation {
  /** Each position's value, times its quantity. */
  base: Float64Array;
  /** At `scenario * positions.length + position`, times the quantity. */
  change: Float64Array;
  /** The sum of the changes, for each scenario. */
  total: Float64Array;
  /** Of each total. */
  errorEstimate: Float64Array;
  /** Whether every value that was found meets the tolerance. */
  converged: boolean;
  /** Without `scenario`, the whole position failed. Their changes are NaN, and so is any total that lacks one. */
  errors: { position: number; scenario?: number; error: PricingError }[];
}
