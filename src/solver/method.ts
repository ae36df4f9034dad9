import type { Approximation } from '../accuracy/extrapolation';
import type { Job, Task } from '../accuracy/task';
import { PricingError } from '../errors/pricing-error';
import { LocalValues } from '../numerics/samples';
import { heldTheta } from '../problem/analysis';
import type { AverageProblem } from '../problem/average';
import type { BasketDynamics, BasketProblem } from '../problem/basket';
import type { BondProblem } from '../problem/bond';
import type { Dynamics, Problem } from '../problem/problem';
import type { BasketReader } from './multi-asset/reading';
import type { Spectrum } from './fourier/spectrum';

export interface Range {
  min: number;
  max: number;
}

export const NOW: Range = { min: 0, max: 0 };

/** Dynamics with one parameter moved by `size`. */
export interface Bump {
  greek: 'vega' | 'rho' | 'yieldRho';
  size: number;
  dynamics: Dynamics;
  /** A future's yield moves with the rate, and with nothing else. */
  movesYield: boolean;
}

/** Either rho of a European payoff, which depends on the rate and the yield through the forward and the discount alone. */
export const europeanRho = (
  { greek, movesYield }: Bump,
  maturity: number,
  spot: number,
  { value, slope }: LocalValues,
): number => maturity * ((+(greek === 'rho') - +movesYield) * spot * slope - (greek === 'rho' ? value : 0));

/** What the caller needs of a solution. */
export interface Goal {
  tolerance: number;
  maxWork: number;
  /** The caller's choice. Default: the fastest that applies. */
  solver: Solver | undefined;
  /** Where the tolerance must hold. The problem's own spot, now, is always covered too. */
  spots: Range;
  times: Range;
  /** Under stochastic volatility, if more than today's variance is to be covered. */
  variances: Range | undefined;
  /** Likewise for an accrued average. */
  averages: Range | undefined;
  bumps: readonly Bump[];
  /** Kept for the other requests of a book. */
  spectra: Spectrum[];
  /** Whether today's exercise boundary is worth further solves. */
  boundary: boolean;
  /** A critical spot beside the problem's own, where the Greeks need short cells and today's steps must be short. */
  closeUp?: number;
}

/** The critical spots at one time, increasing. */
export interface BoundarySlice {
  time: number;
  spots: number[];
}

export interface Rerunnable extends Approximation, Job {
  /** The same grid and steps under other dynamics. */
  under(dynamics: Dynamics): Approximation & Job;
}

export interface Estimate {
  /** Valid over the goal's ranges. */
  solution: Approximation;
  errorEstimate: number;
  /** The derivative of the price for each bump of the goal. */
  sensitivities: number[];
  /** Likewise of delta. Engines that solve for a whole range of spots give it. */
  deltaSensitivities?: number[];
  /** The last levels solved, coarsest first, for other dynamics on the same grids, and how fast their error falls. */
  reruns?: { levels: readonly Rerunnable[]; gain?: number };
  /** Within so many standard deviations of the exercise boundary, the Greeks need a solve with `Goal.closeUp`. */
  blurred?: number;
  exerciseBoundary: number | undefined;
  /** Of a convertible: the nearest spot at which a call, a put or conversion begins. The Greeks heed this one. */
  edge?: number;
  /** Of a convertible, at the problem's own spot. */
  bondPart?: number;
  diagnostics: {
    method: string;
    nodes: number[];
    steps: number;
    iterations: number;
    counts?: Readonly<Record<string, number>>;
  };
}

/** An estimate with all that `solve` shows besides. */
export interface Answer extends Estimate {
  /** Spots at which today's solution is worth plotting. */
  plotSpots(): Float64Array;
  /** Likewise for a second factor. */
  plotStates?: Float64Array;
  /** From now to maturity. May take further solves. */
  boundaryHistory(): BoundarySlice[];
}

export interface BasketGoal {
  tolerance: number;
  maxWork: number;
  /** Where the tolerance must hold, for each asset. Undefined for the spots alone. */
  ranges: readonly Range[] | undefined;
  bumps: readonly { size: number; dynamics: BasketDynamics }[];
}

export interface BasketAnswer extends Pick<Estimate, 'errorEstimate' | 'sensitivities' | 'diagnostics'> {
  solution: BasketReader;
  /** The solution under each bump of the goal, if they were solved. */
  bumped?: BasketReader[];
  /** Whether the spots are so near a boundary that the Greeks are not to be trusted. */
  isBlurred?(): boolean;
}

/** What a public `Method` is inside. */
export interface Solver {
  readonly name: string;
  /** Each is absent if the method takes no such problem. */
  solve?(problem: Problem, goal: Goal): Task<Answer>;
  solveAverage?(problem: AverageProblem, goal: Goal): Task<Answer>;
  solveBond?(problem: BondProblem, goal: Goal): Task<Answer>;
  solveBasket?(problem: BasketProblem, goal: BasketGoal): BasketAnswer;
}

export const refusedBy = ({ name }: Solver, problem: string): PricingError =>
  new PricingError('unsupported', `The method "${name}" does not take ${problem}.`, 'options.method');

/** The `otherTerms` with which the pricing equation gives `theta` from a value and its derivatives. */
export const otherTermsFor = (dynamics: Dynamics, spot: number, values: LocalValues, theta: number, time = 0): number =>
  heldTheta(dynamics, spot, time, values) - theta;

/** A quick way to the value at the problem's own spot, now. Undefined where it does not apply or does not converge. */
export type Formula = (problem: Problem, goal: Goal) => Estimate | undefined;

/** The solution of a formula. */
export class PointValue implements Approximation {
  readonly local = new LocalValues();

  read(_spot: number, _time: number, out: LocalValues): void {
    out.value = this.local.value;
    out.slope = this.local.slope;
    out.curvature = this.local.curvature;
    out.otherTerms = this.local.otherTerms;
    out.region = this.local.region;
  }
}

/** The one of `spots` that is nearest to `spot`. */
export const nearestTo = (spot: number, spots: readonly number[]): number | undefined =>
  spots.reduce<number | undefined>(
    (best, each) => (best === undefined || Math.abs(each - spot) < Math.abs(best - spot) ? each : best),
    undefined,
  );
