import { checkTime } from '../errors/time-limit';
import type { Claim, DividendDrop, Dynamics, Problem, Schedule } from './problem';
import { horizonOf } from './problem';

/** A moment at which the solution is transformed. Without a dividend, `factor` is 1 and `amount` 0. */
export interface EventDate extends DividendDrop {
  /** The dated schedules that fall on it, and the windows that open or close on it. */
  schedules: Schedule[];
}

export const plainDate = (time: number): EventDate => ({ time, factor: 1, amount: 0, schedules: [] });

/** Whether `moment` has come by `time`. Times that differ by rounding alone, like 0.1 + 0.2 and 0.3, are one date. */
export const reached = (moment: number, time: number): boolean => moment <= time * (1 + 1e-12);

export const paysDividend = ({ factor, amount }: DividendDrop): boolean => factor !== 1 || amount !== 0;

export const isAlive = ({ start, maturity }: Claim, time: number): boolean =>
  reached(start, time) && reached(time, maturity);

/** Whether a schedule is in force at `time` and goes on after it. */
export const runsFrom = (schedule: Schedule | undefined, time: number): boolean =>
  schedule?.kind === 'continuous' && reached(schedule.from, time) && !reached(schedule.to ?? Infinity, time);

export const appliesOn = (schedule: Schedule, date: EventDate): boolean =>
  runsFrom(schedule, date.time) || date.schedules.includes(schedule);

/** How a schedule acts on a date. A window that opens then is a dated observation. */
export const kindOn = (schedule: Schedule, date: EventDate): Schedule['kind'] =>
  runsFrom(schedule, date.time) && date.schedules.includes(schedule) ? 'dated' : schedule.kind;

/** Every date of a problem in order, from now to the last maturity. */
export function timelineOf(problem: Pick<Problem, 'claims'> & { dynamics: Pick<Dynamics, 'dividends'> }): EventDate[] {
  const horizon = horizonOf(problem);
  const events = [plainDate(0)];
  const add = (schedule: Schedule): void => {
    checkTime();
    if (schedule.kind === 'continuous') events.push(plainDate(schedule.from));
    const times =
      schedule.kind === 'dated' ? schedule.times : [schedule.opens ? schedule.from : [], schedule.to ?? []].flat();
    for (const time of times) events.push({ time, factor: 1, amount: 0, schedules: [schedule] });
  };
  for (const { start, maturity, exercise, barriers } of problem.claims) {
    events.push(plainDate(start), plainDate(maturity));
    if (exercise) add(exercise.schedule);
    for (const { schedule } of barriers) add(schedule);
  }
  for (const { time, factor, amount } of problem.dynamics.dividends) {
    if (reached(time, horizon)) events.push({ time, factor, amount, schedules: [] });
  }
  events.sort((a, b) => a.time - b.time);

  const dates = [events[0]];
  for (let i = 1; i < events.length; i++) {
    checkTime();
    const event = events[i];
    const date = dates[dates.length - 1];
    if (!reached(event.time, date.time)) dates.push(event);
    else {
      // Proportional dividends come before cash ones, so that the order of listing does not matter.
      date.factor *= event.factor;
      date.amount += event.amount;
      for (const schedule of event.schedules) if (!date.schedules.includes(schedule)) date.schedules.push(schedule);
    }
  }
  return dates;
}

/** The index of the last date by a time. */
export function dateBy(dates: readonly { time: number }[], time: number): number {
  let low = 0;
  for (let high = dates.length; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (reached(dates[middle].time, time)) low = middle;
    else high = middle;
  }
  return low;
}

/** Whether the spot is a plain geometric Brownian motion up to a time. */
export function isConstantUntil(dynamics: Dynamics, end: number): boolean {
  const { rate, yield: dividendYield, volatility, jumps, dividends } = dynamics;
  const holds = ({ changes }: { changes: readonly number[] }): boolean => changes.length === 0 || changes[0] >= end;
  const paid = dividends.some(({ time }) => reached(time, end));
  return volatility.kind === 'term' && !jumps && !paid && holds(rate) && holds(dividendYield) && holds(volatility);
}

/** The times at which a coefficient is not smooth, in order. */
export function pillarsOf({ rate, yield: dividendYield, volatility, controls }: Dynamics): number[] {
  const pillars = rate.changes.concat(
    dividendYield.changes,
    volatility.changes,
    controls?.choices.flatMap(pillarsOf) ?? [],
  );
  return pillars.length > 1 ? [...new Set(pillars)].sort((a, b) => a - b) : pillars;
}
