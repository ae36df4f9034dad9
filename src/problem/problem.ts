// What a method is asked to solve. Times are years from now.
import type { Jumps } from './jumps';
import type { PiecewiseLinear } from './piecewise-linear';
import type { StepFunction } from './step-function';
import type { Volatility } from './volatility';

export interface Problem {
  spot: number;
  dynamics: Dynamics;
  /** Each refers only to those before it. The last is the one to value. */
  claims: readonly Claim[];
}

/** dS / S = (rate - yield) dt + volatility dW + compensated jumps between dividends, with values discounted at `rate`. */
export interface Dynamics {
  rate: StepFunction;
  yield: StepFunction;
  volatility: Volatility;
  jumps: Jumps | undefined;
  /** In any order, all after now. */
  dividends: readonly DividendDrop[];
  /** The volatility acts on the spot less the present value of the cash dividends up to maturity. See `escrow.ts`. */
  escrowed?: boolean;
  /** The spot is only the lognormal part of an escrowed one. Exercise pays on it plus this cash. */
  setAside?: CashToCome;
  /** Make the problem nonlinear. The other fields then serve only to size the grid. */
  controls?: Controls;
}

export interface Controls {
  /**
   * For `volatility` the choices are the least and the greatest. For `credit` they are those for a positive value and
   * a negative one, and the dynamics that hold them are free of risk.
   */
  kind: 'volatility' | 'funding' | 'credit' | 'mixed';
  /** 1 if the value is the greatest that the choices allow, and -1 if the least. */
  sense: 1 | -1;
  /** Each without controls, and with the same dividends and jumps. */
  choices: readonly Dynamics[];
}

/** The value of the escrowed dividends that are still to be paid. `Escrow` says what the arguments mean. */
export interface CashToCome {
  at(time: number, since?: number): number;
  before(time: number): number;
}

/** At `time` the spot becomes max(factor spot - amount, 0). */
export interface DividendDrop {
  time: number;
  factor: number;
  amount: number;
}

/** One value function, needed from `start` to `maturity`. */
export interface Claim {
  start: number;
  maturity: number;
  /** What the holder gets at maturity or on exercise. */
  reward: Reward;
  exercise?: ExerciseRight;
  /** Each acts on the value that those before it leave. So where two that end the claim are breached, the later decides. */
  barriers: readonly BarrierRule[];
  /** Whether a date's observations are over for a pricing on that date, as a note's are. */
  isPaidOnDate?: boolean;
}

/** Cash, or the best of some other claims. */
export type Reward = { kind: 'payoff'; payoff: PiecewiseLinear } | { kind: 'choice'; claims: readonly number[] };

/**
 * At every moment from a time on, or on certain dates. Only a barrier's may end, at `to`. If that `opens`, its first
 * moment is an observation, which comes after the date's exercise and dividend.
 */
export type Schedule =
  { kind: 'continuous'; from: number; opens?: boolean; to?: number } | { kind: 'dated'; times: readonly number[] };

export interface ExerciseRight {
  schedule: Schedule;
  /** Exercise pays the reward as it stands at maturity, not as it stands on the day. */
  frozen: boolean;
}

/** The outcome comes about when the spot is at or below `lower`, or at or above `upper`. Either may be infinite. */
export interface BarrierRule {
  lower: number;
  upper: number;
  schedule: Schedule;
  outcome: Ending | Coupon;
}

/** The claim ends, for cash or for another claim. The cash is `amount` and the worth of any `shares`. */
export type Ending =
  { kind: 'cash'; amount: number; shares?: number; isExercise: boolean } | { kind: 'claim'; claim: number };

/** On dates only: the claim goes on, and pays so much cash, or so many of another claim as that date leaves it. */
export interface Coupon {
  kind: 'coupon';
  amount: number;
  claim?: number;
}

/** The regions that a piece of a solution can lie in. */
export const EXERCISED = 1;
/** The value is a payment that is made at once, so it does not change with time. */
export const SETTLED = 2;

export const rootOf = ({ claims }: Pick<Problem, 'claims'>): Claim => claims[claims.length - 1];

export const horizonOf = ({ claims }: Pick<Problem, 'claims'>): number =>
  claims.reduce((horizon, { maturity }) => Math.max(horizon, maturity), 0);
