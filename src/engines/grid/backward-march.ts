import { driftAt } from '../../problem/analysis';
import type { EventDate } from '../../problem/timeline';
import type { Range } from '../../solver/method';
import { type DateInterval, isWatched, type Period, Steps } from '../common/date-intervals';
import type { Frame } from '../common/frame';
import type { GridLevel, Line } from './line';

/** Time slices kept on either side of the times asked for, so that cubic interpolation can be centred. */
const SPARE_SLICES = 3;

/** The dates of a march, and the steps between them. */
export interface TimeGrid {
  readonly level: number;
  readonly plan: {
    readonly dates: readonly EventDate[];
    readonly dateIntervals: readonly DateInterval[];
    readonly focus: { times: Range };
    readonly frame: Pick<Frame, 'scale'>;
  };
}

/** What applies the dates. */
export type Dated = Pick<Line, 'cross' | 'begin'>;

/**
 * The grid's time loop: rolls the solution back from the last maturity to now, applying each event date. Subclasses
 * supply the steps between dates.
 */
export abstract class BackwardMarch<Level extends TimeGrid = GridLevel, Own extends Dated = Line> {
  abstract readonly lines: readonly Own[];
  /** The index of the date that starts the current interval, and the two ends of the current step. */
  private dateIndex = 0;
  protected time = 0;
  protected laterTime = 0;

  constructor(protected readonly level: Level) {}

  /**
   * Yields once for each step. `recorded` lines keep snapshots for reads at later times; `kept` lines keep today's
   * values.
   */
  *run(recorded: readonly Line[], kept: readonly Dated[] = this.lines): Generator<void> {
    const { dates, dateIntervals, focus } = this.level.plan;
    const { min, max } = focus.times;
    for (let i = dates.length - 1; ; i--) {
      this.dateIndex = i;
      const time = (this.time = dates[i].time);
      if (i === 0 && dates.length > 1) this.reachToday?.(dateIntervals[0].periods[0]);
      const wanted = time >= min && time <= max;
      for (const line of i === 0 ? kept : this.lines)
        line.cross(dates[i], this.scale(time), i === 0 || (wanted && (recorded as readonly Dated[]).includes(line)));
      if (i === 0) return;

      const dateInterval = dateIntervals[i - 1];
      this.dateIndex = i - 1;
      for (const line of this.lines) line.begin(dateInterval, this.scale(time));
      for (let p = dateInterval.periods.length - 1; p >= 0; p--) {
        const period = dateInterval.periods[p];
        const steps = new Steps(dateInterval, period, this.level.level);
        const watched = isWatched(period, focus.times);
        if (watched) for (const line of recorded) line.startSnapshots(dateInterval);
        for (let k = 0; k <= steps.count; k++) {
          if (k > 0) {
            this.laterTime = this.time;
            this.time = steps.time(k);
            if (k === 1) this.beginPeriod(period, period.to === dateInterval.to);
            this.step(period);
            yield;
          }
          if (!watched || steps.time(k + SPARE_SLICES) > max || steps.time(k - SPARE_SLICES) < min) continue;
          for (const line of recorded) line.record(this.time, this.scale(this.time));
        }
        if (watched) for (const line of recorded) line.endSnapshots();
      }
    }
  }

  protected abstract beginPeriod(period: Period, beginsInterval: boolean): void;

  /** Takes the step from `laterTime` to `time`, or sets it up for whoever resumes `run`. */
  protected abstract step(period: Period): void;

  /** Called after the last step, before today's values are kept. */
  protected reachToday?(period: Period): void;

  protected scale(time: number): number {
    return this.level.plan.frame.scale(this.dateIndex, time);
  }

  /** The drift of the spot relative to the frame. */
  protected drift(this: BackwardMarch, period: Period): number {
    const { plan, dynamics } = this.level;
    return driftAt(dynamics, period.from) - (plan.frame.moving ? period.drift : 0);
  }
}
