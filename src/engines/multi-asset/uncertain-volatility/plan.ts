import { clamp } from '../../../numerics/floats';
import { dot } from '../../../numerics/matrices';
import {
  aggregateOf,
  aggregateSlopes,
  type BasketDynamics,
  type BasketProblem,
  sizeOf,
  type Uncertainty,
} from '../../../problem/basket';
import { jumpsAt, peaksAt, valueAt } from '../../../problem/piecewise-linear';
import { horizonOf } from '../../../problem/problem';
import { type EventDate, timelineOf } from '../../../problem/timeline';
import type { LatticeFrame, UniformAxis } from '../lattice-plan';
import type { BasketGoal, Range } from '../../../solver/method';
import { deviationsFor, negligibleShare } from '../../../solver/domain';

export type VolatilityBox = Extract<Uncertainty, { kind: 'volatility' }>;
type Limit = VolatilityBox['volatilities'][number]['max'];

export const boxOf = ({ uncertainty }: BasketDynamics): VolatilityBox => uncertainty as VolatilityBox;

/** Cells at level 0, in typical deviations: of the whole, and of the time between dates. */
const WHOLE_CELL = 0.25;
const DATE_CELL = 0.8;
/** The cells across the narrowest piece of a payoff, as far as cells of this size allow. */
const PIECE_CELLS = 3.5;
const FINEST_PIECE_CELL = 0.17;
const CLOSEST_DATES = 0.05;
/** The least volatility counts as at least this share of the greatest, and either asset's as this of the other's. */
const LEAST_SHARE = 0.25;
const THIN_SHARE = 0.02;
const MOST_CELLS = 130;
const SPARE_NODES = 2;
/** The two variances of a step add up to at most this many squared cells. Above 1 a node's own weight is negative. */
const COURANT = 0.95;
const REACH_STEPS = 32;
const UNIT = [
  [1, 0],
  [0, 1],
];

/** Lattices along the two log spots. Each level has twice the steps, and cells shorter by the root of two. */
export class VolatilityPlan implements LatticeFrame {
  readonly axes = { steps: UNIT, duals: UNIT, obliqueness: 1, live: 2 };
  readonly separable = true;
  readonly ceilings = [];
  readonly dates: EventDate[];
  readonly errorFloor: number;
  /** Whether drift outruns the least diffusion, so that the steps lean upwind and are of first order. */
  readonly leans: boolean;
  private readonly extents: Range[];
  private readonly spacings: number[];
  private readonly steps: number[];
  private readonly anchor: number[];

  constructor(
    readonly problem: BasketProblem,
    { tolerance, ranges }: BasketGoal,
  ) {
    const { spots, dynamics, claims } = problem;
    const { volatilities } = boxOf(dynamics);
    const horizon = horizonOf(problem);
    const dates = (this.dates = timelineOf({ claims, dynamics: { dividends: [] } }));
    const lengths = dates.slice(1).map(({ time }, i) => time - dates[i].time);
    const size = sizeOf(problem) * Math.max(1, ...(ranges ?? []).map(({ max }, i) => max / spots[i]));
    const negligible = negligibleShare(tolerance, size);
    this.errorFloor = (negligible + 1e-12) * size;

    const deviationAt = (limit: Limit, spot: number): number => Math.sqrt(limit.accrued(spot, 0, horizon));
    const drifts = dynamics.yields.map((curve) => {
      const times = [0, ...dynamics.rate.changes, ...curve.changes, horizon].filter((time) => time <= horizon);
      return {
        travels: times.map((time) => dynamics.rate.integral(time) - curve.integral(time)),
        speed: Math.max(...times.map((time) => Math.abs(dynamics.rate.at(time) - curve.at(time)))),
      };
    });
    this.extents = volatilities.map(({ max: limit }, i) => {
      const reach = (side: number, from = spots[i]): number => {
        let move = side * Math.max(...drifts[i].travels.map((travel) => side * travel));
        // In deviations of the place reached, so that a surface's far wings count only if paths get there.
        for (let k = 0; k < REACH_STEPS; k++) {
          const [near, far] = [0, move].map((each) => deviationAt(limit, from * Math.exp(each)));
          const deviation = Math.max(near, far);
          move += (side * deviation * (deviationsFor(negligible) + deviation / 2)) / REACH_STEPS;
        }
        return side * Math.max(side * (move + Math.log(from / spots[i])), 0);
      };
      return { min: reach(-1, ranges?.[i].min), max: reach(1, ranges?.[i].max) };
    });

    // Cells in proportion to these keep the stencil's weights positive for the widest range of correlations.
    const typical = volatilities.map(({ min, max }, i) => {
      const most = deviationAt(max, spots[i]);
      return Math.sqrt(most * Math.max(deviationAt(min, spots[i]), LEAST_SHARE * most));
    });
    const widths = this.extents.map(({ min, max }) => max - min);
    const shortest = Math.max(Math.min(...lengths) / horizon, CLOSEST_DATES);
    const piece = Math.max(narrowestPiece(problem) / (Math.max(...typical) || 1) / PIECE_CELLS, FINEST_PIECE_CELL);
    const cell = Math.min(WHOLE_CELL, DATE_CELL * Math.sqrt(shortest), piece);
    const thinnest = Math.max(THIN_SHARE * Math.max(...typical), 1e-9);
    this.spacings = typical.map((each, i) => Math.max(cell * Math.max(each, thinnest), widths[i] / MOST_CELLS));

    const loads = volatilities.map(({ max }, i) => {
      const [spacing, { min: low, max: high }] = [this.spacings[i], this.extents[i]];
      const margin = (SPARE_NODES + 2) * spacing;
      const peak = peakOf(max, spots[i] * Math.exp(low - margin), spots[i] * Math.exp(high + margin));
      return Math.max((peak / spacing) ** 2 * Math.cosh(spacing / 2), drifts[i].speed / spacing);
    });
    this.steps = lengths.map((length) => Math.ceil((length * (loads[0] + loads[1])) / COURANT) || 1);
    this.anchor = anchorOf(problem);
    this.leans = volatilities.some(
      ({ min }, i) => deviationAt(min, spots[i]) ** 2 < drifts[i].speed * horizon * this.spacings[i],
    );
  }

