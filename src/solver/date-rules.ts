import { upperEnvelope } from '../numerics/envelope';
import { Piece, PiecewiseFunction } from '../numerics/piecewise-function';
import { piecewiseSum } from '../numerics/piecewise-sum';
import type { Axis } from '../numerics/samples';
import { type PiecewiseLinear, straight } from '../problem/piecewise-linear';
import { type Claim, type Ending, EXERCISED, SETTLED } from '../problem/problem';
import { type EventDate, isAlive, paysDividend, plainDate, reached, runsFrom } from '../problem/timeline';
import { type ClaimAlgebra, decide, isExercisable, observe } from './order-of-events';

/** The value of each living claim at one moment, by its index. */
export type Values = PiecewiseFunction[];

export interface Crossing {
  /** As a pricing on that day sees them: its exercise and observations count, its dividend has been paid. */
  today: Values;
  /** Just before the date. */
  before: Values;
}

/** Where a method keeps its solution between dates. */
export interface Continuation {
  /** Sampled values are compared at `scale` times these nodes. */
  readonly axis: Axis;
  /** The value of a claim just after the date. `reward` is given if it may be exercised then. */
  held(claim: number, reward: PiecewiseFunction | undefined): PiecewiseFunction;
  /** For a method whose values at maturity do not cover the spots of earlier dates. */
  frozenReward?(claim: number): PiecewiseFunction;
  /** Cash that exercise pays besides the spot, just after the moment in hand and just before. */
  readonly setAside?: { after: number; before: number };
}

const NO_CASH = { after: 0, before: 0 };

export function piecewiseOfLinear(
  { knots, slopes, intercepts }: PiecewiseLinear,
  region = 0,
  regionIfNonZero = 0,
): PiecewiseFunction {
  return new PiecewiseFunction(
    slopes.map((slope, k) => {
      const pieceRegion = slope !== 0 || intercepts[k] !== 0 ? region | regionIfNonZero : region;
      return new Piece(k > 0 ? knots[k - 1] : 0, slope, intercepts[k], undefined, pieceRegion);
    }),
  );
}

/**
 * Carries values backwards across dates, latest first. Forwards in time a date's order is exercise, dividend,
 * observation. Works on whole functions of the spot, so no kink or jump is smeared before the last of them.
 */
export class DateRules {
  /** Each reward as it stood at its claim's maturity. */
  private readonly finalRewards: Values = [];
  /** Of the side of the date that was last looked at. */
  private setAside = 0;

  constructor(
    private readonly claims: readonly Claim[],
    private readonly continuation: Continuation,
  ) {}

  cross(date: EventDate, scale: number): Crossing {
    const { time } = date;
    const after: Values = [];
    const observed: Values = [];
    const today: Values = [];
    const cash = this.continuation.setAside ?? NO_CASH;
    const isPaid = date.schedules.length > 0 && this.claims.some(({ isPaidOnDate }) => isPaidOnDate);
    const before = paysDividend(date) || cash.before !== cash.after || isPaid ? [] : today;
    for (let k = 0; k < this.claims.length; k++) {
      const claim = this.claims[k];
      if (!isAlive(claim, time)) continue;
      const among = (values: Values): ClaimAlgebra<PiecewiseFunction> => this.algebra(k, values, scale);
      this.setAside = cash.after;
      const american = runsFrom(claim.exercise?.schedule, time);
      const held = reached(claim.maturity, time)
        ? (this.finalRewards[k] = this.currentReward(claim, today, scale))
        : this.continuation.held(k, american ? this.reward(k, after, scale) : undefined);
      after[k] = decide(claim, plainDate(time), held, among(after), false);
      const value = (observed[k] = observe(claim, date, held, among(observed)));

      // An American is worth its reward already, unless the date has changed the one or the other.
      const aboveReward = american && date.schedules.length === 0;
      const exercisable = isExercisable(claim, date);
      today[k] = isPaid ? after[k] : decide(claim, date, value, among(today), exercisable && !aboveReward);
      if (before === today) continue;
      this.setAside = cash.before;
      before[k] = decide(claim, date, value.shifted(date.factor, date.amount), among(before), exercisable);
    }
    return { today, before };
  }

  /** The last claim's value as the continuation has it, at a moment between the date at `time` and the next. */
  since(time: number, scale: number): PiecewiseFunction {
    return this.cross(plainDate(time), scale).today[this.claims.length - 1];
  }

  /** What exercise of a claim pays, given the values of the claims before it. */
  reward(k: number, values: Values, scale: number): PiecewiseFunction {
    const claim = this.claims[k];
    if (claim.reward.kind === 'payoff') return this.finalRewards[k].translated(this.setAside);
    if (!claim.exercise?.frozen) return this.currentReward(claim, values, scale).withRegion(EXERCISED);
    return (this.continuation.frozenReward?.(k) ?? this.finalRewards[k]).withRegion(EXERCISED | SETTLED);
  }

  private currentReward({ reward, exercise }: Claim, values: Values, scale: number): PiecewiseFunction {
    if (reward.kind === 'payoff') return piecewiseOfLinear(reward.payoff, SETTLED, exercise ? EXERCISED : 0);
    return reward.claims
      .map((choice) => values[choice])
      .reduce((best, choice) => upperEnvelope(best, choice, this.continuation.axis, scale));
  }

  /** For the claim k, given the `values` of those before it. */
  private algebra(k: number, values: Values, scale: number): ClaimAlgebra<PiecewiseFunction> {
    const outsideOf = (outcome: Ending): PiecewiseFunction =>
      outcome.kind === 'claim'
        ? values[outcome.claim]
        : piecewiseOfLinear(
            straight(outcome.amount, outcome.shares),
            outcome.isExercise ? SETTLED | EXERCISED : SETTLED,
          );
    return {
      absorb: (value, { lower, upper }, outcome) => value.within(lower, upper, outsideOf(outcome)),
      pay: (value, { lower, upper }, { amount, claim }) =>
        value.within(
          lower,
          upper,
          piecewiseSum(value, amount, claim === undefined ? PiecewiseFunction.constant(1, 0) : values[claim]),
        ),
      exercise: (value) => upperEnvelope(value, this.reward(k, values, scale), this.continuation.axis, scale),
    };
  }
}
