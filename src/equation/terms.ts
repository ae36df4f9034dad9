// An equation as the solver sees it.
import { invalid } from '../request/invalid';
import { rounded } from '../request/wording';
import type { LevyMeasure } from './levy-measure';
import type { PointFunction, UserFunction } from './user-function';

/** A barrier has a `value`. At any other end the volatility vanishes. */
export interface FactorEnd {
  at: number;
  value?: UserFunction;
  path: string;
}

export interface FactorTerms {
  start: number;
  drift: UserFunction;
  volatility: UserFunction;
  /** The lower and the upper. */
  ends: readonly (FactorEnd | undefined)[];
  kinks: readonly number[];
  /** Where the tolerance must hold. It includes the start. */
  range: readonly [number, number];
}

export interface Terms {
  factors: readonly FactorTerms[];
  maturity: number;
  correlation: UserFunction;
  discount: UserFunction;
  cashFlow: UserFunction;
  payoff: UserFunction;
  /** `times` are increasing, and absent if exercise is allowed at any time. */
  exercise?: { value: UserFunction; times?: readonly number[] };
  jumps?: LevyMeasure;
}

/** A volatility or a drift this small a share of the usual one is rounding. */
const VANISHED = 1e-6;

/** A function's value where the factor k is at `own` and any other at `other`. */
export const valueAlong = (of: PointFunction, k: number, own: number, other: number, time: number): number =>
  k === 0 ? of.at(own, other, time) : of.at(other, own, time);

export const isInside = ({ ends }: FactorTerms, x: number): boolean =>
  x > (ends[0]?.at ?? -Infinity) && x < (ends[1]?.at ?? Infinity);

export const coefficientsOf = ({ factors, correlation, discount, cashFlow }: Terms): UserFunction[] => [
  ...factors.flatMap(({ drift, volatility }) => [drift, volatility]),
  correlation,
  discount,
  cashFlow,
];

export const barrierValuesOf = ({ factors }: Terms): UserFunction[] =>
  factors.flatMap(({ ends }) => ends.flatMap((end) => end?.value ?? []));

export const exercisesAt = ({ exercise }: Terms, time: number): boolean =>
  exercise !== undefined && (exercise.times?.includes(time) ?? true);

/** The value at maturity: the payoff, or what exercise pays then if that is more. */
export function terminalOf(terms: Terms): PointFunction {
  const { payoff, exercise, maturity } = terms;
  if (!exercise || exercise.value === payoff || !exercisesAt(terms, maturity)) return payoff;
  return {
    takesSecond: payoff.takesSecond || exercise.value.takesSecond,
    at: (x, y, time) => Math.max(payoff.at(x, y, time), exercise.value.at(x, y, time)),
    along(k, places, other, time) {
      const paid = places.slice();
      exercise.value.along(k, paid, other, time);
      payoff.along(k, places, other, time);
      places.forEach((held, i) => (places[i] = Math.max(held, paid[i])));
    },
  };
}

/** Refuses an end without a value that the factor could pass. `scale` is how far the factor usually moves in all. */
export function checkEnd(
  { path, at }: FactorEnd,
  inwards: number,
  { volatility, drift }: { volatility: number; drift: number },
  scale: number,
  maturity: number,
): void {
  const advice = `For a barrier, give { at: ${at}, value }.`;
  if (volatility * Math.sqrt(maturity) > VANISHED * scale)
    throw invalid(
      path,
      `is a number, so the volatility must vanish there, but it is ${rounded(volatility)}. ${advice}`,
    );
  if (-inwards * drift * maturity > VANISHED * scale)
    throw invalid(path, `is a number, but a drift of ${rounded(drift)} leads out through it. ${advice}`);
}
