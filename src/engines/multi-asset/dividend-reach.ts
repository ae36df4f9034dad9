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

/** What the floors of all assets may lose, in units of what cutting the lattice may. */
export const FLOOR_LOSS = 4;
/** Of the search for the likeliest way down. */
const ROUNDS = 4;
/** In which paths are followed either way, by the number of axes that have noise. */
const DIRECTIONS = [0, 1, 21, 100];
/** From one family of paths to the next. */
const CHANCE_RATIO = 10;
/** Jumps may take two assets to their furthest at once, which is this far outside the circle of directions. */
const JOINT_JUMPS = 1.5;

/** Paths of each spot across the ex-dates up to a horizon, from the lowest spot that is asked for. */
export class DividendReach {
  /** For each asset, the spot at which drops stop. None without dividends. */
  readonly floors: Vector = [];
  private readonly spots: Vector;
  /** Over a move of a spot this large, a value changes by about the solution's size at most. */
  private readonly unit: number;
  private readonly exDates: { time: number; drops: Drops; drift: Vector }[];
  /** For each asset, the share of its deviation that has accrued by each ex-date. Jumps come at once. */
  private readonly shares: Vector[];
  /** By each ex-date, what `by` gives. Before them, `none`. */
  private readonly further: Range[][] = [];
  private readonly none: Range[];

  /** `negligible` is the share of the solution's size that cutting the lattice may lose. */
  constructor(
    private readonly problem: BasketProblem,
    ranges: BasketGoal['ranges'],
    timeline: readonly BasketDate[],
    private readonly horizon: number,
    axes: Axes,
    private readonly negligible: number,
    coarser?: DividendReach,
  ) {
    const { dynamics } = problem;
    this.spots = problem.spots.map((spot, i) => Math.min(spot, ranges?.[i].min ?? spot));
    this.unit = Math.min(...this.spots) * lowestJumpOf(problem, this.spots);
    this.exDates = timeline.flatMap(({ time, drops }) =>
      drops && reached(time, horizon) ? { time, drops, drift: logDriftOf(dynamics, 0, time) } : [],
    );
    this.shares = dynamics.variances.map((each) =>
      this.exDates.map(({ time }) =>
        dynamics.jumps ? 1 : Math.sqrt(each.integral(time) / each.integral(horizon)) || 0,
      ),
    );
    this.none = axes.duals.map(() => ({ min: 0, max: 0 }));
    if (this.exDates.length === 0) return;
    this.floors = coarser?.floors ?? this.spots.map((_, i) => this.floorOf(i));
    this.measure(axes);
  }

  /** How much further the dividends up to a time take the spots along each axis, either way. */
  by(time: number): Range[] {
    const k = dateBy(this.exDates, time);
    return reached(this.exDates.at(k)?.time ?? Infinity, time) ? this.further[k] : this.none;
  }

  /** How far noise takes an asset's log spot down by the horizon, but for a small chance. */
  private fallOf(asset: number, chance: number): number {
    const { problem, horizon } = this;
    const down = this.spots.map((_, i) => (i === asset ? -1 : 0));
    return Math.max(
      ...policiesOf(problem.dynamics).map((dynamics) =>
        reachAlong({ ...problem, dynamics }, down, chance, false, horizon),
      ),
    );
  }

  /**
   * With `noise` times the `shape` on each ex-date: the share of the spot that the dividends so far have `kept`, the share
   * that the date's `cash` takes, and the `least` spot that any drop leaves.
   */
  private pathOf(
    asset: number,
    noise: number,
    shape: Vector,
    floor = 0,
  ): { kept: number[]; cash: number[]; least: number } {
    checkTime();
    let [left, least] = [1, Infinity];
    const cash: number[] = [];
    const kept = this.exDates.map(({ drops, drift }, k) => {
      const [drop, unpaid] = [drops[asset], this.spots[asset] * Math.exp(drift[asset] + noise * shape[k])];
      cash.push((drop?.amount ?? 0) / unpaid);
      if (drop) {
        left = Math.min(left, Math.max(drop.factor * left - cash[k], floor / unpaid));
        least = Math.min(least, left * unpaid);
      }
      return left;
    });
    return { kept, cash, least };
  }

