import type { Task } from '../../accuracy/task';
import { scaleOf } from '../../contracts/claims';
import { solveBasket } from '../../engines/multi-asset/lattice-method';
import { clamp } from '../../numerics/floats';
import { dot, times } from '../../numerics/matrices';
import { asOneAsset, type OneAsset, parametersOf } from '../../pricing/as-one-asset';
import { basketProblemOf, basketQuote } from '../../pricing/basket-pricing';
import { DEFAULT_RELATIVE_TOLERANCE } from '../../pricing/pricing';
import type { BasketProblem } from '../../problem/basket';
import { horizonOf } from '../../problem/problem';
import type { BasketRequest } from '../../request/types';
import { type BasketGoal, refusedBy } from '../../solver/method';
import { profilesOnOneAsset } from './one-asset';
import { aimOf, type Demand, type Profile, profileOf, rangeOf, type Sweep } from './profile';

type BasketSweep = Sweep<BasketRequest<number>>;

/** The estimate of a solve on another's lattices is that one's times this. */
const ON_OTHER_LATTICE = 1.3;

/** As `profilesOnOneAsset`. Every spot moves by the same factor. */
export function* profilesOnSeveralAssets(
  sweeps: readonly BasketSweep[],
  demand: Demand,
): Task<(Profile | undefined)[]> {
  const posed = sweeps.map(({ request }) => basketProblemOf(request));
  const problems = posed.map(({ problem }) => problem);
  const [leader] = problems;
  const horizon = horizonOf(leader);
  const deviation = Math.sqrt(Math.max(...leader.dynamics.variances.map((variance) => variance.integral(horizon))));
  const solver = horizon > 0 && (deviation > 0 || leader.dynamics.jumps) ? demand.solver : undefined;
  if (solver && !solver.solveBasket) throw refusedBy(solver, 'several assets');
  const reduced = solver ? [] : problems.flatMap((problem, k) => asOneAsset(sweeps[k].request.contract, problem) ?? []);
  if (reduced.length === sweeps.length) return yield* profilesAsOneAsset(reduced[0], problems, sweeps, demand);

  const { min, max } = rangeOf(sweeps);
  const spotsAt = (factor: number): number[] => leader.spots.map((spot) => spot * factor);
  const problem = { ...leader, spots: spotsAt(clamp(1, min, max)) };
  const goal: BasketGoal = {
    tolerance: aimOf(sweeps, demand),
    maxWork: demand.maxWork * sweeps.length,
    ranges: min < max ? leader.spots.map((spot) => ({ min: spot * min, max: spot * max })) : undefined,
    bumps: problems.slice(1).map(({ dynamics }) => ({ size: 1, dynamics })),
  };
  const { solution, bumped = [], errorEstimate } = solver?.solveBasket?.(problem, goal) ?? solveBasket(problem, goal);
  return sweeps.map(({ factors }, k) => {
    const reader = k === 0 ? solution : bumped.at(k - 1);
    if (!reader) return undefined;
    const quoteAt = (factor: number) => {
      const { price, delta, gamma, theta } = basketQuote(posed[k], reader, spotsAt(factor));
      return { price, delta: dot(delta, leader.spots), gamma: dot(times(gamma, leader.spots), leader.spots), theta };
    };
    return profileOf(quoteAt, factors, 1, deviation, k === 0 ? errorEstimate : ON_OTHER_LATTICE * errorEstimate);
  });
}

/** A geometric mean moves by the spots' factor. In an exchange of one asset for another, the numeraire alone does. */
function* profilesAsOneAsset(
  one: OneAsset,
  problems: readonly BasketProblem[],
  sweeps: readonly BasketSweep[],
  demand: Demand,
): Task<(Profile | undefined)[]> {
  const { contract, spot, numeraire } = one;
  const isExchange = numeraire.some(Boolean);
  const reach = isExchange ? rangeOf(sweeps).max : 1;
  const reduced = sweeps.map(({ factors }, k) => {
    const [volatility, rate, dividendYield] = parametersOf(one, problems[k].dynamics);
    const model = { type: 'black-scholes', volatility } as const;
    return { request: { contract, market: { spot, rate, dividendYield }, model }, factors: isExchange ? [1] : factors };
  });
  const tolerance = Math.min(demand.tolerance / reach, DEFAULT_RELATIVE_TOLERANCE.one * scaleOf(contract, spot));
  const profiles = yield* profilesOnOneAsset(reduced, { ...demand, tolerance });
  if (!isExchange) return profiles;
  return profiles.map((profile, k) => {
    if (!profile) return undefined;
    const { values, thetas, errorEstimate } = profile;
    const scaled = ([unit]: number[]): number[] => sweeps[k].factors.map((factor) => factor * unit);
    return { values: scaled(values), thetas: thetas && scaled(thetas), errorEstimate: reach * errorEstimate };
  });
}
