// On one grid the error still ripples as the volatility takes an exercise boundary across the cells. That is far within
// the tolerance, but not beside the second difference of small shifts. Those are read from a polynomial through
// volatilities that are further apart, on the same grid.
import { PricingError } from '../errors/pricing-error';
import { polynomialWeights } from '../numerics/differences';
import { clamp } from '../numerics/floats';
import type { Shifts } from './moves';
import type { Outcome } from './solves/family';

/** Between the polynomial's nodes, as a share of the volatility. */
const SPACING = 0.04;
/**
 * A polynomial that misses a value by more than its estimate, or this share of the tolerance, has met a kink. It then
 * fades out, and is left out from twice that miss.
 */
const LEAST_DOUBT = 0.03;

interface Shifted {
  shifts: Shifts;
  factors: readonly number[];
}

/** Members that differ in their volatility alone, and the shifts of the polynomial's nodes. */
export interface Line<Member> {
  members: Member[];
  nodes: Shifts[];
}

const shiftOf = ({ shifts }: Shifted): number => shifts.volatility ?? 0;

/** The lines of a family that have a second difference, and on which two volatilities are close. */
export function linesOf<Member extends Shifted>(family: readonly Member[], volatility: number): Line<Member>[] {
  if (family.length < 3) return [];
  const lines = new Map<string, Member[]>();
  for (const member of family) {
    const key = `${member.shifts.rate} ${member.shifts.yield}`;
    if (!lines.get(key)?.push(member)) lines.set(key, [member]);
  }
  return [...lines.values()].flatMap((members) => {
    const shifts = members.map(shiftOf).sort((a, b) => a - b);
    const [least, most] = [shifts[0], shifts[shifts.length - 1]];
    const step = SPACING * (volatility + least);
    if (members.length < 3 || !shifts.some((shift, k) => k > 0 && shift - shifts[k - 1] < step / 2)) return [];
    const steps = Math.max(Math.ceil((most - least) / step), 2);
    const nodeAt = (k: number) => ({ ...members[0].shifts, volatility: (least + most) / 2 + (k - steps / 2) * step });
    return { members, nodes: Array.from({ length: steps + 1 }, (_, k) => nodeAt(k)) };
  });
}

/** Moves the values of a line's members onto the polynomial, and widens their estimates to match. */
export function smoothAlong<Member extends Shifted>(
  members: readonly Member[],
  nodes: readonly Member[],
  outcomeOf: (member: Member) => Outcome,
  tolerance: number,
): void {
  const known = nodes.map(outcomeOf).flatMap((outcome) => (outcome instanceof PricingError ? [] : [outcome.values]));
  if (known.length < nodes.length) return;
  const places = new Map(nodes[0].factors.map((factor, k) => [factor, k]));
  const shifts = nodes.map(shiftOf);
  // At each spot, all members are moved by the same share of their misses.
  const shares = nodes[0].factors.map(() => 1);
  const fits = members.flatMap((member) => {
    const profile = outcomeOf(member);
    if (profile instanceof PricingError || !profile.thetas) return [];
    const { values, errorEstimate } = profile;
    const [weights] = polynomialWeights(shifts, 0, shifts.length - 1, shiftOf(member));

    const doubt = Math.max(errorEstimate, LEAST_DOUBT * tolerance);
    const room = errorEstimate <= tolerance ? tolerance - errorEstimate : Infinity;
    const ats = member.factors.map((factor) => places.get(factor)!);
    const misses = ats.map((at, i) => {
      const miss = weights.reduce((sum, weight, k) => sum + weight * (known[k][at] - values[i]), 0);
      if (miss !== 0) shares[at] = clamp(Math.min(2 - Math.abs(miss) / doubt, room / Math.abs(miss)), 0, shares[at]);
      return miss;
    });
    return { profile, ats, misses };
  });
  for (const { profile, ats, misses } of fits) {
    let most = 0;
    misses.forEach((miss, i) => {
      profile.values[i] += shares[ats[i]] * miss;
      most = Math.max(most, shares[ats[i]] * Math.abs(miss));
    });
    const { errorEstimate } = profile;
    profile.errorEstimate = Math.min(errorEstimate + most, errorEstimate <= tolerance ? tolerance : Infinity);
  }
}
