import { PricingError } from '../errors/pricing-error';
import { endOfImprovements, isTimed, timeLeft } from '../errors/time-limit';
import { type Convergence, discretisationError, largestValue, type Probes } from './estimate';
import { type Approximation, Extrapolation } from './extrapolation';
import { doing, improving, type Job, type Task } from './task';

/** The default of `maxWork`: a few seconds of the slowest kernel. */
export const DEFAULT_MAX_WORK = 3e8;
/** Node-steps that even a slow kernel does in a millisecond. It only guides plans: the clock decides. */
const WORK_IN_A_MILLISECOND = 3e4;
export const LEVELS_FOR_ESTIMATE = 3;
/** An error this many times the size of the solution leaves nothing worth calling a price. */
const UNSTABLE = 1e4;

/** The work to plan for, where a solve is of use only once it is finished. */
export const workInTime = (budget: Budget, speed = WORK_IN_A_MILLISECOND): number =>
  Math.min(budget.maxWork, speed * timeLeft()) / (1 + budget.bumps.length);

/** Ever finer discretisations of one problem. */
export interface LevelSequence<Level> {
  /** In node-steps; infinite if the level would take too much memory. */
  work(level: number): number;
  level(level: number): Level;
  /**
   * Where a next level is dear: a sequence that starts less than one level finer than `level`, if that should cut the
   * estimate by `excess`, or is all that `work` allows; or one that suits better what the `finest` level has shown.
   */
  rescaled?(level: number, excess: number, work: number, finest: Level): LevelSequence<Level> | undefined;
  /** A bound on the errors that all levels share: the truncated domain, and rounding. */
  errorFloor: number;
  /** A bound on the size of the solution, for when there are too few levels to compare. */
  size: number;
}

/** A sequence whose levels are functions of the spot, each with half the cells and steps of the one before. */
export interface Refinable<Level> extends LevelSequence<Level>, Convergence {
  probes(finest: Level): Probes;
  /** A bound on what detail finer than a level's cells can cost, as levels that all miss it may agree by luck. */
  unresolved?(level: Level): number;
}

export interface Refinement<Level> {
  /** The last levels solved, coarsest first. */
  levels: Level[];
  best: Approximation;
  errorEstimate: number;
}

/** The work and the time must also serve the solves of the `bumps`, each on the same levels. */
export interface Budget {
  tolerance: number;
  maxWork: number;
  bumps: readonly unknown[];
}

/** Solves ever finer levels until the error estimate meets the tolerance, or the work or the time runs out. */
export function* refine<Level extends Approximation & Job>(
  refinable: Refinable<Level>,
  budget: Budget,
): Task<Refinement<Level>> {
  const errorOf = (last: readonly Level[]): number =>
    discretisationError(last, refinable.probes(last[2]), refinable) + (refinable.unresolved?.(last[1]) ?? 0);
  const { levels, errorEstimate } = yield* refineLevels(refinable, errorOf, budget);
  const finest = levels[levels.length - 1];
  const isComplete = levels.length === LEVELS_FOR_ESTIMATE;
  // Too few levels to compare are coarse, and may be larger than the solution can be.
  const excess = isComplete ? 0 : Math.max(largestValue(finest, refinable.probes(finest)) - refinable.size, 0);
  checkStable(errorEstimate + excess, refinable.size, budget.tolerance);
  const best = isComplete ? new Extrapolation(finest, levels[1], refinable.gain) : finest;
  return { levels, best, errorEstimate: errorEstimate + excess };
}

/** Refuses a result whose error dwarfs the `size` that the solution can have. */
export function checkStable(errorEstimate: number, size: number, tolerance: number): void {
  if (!(errorEstimate > Math.max(UNSTABLE * size, tolerance))) return;
  const message = 'The finest grid that the work allows is unstable for this contract. Raise maxWork, or simplify it.';
  throw new PricingError('numerical-failure', message, 'options.maxWork');
}

/** Refuses a problem whose coarsest level is already too much `work`. */
export function checkFirstLevel(work: number, maxWork: number): void {
  if (Number.isNaN(work)) {
    throw new PricingError(
      'numerical-failure',
      'The spots that this contract can reach are beyond the range of floating-point numbers.',
    );
  }
  if (work > Math.max(maxWork, DEFAULT_MAX_WORK)) {
    const message = 'The coarsest grid that holds every date and level of this contract is beyond the limits of work';
    throw new PricingError('limit-exceeded', `${message} or memory. Raise maxWork, or simplify it.`, 'options.maxWork');
  }
}

/** As `refine`, for levels of any kind. `errorOf` bounds the error that the last three leave. */
export function* refineLevels<Level extends Job>(
  refinable: LevelSequence<Level>,
  errorOf: (levels: readonly Level[]) => number,
  budget: Budget,
  maxWork = budget.maxWork / (1 + budget.bumps.length),
  end = endOfImprovements(budget.bumps.length),
): Task<Omit<Refinement<Level>, 'best'>> {
  const { tolerance } = budget;
  let spent = refinable.work(0);
  checkFirstLevel(spent, maxWork);
  let count = 1;
  const affordNext = (): boolean => (spent += refinable.work(count)) <= maxWork && ++count > 0;
  while (count < LEVELS_FOR_ESTIMATE && affordNext());

  let levels: Level[] = [];
  for (let level = count - 1; level >= 0; level--) levels.unshift(refinable.level(level));
  if (isTimed()) {
    // The coarsest first, so that there is a price when the time runs out.
    yield [levels[0]];
    let done = 1;
    while (done < count && (yield* improving(doing([levels[done]]), end))) done++;
    levels.length = done;
  } else yield levels;
  if (levels.length < LEVELS_FOR_ESTIMATE) {
    return { levels, errorEstimate: 2 * refinable.size + refinable.errorFloor };
  }
  for (;;) {
    const error = errorOf(levels);
    const errorEstimate = error + refinable.errorFloor;
    const result = { levels, errorEstimate };
    // Finer levels cannot bring the estimate below what they share.
    if (!(errorEstimate > tolerance && error > refinable.errorFloor)) return result;
    const finer = refinable.rescaled?.(
      count - LEVELS_FOR_ESTIMATE,
      errorEstimate / tolerance,
      maxWork - spent,
      levels[2],
    );
    if (finer) {
      const other = yield* improving(refineLevels(finer, errorOf, budget, maxWork - spent, end), end);
      return other && other.errorEstimate < errorEstimate ? other : result;
    }
    const next = affordNext() && (yield* improving(doing([refinable.level(count - 1)]), end));
    if (!next) return result;
    levels = [levels[1], levels[2], next[0]];
  }
}
