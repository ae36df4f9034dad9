// Where an American call (`sign` 1) or put (-1) may be exercised between dates.
import type { Dynamics } from '../problem/problem';
import { type EventDate, paysDividend, pillarsOf } from '../problem/timeline';

/** The share of the life in which cells that suit the whole of it do not resolve the payoff's kink. */
const LAST_SHARE = 0.05;

/** What exercise earns in a year, on the strike or on the share, and what it forgoes on the other. */
const carryAt = (sign: number, { rate, yield: dividendYield }: Dynamics, time: number): number[] =>
  (sign < 0 ? [rate, dividendYield] : [dividendYield, rate]).map((curve) => curve.at(time));

/** Whether waiting loses at any spot where exercise pays. */
export function waitingMayLose(sign: number, dynamics: Dynamics, time: number): boolean {
  const [earned, forgone] = carryAt(sign, dynamics, time);
  return earned > Math.min(forgone, 0);
}

/** The start of each time in which the curves are constant. */
const periodsTo = (dynamics: Dynamics, maturity: number): number[] => [
  0,
  ...pillarsOf(dynamics).filter((time) => time < maturity),
];

/** How far in the money the spot must be for waiting to lose, as the logarithm of a ratio. Infinite if it never does. */
export function exerciseDepthOf(sign: number, dynamics: Dynamics, maturity: number): number {
  return periodsTo(dynamics, maturity).reduce((least, time) => {
    if (!waitingMayLose(sign, dynamics, time)) return least;
    const [earned, forgone] = carryAt(sign, dynamics, time);
    return Math.min(least, forgone > earned ? Math.log(forgone / earned) : 0);
  }, Infinity);
}

/** Whether the exercise region may have a far end, as it does under negative rates. */
export function mayHaveTwoBoundaries(sign: number, dynamics: Dynamics, maturity: number): boolean {
  const times = periodsTo(dynamics, maturity);
  return (
    exerciseDepthOf(sign, dynamics, maturity) < Infinity &&
    times.some((time) => carryAt(sign, dynamics, time)[0] < 0) &&
    times.some((time) => dynamics.yield.at(time) < 0)
  );
}

/**
 * The index of the earliest dividend shortly before maturity, or -1. It moves the payoff's kink before that has spread
 * over a cell, and a call that forestalls it gets a second kink beside the first.
 */
export function lateDividendOf(dates: readonly EventDate[]): number {
  const maturity = dates[dates.length - 1].time;
  return dates.findIndex(
    (date) => paysDividend(date) && date.time < maturity && date.time > (1 - LAST_SHARE) * maturity,
  );
}