  /** The least spot that a drop leaves, but for a chance. The likeliest noise follows the gradient of the last spot. */
  private lowestOf(asset: number, chance: number): number {
    const [shares, noise] = [this.shares[asset], -this.fallOf(asset, chance)];
    const last = this.exDates.reduce((found, { drops }, k) => (drops[asset] ? k : found), 0);
    let [path, lowest] = [this.pathOf(asset, noise, shares), Infinity];
    for (let round = 0; round < ROUNDS; round++) {
      const weights = path.cash.map((each, k) => each + (k === last ? path.kept[k] + Number.EPSILON : 0));
      let [later, moved] = [weights.reduce((sum, each) => sum + each), 0];
      const shape = shares.map((share, k) => {
        moved += later * (share ** 2 - (shares[k - 1] ?? 0) ** 2);
        later -= weights[k];
        return moved;
      });
      path = this.pathOf(asset, noise / (Math.sqrt(dot(weights, shape)) || Infinity), shape);
      lowest = Math.min(lowest, path.least);
    }
    return lowest;
  }

  /** A spot below which the values may be wrong for paths of some chance: it is worth so little of the solution's size. */
  private slightSpot(chance: number): number {
    const { problem, spots, negligible } = this;
    const power = problem.aggregate === 'geometric' ? spots.length : 1;
    return this.unit * ((FLOOR_LOSS * negligible) / spots.length / chance) ** power;
  }

  private floorOf(asset: number): number {
    let floor = Infinity;
    for (let chance = 1; chance > this.negligible / 3; chance /= 3)
      floor = Math.min(floor, Math.max(this.lowestOf(asset, chance / 5), this.slightSpot(chance)));
    if (floor > 0) return Math.min(floor, this.spots[asset]);
    const path = `market.dividends[${asset}]`;
    const message = `${path} can take a spot to zero, which is not supported with a barrier or a jump in the payoff at zero.`;
    throw new PricingError('unsupported', message, path);
  }

  /**
   * Follows paths in every direction that are as many deviations from the mean on each date. Once the least spot is
   * slight, the others do not matter to a contract on it. So each chance then has paths of its own, which end there.
   */
  private measure({ steps, duals, live }: Axes): void {
    const { exDates, shares, floors, negligible } = this;
    const { dynamics, aggregate } = this.problem;
    const moving = steps.slice(0, live);
    const ways = duals.flatMap((dual) => [dual.map((each) => -each), dual]);
    // The furthest along each way on each date: by noise alone, and with the drops.
    const [unpaid, paid] = [0, 1].map(() => exDates.map(() => ways.map(() => -Infinity)));
    const ends = aggregate === 'min';
    for (let chance = negligible; chance < (ends ? 0.2 : 2 * negligible); chance *= CHANCE_RATIO) {
      const falls = floors.map((_, i) => this.fallOf(i, chance) / Math.hypot(...moving.map((step) => step[i])));
      const end = ends ? this.slightSpot(CHANCE_RATIO * chance) : 0;
      for (const direction of candidatesIn(live, DIRECTIONS[live])) {
        for (const sign of dynamics.jumps ? [-JOINT_JUMPS, JOINT_JUMPS] : [-1, 1]) {
          const noise = combination(moving, direction).map((each, i) => sign * each * falls[i] || 0);
          const paths = noise.map((each, i) => this.pathOf(i, each, shares[i], Math.max(floors[i], end)).kept);
          exDates.forEach((_, k) => {
            const accrued = noise.map((each, i) => (dynamics.jumps ? 0 : each * shares[i][k]));
            const drops = paths.map((kept) => Math.log(kept[k]));
            ways.forEach((way, w) => {
              const own = dot(way, accrued);
              unpaid[k][w] = Math.max(unpaid[k][w], own);
              paid[k][w] = Math.max(paid[k][w], own + dot(way, drops));
            });
          });
        }
      }
    }
    paid.forEach((own, k) => {
      const excess = (way: number): number => own[way] - unpaid[k][way];
      this.further[k] = (this.further[k - 1] ?? this.none).map(({ min, max }, a) => ({
        min: Math.min(min, -excess(2 * a)),
        max: Math.max(max, excess(2 * a + 1)),
      }));
    });
  }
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
