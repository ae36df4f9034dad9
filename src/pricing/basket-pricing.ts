import { DEFAULT_MAX_WORK } from '../accuracy/refine';
import { runTask } from '../accuracy/task';
import { claimsOf, scaleOf } from '../contracts/claims';
import { PricingError } from '../errors/pricing-error';
import { afterShare, until } from '../errors/time-limit';
import { solveBasket } from '../engines/multi-asset/lattice-method';
import type { BasketReader, BasketLocalValues } from '../solver/multi-asset/reading';
import { type BasketAnswer, type BasketGoal, type Range, refusedBy, type Solver } from '../solver/method';
import { assetSpread, isLinear, twoSidedRefusal } from '../models/credit';
import { basketDynamicsOf } from '../models/several-assets';
import { neverNegativeOn } from '../problem/analysis';
import { aggregateOf, type BasketProblem, canBeNegative, growsWithSpots } from '../problem/basket';
import { valueAt } from '../problem/piecewise-linear';
import { horizonOf, rootOf } from '../problem/problem';
import { runsFrom } from '../problem/timeline';
import type { Options } from '../request/options';
import type { BasketRequest, Underlying } from '../request/types';
import { asOneAsset, solveAsOneAsset } from './as-one-asset';
import { checkFinite } from './check-finite';
import { isSecondOrder, RATE_BUMP, RELATIVE_VOLATILITY_BUMP } from './greeks/bumps';
import {
  type GreekValues,
  type RefinedGreeks,
  refineGreeks,
  relativeError,
  type SolveRound,
  withRefined,
  withValues,
} from './greeks/refine-greeks';
import { FIRST_SOLVE_SHARE, riskFreeOptions, toleranceOf } from './pricing';
import type { Valuation } from './results';

type BasketValuation = Valuation<readonly number[]>;
type BasketQuote = Pick<BasketValuation, 'price' | 'delta' | 'gamma' | 'theta'>;

/** As a share of the usual bump: one that only a formula for the parameters of one asset is differenced by. */
const FORMULA_BUMP = 1e-3;
/** Relative to a volatility, or to the inverse of the maturity. */
const MOST_BUMP = 1e-2;

/** The problem that a request poses, the least that it can be worth, and the spread by which its credit discounts it. */
interface Posed {
  problem: BasketProblem;
  floor: number;
  spread: number;
}

/** What a problem's spots are multiples of. A note is posed in performances. */
const unitsOf = ({ contract, market }: BasketRequest<number>): readonly number[] =>
  contract.type === 'autocallable' ? (contract.initialSpot as readonly number[]) : market.spot.map(() => 1);

const inUnits = (spots: readonly number[], units: readonly number[]): number[] =>
  spots.map((spot, i) => spot / units[i]);

export function basketProblemOf(request: BasketRequest<number>): Posed {
  const { contract, market, model, credit } = request;
  const aggregate = contract.type === 'autocallable' ? 'min' : (contract.underlying as Underlying);
  const claims = claimsOf(contract, canBeNegative(aggregate) ? -Infinity : 0);
  const neverNegative = neverNegativeOn(claims, canBeNegative(aggregate));
  if (credit?.type === 'xva' && !isLinear(credit, neverNegative)) throw twoSidedRefusal('On several assets');
  const spread = credit?.type === 'xva' ? assetSpread(credit) : 0;
  const problem = {
    spots: inUnits(market.spot, unitsOf(request)),
    dynamics: basketDynamicsOf(market, model, { spread }, unitsOf(request)),
    aggregate,
    claims,
  };
  return { problem, floor: neverNegative ? 0 : -Infinity, spread };
}

/** A request on several assets, solved over a range of each if any are given. */
export class BasketPricing {
  readonly valuation: BasketValuation;
  private readonly posed: Posed;
  private readonly solution: BasketReader;
  private readonly units: readonly number[];

