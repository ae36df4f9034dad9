import { richardson } from '../../accuracy/extrapolation';
import { refine } from '../../accuracy/refine';
import type { Task } from '../../accuracy/task';
import { clamp } from '../../numerics/floats';
import { deviationOf } from '../../problem/analysis';
import type { BondProblem } from '../../problem/bond';
import { type Answer, type BoundarySlice, type Goal, nearestTo } from '../../solver/method';
import { sensitivitiesOf } from '../../solver/sensitivities';
import { CONVERTIBLE, GRID } from '../calibration';
import { BondMarch, conversionSpotsOf } from './bond-march';
import { BondPlan } from './bond-plan';
import { bondProbes } from './bond-probes';
import { BondRun, decidedBondPart, valueOf } from './bond-run';
import { certainBond } from './certain-bond';

const NEGLIGIBLE_DEVIATION = 1e-7;
const MOST_NODES = 2e5;

export function* solveBond(problem: BondProblem, goal: Goal): Task<Answer> {
  const { spot, bond } = problem;
  const deviation = deviationOf(problem);
  if (deviation < NEGLIGIBLE_DEVIATION) return certainBond(problem, goal, deviation);
  const spots = { min: Math.min(goal.spots.min, spot), max: Math.max(goal.spots.max, spot) };
  const fineness = clamp((bond.redemption / goal.tolerance / 1e5) ** 0.4, 0.4, 2);
  const plan = new BondPlan(
    problem,
    spots,
    goal.times,
    goal.tolerance,
    {
      spacing: 0.08 / fineness,
      steps: 25 * fineness,
    },
    goal.closeUp,
  );
  const [mesh] = plan.meshes;
  const { levels, best, errorEstimate } = yield* refine(
    {
      work: (level) => (plan.storage(level) > MOST_NODES ? Infinity : plan.work(level)),
      level: (level) => new BondRun(plan, level),
      probes: ({ level }) => bondProbes(plan, level, spots),
      ...CONVERTIBLE[bond.credit.spread > 0 ? 'kinked' : 'smooth'],
      errorFloor: plan.errorFloor,
      size: plan.domain.size,
    },
    goal,
  );
  const finest = levels[levels.length - 1];
  const [fine, coarse] = [finest, levels.at(-2) ?? finest].map((run) => run.bondPartAt(spot));
  const { nodes } = mesh.axis(finest.level);
  const { edges, solves, hasFront } = finest.march;
  const edge = nearestTo(
    spot,
    edges.map((each) => each.spot),
  );
  return {
    solution: best,
    errorEstimate,
    ...(yield* sensitivitiesOf(levels, goal.bumps, spot)),
    exerciseBoundary: nearestTo(spot, conversionSpotsOf(edges)),
    edge,
    // Under a spread a front makes the price too rough for the usual bumps, wherever the spot is.
    blurred:
      hasFront && bond.credit.spread * goal.bumps.length
        ? Infinity
        : edges.some((each) => each.isFree && each.spot === edge)
          ? GRID.blurred
          : 0,
    bondPart: decidedBondPart(bond, plan.dates[0], spot, valueOf(best, spot), richardson(fine, coarse)),
    diagnostics: {
      method: 'moving-grid',
      nodes: [nodes.length],
      steps: plan.stepCount(finest.level),
      iterations: solves,
    },
    plotSpots: () => nodes.slice(1, -1),
    boundaryHistory() {
      const slices: BoundarySlice[] = [];
      new BondMarch(plan, finest.level, problem.dynamics, slices).run();
      return slices.reverse();
    },
  };
}
