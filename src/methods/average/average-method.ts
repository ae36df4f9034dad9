import { refine } from '../../accuracy/refine';
import { finished, type Task } from '../../accuracy/task';
import { PricingError } from '../../errors/pricing-error';
import { clamp } from '../../numerics/floats';
import { deviationOf } from '../../problem/analysis';
import type { AverageProblem } from '../../problem/average';
import { paysDividend } from '../../problem/timeline';
import { type Answer, type Goal, nearestTo } from '../method';
import { sensitivitiesOf } from '../sensitivities';
import { answerParts, probesOf } from './answer';
import { AveragePlan } from './average-plan';
import { AverageRun } from './average-run';
import { certainAverage } from './certain-average';
import { isReplicable, solveByReplication } from './replication';

/** Below this standard deviation, the little that it adds is counted as error. */
const NEGLIGIBLE_DEVIATION = 1e-7;
const MOST_NODES = 1.2e6;
/** The cost of a node-step, as a multiple of the one-factor grid's. */
const COST = 0.7;
/** Likewise of a dividend, for one node. */
const DIVIDEND_COST = 5;
const IRREGULAR_SHARE = 0.05;

export function solveAverage(problem: AverageProblem, goal: Goal): Task<Answer> {
  const { spot, dynamics, averaging } = problem;
  if (dynamics.volatility.kind !== 'term') {
    throw new PricingError('unsupported', 'Asians are priced under black-scholes, merton and kou only.', 'model.type');
  }
  if (dynamics.controls)
    throw new PricingError('unsupported', 'An Asian whose hedge changes the equation is not supported.', 'model.type');
  const deviation = deviationOf(problem);
  if (averaging.fixings?.length === 0 && averaging.strike !== 'floating')
    return finished(certainAverage(problem, goal, 0));
  if (deviation < NEGLIGIBLE_DEVIATION) return finished(certainAverage(problem, goal, spot * deviation));
  return isReplicable(problem) ? solveByReplication(problem, goal) : solveOnCharacteristics(problem, goal);
}

function* solveOnCharacteristics(problem: AverageProblem, goal: Goal): Task<Answer> {
  const { spot, averaging } = problem;
  const demand = (spot * Math.min(deviationOf(problem), 1)) / goal.tolerance;
  const plan = new AveragePlan(problem, goal, clamp((demand / 2e5) ** 0.4, 0.45, averaging.exercise ? 0.8 : 1.5));
  const { domain } = plan;
  const dividendCost = DIVIDEND_COST * plan.dates.filter(paysDividend).length;
  const { levels, best, errorEstimate } = yield* refine(
    {
      work: (level) =>
        plan.nodeCount(level) > MOST_NODES
          ? Infinity
          : plan.nodeCount(level) * (COST * plan.stepCount(level) + dividendCost),
      level: (level) => new AverageRun(plan, level),
      probes: () => probesOf(problem, goal, domain.deviation / 2),
      irregularShare: IRREGULAR_SHARE,
      unseenError: domain.unseenError,
      size: domain.size,
    },
    goal.tolerance,
    goal.maxWork / (1 + goal.bumps.length),
  );
  const finest = levels[levels.length - 1];
  const nodes = [finest.axis, finest.averages].map((axis) => axis.nodes.length).filter((count) => count > 1);
  return {
    ...answerParts(problem, goal, domain.deviation),
    solution: best,
    errorEstimate,
    sensitivities: yield* sensitivitiesOf(levels, goal.bumps, spot),
    exerciseBoundary: plan.isOpen(0) && averaging.past.weight > 0 ? nearestTo(spot, finest.criticalSpots()) : undefined,
    diagnostics: { method: 'semi-lagrangian', nodes, steps: plan.stepCount(finest.level), iterations: 0 },
  };
}
