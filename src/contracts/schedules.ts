import type { Schedule } from '../problem/problem';
import { reached } from '../problem/timeline';
import type { Barrier, Terms } from '../request/types';

/** When a contract that comes to life at `start` may be exercised early, if ever. */
export function exerciseSchedule({ exercise, maturity }: Terms<number>, start: number): Schedule | undefined {
  if (exercise === undefined || exercise === 'european') return undefined;
  if (exercise === 'american') return { kind: 'continuous', from: start };
  if (exercise.type === 'american') return { kind: 'continuous', from: Math.max(start, exercise.from) };
  // Exercise at maturity is the final payoff, which comes after that date's dividend.
  const times = exercise.times.filter((time) => reached(start, time) && !reached(maturity, time));
  return times.length > 0 ? { kind: 'dated', times } : undefined;
}

/** When the barrier of a contract that lives from `start` to `maturity` is observed. */
export function observationSchedule(
  { times, from = 0, to = Infinity }: Barrier<number>,
  start: number,
  maturity: number,
): Schedule {
  const opens = !reached(from, start);
  const end = Math.min(to, maturity);
  // A window that is over, or is one later moment, is no more than a date.
  if (times ?? (opens ? reached(end, from) : !reached(start, end)))
    return { kind: 'dated', times: (times ?? [end]).filter((time) => reached(start, time)) };
  return { kind: 'continuous', from: opens ? from : start, opens, to: reached(maturity, to) ? undefined : to };
}

/** The first moment of a schedule, or `latest` if that is earlier. */
export const firstMoment = (schedule: Schedule, latest: number): number =>
  schedule.kind === 'continuous'
    ? Math.min(schedule.from, latest)
    : schedule.times.reduce((first, time) => Math.min(first, time), latest);
