import { timed, unconverge } from '../../errors/time-limit';
import { DEFAULT_MAX_WORK } from '../../accuracy/refine';
import { checkFinite } from '../../pricing/check-finite';
import { asPricingError } from '../../pricing/pricing';
import { invalid } from '../../request/invalid';
import { amount, between, level, variance as anyVariance } from '../../request/schema/quantities';
import { fields, optional } from '../../request/shapes/fields';
import { list } from '../../request/shapes/lists';
import { read } from '../../request/shapes/shape';
import { continuousLevels } from './continuous';
import { periodicLevels } from './periodic';
import * as shapes from './read';
import { Refinement, type Solved } from './refinement';
import { schemeLevels } from './schemes';
import { simulate } from './simulation';
import { type Levels, type Plan, risklessWealth, safeWealth } from './solver';
import { targetFor } from './target-search';
import type {
  Allocation,
  AllocationOptions,
  AllocationProblem,
  AllocationState,
  FrontierOptions,
  Portfolio,
} from './types';

const DEFAULT_RELATIVE_TOLERANCE = 1e-4;
/** The default targets are uniform in the logarithm up to this multiple of the riskless wealth. */
const FRONTIER = { points: 25, reach: 5 };

const optionsShape = fields<AllocationOptions>(shapes.optionTerms);
const frontierShape = fields<FrontierOptions>({
  ...shapes.optionTerms,
  targets: optional(list(level, 'a list of target wealths', 1, 10_000)),
});

/**
 * The mean-variance efficient way to split wealth between a risky asset and a bond.
 * @throws {PricingError} if the problem or the options are invalid, or the target mean is out of reach.
 */
export function allocate(problem: AllocationProblem, options: AllocationOptions = {}): Allocation {
  const { targetWealth, targetMean, ...portfolio } = read(shapes.problem, problem, 'problem');
  const valid = read(optionsShape, options, 'options');
  const goal = targetWealth ?? targetMean;
  if (goal === undefined || (targetWealth !== undefined && targetMean !== undefined))
    throw invalid('problem.targetWealth', 'or problem.targetMean must be given, and not both.');
  const tolerance = valid.tolerance ?? DEFAULT_RELATIVE_TOLERANCE * goal;
  const find = (plan: Plan, refinement: Refinement): Allocation => {
    const [target, solved] = targetWealth
      ? [goal, refinement.solve(goal, tolerance)]
      : targetFor(plan, refinement, goal, tolerance, valid.onProgress);
    valid.onProgress?.({ done: 1, total: 1 });
    return allocationOf(portfolio, plan, target, solved, tolerance);
  };
  return timed(valid.timeLimit, () => solving(portfolio, valid, find), unconverge);
}

/**
 * An allocation for each of several targets. Without periods or contributions, all but far ones take one solve together.
 * @throws {PricingError} if the portfolio or the options are invalid.
 */
export function efficientFrontier(portfolio: Portfolio, options: FrontierOptions = {}): Allocation[] {
  const own = read(shapes.portfolio, portfolio, 'problem');
  const valid = read(frontierShape, options, 'options');
  return solving(own, valid, (plan, refinement) => {
    const { points, reach } = FRONTIER;
    const targets =
      valid.targets ?? Array.from({ length: points }, (_, k) => risklessWealth(plan) * reach ** (k / (points - 1)));
    return targets.map((target, k) => {
      const tolerance = valid.tolerance ?? DEFAULT_RELATIVE_TOLERANCE * target;
      const find = (): Allocation => allocationOf(own, plan, target, refinement.solve(target, tolerance), tolerance);
      const allocation = timed(valid.timeLimit, find, unconverge);
      valid.onProgress?.({ done: k + 1, total: targets.length });
      return allocation;
    });
  });
}

function solving<T>(
  portfolio: Portfolio,
  options: AllocationOptions,
  task: (plan: Plan, refinement: Refinement) => T,
): T {
  try {
    const plan = shapes.planOf(portfolio);
    return task(plan, new Refinement(plan, levelsOf(plan, options), options.maxWork ?? DEFAULT_MAX_WORK));
  } catch (error) {
    throw asPricingError(error, undefined);
  }
}

function levelsOf(plan: Plan, { scheme }: AllocationOptions): Levels {
  if (scheme) return schemeLevels(plan, scheme);
  return plan.periods ? periodicLevels(plan, plan.periods) : continuousLevels(plan);
}

function allocationOf(
  portfolio: Portfolio,
  plan: Plan,
  targetWealth: number,
  solved: Solved,
  tolerance: number,
): Allocation {
  const { value, mean, stdDev, errorEstimate, diagnostics } = solved;
  const { horizon, periods, maxLeverage } = plan;
  checkFinite(value + mean + stdDev + errorEstimate);
  const stateShape = fields<AllocationState>({
    time: optional(between('a time', 0, horizon)),
    wealth: amount,
    variance: optional(anyVariance),
  });
  const shareAt: Solved['policy'] = (time, wealth, variance) =>
    Math.min(solved.policy(time, wealth, variance), maxLeverage);
  return {
    ...{ targetWealth, value, mean, stdDev, errorEstimate, converged: errorEstimate <= tolerance, diagnostics },
    policy(state) {
      const { time = 0, wealth, variance } = read(stateShape, state, 'state');
      if (variance !== undefined && !plan.isStochastic)
        throw invalid('state.variance', 'has no meaning, as the volatility is constant.');
      const start = periods
        ? (horizon * Math.min(Math.floor((time * periods) / horizon + 1e-9), periods - 1)) / periods
        : time;
      return wealth < safeWealth(plan, targetWealth, start) ? shareAt(start, wealth, variance ?? plan.variance.v0) : 0;
    },
    simulate: (options) => simulate(portfolio, targetWealth, shareAt, options),
  };
}