  uniformAxes(level: number): UniformAxis[] {
    return this.extents.map(({ min, max }, a) => {
      const spacing = this.spacings[a] / Math.SQRT2 ** level;
      const start = this.anchor[a] + spacing * (Math.round((min - this.anchor[a]) / spacing) - SPARE_NODES - 0.5);
      return { start, spacing, count: 2 * Math.ceil(Math.max((max - start) / spacing + 1 + SPARE_NODES, 8) / 2) };
    });
  }

  /** The steps of the date interval that ends on the date with this index. */
  stepsBefore(date: number, level: number): number {
    return this.steps[date - 1] * 2 ** level;
  }

  stepCount(level: number): number {
    return this.steps.reduce((sum, each) => sum + each) * 2 ** level;
  }
}

/** About the width of the payoffs' narrowest piece, in the log spots. */
function narrowestPiece({ spots, aggregate, claims }: BasketProblem): number {
  const exposure = dot(aggregateSlopes(aggregate, spots).map(Math.abs), spots);
  return claims
    .flatMap(({ reward }) => (reward.kind === 'payoff' ? [reward.payoff.knots] : []))
    .flatMap((knots) => knots.slice(1).map((knot, k) => (knot - knots[k]) / exposure))
    .reduce((least, each) => Math.min(least, each), Infinity);
}

/** Log spots on the sharpest break of the contract. In the middle of a cell at every level, it errs regularly. */
function anchorOf({ spots, aggregate, claims }: BasketProblem): number[] {
  const payoffs = claims.flatMap(({ reward }) => (reward.kind === 'payoff' ? [reward.payoff] : []));
  const knotsWith = (test: typeof jumpsAt): number[] =>
    payoffs.flatMap((payoff) => payoff.knots.filter((_, k) => test(payoff, k)));
  const bounds = claims.flatMap(({ barriers }) => barriers.flatMap(({ lower, upper }) => [lower, upper]));
  const own = aggregateOf(aggregate, spots);
  const level = [[...knotsWith(jumpsAt), ...bounds], knotsWith(peaksAt), knotsWith(() => true)]
    .flatMap((levels) => levels.sort((a, b) => Math.abs(a - own) - Math.abs(b - own)))
    .find((each) => Number.isFinite(Math.log(each / own)));
  const leads = aggregate === 'min' || aggregate === 'max';
  return spots.map((spot) => (level === undefined ? 0 : Math.log(level / (leads ? spot : own))));
}

/** The greatest volatility between two spots. */
function peakOf(limit: Limit, low: number, high: number): number {
  if (limit.kind === 'term') return Math.sqrt(Math.max(...limit.variance.values));
  return limit
    .slicesUntil(Infinity)
    .flatMap((slice) => [low, high, ...slice.knots].map((spot) => valueAt(slice, clamp(spot, low, high))))
    .reduce((most, each) => Math.max(most, each));
}
