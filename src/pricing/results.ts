import type { Greek } from '../request/options';
import type { Spots } from '../request/public-types';

/** A price with its sensitivities. Plain data: it survives JSON and `structuredClone`. */
export interface Valuation<Spot extends Spots = Spots> {
  /** The request's, if it has one. */
  id?: string;
  /** In the currency of the spot. */
  price: number;
  /** Meant as a bound on the distance from `price` to the exact value under the model. */
  errorEstimate: number;
  /** Whether `errorEstimate` is within the tolerance, and `greekErrors` within any `greekTolerance`. If not, `price` is the best that `timeLimit` or `maxWork` allowed. */
  converged: boolean;
  /** The derivative of the price by the spot, or by each. */
  delta: Spot extends number ? number : number[];
  /** The derivative of delta by the spot, or the matrix of them. */
  gamma: Spot extends number ? number : number[][];
  /** The derivative of the price by time, per year, with the spot, the event dates and the forward curves fixed. */
  theta: number;
  /** Per 1.00 of parallel shift in volatility, or of the root of `v0`. Present if asked for in `greeks`. */
  vega?: Spot extends number ? number : number[];
  /** Per 1.00 of parallel shift in the rate. Present if asked for in `greeks`. */
  rho?: number;
  /** Per 1.00 of parallel shift in the dividend yield, of every asset at once. Present if asked for in `greeks`. */
  yieldRho?: number;
  /** The derivative of delta by the volatility, as vega shifts it. On one asset, if asked for in `greeks`. */
  vanna?: number;
  /** The derivative of vega by the volatility. On one asset, if asked for in `greeks`. */
  volga?: number;
  /** The derivative of delta by time, per year, with the same things fixed as for theta. On one asset, if asked for in `greeks`. */
  charm?: number;
  /** With `greekTolerance`: for each Greek returned, and in its shape, an estimate of its distance to the exact one. */
  greekErrors?: Pick<Valuation<Spot>, 'delta' | 'gamma' | 'theta' | Greek>;
  /** For an American contract, today's critical spot nearest the market's. Absent if no spot is exercised today. */
  exerciseBoundary?: number;
  /** With `xva` credit: `price` less the price without credit. Its error may be a quarter more than the tolerance. */
  xva?: number;
  /** For a convertible, whose `price` is dirty: that less `accruedInterest`. */
  cleanPrice?: number;
  accruedInterest?: number;
  /** For a convertible: the part of `price` that bears the issuer's credit risk, and the rest. */
  bondPart?: number;
  equityPart?: number;
  diagnostics: Diagnostics;
}

/** A valuation that is sure to hold the Greeks of a literal list. */
export type ValuationWith<Spot extends Spots, Greeks extends readonly Greek[]> = Valuation<Spot> &
  Required<Pick<Valuation<Spot>, number extends Greeks['length'] ? never : Greeks[number]>>;

/** How a price was reached. For people, not programs: the values may change from release to release. */
export interface Diagnostics {
  method: string;
  /** On each axis of the finest grid. */
  nodes: number[];
  /** Time steps on the finest grid. */
  steps: number;
  /** Of an iterative solver; zero if every solve was direct. */
  iterations: number;
  /** Further counts, from some of the methods of `freebound/methods`. */
  counts?: Readonly<Record<string, number>>;
}

/** The volatility that explains a quote. */
export interface ImpliedVolatility {
  volatility: number;
  /** Meant as a bound on the distance from `volatility` to the exact one. In units of volatility. */
  errorEstimate: number;
  /** Whether the exact price at `volatility` is within the tolerance of the quote. */
  converged: boolean;
  /** The derivative of the price by the volatility there, per 1.00. */
  vega: number;
}

/** Where to read a solution. */
export interface Point<Spot extends Spots = Spots> {
  /** Default: the request's. */
  spot?: Spot extends number ? number : readonly number[];
  /** Years from now. Default: 0. */
  time?: number;
  /** Under stochastic volatility. Default: the model's `v0`. */
  variance?: number;
  /** For an Asian that has accrued some average, within 10% of that. Default: the contract's. */
  average?: number;
}

/** The value over a range of spots and times. It holds no resource that needs freeing. */
export interface Solution<Spot extends Spots = Spots> {
  /** At the request's own market. Its `errorEstimate` and `converged` cover the whole of both ranges. */
  valuation: Valuation<Spot>;
  /** Reads the solution without a new solve. Throws outside `spotRange` and `timeRange`. */
  at(point: Point<Spot>): Pick<Valuation<Spot>, 'price' | 'delta' | 'gamma' | 'theta'>;
  /** Whether the holder exercises there. Throws outside `spotRange` and `timeRange`. */
  isExercised(point: Point<Spot>): boolean;
  /** The critical spots, increasing, at times from now to maturity. Empty without early exercise. */
  exerciseBoundary(slice?: { variance?: number }): { time: number; spots: number[] }[];
  /** Today's values, for plots, with the last axis varying fastest. The error estimate covers only those within `spotRange`. */
  grid: { axes: { name: string; nodes: Float64Array }[]; values: Float64Array };
}
