// The few facts about a position that decide which of its scenarios are solved together.
import { basketProblemOf } from '../pricing/basket-pricing';
import { problemOf } from '../pricing/problem-of';
import { isAverage } from '../problem/average';
import { aggregateOf, basketTimelineOf, paysDividends } from '../problem/basket';
import { bondDatesOf, isBond } from '../problem/bond';
import { Escrow } from '../problem/escrow';
import { horizonOf, type Problem } from '../problem/problem';
import { reached, timelineOf } from '../problem/timeline';
import { isBasket, type ValidRequest } from '../request/read-request';
import type { Scales } from './families';
import type { Exposure } from './moves';

/** Solutions on several assets are large, and those of a family are all held at once. */
const MOST_MEMBERS = { one: 512, several: 7 };

export interface Outline extends Exposure, Scales {
  /** What barriers apply to, today. */
  level: number;
  /** The years until anything happens to the contract or its spot. */
  quietYears(): number;
}

/** @throws {PricingError} for a request that poses no problem, as `price` does. */
export function outlineOf(request: ValidRequest, keepsControls: boolean): Outline {
  const hasYield = request.market.asset !== 'future';
  if (isBasket(request)) {
    const { problem } = basketProblemOf(request);
    const horizon = horizonOf(problem);
    const variances = problem.dynamics.variances.map((variance) => variance.integral(horizon) / horizon || 0);
    return {
      horizon,
      hasYield,
      hasDividends: paysDividends(problem),
      volatility: Math.sqrt(Math.min(...variances)),
      members: MOST_MEMBERS.several,
      level: aggregateOf(problem.aggregate, problem.spots),
      quietYears: () => basketTimelineOf(problem).at(1)?.time ?? 0,
    };
  }
  const problem = problemOf(request, keepsControls);
  const { spot, dynamics } = problem;
  const { volatility, dividends } = dynamics;
  const horizon = horizonOf(problem);
  const mean = Math.sqrt(volatility.accrued(spot, 0, horizon) / horizon) || 0;
  return {
    horizon,
    hasYield,
    hasDividends: dividends.some(({ time }) => reached(time, horizon)),
    volatility: volatility.kind === 'stochastic' ? Math.min(mean, Math.sqrt(volatility.v0)) : mean,
    members: MOST_MEMBERS.one,
    level: spot,
    quietYears: () => quietYearsOf(problem),
  };
}

function quietYearsOf(problem: Problem): number {
  const next = (isBond(problem) ? bondDatesOf(problem) : timelineOf(problem)).at(1)?.time ?? 0;
  return Math.min(next, (isAverage(problem) && problem.averaging.fixings?.at(0)) || Infinity);
}

/** The cash that a spot must stay above, under escrowed dividends. */
export function escrowOf(request: ValidRequest): number {
  if (isBasket(request) || request.market.dividendModel !== 'escrowed') return 0;
  const { dynamics, claims } = problemOf(request, false);
  return dynamics.escrowed ? new Escrow(dynamics, claims).at(0) : 0;
}
