import { checkTime } from '../../errors/time-limit';
import type { Contact } from '../../wasm/batch';
import { Mesh } from '../../numerics/mesh/mesh';
import { exercisesContinuously, hasBarriers, payoffOf, vanillaSign } from '../../problem/analysis';
import { hasPeak } from '../../problem/piecewise-linear';
import { type Claim, horizonOf, type Problem } from '../../problem/problem';
import { type EventDate, isAlive, timelineOf } from '../../problem/timeline';
import type { Goal, Range } from '../../solver/method';
import { VarianceMesh } from '../../solver/variance-mesh';
import { needsMonotoneSteps } from '../common/controlled';
import { Domain } from '../../solver/domain';
import { covers } from '../common/coverage';
import {
  assignSteps,
  type DateInterval,
  dateIntervalsOf,
  EASED_STEPS,
  isWatched,
  type Period,
  QUARTER_TURN,
} from '../common/date-intervals';
import { Frame } from '../common/frame';
import { designMesh } from '../common/mesh-design';
import { hasteOf, noiseOf, reachOf, speedOf, travelOf } from '../common/reach';

/** The frame moves when the forward travels further than this many standard deviations. */
export const FAST_TRAVEL = 2;
export const WIDE_MARGIN = 1e4;
/** The spacing at a fineness of 1. */
export const UNIT_SPACING = 0.1;
const TWO_FACTOR_EASING = 0.8 * QUARTER_TURN;
/** Steps cannot shrink towards every time of a range, so there are this many times more. */
const UNEASED_STEPS = 1.7;
const MOST_GROWTH = 0.01;
/** Measured times for one node, in plain steps: of a step with contact anywhere, of its jumps, and of a date. */
const ONE_FACTOR_COSTS = { anyContact: 1, jumps: 1.5, date: 0 };
const POLICY_COST = 2;
/** On a one-factor grid, a date costs each claim about this many node-steps, however few the nodes. */
const DATE_OVERHEAD = 1000;
const TWO_FACTOR_COSTS = { anyContact: 2, jumps: 0.25, date: 5 };

export interface Focus {
  spots: Range;
  times: Range;
  variances?: Range;
  tolerance: number;
  /** Cover every spot at which exercise could pay, on nodes that stand still as its boundary nearly does. */
  wide: boolean;
  /** Where a wide grid may stop, because the boundary is known to be well inside. */
  ends?: Range;
  closeUp?: Goal['closeUp'];
}

/** How fine level 0 is. */
export interface Resolution {
  /** The length of a cell at a mesh centre, as a share of that centre's width. */
  spacing: number;
  /** The number of time steps, if there were a single date interval. */
  steps: number;
}

/** The nodes and steps of every level for one problem. */
export class GridPlan {
  readonly dates: EventDate[];
  readonly dateIntervals: DateInterval[];
  readonly frame: Frame;
  readonly mesh: Mesh;
  /** The mesh of the variance, under stochastic volatility. */
  readonly variances: VarianceMesh | undefined;
  readonly contacts: Contact[];
  readonly domain: Domain;
  /** The domain's, or the whole size of the solution if the mesh leaves out a spot that counts. */
  readonly errorFloor: number;
  /** Whether the steps are implicit Euler's: of first order, and provably monotone. */
  readonly monotone: boolean;
  /** Whether the steps take many small jumps as a diffusion, and only what that leaves out as jumps. */
  readonly diffusesJumps: boolean;
  private readonly steps: number = 0;
  private readonly watchedSteps: number = 0;
  /** The work for one node: of all the steps at level 0, and of all the dates. */
  private readonly stepCost: number = 0;
  private readonly dateCost: number = 0;
  /** The fixed work of the dates before maturity, the same at every level. */
  private readonly overhead: number = 0;

