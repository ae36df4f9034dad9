// Cash can take a spot to zero, which no lattice of log spots holds. Drops therefore stop at a floor, and the lattice
// reaches as much further as they take the spots on the way there.
import { PricingError } from '../../errors/pricing-error';
import { checkTime } from '../../errors/time-limit';
import { combination, dot, type Vector } from '../../numerics/matrices';
import {
  aggregateOf,
  type BasketDate,
  type BasketProblem,
  canBeNegative,
  type Drops,
  logDriftOf,
} from '../../problem/basket';
import { jumpsAt } from '../../problem/piecewise-linear';
import { dateBy, reached } from '../../problem/timeline';
import type { BasketGoal, Range } from '../../solver/method';
import { reachAlong } from '../../solver/multi-asset/tails';
import { type Axes, candidatesIn } from './axes';
import { policiesOf } from './policies';

/** Jumps may take two assets to their furthest at once, which is this far outside the circle of directions. */
const JOINT_JUMPS = 1.5;

export interface DividendReach {
  /** For each asset, the spot at which drops stop. Together they lose at most the negligible share of the size. */
  floors: Vector;
  /** How much further the dividends up to a time take the spots along each axis, either way. */
  by(time: number): Range[];
}

/**
 * Follows paths whose noise is as many deviations from its mean on every date. Jumps come at once. Takes the `floors`
 * of a coarser stage, if there is one.
 */
export function dividendReachOf(
  problem: BasketProblem,
  ranges: BasketGoal['ranges'],
  timeline: readonly BasketDate[],
  horizon: number,
  { steps, duals, live }: Axes,
  negligible: number,
  floors?: Vector,
): DividendReach {
  const { dynamics, aggregate } = problem;
  const { jumps, variances } = dynamics;
  const spots = problem.spots.map((spot, i) => Math.min(spot, ranges?.[i].min ?? spot));
  const exDates = timeline
    .filter(({ time, drops }) => drops && reached(time, horizon))
    .map(({ time, drops }) => ({
      time,
      drops: drops as Drops,
      drift: logDriftOf(dynamics, 0, time),
      shares: variances.map((each) => (jumps ? 1 : Math.sqrt(each.integral(time) / each.integral(horizon)) || 0)),
    }));
  const none = duals.map(() => ({ min: 0, max: 0 }));
  if (exDates.length === 0) return { floors: [], by: () => none };

  const fallOf = (asset: number, chance: number): number => {
    const down = spots.map((_, i) => (i === asset ? -1 : 0));
    return Math.max(
      ...policiesOf(dynamics).map((each) => reachAlong({ ...problem, dynamics: each }, down, chance, false, horizon)),
    );
  };
  /** An asset's log move on each ex-date with this noise at the horizon, and the least spot that a drop leaves. */
  const pathOf = (i: number, noise: number, floor: number): { moves: number[]; least: number } => {
    checkTime();
    let [kept, least] = [1, Infinity];
    const moves = exDates.map(({ drops, drift, shares }) => {
      const [drop, unpaid] = [drops[i], spots[i] * Math.exp(drift[i] + noise * shares[i])];
      if (drop) {
        kept = Math.min(kept, Math.max(drop.factor * kept - drop.amount / unpaid, floor / unpaid));
        least = Math.min(least, kept * unpaid);
      }
      return Math.log(kept);
    });
    return { moves, least };
  };

  // A floor costs the chance of meeting it, times the share of the size that so much of a spot can be worth.
  const [unit, lowest] = [Math.min(...spots), lowestJumpOf(problem, spots)];
  const power = aggregate === 'geometric' ? spots.length : 1;
  const stops = (floors ??= spots.map((_, i) => {
    let floor = unit;
    for (let chance = 1; chance > negligible / 9; chance /= 3) {
      const affordable = unit * ((lowest * negligible) / spots.length / chance) ** power;
      floor = Math.min(floor, Math.max(pathOf(i, -fallOf(i, chance / 5), 0).least, affordable));
    }
    if (floor > 0) return floor;
    const message = `market.dividends[${i}] can take a spot to zero, which is not supported with a barrier or a jump in the payoff at zero.`;
    throw new PricingError('unsupported', message, `market.dividends[${i}]`);
  }));

  const moving = steps.slice(0, live);
  const falls = spots.map((_, i) => fallOf(i, negligible) / Math.hypot(...moving.map((step) => step[i])));
  const ways = duals.flatMap((dual) => [dual.map((each) => -each), dual]);
  // The furthest along each way on each date: by noise alone, and with the drops.
  const [unpaid, paid] = [0, 1].map(() => exDates.map(() => ways.map(() => -Infinity)));
  for (const direction of candidatesIn(live)) {
    for (const sign of jumps ? [JOINT_JUMPS] : [-1, 1]) {
      const noise = combination(moving, direction).map((each, i) => sign * each * falls[i] || 0);
      const paths = noise.map((each, i) => pathOf(i, each, stops[i]).moves);
      exDates.forEach(({ shares }, k) => {
        const sofar = noise.map((each, i) => (jumps ? 0 : each * shares[i]));
        const moves = paths.map((path) => path[k]);
        ways.forEach((way, w) => {
          const own = dot(way, sofar);
          unpaid[k][w] = Math.max(unpaid[k][w], own);
          paid[k][w] = Math.max(paid[k][w], own + dot(way, moves));
        });
      });
    }
  }
  let most = none;
  const further = exDates.map((_, k) => {
    const excess = (w: number): number => paid[k][w] - unpaid[k][w];
    return (most = most.map(({ min, max }, a) => ({
      min: Math.min(min, -excess(2 * a)),
      max: Math.max(max, excess(2 * a + 1)),
    })));
  });
  return { floors, by: (time) => (reached(exDates[0].time, time) ? further[dateBy(exDates, time)] : none) };
}

/** The lowest level at which a barrier or a payoff makes values jump, as a share of the aggregate and at most 1. */
function lowestJumpOf({ claims, aggregate }: BasketProblem, spots: Vector): number {
  if (canBeNegative(aggregate)) return 1;
  const level = aggregateOf(aggregate, spots);
  return claims
    .flatMap(({ barriers, reward }) => [
      ...barriers.flatMap(({ lower, upper }) => [lower, upper]),
      ...(reward.kind === 'payoff' ? reward.payoff.knots.filter((_, k) => jumpsAt(reward.payoff, k)) : []),
    ])
    .reduce((least, each) => (each >= 0 ? Math.min(least, each / level) : least), 1);
}
