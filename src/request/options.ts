import type { Interval } from './types';

/** A numerical method, from a builder or a recipe of `freebound/methods`. */
export interface Method {
  /** What `diagnostics.method` will say. */
  readonly name: string;
}

export const GREEKS = ['vega', 'rho', 'yieldRho', 'vanna', 'volga', 'charm'] as const;

/** A sensitivity that costs further solves, and so comes only when asked for. */
export type Greek = 'vega' | 'rho' | 'yieldRho' | 'vanna' | 'volga' | 'charm';

/** How accurately to price, and what else to compute. */
export interface Options {
  /** The largest acceptable error, in the price's currency. Default: 1e-5 of the request's scale, or 1e-4 with several assets. */
  tolerance?: number;
  /** In place of `tolerance`: the largest acceptable error as a share of the largest spot, or of a cash digital's sum. */
  relativeTolerance?: number;
  /** The sensitivities that cost further solves. Delta, gamma and theta always come. */
  greeks?: readonly Greek[];
  /** Refine until each Greek returned is within this share of its size, and add `greekErrors`. `converged` then covers the Greeks too. */
  greekTolerance?: number;
  /** Default: the fastest that meets the tolerance. */
  method?: Method;
  /** The most work to spend on one request, in grid nodes times time steps. */
  maxWork?: number;
  /** Milliseconds for each request. Then the best result so far comes, with `converged: false`. Default: none. */
  timeLimit?: number;
}

/** The options of `solve`: also the region in which the solution must meet the tolerance. */
export interface SolveOptions extends Options {
  /** In the price's currency: for every asset, or for each. Default: within 10% of each spot. */
  spotRange?: Interval | readonly Interval[];
  /** In years from now. Default: now only. */
  timeRange?: Interval;
}

/** The options of `impliedVolatility`. */
export interface ImpliedOptions extends Options {
  /** Where separate volatilities fit, return the one nearest to the request's own. Default: throw. */
  root?: 'nearest';
}
