import type { Diagnostics } from '../pricing/results';
import type { Interval } from '../request/types';

/** A constant, or a function of `(x, t)` or `(x, y, t)`, where t is in years from now. Leave out a t that is not used. */
export type Field = number | ((...factorsThenTime: number[]) => number);

/** A number: the volatility vanishes there, and the equation itself holds. Else a barrier that pays `value`. */
export type End = number | { at: number; value: Field };

/** Follows dx = drift dt + volatility dW. */
export interface Factor {
  start: number;
  /** The whole expected change, that of any jumps included. */
  drift: Field;
  volatility: Field;
  /** Default: none, and the solver chooses where to cut. */
  lower?: End;
  upper?: End;
  /** Where the payoff bends or jumps. Such places are also searched for, so list those that a search could miss. */
  kinks?: readonly number[];
}

export interface Equation {
  factors: readonly [Factor] | readonly [Factor, Factor];
  /** Of two factors. Default: 0. */
  correlation?: Field;
  /** In years. */
  maturity: number;
  payoff: Field;
  /** The rate of discount, per year. Default: 0. */
  discount?: Field;
  /** Paid continuously, per year. */
  cashFlow?: Field;
  exercise?: 'european' | 'american' | { times: readonly number[] };
  /** Default: the payoff. */
  exerciseValue?: Field;
  /** For one factor, which jumps to x + y or to x exp(y). `density` is a Lévy density, and may be infinite at 0. */
  jumps?: { density(y: number): number; kind: 'additive' | 'proportional' };
}

export interface EquationOptions {
  /** Absolute. Default: 1e-5 of the payoff's size around the start, and 1e-4 of it with two factors. */
  tolerance?: number;
  /** Where the tolerance must hold besides at the start: an interval, or a list with one for each factor. */
  range?: Interval | readonly Interval[];
  /** In node-steps. Default: 3e8. */
  maxWork?: number;
  /** In milliseconds. */
  timeLimit?: number;
}

export interface EquationSolution {
  /** At the start, now. */
  value: number;
  /** Bounds the error of `value`, and of `at` within `range`. */
  errorEstimate: number;
  /** Whether the estimate is within the tolerance. */
  converged: boolean;
  /** The one given, or the default. */
  tolerance: number;
  /** In the factors, in their order. The estimate does not cover the derivatives. */
  gradient: number[];
  hessian: number[][];
  /** The derivative in time, per year. */
  theta: number;
  /** Today's value at another start. Throws outside a `range`; without one, a point far from the start is solved anew. */
  at(point: readonly number[]): number;
  /** Today's values, for plots, with the last axis varying fastest. The estimate covers only those within `range`. */
  grid: { axes: { name: string; nodes: Float64Array }[]; values: Float64Array };
  diagnostics: Diagnostics;
}
