// Tolerance control for any method on several assets.
import { LevelComparison } from '../../accuracy/estimate';
import { checkStable, LEVELS_FOR_ESTIMATE, refineLevels } from '../../accuracy/refine';
import { runEach, runTask } from '../../accuracy/task';
import { evenlySpaced } from '../../numerics/floats';
import { combination, type Vector } from '../../numerics/matrices';
import {
  aggregateOf,
  type BasketDynamics,
  type BasketProblem,
  continuousBarriers,
  covarianceOf,
  sizeOf,
} from '../../problem/basket';
import { horizonOf } from '../../problem/problem';
import type { BasketAnswer, BasketGoal, Estimate } from '../method';
import { type BasketReader, extrapolation } from './reading';

/** Without extrapolation an error may vanish by luck, but does not truly fall by more than this from level to level. */
const FASTEST_RATIO = 3;
/** Factors on the estimate. Levels are closer together on several assets than on one, so their differences say less. */
const SAFETY = { extrapolated: 1.25, plain: 1.6 };
const DEVIATION_OFFSETS = [-0.25, -0.1, 0.1, 0.25];
/** Probes along each asset's range, by the number of assets. */
const RANGE_PROBES = [0, 0, 15, 7];
const BISECTIONS = 10;

export interface BasketLevel extends BasketReader {
  diagnostics: Estimate['diagnostics'];
}

export interface BasketRefinable {
  /** In node-steps; infinite if the level would take too much memory. */
  work(level: number): number;
  solve(level: number, dynamics: BasketDynamics): BasketLevel;
  /** By how much each leading term of the error falls from level to level, the slowest first. Up to two. */
  gains: readonly number[];
  /** The share of the last difference between levels that extrapolation is not trusted to account for. */
  irregularShare: number;
  /** Where the leading error may be too small to set the ratio of differences: the most last differences that an error can be. */
  mostGaps?: number;
  /** Levels can be read only about as far from the spots asked for as these move in this time. Default: to maturity. */
  horizon?: number;
  /** A bound on a level's error beside the exercise boundary or at a corner, which comparing levels may miss. */
  hiddenError?(level: number): number;
  /** Whether the spots are so near a boundary that this level's Greeks are not to be trusted. */
  isBlurred?(solved: BasketReader, level: number): boolean;
  /** The errors that all levels share. */
  errorFloor: number;
}

export function refineBasket(problem: BasketProblem, goal: BasketGoal, refinable: BasketRefinable): BasketAnswer {
  const gain = refinable.gains.at(-1) ?? Infinity;
  const extra = Math.max(refinable.gains.length - 1, 0);
  const probes = probesOf(problem, goal, refinable.horizon).map((spots) => [...spots]);
  const comparedAt = levelSequenceOf(refinable, problem.dynamics, probes);
  const levelSequence = {
    work: (index: number) => refinable.work(index + extra) + (extra && index === 0 ? refinable.work(0) : 0),
    level: (index: number) => ({ index, runner: runEach, run: () => void comparedAt(index) }),
    errorFloor: refinable.errorFloor,
    size: sizeOf(problem),
  };
  const errorAt = (solved: readonly { index: number }[]): number => {
    const levels = solved.map(({ index }) => comparedAt(index));
    const hidden = refinable.hiddenError?.(solved[2].index + extra) ?? 0;
    return Math.max(errorOf(levels, probes, gain, refinable.irregularShare, refinable.mostGaps), hidden);
  };
  const { levels, errorEstimate } = runTask(refineLevels(levelSequence, errorAt, goal));
  checkStable(errorEstimate, levelSequence.size, goal.tolerance);

  const { index } = levels[levels.length - 1];
  const bestOf = (at: typeof comparedAt): BasketReader =>
    levels.length === LEVELS_FOR_ESTIMATE && gain < Infinity
      ? extrapolation(at(index), at(index - 1), gain)
      : at(index);
  const solution = bestOf(comparedAt);
  const valueOf = (reader: BasketReader): number => reader.read(problem.spots).value;
  const bumped = goal.bumps.map(({ dynamics }) => bestOf(levelSequenceOf(refinable, dynamics)));
  const sensitivities = goal.bumps.map(({ size }, k) => (valueOf(bumped[k]) - valueOf(solution)) / size);
  const isBlurred = (): boolean => refinable.isBlurred?.(solution, index + extra) ?? false;
  return { solution, bumped, errorEstimate, sensitivities, diagnostics: comparedAt(index).diagnostics, isBlurred };
}

