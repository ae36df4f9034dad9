import type { PiecewiseFunction } from '../../numerics/piecewise-function';
import { sinhAxis, type SinhDesign } from '../../numerics/mesh/sinh-axis';
import { gatheredAt, nodesThrough } from '../../numerics/mesh/spacing';
import { driftAt, payoffOf, vanillaSign } from '../../problem/analysis';
import { horizonOf, type Problem, rootOf } from '../../problem/problem';
import { runsFrom } from '../../problem/timeline';
import { type Goal, nearestTo, type Range } from '../../solver/method';
import { varianceReach } from '../../solver/variance-mesh';
import { checkCovers, SpotSpan, WIDEST_SPREAD } from '../common/spot-span';
import { followsGamma } from './control-options';

export type Coordinate = 'spot' | 'log-spot';

/** Kinks that are closer than this share of the spot have one node. */
const SAME_KINK = 1e-9;

/** Where the nodes of one problem go, at any level. */
export class Layout {
  readonly errorFloor: number;
  readonly size: number;
  /** Whether the low end and the high one are barriers. */
  readonly barriers: readonly boolean[];
  /** How far the variance is covered. */
  readonly deviations: number;
  readonly ends: Range;
  readonly centre: number;
  readonly width: number;
  readonly variances: SinhDesign | undefined;

  constructor(
    private readonly problem: Problem,
    goal: Goal,
    private readonly coordinate: Coordinate,
    given: { domain?: Range; width?: number },
    /** What the method takes the solution for beyond its grid. */
    farField: 'line' | 'payoff' = 'line',
  ) {
    const { spot, dynamics } = problem;
    const { volatility } = dynamics;
    const claim = rootOf(problem);
    const horizon = horizonOf(problem);
    // Exercise before a dividend can start to pay at any height, and a value can change its sign at any.
    const followsSign = dynamics.controls?.kind === 'credit' || dynamics.controls?.kind === 'mixed';
    const bendsAnywhere = followsSign || (claim.exercise && dynamics.dividends.length > 0);
    const span = new SpotSpan(problem, goal, farField === 'line' && !bendsAnywhere);
    if (given.domain) checkCovers(given.domain, problem, goal);
    const positive = farField === 'line' ? span.positiveSpots : span.spots;
    const wanted = given.domain ?? (coordinate === 'spot' ? { min: 0, max: positive.max } : positive);
    const ends = (this.ends = { ...wanted });
    for (const { lower, upper, schedule } of claim.barriers) {
      if (runsFrom(schedule, 0)) [ends.min, ends.max] = [Math.max(ends.min, lower), Math.min(ends.max, upper)];
    }
    this.barriers = [
      claim.barriers.some(({ lower, schedule }) => runsFrom(schedule, 0) && lower === ends.min),
      claim.barriers.some(({ upper, schedule }) => runsFrom(schedule, 0) && upper === ends.max),
    ];
    const covered = { min: this.barriers[0] ? 0 : ends.min, max: this.barriers[1] ? Infinity : ends.max };
    this.errorFloor = given.domain ? span.errorFloorWithin(covered, farField === 'line') : span.domain.errorFloor;
    this.size = span.domain.size;
    this.deviations = span.domain.deviations;

    const knots = payoffOf(claim)?.knots.filter((knot) => knot > ends.min && knot < ends.max) ?? [];
    this.centre = nearestTo(spot, knots) ?? spot;
    const variance = volatility.mostAccrued(0, horizon);
    const travel = Math.abs(driftAt(dynamics, 0) * horizon) + Math.abs(Math.log(spot / this.centre));
    const spread = Math.hypot(Math.sqrt(variance), travel / 2);
    this.width = given.width ?? (coordinate === 'spot' ? Math.min(spread, WIDEST_SPREAD) : spread);
    if (volatility.kind === 'stochastic') {
      const start = goal.variances?.max ?? volatility.v0;
      const top = varianceReach(volatility, dynamics.jumps, horizon, start, span.domain.deviations);
      this.variances = { min: 0, max: top, centre: 0, width: variance / horizon };
    }
  }

  spots(cells: number, centreAt: 'node' | 'midpoint'): Float64Array {
    const { ends, centre, width } = this;
    if (followsGamma(this.problem.dynamics)) return this.throughKinks(cells);
    if (this.coordinate === 'spot') return sinhAxis({ ...ends, centre, width: width * centre, centreAt }, cells);
    const [min, max] = [ends.min, ends.max].map((end) => Math.log(end / centre));
    const spots = sinhAxis({ min, max, centre: 0, width, centreAt }, cells).map((x) => centre * Math.exp(x));
    [spots[0], spots[cells]] = [ends.min, ends.max];
    return spots;
  }

  /** The ends, and between them the payoff's knots and the barriers. */
  anchors(): number[] {
    const { min, max } = this.ends;
    const claim = rootOf(this.problem);
    const levels = claim.barriers.flatMap(({ lower, upper }) => [lower, upper]);
    const kinks = [...(payoffOf(claim)?.knots ?? []), ...levels]
      .sort((a, b) => a - b)
      .filter(
        (knot, k, all) => knot > Math.max(min, all[k - 1] ?? 0) * (1 + SAME_KINK) && knot * (1 + SAME_KINK) < max,
      );
    return [min, ...kinks, max];
  }

  private throughKinks(cells: number): Float64Array {
    const { centre, width } = this;
    const anchors = this.anchors();
    if (this.coordinate === 'spot')
      return Float64Array.from(nodesThrough(anchors, gatheredAt(centre, width * centre), cells));
    const inLogarithm = gatheredAt(Math.log(centre), width);
    const spacing = {
      to: (spot: number) => inLogarithm.to(Math.log(spot)),
      from: (s: number) => Math.exp(inLogarithm.from(s)),
    };
    return Float64Array.from(nodesThrough(anchors, spacing, cells));
  }

  states(cells: number): Float64Array | undefined {
    return this.variances && sinhAxis(this.variances, cells);
  }

  /** Whether a payoff converges smoothly as it is: its one kink is the centre. Others are projected on the nodes. */
  resolves({ pieces }: PiecewiseFunction): boolean {
    const claim = rootOf(this.problem);
    return (
      vanillaSign(payoffOf(claim)) !== 0 &&
      claim.barriers.length === 0 &&
      pieces.length === 2 &&
      pieces[1].start === this.centre
    );
  }
}
