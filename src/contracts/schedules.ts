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

export const observationSchedule = ({ times }: Barrier<number>, start: number): Schedule =>
  times ? { kind: 'dated', times: times.filter((time) => reached(start, time)) } : { kind: 'continuous', from: start };

/** The first moment of a schedule, or `latest` if that is earlier. */
export const firstMoment = (schedule: Schedule, latest: number): number =>
  schedule.kind === 'continuous'
    ? Math.min(schedule.from, latest)
    : schedule.times.reduce((first, time) => Math.min(first, time), latest);
