import { PricingError } from '../../errors/pricing-error';
import { magnitudeOf } from '../../problem/analysis';
import { basketPillarsOf, type BasketProblem } from '../../problem/basket';
import { horizonOf, type Problem } from '../../problem/problem';
import { type EventDate, pillarsOf, plainDate, reached, timelineOf } from '../../problem/timeline';
import { fields, optional } from '../../request/shapes/fields';
import { oneOf } from '../../request/shapes/scalars';
import { variant } from '../../request/shapes/unions';
import { between } from '../../request/shapes/settings';
import type { LevelSize } from '../../solver/scheme';

/** How time steps are spaced. They land on every date, and start afresh from it. */
export type TimeGrid =
  | { type: 'uniform' }
  /** Step n of N ends a share (n / N)^power of the way back from a date. */
  | { type: 'graded'; power: number }
  /**
   * Each step aims at a largest relative change of 1 / steps (Forsyth and Vetzal 2002), and is no longer than a uniform
   * one. The first is `firstStep` (default 0.1) times the maturity over the square of `steps`.
   */
  | { type: 'adaptive'; firstStep?: number };

export const timeGrid = variant<TimeGrid>({
  uniform: fields({ type: oneOf(['uniform']) }),
  graded: fields({ type: oneOf(['graded']), power: between(1, 8) }),
  adaptive: fields<Extract<TimeGrid, { type: 'adaptive' }>>({
    type: oneOf(['adaptive']),
    firstStep: optional(between(1e-6, 100)),
  }),
});

/** A step back in time. */
export interface Step {
  /** Years from now: `to` is the earlier. */
  from: number;
  to: number;
  /** Has the digits that `from - to` loses, and is the same number for all uniform steps between two dates. */
  length: number;
  /** Counts from zero at each date. */
  index: number;
  /** The time since that date, in uniform steps. */
  covered: number;
}

const FIRST_STEP = 0.1;
/** An adaptive step grows by up to this share to reach a date. */
const STRETCH = 1e-3;
/** Adaptive steps for each uniform one: about as many as to expect, and more than a stable solution needs. */
const USUAL_EXCESS = 4;
const MOST_EXCESS = 1000;

/** The size below which changes count as absolute: the papers' 1, where their strike is 100. */
export function changeFloor(problem: Problem): number {
  const { slope, payment } = magnitudeOf(problem);
  return Math.max(slope * problem.spot, payment) / 100 || 1;
}

/** The problem's dates and the pillars of its curves, from now on. */
export function eventDatesOf(problem: Problem): EventDate[] {
  return withPillars(timelineOf(problem), pillarsOf(problem.dynamics));
}

/** The dates of a problem on several assets and the pillars of its curves, from now on. */
export function basketEventDatesOf({ claims, dynamics }: BasketProblem): EventDate[] {
  return withPillars(timelineOf({ claims, dynamics: { dividends: [] } }), basketPillarsOf(dynamics));
}

export function withPillars(eventDates: EventDate[], pillars: readonly number[]): EventDate[] {
  for (const pillar of pillars) {
    const next = eventDates.findIndex(({ time }) => reached(pillar, time));
    if (next > 0 && !reached(eventDates[next].time, pillar)) eventDates.splice(next, 0, plainDate(pillar));
  }
  return eventDates;
}

/** Hands out the steps of one solve. */
export class Clock {
  /** The count of steps handed out so far. */
  taken = 0;
  private readonly horizon: number;

  constructor(
    private readonly grid: TimeGrid,
    private readonly size: LevelSize,
    problem: Pick<Problem, 'claims'>,
  ) {
    this.horizon = horizonOf(problem);
  }

  /** How many steps there will be between all the dates. For adaptive ones, a guess. */
  expected(dates: readonly EventDate[]): number {
    const sum = dates.slice(1).reduce((steps, { time }, k) => steps + this.countOver(time - dates[k].time), 0);
    return this.grid.type === 'adaptive' ? USUAL_EXCESS * sum : sum;
  }

  /** The steps from a date back to the one before. Adaptive ones ask `lastChange` for the largest relative change. */
  *between(late: number, early: number, lastChange: () => number): Generator<Step> {
    const { grid } = this;
    const span = late - early;
    const count = this.countOver(span);
    const aim = 1 / this.size.steps;
    let length = span / count;
    for (let index = 0, done = 0, from = late; done < span; index++) {
      let isLast = index === count - 1;
      if (grid.type === 'graded') length = span * (((index + 1) / count) ** grid.power - (index / count) ** grid.power);
      if (grid.type === 'adaptive') {
        const wanted =
          aim * (index === 0 ? (grid.firstStep ?? FIRST_STEP) * this.horizon * aim : length / lastChange());
        if (!(wanted > 0) || index > MOST_EXCESS * Math.max(count, this.size.steps))
          throw new PricingError('numerical-failure', 'The solution is unstable: its adaptive steps keep shrinking.');
        length = Math.min(wanted, span / count);
        isLast = done + length * (1 + STRETCH) >= span;
        if (isLast) length = span - done;
      }
      const covered = grid.type === 'uniform' ? index : (done * count) / span;
      done = isLast ? span : done + length;
      const to = isLast ? early : late - done;
      this.taken++;
      yield { from, to, length, index, covered };
      from = to;
    }
  }

  /**
   * The steps over a span. They are rounded on the coarsest level, so that finer levels refine even the shortest span.
   */
  private countOver(span: number): number {
    const { steps, coarsestSteps } = this.size;
    return Math.round((Math.ceil(((coarsestSteps * span) / this.horizon) * (1 - 1e-9)) * steps) / coarsestSteps);
  }
}
