// Passing time, scaling dividends and cutting a window all change a problem's dates, so no grid of today's can serve.
// Where the change is small, the difference of two grids would be mostly their errors. The new solve is then moved, within
// its tolerance, onto what today's solve and the derivatives say, and the difference vanishes with the change.
import type { Task } from '../accuracy/task';
import { PricingError } from '../errors/pricing-error';
import { clamp } from '../numerics/floats';
import type { ValidRequest } from '../request/read-request';
import type { Outline } from './outline';
import { later } from './shifts';
import type { Outcome } from './solves/family';
import type { Profile, Sweep } from './solves/profile';

/** The share of the time to the first event over which the trapezoid rule on theta is better than a difference. */
const SHORT_WAIT = 0.02;
/** A scale of the dividends within this of 1 is read from a parabola, through scales that are `WIDE_SCALE` from 1. */
const SMALL_SCALE = 0.02;
const WIDE_SCALE = 0.1;

export interface Link {
  years: number;
  /** The scale of the dividends, less 1. */
  excess: number;
  /** Whether this is today's market itself. */
  isToday: boolean;
}

/** Undefined if the change is large enough for a plain difference. */
export function linkOf(years: number, dividendScale: number, outline: Outline, isToday: boolean): Link | undefined {
  const excess = dividendScale - 1;
  const isSmall = Math.abs(excess) < SMALL_SCALE && (years === 0 || years < SHORT_WAIT * outline.quietYears());
  return isSmall ? { years, excess, isToday } : undefined;
}

/** The values that a sweep should have, by today's. `profile` is its own. Undefined if they cannot be told. */
export function* linkedBy(
  { years, excess }: Link,
  today: { factors: readonly number[]; profile: Profile },
  { factors }: Sweep,
  profile: Profile,
  request: ValidRequest,
  solve: (sweep: Sweep) => Task<Outcome[]>,
): Task<number[] | undefined> {
  const wide: number[][] = [];
  for (const side of excess === 0 ? [] : [-1, 1]) {
    let scaled: ValidRequest;
    try {
      scaled = later(request, 0, 1 + side * WIDE_SCALE);
    } catch (error) {
      // The wide scale takes a dividend's fraction beyond 1, though the scenario's own does not.
      if (error instanceof PricingError) return undefined;
      throw error;
    }
    const [outcome] = yield* solve({ request: scaled, factors });
    if (outcome instanceof PricingError) return undefined;
    wide.push(outcome.values);
  }
  const places = new Map(today.factors.map((factor, k) => [factor, k]));
  const share = excess / WIDE_SCALE;
  return factors.map((factor, i) => {
    const at = places.get(factor)!;
    const value = today.profile.values[at];
    const theta = profile.thetas![i];
    const waited = years && (years * (theta + (today.profile.thetas?.[at] ?? theta))) / 2;
    const scaled = excess && (share * (wide[1][i] - wide[0][i] + share * (wide[1][i] + wide[0][i] - 2 * value))) / 2;
    return value + waited + scaled + (profile.accruals?.[i] ?? 0);
  });
}

/** How far values may be moved: no more than the two solves can err, and not out of a tolerance that they meet. */
export function roomOf(outcomes: readonly Outcome[], today: Profile, tolerance: number): number {
  const error = outcomes.reduce(
    (most, each) => (each instanceof PricingError ? most : Math.max(most, each.errorEstimate)),
    0,
  );
  return Math.min(error + today.errorEstimate, error <= tolerance ? tolerance - error : Infinity);
}

/** By factor, what takes a profile to the values `wanted`, as far as there is `room`. */
export function offsetsOf(
  wanted: readonly number[] | undefined,
  factors: readonly number[],
  { values }: Profile,
  room: number,
): Map<number, number> | undefined {
  return wanted && new Map(factors.map((factor, i) => [factor, clamp(wanted[i] - values[i], -room, room) || 0]));
}
