// Structured notes.
import type { Time } from './basic-types';

/** Levels are performances: 0.7 is 70% of the initial spot. */
export interface Observation<T = Time> {
  /** One that is dated now or earlier no longer counts. */
  time: T;
  /** At or above it the note ends, after any coupon, and pays its face. Default: no call. */
  callLevel?: number;
  /** Cash for one note. */
  coupon?: number;
  /** The coupon is paid at or above it. Default: always. */
  couponLevel?: number;
}

/** If it is in at maturity, the note pays its face times min(1, performance / strike). */
export interface EmbeddedPut {
  /** A performance. */
  strike: number;
  /** The put is in at or below this performance. Without it, the put is always in. */
  barrier?: number;
  /** When the barrier counts. Default `maturity`. */
  watch?: 'maturity' | 'continuous';
  /** Whether the barrier was touched before now. */
  knockedIn?: boolean;
}

/** A note on one asset, or on the worst of two or three, that pays coupons and ends early by their performance. */
export interface AutocallableContract<T = Time> {
  type: 'autocallable';
  /** Repaid on a call or at maturity, in the price's currency. */
  face: number;
  maturity: T;
  /** One for each asset. Performance is the spot over this, and with several assets the least such ratio. */
  initialSpot: number | readonly number[];
  /** In any order, no later than maturity. */
  observations: readonly Observation<T>[];
  /** Whether a coupon comes with all that were missed since the last one paid. */
  memory?: boolean;
  /** With `memory`: the cash that was missed before now. */
  unpaidCoupons?: number;
  put?: EmbeddedPut;
}
