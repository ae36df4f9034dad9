import { fourierLength } from '../../wasm/fourier/plan';
import type { NodeRange } from '../../wasm/lattice';
import { clamp } from '../../numerics/floats';
import { dot, type Matrix, times, type Vector } from '../../numerics/matrices';
import {
  type BasketDate,
  type BasketDynamics,
  basketPillarsOf,
  type BasketProblem,
  cornerOf,
  covarianceOf,
  growsWithSpots,
  isWatched,
  jumpCovarianceOf,
  sizeOf,
} from '../../problem/basket';
import { horizonOf } from '../../problem/problem';
import { isAlive, plainDate, reached } from '../../problem/timeline';
import { deviationsFor, negligibleShare } from '../../solver/domain';
import type { BasketGoal, Range } from '../../solver/method';
import { type Axes, axesOf, stretched } from './axes';
import { DividendReach, FLOOR_LOSS } from './dividend-reach';
import { actsFrom, isQuiet, latticeDatesOf, onlyPaysDividends } from './lattice-dates';
import { reachOfSpots } from './lattice-reach';

/** Cells at level 0, in standard deviations: of a step, of the time between dates, and of the whole. */
const STEP_CELL = 0.8;
const DATE_CELL = 0.7;
const WHOLE_CELL = { along: 0.4, across: 0.85 };
/** A barrier that runs along the later axes has the same place in every line's cell, so its error does not average out. */
const BARRIER_CELL = 0.5;
/** Dates closer than this share of the horizon are not resolved at level 0. */
const CLOSEST_DATES = 0.02;
/** The share of the jumps' covariance that counts as diffusion, so that there is a scale without any. */
const JUMP_SHARE = 0.02;
/** Nodes beyond the reach on either side, for the stencils that read and step. */
const SPARE_NODES = 2;
const MOST_RIPPLE_NODES = 24;
const WIDE_SPARE_NODES = 8;
const WINDOW_SPARE_NODES = 4;
/** The most cells along an axis at level 0, by the number of assets. */
const MOST_CELLS = [0, 0, 300, 60];
/** The most by which the logarithm of a payoff that grows with the spots may rise in a cell at level 0. */
const STEEPEST_CELL = 1;
/** The steps before today, at level 0, that a stage leaves to the next, which takes four for each. */
const HANDED_STEPS = 2;
/** Before a date that is too early to be resolved, the share of its horizon that a stage leaves to the next. */
const HANDED_SHARE = 1 / 16;
/** Where in its cell a kink leaves a sum over the nodes with no error of second order. */
const KINK_PLACE = (1 - Math.sqrt(1 / 3)) / 2;
/** Of the negligible share. A cut tail takes some 25 times its chance from the variance. */
const CUT_SHARE = 0.02;
const ROUNDING = 1e-12;
export const MOST_BYTES = 190e6;

/** The nodes of one level along an axis. */
export interface UniformAxis {
  start: number;
  spacing: number;
  count: number;
}

/** What places a lattice's nodes among the spots. */
export type LatticeFrame = Pick<LatticePlan, 'problem' | 'axes' | 'ceilings' | 'separable'>;

/** Lattices for a problem on several assets. Each level has twice the steps, and cells shorter by the root of two. */
export class LatticePlan {
  /** The problem's dates, and this stage's. */
  readonly timeline: BasketDate[];
  readonly dates: BasketDate[];
  /** Whether ranges or jumps keep finer stages wide, and so make each dearer. */
  readonly isWide: boolean;
  /** Whether the first date is so early that this stage leaves it to a finer one. */
  readonly needsFiner: boolean;
  readonly horizon: number;
  readonly axes: Axes;
  /** Whether a step is a convolution along each axis in turn. If not, it is done by Fourier transforms. */
  readonly separable: boolean;
  /** Whether anything happens between dates, so that the steps are dates themselves. */
  readonly continuous: boolean;
  /** Likewise from today on. */
  readonly actsToday: boolean;
  /** The greatest log spots that matter, relative to today's. */
  readonly ceilings: Vector;
  readonly corner: number | undefined;
  readonly errorFloor: number;
  /** For a note, whose time goes into long stencils: the deviations of a step that matter. */
  readonly stepCut: number | undefined;
  readonly dividendReach: DividendReach;
  /** The steps of each date interval at level 0; zero where one step is exact. */
  private readonly steps: number[];
  private readonly levels: (UniformAxis[] | undefined)[] = [];
  /** How far the spots get along each axis without dividends, and with them. */
  private readonly extents: Range[];
  private readonly bounds: Range[];
  /** The part of each extent that the ranges and the drift take up, without any noise. */
  private readonly cores: Range[];
  private spacings: number[];

