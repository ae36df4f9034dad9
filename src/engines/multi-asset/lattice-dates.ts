import { checkTime } from '../../errors/time-limit';
import { exercisesContinuously } from '../../problem/analysis';
import { type BasketProblem, sizeOf } from '../../problem/basket';
import { horizonOf } from '../../problem/problem';
import { type EventDate, plainDate, timelineOf } from '../../problem/timeline';

/** As a share of the horizon. It bounds the dates that a rough curve adds. */
const LEAST_GAP = 0.002;
/** Missing the best moment costs at most about this share of what the change of rate makes in the time missed. */
const MISSED_SHARE = 0.5;

/**
 * The problem's dates, and the pillars at which a rate or a yield changes enough to make that the moment to exercise.
 * Nested levels could all miss it by the same time. `density` is the steps over the horizon at level 0.
 */
export function latticeDatesOf(problem: BasketProblem, tolerance: number, density: number): EventDate[] {
  const { claims, dynamics } = problem;
  const dates = timelineOf({ claims, dynamics: { dividends: [] } });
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
