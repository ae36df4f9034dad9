import { LEVELS_FOR_ESTIMATE, refine } from '../../accuracy/refine';
import type { Task } from '../../accuracy/task';
import { mayExerciseAtPeak } from '../../problem/analysis';
import type { Problem } from '../../problem/problem';
import type { Answer, Goal, Method } from '../method';
import { sensitivitiesOf } from '../sensitivities';
import { boundaryHistory, todaysBoundary } from './boundary';
import { GridRun } from './grid-run';
import { GridPlan } from './plan';
import { probesOf } from './probes';
import { firstResolution } from './resolution';

const MOST_BYTES = 200e6;
export const IRREGULAR_SHARE = 0.03;
/** Exercise at a peak can stop at any moment between steps, which leaves an erratic error of second order. */
const PEAK_IRREGULAR_SHARE = 0.25;
const COARSEST_SPACING = 0.5;

/** Finite differences on a stretched grid with TR-BDF2 steps and exercise inside each solve. Takes every problem. */
export const gridMethod: Method = { applies: () => true, solve };

function* solve(problem: Problem, goal: Goal): Task<Answer> {
  const maxWork = goal.maxWork / (1 + goal.bumps.length);
  const plan = affordablePlan(problem, goal, maxWork);
  const { levels, best, errorEstimate } = yield* refine(
    {
      work: (level) => workOf(plan, level),
      level: (level) => new GridRun(plan, level),
      probes: probesOf,
      irregularShare: mayExerciseAtPeak(problem) ? PEAK_IRREGULAR_SHARE : IRREGULAR_SHARE,
      unseenError: plan.domain.unseenError,
      size: plan.domain.size,
    },
    goal.tolerance,
    maxWork,
  );
  const finest = levels[levels.length - 1];
  const sensitivities = goal.bumps.length > 0 ? yield* sensitivitiesOf(levels, goal.bumps, problem.spot) : [];
  const exerciseBoundary = goal.boundary ? yield* todaysBoundary(finest) : undefined;
  return {
    solution: best,
    errorEstimate,
    sensitivities,
    exerciseBoundary,
    diagnostics: { method: 'grid', nodes: [finest.nodes.length], steps: finest.steps, iterations: 0 },
    plotSpots: () => finest.nodes.slice(1, -1),
    boundaryHistory: () => boundaryHistory(problem, exerciseBoundary),
  };
}

const workOf = (plan: GridPlan, level: number): number =>
  plan.bytes(level) > MOST_BYTES ? Infinity : plan.work(level);

/** The plan that the tolerance suggests, coarsened if need be until enough levels for an estimate fit the limits. */
function affordablePlan(problem: Problem, { spots, times, tolerance }: Goal, maxWork: number): GridPlan {
  const covered = { min: Math.min(spots.min, problem.spot), max: Math.max(spots.max, problem.spot) };
  const focus = { spots: covered, times, tolerance, wide: false };
  for (let { spacing, steps } = firstResolution(problem, tolerance); ; spacing *= 1.25, steps /= 1.25) {
    const plan = new GridPlan(problem, focus, { spacing, steps });
    let work = 0;
    for (let level = 0; level < LEVELS_FOR_ESTIMATE; level++) work += workOf(plan, level);
    if (work <= maxWork || spacing > COARSEST_SPACING) return plan;
  }
}