  /** `density` is the steps over the whole horizon at level 0. With a `coarser` stage, that is the time which it leaves. */
  constructor(
    readonly problem: BasketProblem,
    readonly goal: BasketGoal,
    density: number,
    coarser?: LatticePlan,
  ) {
    const { spots, dynamics, claims } = problem;
    const { tolerance, ranges, bumps } = goal;
    const horizon = (this.horizon = coarser?.handover ?? horizonOf(problem));
    const timeline = (this.timeline = coarser?.timeline ?? latticeDatesOf(problem, tolerance, density));
    this.isWide = !!(ranges ?? dynamics.jumps);
    const firstBreak = timeline.find((date) => !isQuiet(claims, date) && date.time > 0) as BasketDate;
    this.needsFiner = !this.isWide && firstBreak.time < CLOSEST_DATES * horizon;
    const end = this.needsFiner ? HANDED_SHARE * horizon : 0;
    const dates: BasketDate[] = (this.dates = [
      timeline[0],
      ...(end ? [plainDate(end)] : []),
      ...timeline.filter(({ time }) => !reached(time, end) && reached(time, horizon)),
    ]);
    if (!reached(horizon, dates[dates.length - 1].time)) dates.push(plainDate(horizon));
    const jumps = dynamics.jumps && jumpCovarianceOf(dynamics.jumps);
    const spread = covarianceOf(dynamics, 0, horizon).map((row, i) =>
      row.map((each, j) => each + JUMP_SHARE * horizon * (jumps?.[i][j] ?? 0)),
    );
    const axes = (this.axes = coarser?.axes ?? axesOf(problem, spread));
    const watched = dates
      .slice(1)
      .map(
        ({ time }, i) =>
          !!dynamics.uncertainty || claims.some((claim) => isAlive(claim, time) && actsFrom(claim, dates[i].time)),
      );
    const lengths = watched.map((_, i) => (dates[i + 1].time - dates[i].time) / horizon);
    this.actsToday = watched[0];
    this.corner = cornerOf(problem);
    this.continuous = watched.includes(true);
    this.steps = watched.map((acts, i) =>
      acts ? Math.max(Math.ceil(density * lengths[i] - 1e-9), i > 0 ? 1 : HANDED_STEPS + 1) : 0,
    );
    const pillars = basketPillarsOf(dynamics).filter((time) => time < horizon);
    const cuts = [...dates.map(({ time }) => time), ...(this.continuous ? pillars : [])].sort((a, b) => a - b);
    this.separable =
      coarser?.separable ??
      (!jumps &&
        [dynamics, ...bumps.map((bump) => bump.dynamics)].every((each) =>
          cuts.slice(1).every((to, i) => isDiagonal(this.axesUnder(each), covarianceOf(each, cuts[i], to))),
        ));

    const size = sizeOf(problem) * Math.max(1, ...(ranges ?? []).map(({ max }, i) => max / spots[i]));
    const negligible = negligibleShare(tolerance, size);
    this.stepCut = axes.isTied ? deviationsFor(CUT_SHARE * negligible) : undefined;
    this.dividendReach = new DividendReach(
      problem,
      ranges,
      timeline,
      horizon,
      axes,
      negligible,
      coarser?.dividendReach,
    );
    const grows = growsWithSpots(problem);
    const readStep = claims.some(isWatched) && (coarser ?? ranges) ? this.firstStep(0) : 0;
    const furthest = reachOfSpots(problem, ranges, horizon, cuts, readStep);
    this.ceilings = spots.map((_, i) =>
      furthest(
        spots.map((_spot, j) => +(i === j)),
        negligible,
      ),
    );
    // The largest payoff lies beyond the other end of a periodic lattice, and transforms spread its rounding everywhere.
    const largest = this.separable || !grows ? 1 : Math.exp(Math.max(...this.ceilings));
    const chance = negligible / largest;
    const rounding = Math.max(ROUNDING, 2 * Number.EPSILON * largest);
    this.errorFloor = ((this.dividendReach.floors.length > 0 ? 1 + FLOOR_LOSS : 1) * negligible + rounding) * size;
    [this.extents, this.cores] = [chance, undefined].map((each) =>
      axes.duals.map((dual) => ({
        min: -furthest(
          dual.map((entry) => -entry),
          each,
        ),
        max: furthest(dual, each),
      })),
    );

    const breaks = dates.filter(
      (date, i) => date === firstBreak || i === dates.length - 1 || !onlyPaysDividends(claims, date),
    );
    const shortest = Math.max(
      breaks.slice(1).reduce((least, { time }, i) => Math.min(least, (time - breaks[i].time) / horizon), 1),
      CLOSEST_DATES,
    );
    // Each ex-date ends a step, so that many of them make the steps shorter.
    const stepCount = Math.max(density, dates.some(({ drops }) => drops) ? this.stepCount(0) : 0);
    const along = Math.min(
      this.continuous ? STEP_CELL / Math.sqrt(stepCount) : Infinity,
      DATE_CELL * Math.sqrt(shortest),
      WHOLE_CELL.along,
    );
    const across = this.separable ? clamp(along / axes.obliqueness, along, WHOLE_CELL.across) : along;
    const first = claims.some(isWatched) && (axes.obliqueness < 1 || spots.length < 3) ? BARRIER_CELL : 1;
    const unit = Math.sqrt(horizon / horizonOf(problem));
    this.bounds = this.dividendReach
      .by(horizon)
      .map(({ min, max }, a) => ({ min: this.extents[a].min + min, max: this.extents[a].max + max }));
    this.spacings = this.bounds.map(({ min, max }, a) => {
      if (coarser && !coarser.needsFiner) return coarser.spacings[a] / 2;
      const least = (max - min) / MOST_CELLS[spots.length];
      const steepest = grows ? Math.max(STEEPEST_CELL / Math.max(...axes.steps[a].map(Math.abs)), 2 * least) : Infinity;
      return (a === 0 ? first : 1) * Math.max(Math.min(unit * (a === 0 ? along : across), steepest), least);
    });
  }

