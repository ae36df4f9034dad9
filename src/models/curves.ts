import { StepFunction } from '../problem/step-function';
import { keeper } from '../request/shared';
import type { Curve, TermStructure } from '../request/types';

const NO_CHANGES: readonly number[] = [];

const unshifted = keeper();

/**
 * The step function whose average from zero to each pillar is the curve's value there plus `shift`. For a curve of
 * volatilities, it is the square of that.
 */
export function forwardsOf(curve: Curve<number>, shift = 0, isVolatility = false): StepFunction {
  const quantity = (value: number): number => (isVolatility ? (value + shift) ** 2 : value + shift);
  if (typeof curve === 'number') return new StepFunction(NO_CHANGES, [quantity(curve)]);
  // Where total variance is flat, rounding or the shift could make the forward variance negative.
  const make = (): StepFunction => stepsOf(curve, quantity, isVolatility ? 0 : -Infinity);
  return shift === 0 ? unshifted(curve, isVolatility, make) : make();
}

function stepsOf(curve: TermStructure<number>, quantity: (value: number) => number, least: number): StepFunction {
  const { times, values } = curve;
  const totals = times.map((time, k) => time * quantity(values[k]));
  const forwards = totals.map((total, k) =>
    k === 0 ? quantity(values[0]) : Math.max(least, (total - totals[k - 1]) / (times[k] - times[k - 1])),
  );
  return new StepFunction(times.slice(0, -1), forwards);
}
