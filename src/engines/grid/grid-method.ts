// The grid engine: plans a mesh for the tolerance, solves nested levels of it and extrapolates them.

import { timeLeft } from '../../errors/time-limit';
import { type Refinable, LEVELS_FOR_ESTIMATE, refine, workInTime } from '../../accuracy/refine';
import { improving, type Task } from '../../accuracy/task';
import { hasBarriers, mayExerciseAtPeak } from '../../problem/analysis';
import { type Problem, rootOf } from '../../problem/problem';
import type { Answer, Goal } from '../../solver/method';
import { sensitivitiesOf } from '../../solver/sensitivities';
import { GRID } from '../calibration';
import { boundaryHistory, nearestIn, todaysBoundary } from './boundary';
import { rectifiesDetail } from '../common/controlled';
import type { Run } from './grid-run';
import { GridPlan } from './plan';
import { probesOf } from '../common/probes';
import { firstResolution } from './resolution';
import { runOf } from './run-of';

const MOST_BYTES = 200e6;
const COARSEST_SPACING = 0.5;
/** Of the time left, after which no coarser plan is tried. */
const PLANNING_SHARE = 0.1;
/**
 * On a two-factor grid the next level costs six or eight times the last. Three new levels, finer by a factor within these
 * limits, cost less.
 */
const LEAST_RESCALING = 1.15;
const MOST_RESCALING = 1.75;
const RESCALING_SAFETY = 1.6;
const LEAST_ORDER = 2.5;
/** The work grows about as this power of the fineness, besides what the variances add. */
const WORK_POWER = 2.2;

/** Finite differences on a stretched grid with TR-BDF2 steps and exercise inside each solve. Takes every problem. */
export function* solveOnGrid(problem: Problem, goal: Goal): Task<Answer> {
  const first = refinableOf(affordablePlan(problem, goal, workInTime(goal)));
  const { levels, best, errorEstimate } = yield* refine(first, goal);
  const finest = levels[levels.length - 1];
  const sensitivities = yield* sensitivitiesOf(levels, goal.bumps, problem.spot, first.gain);
  const exerciseBoundary = goal.boundary ? yield* improving(todaysBoundary(levels)) : undefined;
  const axes = finest.states ? [finest.axis.nodes, finest.states] : [finest.axis.nodes];
  return {
    solution: best,
    errorEstimate,
    ...sensitivities,
    blurred: finest.states && finest.plan.focus.closeUp ? undefined : GRID.blurred,
    exerciseBoundary,
    diagnostics: {
      method: 'grid',
      nodes: axes.map((nodes) => nodes.length),
      steps: finest.plan.stepCount(finest.level),
      iterations: 0,
    },
    plotSpots: () => finest.axis.nodes.slice(1, -1),
    plotStates: finest.states,
    boundaryHistory: () => boundaryHistory(problem, exerciseBoundary),
  };
}

function refinableOf(plan: GridPlan): Refinable<Run> {
  const { problem, focus, resolution, domain } = plan;
  const isSmoothTwoFactor = plan.variances && !hasBarriers(problem);
  const isAtOneSpot = focus.spots.min === focus.spots.max;
  const rescaled: Refinable<Run>['rescaled'] = (level, excess, work, finest) => {
    const replanned = (closeUp: Goal['closeUp'], scale: number): Refinable<Run> | undefined => {
      const { spacing, steps } = resolution;
      const finer = new GridPlan(
        problem,
        { ...focus, closeUp },
        { spacing: spacing / scale, steps: steps * scale },
        scale,
      );
      return firstWork(finer) <= work ? refinableOf(finer) : undefined;
    };
    // Beside the exercise boundary most of the error is made on the spot, and shorter cells there alone remove it.
    if (focus.closeUp === undefined && isAtOneSpot && focus.times.max === 0 && !focus.variances) {
      const critical = nearestIn(finest) ?? 0;
      const distance = Math.abs(Math.log(critical / problem.spot)) / domain.deviation;
      if (distance < GRID.blurred) return replanned(critical, 2 ** level);
    }
    const power = WORK_POWER + Math.log2(plan.variances?.growth ?? 1);
    const factor = rescalingFor(excess, work / plan.work(level + LEVELS_FOR_ESTIMATE - 1), power);
    return factor ? replanned(focus.closeUp, factor * 2 ** level) : undefined;
  };
  return {
    work: (level) => workOf(plan, level),
    level: (level) => runOf(plan, level),
    rescaled: plan.variances && rescaled,
    probes: probesOf,
    gain: gainOf(plan),
    irregularShare: irregularShareOf(plan),
    changeShare: isSmoothTwoFactor ? GRID.changeShareOnTwoFactors : undefined,
    snapsBoundary: plan.variances !== undefined && isAtOneSpot,
    errorFloor: plan.errorFloor,
    size: domain.size,
  };
}

/**
 * By how much to make three new levels finer so as to cut the estimate by `excess`, or zero if a next level serves better.
 * `work` is what is left, as a multiple of the finest level's, which grows as a `power` of the fineness.
 */
export function rescalingFor(excess: number, work: number, power: number): number {
  const factor = Math.min((RESCALING_SAFETY * excess) ** (1 / LEAST_ORDER), (work / 1.4) ** (1 / power));
  return factor > MOST_RESCALING || factor < LEAST_RESCALING ? 0 : factor;
}

function irregularShareOf({ problem, variances, monotone }: GridPlan): number {
  if (monotone) return GRID.irregularShare;
  if (mayExerciseAtPeak(problem) || rectifiesDetail(problem)) return GRID.irregularShareAtPeak;
  if (problem.dynamics.controls) return GRID.irregularShareWithControls;
  if (rootOf(problem).isPaidOnDate) return GRID.irregularShareOfNotes;
  return variances ? GRID.irregularShareOnTwoFactors : GRID.irregularShare;
}

const gainOf = ({ monotone }: GridPlan): number => (monotone ? 2 : 4);

const firstWork = (plan: GridPlan): number => workOf(plan, 0) + workOf(plan, 1) + workOf(plan, 2);

const workOf = (plan: GridPlan, level: number): number =>
  plan.bytes(level) > MOST_BYTES ? Infinity : plan.work(level);

/** The plan that the tolerance suggests, coarsened if need be until enough levels for an estimate fit the limits. */
function affordablePlan(problem: Problem, goal: Goal, maxWork: number): GridPlan {
  const { spots, times, variances, tolerance, closeUp } = goal;
  const covered = { min: Math.min(spots.min, problem.spot), max: Math.max(spots.max, problem.spot) };
  const focus = { spots: covered, times, variances, tolerance, wide: false, closeUp };
  const keptForSolving = (1 - PLANNING_SHARE) * timeLeft();
  for (let { spacing, steps } = firstResolution(problem, tolerance); ; spacing *= 1.25, steps /= 1.25) {
    const plan = new GridPlan(problem, focus, { spacing, steps });
    if (firstWork(plan) <= maxWork || !(spacing <= COARSEST_SPACING) || timeLeft() < keptForSolving) return plan;
  }
}