/** Solves each level once. With two terms of error, what is compared is the extrapolation of two levels that removes the first. */
function levelSequenceOf(
  refinable: BasketRefinable,
  dynamics: BasketDynamics,
  probes: readonly Vector[] = [],
): (index: number) => BasketLevel {
  const solved: (BasketLevel | undefined)[] = [];
  const levelAt = (level: number): BasketLevel =>
    (solved[level] ??= remembering(refinable.solve(level, dynamics), probes));
  if (refinable.gains.length < 2) return levelAt;
  return (index) => ({
    ...extrapolation(levelAt(index + 1), levelAt(index), refinable.gains[0]),
    diagnostics: levelAt(index + 1).diagnostics,
  });
}

/** A level takes part in up to six comparisons, and is read only once at each of the `probes`. */
function remembering(level: BasketLevel, probes: readonly Vector[]): BasketLevel {
  const known = new Map<Vector, ReturnType<BasketLevel['read']> | undefined>();
  for (const spots of probes) known.set(spots, undefined);
  return {
    diagnostics: level.diagnostics,
    read(spots) {
      if (!known.has(spots)) return level.read(spots);
      const values = known.get(spots) ?? level.read(spots);
      known.set(spots, values);
      return values;
    },
  };
}

export function probesOf(problem: BasketProblem, { ranges }: BasketGoal, horizon = horizonOf(problem)): Vector[] {
  const { spots, dynamics } = problem;
  // Along the columns of the covariance, which are ways that the spots can go however they are correlated.
  const around = covarianceOf(dynamics, 0, horizon).flatMap((column, i) => {
    const unit = Math.sqrt(column[i] * Math.max(1, column[i]));
    return unit > 0
      ? DEVIATION_OFFSETS.map((offset) => spots.map((spot, j) => spot * Math.exp((offset * column[j]) / unit)))
      : [];
  });
  const least = 0.9 * clearance(problem, spots);
  const clear = least < Infinity ? around.filter((probe) => clearance(problem, probe) >= least) : around;
  return [spots, ...clear, ...rangeProbes(problem, ranges)];
}

/** Evenly over the ranges, and closing in on each continuous barrier that parts two of their corners. */
export function rangeProbes(problem: BasketProblem, ranges: BasketGoal['ranges']): Vector[] {
  const [probes, corners] = [probesWithin(ranges), probesWithin(ranges, 2)];
  for (const { lower, upper } of continuousBarriers(problem)) {
    for (const bound of [lower, upper]) {
      const isAbove = (spots: Vector): boolean => aggregateOf(problem.aggregate, spots) > bound;
      for (const above of corners.filter(isAbove)) {
        for (const below of corners.filter((spots) => !isAbove(spots))) {
          for (let k = 0, ends = [below, above]; k < BISECTIONS; k++) {
            const middle = combination(ends, [0.5, 0.5]);
            probes.push((ends[+isAbove(middle)] = middle));
          }
        }
      }
    }
  }
  return probes;
}

export const probesWithin = (ranges: BasketGoal['ranges'], count = RANGE_PROBES[ranges?.length ?? 0]): Vector[] =>
  ranges?.reduce<Vector[]>(
    (points, { min, max }) =>
      points.flatMap((point) => Array.from(evenlySpaced(min, max, count), (spot) => [...point, spot])),
    [[]],
  ) ?? [];

/** The distance to the nearest continuous barrier, beside which levels converge more slowly. */
function clearance(problem: BasketProblem, spots: Vector): number {
  const level = aggregateOf(problem.aggregate, spots);
  return continuousBarriers(problem).reduce(
    (least, { lower, upper }) => Math.min(least, Math.abs(level - lower), Math.abs(level - upper)),
    Infinity,
  );
}

export function errorOf(
  levels: readonly BasketReader[],
  probes: readonly Vector[],
  gain: number,
  irregularShare: number,
  mostGaps?: number,
): number {
  const comparison = new LevelComparison(gain);
  for (const spots of probes) comparison.add(levels[0].read(spots), levels[1].read(spots), levels[2].read(spots));
  const error = comparison.error(irregularShare);
  const cap = mostGaps ? mostGaps * Math.max(comparison.fineGap, comparison.coarseGap / gain ** 2) : Infinity;
  if (gain < Infinity) return Math.min(SAFETY.extrapolated * error, cap);
  return Math.max(SAFETY.plain * error, comparison.coarseGap / FASTEST_RATIO);
}