  constructor(request: BasketRequest<number>, options: Options, ranges?: readonly Range[]) {
    const { id, contract, market, credit } = request;
    const { greeks = [], greekTolerance } = options;
    const refused = greeks.find(isSecondOrder);
    if (refused) throw new PricingError('unsupported', `With several assets there is no ${refused}.`, 'options.greeks');
    const { problem, spread } = (this.posed = basketProblemOf(request));
    const units = (this.units = unitsOf(request));
    const tolerance = toleranceOf(request, options);
    const solver: Solver | undefined = options.method;
    const one = !solver && asOneAsset(contract, problem);
    const goal = {
      tolerance,
      maxWork: options.maxWork ?? DEFAULT_MAX_WORK,
      ranges: ranges?.map(({ min, max }, i) => ({ min: min / units[i], max: max / units[i] })),
      bumps: bumpsOf(request, problem, greeks, spread, one ? FORMULA_BUMP : 1),
    };
    if (solver && !solver.solveBasket) throw refusedBy(solver, 'several assets');
    const solveFor = (each: BasketGoal): BasketAnswer =>
      solver?.solveBasket?.(problem, each) ?? solveBasket(problem, each);
    const end = afterShare(credit ? FIRST_SOLVE_SHARE : 1);
    const reduced = one ? until(end, () => solveAsOneAsset(one, problem, goal, greekTolerance)) : undefined;
    const answer =
      reduced ??
      until(greekTolerance ? afterShare(FIRST_SOLVE_SHARE) : end, () =>
        solveFor(greekTolerance ? { ...goal, bumps: [] } : goal),
      );
    const { solution, errorEstimate, diagnostics } = answer;
    this.solution = solution;

    const { price, delta, gamma, theta } = this.quote(market.spot);
    checkFinite(price + errorEstimate);
    const converged = errorEstimate <= tolerance;
    const valuation = {
      ...(id !== undefined && { id }),
      price,
      errorEstimate,
      converged,
      delta,
      gamma,
      theta,
      diagnostics,
    };
    const greeksOf = ({ solution: reader, sensitivities }: BasketAnswer): GreekValues => {
      const own = this.quote(market.spot, reader);
      const slopes = sensitivities.map((each) => each + 0);
      return {
        ...{ delta: own.delta, gamma: own.gamma, theta: own.theta },
        ...(greeks.includes('vega') && { vega: slopes.splice(0, delta.length) }),
        ...(greeks.includes('rho') && { rho: slopes.shift() }),
        ...(greeks.includes('yieldRho') && { yieldRho: slopes.shift() }),
      };
    };
    if (greekTolerance) {
      const maturity = horizonOf(problem);
      const deviation = deviationOf(problem);
      const scales = { scale: scaleOf(contract, market.spot), spot: Math.max(...market.spot), deviation, maturity };
      // eslint-disable-next-line require-yield -- It must not solve before it is run.
      const solveRound: SolveRound = function* (each, shrink) {
        const bumps = bumpsOf(request, problem, greeks, spread, shrink);
        const round = solveFor({ ...goal, tolerance: each, ranges: undefined, bumps });
        return { ...round, values: greeksOf(round), blurred: round.isBlurred?.() };
      };
      const judged = (values: GreekValues, errors: GreekValues): RefinedGreeks => ({
        values,
        errors,
        converged: relativeError(values, errors, scales) <= greekTolerance,
      });
      this.valuation = withRefined(
        valuation,
        reduced?.errors
          ? judged(greeksOf(reduced), greeksOf(reduced.errors))
          : until(afterShare(credit ? FIRST_SOLVE_SHARE : 1), () =>
              runTask(refineGreeks(solveRound, scales, greekTolerance)),
            ),
      );
    } else this.valuation = withValues(valuation, greeksOf(answer));
    if (!credit) return;
    const riskFree = new BasketPricing({ ...request, credit: undefined }, riskFreeOptions(options, tolerance));
    this.valuation.xva = price - riskFree.valuation.price;
  }

  read(spots: readonly number[]): BasketLocalValues {
    return this.solution.read(inUnits(spots, this.units));
  }

  quote(spots: readonly number[], reader = this.solution): BasketQuote {
    const { units } = this;
    const quote = basketQuote(this.posed, reader, inUnits(spots, units));
    const gamma = quote.gamma.map((row, i) => inUnits(row, units).map((each) => each / units[i]));
    return { ...quote, delta: inUnits(quote.delta, units), gamma };
  }
}

/** The price and Greeks, within the bounds that rule out arbitrage. Adding zero turns -0, which JSON would lose, into 0. */
export function basketQuote({ problem, floor }: Posed, reader: BasketReader, spots: readonly number[]): BasketQuote {
  const { value, delta, gamma, theta, region } = reader.read(spots);
  const { reward, exercise } = rootOf(problem);
  const exercisable = region === 0 && reward.kind === 'payoff' && runsFrom(exercise?.schedule, 0);
  const price = Math.max(
    value,
    floor,
    exercisable ? valueAt(reward.payoff, aggregateOf(problem.aggregate, spots)) : -Infinity,
  );
  return {
    price,
    delta: delta.map((each) => each + 0),
    gamma: gamma.map((row) => row.map((each) => each + 0)),
    theta: theta + 0,
  };
}

const deviationOf = (problem: BasketProblem): number =>
  Math.sqrt(Math.max(...problem.dynamics.variances.map((variance) => variance.integral(horizonOf(problem)))));

/**
 * Jumps and curves of volatility take Fourier steps, which spread the rounding of the largest payoff, some seven
 * deviations out, to every node. A relative bump of its root balances that noise against the difference's own error.
 */
function leastBump(problem: BasketProblem): number {
  const { jumps, variances } = problem.dynamics;
  if (!(jumps ?? variances.some(({ values }) => values.length > 1)) || !growsWithSpots(problem)) return 0;
  const deviation = deviationOf(problem);
  return Math.min(Math.sqrt(Number.EPSILON * Math.exp(deviation * (deviation / 2 + 7))), MOST_BUMP);
}

function bumpsOf(
  request: BasketRequest<number>,
  problem: BasketProblem,
  greeks: readonly string[],
  spread: number,
  multiple: number,
): BasketGoal['bumps'] {
  if (greeks.length === 0) return [];
  const horizon = horizonOf(problem);
  const least = multiple * leastBump(problem);
  const rate = Math.max(RATE_BUMP, least / Math.max(horizon, 1));
  const vegas = problem.dynamics.variances.map((variance, asset) => {
    const size =
      Math.max(multiple * RELATIVE_VOLATILITY_BUMP, least) * (Math.sqrt(variance.integral(horizon) / horizon) || 1);
    return { size, shift: { volatility: { asset, size } } };
  });
  return [
    ...(greeks.includes('vega') ? vegas : []),
    ...(greeks.includes('rho') ? [{ size: rate, shift: { rate } }] : []),
    ...(greeks.includes('yieldRho') ? [{ size: rate, shift: { yield: rate } }] : []),
  ].map(({ size, shift }) => ({
    size,
    dynamics: basketDynamicsOf(request.market, request.model, { ...shift, spread }, unitsOf(request)),
  }));
}
