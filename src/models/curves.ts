import { StepFunction } from '../problem/step-function';
import type { Curve } from '../request/types';

const NO_CHANGES: readonly number[] = [];

/** The step function whose average from zero to each pillar is `quantity` of the curve's value there. */
export function forwardsOf(curve: Curve<number>, quantity: (value: number) => number, least = -Infinity): StepFunction {
  if (typeof curve === 'number') return new StepFunction(NO_CHANGES, [quantity(curve)]);
  const { times, values } = curve;
  const totals = times.map((time, k) => time * quantity(values[k]));
  const forwards = totals.map((total, k) =>
    k === 0 ? quantity(values[0]) : Math.max(least, (total - totals[k - 1]) / (times[k] - times[k - 1])),
  );
  return new StepFunction(times.slice(0, -1), forwards);
}
