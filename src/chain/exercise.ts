// Where an American call (`sign` 1) or put (-1) may be exercised between dates.
import type { Dynamics } from '../problem/problem';
import { pillarsOf } from '../problem/timeline';

/**
 * How many exercise boundaries there may be. Shared solves sweep from out of the money, which is exact at the nearer of
 * two, and of first order at the farther.
 */
export type Boundaries = 'none' | 'one' | 'two';

/** What exercise earns in a year, on the strike or on the share, and what it forgoes on the other. */
const carryAt = (sign: number, { rate, yield: dividendYield }: Dynamics, time: number): number[] =>
  (sign < 0 ? [rate, dividendYield] : [dividendYield, rate]).map((curve) => curve.at(time));

/** Whether waiting loses at any spot where exercise pays. */
export function waitingMayLose(sign: number, dynamics: Dynamics, time: number): boolean {
  const [earned, forgone] = carryAt(sign, dynamics, time);
  return earned > Math.min(forgone, 0);
}

export function boundariesOf(sign: number, dynamics: Dynamics, maturity: number): Boundaries {
  const times = [0, ...pillarsOf(dynamics).filter((time) => time < maturity)];
  if (!times.some((time) => waitingMayLose(sign, dynamics, time))) return 'none';
  return times.some((time) => carryAt(sign, dynamics, time)[0] < 0) && times.some((time) => dynamics.yield.at(time) < 0)
    ? 'two'
    : 'one';
}
