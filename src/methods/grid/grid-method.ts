import { richardson } from '../../accuracy/extrapolation';
import { LEVELS_FOR_ESTIMATE, refine } from '../../accuracy/refine';
import type { Task } from '../../accuracy/task';
import { Reading } from '../../numerics/samples';
import { mayExerciseAtPeak } from '../../problem/analysis';
import type { Problem } from '../../problem/problem';
import type { Answer, Bump, Goal, Method } from '../method';
import { boundaryHistory, todaysBoundary } from './boundary';
import { GridRun } from './grid-run';
import { GridPlan, TRUNCATION_SHARE } from './plan';
import { probesOf } from './probes';
import { firstResolution } from './resolution';

const MOST_BYTES = 200e6;
/** Rounding, as a share of the size of the solution. */
const ROUNDING = 2e-13;
const IRREGULAR_SHARE = 0.03;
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
      unseenError: Math.min(TRUNCATION_SHARE * goal.tolerance, 1e-5 * plan.size) + ROUNDING * plan.size,
      size: plan.size,
    },
    goal.tolerance,
    maxWork,
  );
  const finest = levels[levels.length - 1];
  const sensitivities = goal.bumps.length > 0 ? yield* differentiate(levels.slice(-2), goal.bumps) : [];
  const exerciseBoundary = yield* todaysBoundary(finest);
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

/** Solves the bumped problems on the same grids, so that the grids' errors cancel in the differences. */
function* differentiate(levels: readonly GridRun[], bumps: readonly Bump[]): Task<number[]> {
  const bumped = bumps.map(({ dynamics }) => levels.map(({ plan, level }) => new GridRun(plan, level, dynamics)));
  yield bumped.flat();
  const now = (run: GridRun): Reading => {
    const reading = new Reading();
    run.read(run.plan.problem.spot, 0, reading);
    return reading;
  };
  const base = levels.map(now);
  return bumped.map((runs, k) => {
    const slopes = runs.map((run, level) => (now(run).value - base[level].value) / bumps[k].size);
    return base.length > 1 && base[0].tag === base[1].tag
      ? richardson(slopes[1], slopes[0])
      : slopes[slopes.length - 1];
  });
}
