import { checkTime } from '../../errors/time-limit';
import { exercisesContinuously } from '../../problem/analysis';
import { type BasketDate, type BasketProblem, basketTimelineOf, sizeOf } from '../../problem/basket';
import { type Claim, horizonOf } from '../../problem/problem';
import { isAlive, plainDate, reached, runsFrom } from '../../problem/timeline';

/** As a share of the horizon. It bounds the dates that a rough curve adds. */
const LEAST_GAP = 0.002;
/** Missing the best moment costs at most about this share of what the change of rate makes in the time missed. */
const MISSED_SHARE = 0.5;

/**
 * The problem's dates, and the pillars at which a rate or a yield changes enough to make that the moment to exercise.
 * Nested levels could all miss it by the same time. `density` is the steps over the horizon at level 0.
 */
export function latticeDatesOf(problem: BasketProblem, tolerance: number, density: number): BasketDate[] {
  const { claims, dynamics } = problem;
  const dates = basketTimelineOf(problem);
  if (!claims.some(exercisesContinuously)) return dates;
  const horizon = horizonOf(problem);
  const pillars = [dynamics.rate, ...dynamics.yields]
    .flatMap(({ changes, values }) => changes.map((time, k) => ({ time, change: Math.abs(values[k + 1] - values[k]) })))
    .sort((a, b) => b.change - a.change);
  for (const { time, change } of pillars) {
    checkTime();
    const allowed = tolerance / (MISSED_SHARE * change * sizeOf(problem));
    if (allowed > horizon / density) break;
    if (time < horizon && dates.every((date) => Math.abs(date.time - time) > Math.max(allowed, LEAST_GAP * horizon)))
      dates.push(plainDate(time));
  }
  return dates.sort((a, b) => a.time - b.time);
}

export const actsFrom = ({ exercise, barriers }: Claim, time: number): boolean =>
  runsFrom(exercise?.schedule, time) || barriers.some(({ schedule }) => runsFrom(schedule, time));

/** Whether nothing is due on a date but dividends, and what goes on before and after it. */
export const onlyPaysDividends = (claims: readonly Claim[], { drops, schedules, time }: BasketDate): boolean =>
  !!drops &&
  schedules.length === 0 &&
  claims.every(
    (claim) =>
      !isAlive(claim, time) ||
      (!reached(claim.maturity, time) && actsFrom(claim, time) === actsFrom(claim, time * (1 - 1e-9))),
  );

/** Whether values are as smooth before a date as after it. */
export const isQuiet = (claims: readonly Claim[], date: BasketDate): boolean =>
  onlyPaysDividends(claims, date) && !claims.some((claim) => isAlive(claim, date.time) && actsFrom(claim, date.time));
