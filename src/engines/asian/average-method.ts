import { refine } from '../../accuracy/refine';
import { finished, type Task } from '../../accuracy/task';
import { PricingError } from '../../errors/pricing-error';
import { clamp } from '../../numerics/floats';
import { deviationOf, typicalDeviation } from '../../problem/analysis';
import { type AverageProblem, paysCash } from '../../problem/average';
import { paysDividend } from '../../problem/timeline';
import { type Answer, type Goal, nearestTo } from '../../solver/method';
import { sensitivitiesOf } from '../../solver/sensitivities';
import { ASIAN } from '../calibration';
import { answerParts, probesOf } from './answer';
import { AveragePlan } from './average-plan';
import { AverageRun } from './average-run';
import { certainAverage } from './certain-average';
import { FixedStrikeRun, floatingTwin, twinGoal } from './fixed-strike';
import { isReplicable, solveByReplication } from './replication';

/** Below this standard deviation the average is priced as certain, and what volatility adds is counted as error. */
const NEGLIGIBLE_DEVIATION = 1e-7;
const MOST_NODES = 1.2e6;
/** The cost of a node-step, as a multiple of the one-factor grid's. */
const COSTS = { term: 0.7, local: 1.1, stochastic: 1.7 };
/** The cost of a dividend for one node, in node-steps of the one-factor grid. */
const DIVIDEND_COST = 5;

export function solveAverage(problem: AverageProblem, goal: Goal): Task<Answer> {
  const { spot, dynamics, averaging } = problem;
  if (dynamics.controls)
    throw new PricingError('unsupported', 'An Asian whose hedge changes the equation is not supported.', 'model.type');
  const deviation = deviationOf(problem);
  if (averaging.fixings?.length === 0 && averaging.strike !== 'floating')
    return finished(certainAverage(problem, goal, 0));
  if (deviation < NEGLIGIBLE_DEVIATION) return finished(certainAverage(problem, goal, spot * deviation));
  if (isReplicable(problem)) return solveByReplication(problem, goal);
  if (dynamics.volatility.kind !== 'stochastic') return solveOnCharacteristics(problem, goal);

  // The variance takes the place of the average, which must therefore need no axis.
  const refusal = (what: string, path: string): PricingError =>
    new PricingError('unsupported', `Under stochastic volatility, an Asian ${what}.`, path);
  if (paysCash(problem)) throw refusal('takes no cash dividends', 'market.dividends');
  if (averaging.strike === 'floating') return solveOnCharacteristics(problem, goal);
  if (averaging.exercise) throw refusal('with a fixed strike must be European', 'contract.exercise');
  const twin = floatingTwin(problem);
  const untilFixed = deviationOf(twin);
  return untilFixed < NEGLIGIBLE_DEVIATION
    ? finished(certainAverage(problem, goal, spot * untilFixed))
    : solveOnCharacteristics(problem, goal, twin);
}

function* solveOnCharacteristics(problem: AverageProblem, goal: Goal, twin?: AverageProblem): Task<Answer> {
  const { spot, averaging } = problem;
  const demand = (spot * Math.min(typicalDeviation(problem), 1)) / goal.tolerance;
  const fineness = clamp((demand / 2e5) ** 0.4, 0.45, averaging.exercise ? 0.8 : 1.5);
  const plan = new AveragePlan(twin ?? problem, twin ? twinGoal(problem, goal, deviationOf(twin)) : goal, fineness);
  const cost = COSTS[problem.dynamics.volatility.kind];
  const { domain } = plan;
  const dividendCost = DIVIDEND_COST * plan.dates.filter(paysDividend).length;
  const { levels, best, errorEstimate } = yield* refine(
    {
      work: (level) =>
        plan.nodeCount(level) > MOST_NODES
          ? Infinity
          : plan.nodeCount(level) * (cost * plan.stepCount(level) + dividendCost),
      level: (level) => (twin ? new FixedStrikeRun(problem, plan, level) : new AverageRun(plan, level)),
      probes: () => probesOf(problem, goal, typicalDeviation(problem) / 2),
      unresolved: ({ level }) => plan.unresolved(level),
      snapsBoundary: goal.spots.min === goal.spots.max,
      irregularShare: ASIAN.irregularShare[plan.variances && averaging.exercise ? 'exercisedTwoFactor' : 'usual'],
      errorFloor: domain.errorFloor,
      size: domain.size,
    },
    goal,
  );
  const finest = levels[levels.length - 1];
  const nodes = [finest.axis.nodes.length, plan.variances?.count(finest.level) ?? finest.averages.nodes.length].filter(
    (count) => count > 1,
  );
  return {
    ...answerParts(problem, goal, domain.deviation),
    solution: best,
    errorEstimate,
    ...(yield* sensitivitiesOf(levels, goal.bumps, spot)),
    exerciseBoundary: plan.isOpen(0) && averaging.past.weight > 0 ? nearestTo(spot, finest.criticalSpots()) : undefined,
    diagnostics: { method: 'semi-lagrangian', nodes, steps: plan.stepCount(finest.level), iterations: 0 },
  };
}