  /** The time from which a finer stage would take over. */
  get handover(): number {
    return this.needsFiner ? this.dates[1].time : HANDED_STEPS * this.firstStep(0);
  }

  /** The steps from then to today. */
  handedSteps(level: number): number {
    return Math.round(this.handover / this.firstStep(level));
  }

  /** Lengthens the cells a little, until the levels that an estimate needs have at most so many nodes. */
  limitedTo(nodes: number): this {
    for (let k = 0; k < 10 && this.nodeCount(2) > nodes; k++) this.lengthenCells(1.04);
    return this;
  }

  lengthenCells(factor: number): void {
    this.spacings = this.spacings.map((each) => factor * each);
    this.levels.length = 0;
  }

  finer(): LatticePlan {
    return new LatticePlan(this.problem, this.goal, 4 * HANDED_STEPS, this);
  }

  frameUnder(dynamics: BasketDynamics): LatticeFrame {
    const { problem, ceilings, separable } = this;
    return { problem, ceilings, separable, axes: separable ? this.axesUnder(dynamics) : this.axes };
  }

  /** The length of the step that starts today. */
  firstStep(level: number): number {
    return this.dates[1].time / this.stepsBefore(1, level);
  }

  /** Tied axes that a bump has turned have nodes of their own, which keep the ties in their place. */
  uniformAxes(level: number, axes = this.axes): UniformAxis[] {
    return axes.isTied && axes !== this.axes
      ? this.placeNodes(level, axes)
      : (this.levels[level] ??= this.placeNodes(level, this.axes));
  }