  constructor(
    readonly problem: Problem,
    readonly focus: Focus,
    readonly resolution: Resolution,
    /** Multiplies the least number of steps that rates and jump intensities demand. */
    leastScale = 1,
  ) {
    const { claims, dynamics, spot } = problem;
    const { spots, times, tolerance, wide, closeUp } = focus;
    const dates = (this.dates = timelineOf(problem));
    const dateIntervals = (this.dateIntervals = dateIntervalsOf(problem, dates, times, wide));
    if (closeUp !== undefined) Object.assign(dateIntervals[0], { easing: QUARTER_TURN, leastShare: EASED_STEPS });
    const domain = (this.domain = new Domain(problem, spots.max, tolerance));
    this.monotone = needsMonotoneSteps(problem);
    const noise = noiseOf(problem, domain);

    const reachIn = (frame: Frame): Range => reachOf(noise, dates, dateIntervals, frame, spots, times.max);
    let frame = new Frame(dynamics, dates, spot, false);
    let reach = reachIn(frame);
    let travel = travelOf(dates, dateIntervals, frame, spot);
    if (speedOf(problem, travel) > FAST_TRAVEL && !wide && !this.monotone && canMove(problem, dateIntervals, reach)) {
      frame = new Frame(dynamics, dates, spot, true);
      reach = reachIn(frame);
      travel = travelOf(dates, dateIntervals, frame, spot);
    }
    this.frame = frame;

    const featureMargin = wide ? WIDE_MARGIN : noise.featureMargin;
    const ends = wide ? focus.ends : reach;
    const setting = {
      problem,
      dates,
      dateIntervals,
      frame,
      spots,
      times,
      reach,
      ends,
      travel,
      featureMargin,
      wide,
      closeUp,
    };
    const design = designMesh(setting);
    this.errorFloor = wide || covers(design, setting, domain.negligible) ? domain.errorFloor : domain.size;
    this.mesh = new Mesh(design, resolution.spacing);
    const { volatility, jumps } = dynamics;
    if (volatility.kind === 'stochastic') {
      const covered = focus.variances ?? { min: volatility.v0, max: volatility.v0 };
      const fineness = UNIT_SPACING / resolution.spacing;
      const horizon = horizonOf(problem);
      const features = { barriers: hasBarriers(problem), closeUp: closeUp !== undefined };
      this.variances = new VarianceMesh(volatility, jumps, horizon, covered, domain.deviations, fineness, features);
      // Each solve sees the other's terms late. Beside an exercise boundary that leaves the error of the last few steps.
      if (times.max === 0) dateIntervals[0].easing ??= TWO_FACTOR_EASING;
    }
    this.diffusesJumps = !!this.variances && mayDiffuseJumps(problem, dateIntervals, frame);
    const density = resolution.steps * hasteOf(problem, travel) * (this.variances && times.max > 0 ? UNEASED_STEPS : 1);
    assignSteps(problem, dates, dateIntervals, times, density, leastScale, this.diffusesJumps ? undefined : jumps);
    this.contacts = claims.map((claim) => contactOf(claim, problem));
    const costs = this.variances ? TWO_FACTOR_COSTS : ONE_FACTOR_COSTS;
    for (const { from, to, periods } of dateIntervals) {
      let cost = 0;
      for (let k = 0; k < claims.length; k++) {
        if (!isAlive(claims[k], from) || !isAlive(claims[k], to)) continue;
        cost +=
          (this.contacts[k] === 'anywhere' ? costs.anyContact : 1) +
          (jumps ? costs.jumps : 0) +
          (dynamics.controls ? POLICY_COST : 0);
        this.dateCost += costs.date;
        if (!this.variances && from > 0) this.overhead += DATE_OVERHEAD;
      }
      for (const period of periods) {
        checkTime();
        this.steps += period.steps;
        this.stepCost += cost * period.steps;
        if (isWatched(period, times)) this.watchedSteps += period.steps;
      }
    }
  }

  stepCount(level: number): number {
    return this.steps * 2 ** level;
  }

  /** The work of a level, in node-steps weighted by their cost. */
  work(level: number): number {
    const lines = this.variances?.count(level) ?? 1;
    return this.mesh.nodeCount(level) * lines * (this.stepCost * 2 ** level + this.dateCost) + this.overhead;
  }

  /** An upper bound on the memory that a level holds at once. */
  bytes(level: number): number {
    const nodes = this.mesh.nodeCount(level);
    const slices = (16 * nodes + 600) * this.watchedSteps * 2 ** level;
    const jumps = this.problem.dynamics.jumps ? 1000 * nodes : 0;
    const choices = 110 * (this.problem.dynamics.controls?.choices.length ?? 0);
    return this.contacts.length * (((250 + choices) * nodes + slices) * (this.variances?.count(level) ?? 1) + jumps);
  }
}

/**
 * Whether steps are stable with the variance of the jumps in their implicit part. Waves shorter than a jump then grow
 * in each step by about the drift across the nodes from one jump to the next, over the size of a jump.
 */
function mayDiffuseJumps(problem: Problem, dateIntervals: readonly DateInterval[], { moving }: Frame): boolean {
  const { jumps } = problem.dynamics;
  if (!jumps?.areMany(horizonOf(problem))) return false;
  const { mean, scale } = jumps.law;
  const isSlow = ({ drift }: Period): boolean => Math.abs(drift) <= MOST_GROWTH * jumps.intensity * scale;
  return Math.abs(mean) <= scale && (moving || dateIntervals.every(({ periods }) => periods.every(isSlow)));
}

/**
 * Whether the frame may follow the forward. A moving frame cannot keep a node on a barrier or a payoff's peak, nor
 * resolve the boundary layer where drift leads away from the exercise region.
 */
function canMove({ claims, dynamics }: Problem, dateIntervals: readonly DateInterval[], reach: Range): boolean {
  const withinReach = (level: number): boolean => level >= reach.min && level <= reach.max && level < Infinity;
  const leavesExercise = (claim: Claim): boolean => {
    const payoff = payoffOf(claim);
    if (!payoff || hasPeak(payoff)) return true;
    const falls = payoff.slopes.some((slope) => slope < 0);
    const rises = payoff.slopes.some((slope) => slope > 0);
    return dateIntervals.some(({ periods }) =>
      periods.some(({ drift }) => (falls && drift > 0) || (rises && drift < 0)),
    );
  };
  return (
    dynamics.volatility.kind !== 'local' &&
    claims.every(
      (claim) =>
        !(exercisesContinuously(claim) && leavesExercise(claim)) &&
        claim.barriers.every(
          ({ lower, upper, schedule }) => schedule.kind === 'dated' || !(withinReach(lower) || withinReach(upper)),
        ),
    )
  );
}

/**
 * Where a claim can touch its obstacle. With no negative yield, the delta of a plain call or put is at most 1 in size,
 * so its excess over the payoff is monotone and the exercise region is a half-line.
 */
function contactOf(claim: Claim, { dynamics }: Problem): Contact {
  if (dynamics.controls) return 'anywhere';
  if (!exercisesContinuously(claim)) return 'high';
  const sign = vanillaSign(payoffOf(claim));
  if (sign === 0 || claim.barriers.length > 0 || dynamics.yield.values.some((value) => value < 0)) return 'anywhere';
  return sign > 0 ? 'high' : 'low';
}
