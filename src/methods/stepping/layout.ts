import type { Profile } from '../../numerics/profile';
import { sinhAxis, type SinhDesign } from '../../numerics/sinh-axis';
import { driftAt, payoffOf, vanillaSign } from '../../problem/analysis';
import { horizonOf, type Problem, rootOf } from '../../problem/problem';
import { runsFrom } from '../../problem/timeline';
import { type Goal, nearestTo, type Range } from '../method';
import { VarianceMesh } from '../plane/variance-mesh';
import { checkCovers, Span } from '../scheme/span';

export type Coordinate = 'spot' | 'log-spot';

/** In the spot itself, a wider spread than this share of the centre would leave low spots too few nodes. */
const WIDEST = 0.5;

/** Where the nodes of one problem go, at any level. */
export class Layout {
  readonly unseenError: number;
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
    // Exercise before a dividend can start to pay at any height.
    const span = new Span(problem, goal, farField === 'line' && !(claim.exercise && dynamics.dividends.length > 0));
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
    this.unseenError = given.domain ? span.unseenErrorWithin(covered, farField === 'line') : span.domain.unseenError;
    this.size = span.domain.size;
    this.deviations = span.domain.deviations;

    const knots = payoffOf(claim)?.knots.filter((knot) => knot > ends.min && knot < ends.max) ?? [];
    this.centre = nearestTo(spot, knots) ?? spot;
    const variance = volatility.mostAccrued(0, horizon);
    const travel = Math.abs(driftAt(dynamics, 0) * horizon) + Math.abs(Math.log(spot / this.centre));
    const spread = Math.hypot(Math.sqrt(variance), travel / 2);
    this.width = given.width ?? (coordinate === 'spot' ? Math.min(spread, WIDEST) : spread);
    if (volatility.kind === 'stochastic') {
      const range = goal.variances ?? { min: volatility.v0, max: volatility.v0 };
      const top = new VarianceMesh(volatility, dynamics.jumps, horizon, range, span.domain.deviations, 0.1).nodes(0);
      this.variances = { min: 0, max: top[top.length - 1], centre: 0, width: variance / horizon };
    }
  }

  spots(cells: number, centreAt: 'node' | 'midpoint'): Float64Array {
    const { ends, centre, width } = this;
    if (this.coordinate === 'spot') return sinhAxis({ ...ends, centre, width: width * centre, centreAt }, cells);
    const [min, max] = [ends.min, ends.max].map((end) => Math.log(end / centre));
    const spots = sinhAxis({ min, max, centre: 0, width, centreAt }, cells).map((x) => centre * Math.exp(x));
    [spots[0], spots[cells]] = [ends.min, ends.max];
    return spots;
  }

  states(cells: number): Float64Array | undefined {
    return this.variances && sinhAxis(this.variances, cells);
  }

  /** Whether a payoff converges smoothly as it is: its one kink is the centre. Others are projected on the nodes. */
  resolves({ pieces }: Profile): boolean {
    const claim = rootOf(this.problem);
    return (
      vanillaSign(payoffOf(claim)) !== 0 &&
      claim.barriers.length === 0 &&
      pieces.length === 2 &&
      pieces[1].start === this.centre
    );
  }
}
