// The time grid: event dates cut time into intervals, curve pillars cut those into periods, and periods have steps.

import { checkTime } from '../../errors/time-limit';
import { driftAt, exercisesContinuously } from '../../problem/analysis';
import type { Jumps } from '../../problem/jumps';
import type { Problem } from '../../problem/problem';
import { type EventDate, isAlive, paysDividend, pillarsOf, runsFrom } from '../../problem/timeline';
import type { Range } from '../../solver/method';
import { rectifiesDetail } from './controlled';

/** A stretch of time in which every coefficient is smooth. */
export interface Period {
  from: number;
  to: number;
  /** The drift of the spot between jumps, per year. */
  drift: number;
  /** The number of time steps at level 0. */
  steps: number;
}

/** The time from one event date to the next. */
export interface DateInterval {
  from: number;
  to: number;
  /**
   * Steps are uniform in this root of the time left to `to`. The square root follows the motion of an exercise
   * boundary. The fourth root serves where the solution is read just before a payoff's kink, or where a volatility
   * control would keep the first steps' error at a discontinuity.
   */
  root: 1 | 2 | 4;
  /**
   * In place of `root`: the time left is the square of a sine over this angle, so that steps also shrink towards `from`.
   * At a quarter turn they follow the square root at both ends.
   */
  easing?: number;
  /** Its fewest steps, however short it is, as a multiple of those of a whole contract. */
  leastShare?: number;
  /** Earliest first. */
  periods: Period[];
}

/** The fewest steps in a period that the caller reads: cubic interpolation in time needs four slices. */
const WATCHED_STEPS = 3;
const LAST_MOMENTS = 1e-3;
/** The largest rate or intensity times step at level 0. */
const DISCOUNT_STEP = 0.2;

/** The steps of an eased interval, however short, as a multiple of those of a whole contract. */
export const EASED_STEPS = 1.5;
export const QUARTER_TURN = Math.PI / 2;

type TimeSpan = Pick<Period, 'from' | 'to'>;

/** Whether the caller will read the solution within a time span, at any time other than now. */
export const isWatched = ({ from, to }: TimeSpan, times: Range): boolean =>
  times.max > 0 && from <= times.max && to > times.min;

/** Cuts the time between dates into periods, without steps yet. */
export function dateIntervalsOf(
  problem: Problem,
  dates: readonly EventDate[],
  times: Range,
  wide = false,
): DateInterval[] {
  const { claims, dynamics } = problem;
  const pillars = pillarsOf(dynamics);
  const rectifies = rectifiesDetail(problem);
  const dateIntervals: DateInterval[] = [];
  for (let i = 1, next = 0; i < dates.length; i++) {
    const from = dates[i - 1].time;
    const to = dates[i].time;
    const periods: Period[] = [];
    for (let start = from; start < to;) {
      checkTime();
      while (next < pillars.length && pillars[next] <= start) next++;
      const end = next < pillars.length ? Math.min(pillars[next], to) : to;
      periods.push({ from: start, to: end, drift: driftAt(dynamics, start), steps: 0 });
      start = end;
    }
    const american = claims.some((claim) => isAlive(claim, to) && runsFrom(claim.exercise?.schedule, from));
    const watched = isWatched({ from, to }, times);
    const readAtEnd = watched && !wide && i === dates.length - 1 && to - times.max < LAST_MOMENTS * (to - from);
    dateIntervals.push({
      from,
      to,
      root: readAtEnd || rectifies ? 4 : american || watched || dynamics.controls ? 2 : 1,
      periods,
    });
  }
  return dateIntervals;
}

/** Whether a date puts a new kink or discontinuity into the solution, or restarts the exercise boundary. */
export function isRough({ claims }: Problem, date: EventDate): boolean {
  const reactsToDividend = (): boolean =>
    claims.some((claim) => exercisesContinuously(claim) || claim.barriers.length > 0);
  return date.schedules.length > 0 || !paysDividend(date) || reactsToDividend();
}

/**
 * Sets each period's number of steps at level 0. A contract with a single date interval would get `density` steps.
 * `jumps` are those that the steps take explicitly.
 */
export function assignSteps(
  problem: Problem,
  dates: readonly EventDate[],
  dateIntervals: readonly DateInterval[],
  times: Range,
  density: number,
  leastScale = 1,
  jumps?: Jumps,
): void {
  const { dynamics } = problem;
  const horizon = dates[dates.length - 1].time;
  const jumpRate = jumps ? Math.max(jumps.intensity, Math.abs(jumps.compensator)) : 0;
  dateIntervals.forEach((dateInterval, i) => {
    const share = (dateInterval.to - dateInterval.from) / horizon;
    const rough = i === dateIntervals.length - 1 || isRough(problem, dates[i + 1]);
    // Today's Greeks are read at the end of the march, so the earliest interval needs enough steps to smooth the kink
    // that its later date makes.
    const least = density * (dateInterval.leastShare ?? (i === 0 && rough ? 1 / 3 : 0));
    const steps = Math.max(least, density * (rough ? Math.sqrt(share) : share));
    for (const period of dateInterval.periods) {
      checkTime();
      const speed = Math.max(
        Math.abs(dynamics.rate.at(period.from)),
        Math.abs(dynamics.yield.at(period.from)),
        jumpRate,
      );
      const wanted = Math.max(
        steps * (progress(dateInterval, period.from) - progress(dateInterval, period.to)),
        (leastScale * speed * (period.to - period.from)) / DISCOUNT_STEP,
      );
      period.steps = Math.max(Math.ceil(wanted - 0.2), isWatched(period, times) ? WATCHED_STEPS : 1);
    }
  });
}

/** The time coordinate in which steps are uniform: 0 at the end of a date interval and 1 at its start. */
export function progress({ from, to, root, easing }: DateInterval, time: number): number {
  const share = (to - time) / (to - from);
  if (easing) return Math.asin(Math.sqrt(share) * Math.sin(easing)) / easing;
  return root === 1 ? share : root === 2 ? Math.sqrt(share) : Math.sqrt(Math.sqrt(share));
}

/** The times between a period's steps, at one level of refinement. */
export class Steps {
  readonly count: number;
  private readonly first: number;
  private readonly stride: number;

  constructor(
    private readonly dateInterval: DateInterval,
    private readonly period: Period,
    level: number,
  ) {
    this.count = period.steps << level;
    this.first = progress(dateInterval, period.to);
    this.stride = (progress(dateInterval, period.from) - this.first) / this.count;
  }

  /** The time k steps back from the period's end. */
  time(k: number): number {
    if (k <= 0) return this.period.to;
    if (k >= this.count) return this.period.from;
    const { from, to, root, easing } = this.dateInterval;
    const s = this.first + k * this.stride;
    if (easing) return to - (to - from) * (Math.sin(easing * s) / Math.sin(easing)) ** 2;
    return to - (to - from) * (root === 1 ? s : root === 2 ? s * s : s * s * s * s);
  }
}