  private placeNodes(level: number, { duals, isTied }: Axes): UniformAxis[] {
    return this.bounds.map(({ min, max }, a) => {
      const spacing = this.spacings[a] / Math.SQRT2 ** level;
      const cells = Math.ceil((max - min) / spacing);
      // Along a thin axis no diffusion damps the ripples that drift stirs up at the ends.
      const thin = a >= this.axes.live ? Math.min(2 * cells + 1, MOST_RIPPLE_NODES) : 0;
      const least = Math.max(cells + 2 * (thin + (this.separable && !thin ? SPARE_NODES : WIDE_SPARE_NODES)), 10);
      const unit = a === 0 ? 8 : 2;
      const count = this.separable ? unit * Math.ceil(least / unit) : fourierLength(least);
      // A corner is a node, so that its error is alike at every level. Without one, today's spots are.

      const corner = isTied ? 1 : this.corner;
      const node =
        dot(
          duals[a],
          this.problem.spots.map((spot) => Math.log((corner ?? spot) / spot)),
        ) + (isTied ? KINK_PLACE * spacing : 0);
      return {
        start: node + spacing * Math.round(((min + max) / 2 - node) / spacing - (count - 1) / 2),
        spacing,
        count,
      };
    });
  }

  /**
   * For separable steps: the nodes that today's spots can reach by a time, at which they still matter. The edge follows
   * two tangents to the root of the accrued variance, and paths cross each about as rarely as they leave the lattice.
   */
  windows(uniformAxes: readonly UniformAxis[]): (time: number) => NodeRange[] {
    const { duals, live } = this.axes;
    const accruedBy = (time: number): number[] => {
      const covariance = covarianceOf(this.problem.dynamics, 0, time);
      return duals.map((dual) => dot(dual, times(covariance, dual)));
    };
    const whole = accruedBy(this.horizon);
    return (time) =>
      accruedBy(time).map((accrued, a) => {
        const { start, spacing, count } = uniformAxes[a];
        const share = accrued / whole[a];
        if (a >= live || !(share < 1)) return { first: 0, count };
        const reach = Math.min(0.25 + share, 0.5 + share / 2);
        const [core, extent] = [this.cores[a], this.extents[a]];
        const paid = this.dividendReach.by(time)[a];
        const low =
          Math.floor((paid.min + core.min + reach * (extent.min - core.min) - start) / spacing) - WINDOW_SPARE_NODES;
        const high =
          Math.ceil((paid.max + core.max + reach * (extent.max - core.max) - start) / spacing) + WINDOW_SPARE_NODES;
        // On a grid of whole units, so that each window holds the next.
        const unit = a === 0 ? 8 : 1;
        const first = unit * Math.floor(Math.max(low, 0) / unit);
        return { first, count: Math.min(unit * Math.ceil(high / unit), count) - first };
      });
  }

  /** The steps of the date interval that ends on the date with this index. */
  stepsBefore(date: number, level: number): number {
    return Math.max(this.steps[date - 1] * 2 ** level, 1);
  }

  stepCount(level: number): number {
    return this.steps.reduce((sum, _, i) => sum + this.stepsBefore(i + 1, level), 0);
  }

  nodeCount(level: number): number {
    return this.uniformAxes(level).reduce((product, { count }) => product * count, 1);
  }

  private axesUnder({ variances }: BasketDynamics): Axes {
    const { axes, problem } = this;
    const stretches = variances.map((each, i) => Math.sqrt(each.at(0) / problem.dynamics.variances[i].at(0)));
    return stretches.every((each) => each < 2) ? stretched(axes, stretches) : axes;
  }
}

function isDiagonal({ duals }: Axes, covariance: Matrix): boolean {
  return duals.every((dual, a) =>
    duals.slice(0, a).every((other) => Math.abs(dot(other, times(covariance, dual))) < 1e-10),
  );
}
