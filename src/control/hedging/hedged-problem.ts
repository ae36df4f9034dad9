// A request as a problem for the lattice of two assets, whose claims can carry the hedges.
import { claimsOf } from '../../contracts/claims';
import { PricingError } from '../../errors/pricing-error';
import { basketDynamicsOf } from '../../models/several-assets';
import { type BasketProblem, canBeNegative, paysDividends } from '../../problem/basket';
import { constant } from '../../problem/piecewise-linear';
import type { BarrierRule, Claim } from '../../problem/problem';
import { invalid } from '../../request/invalid';
import { isBasket, type ValidRequest } from '../../request/read-request';
import type { Underlying } from '../../request/types';
import { mustBe } from '../../request/wording';

const refusal = (path: string, feature: string): PricingError =>
  new PricingError('unsupported', `${path} asks for ${feature}, which static hedging does not support.`, path);

/** With a choice for the holder, the best positions would not solve a convex problem. */
export function problemOf(request: ValidRequest): BasketProblem {
  const { contract } = request;
  const wrongModel = (): PricingError => invalid('model.type', mustBe('"uncertain-volatility"', request.model.type));
  if (request.credit) throw refusal('credit', 'credit risk');
  if (
    contract.type === 'asian' ||
    contract.type === 'chooser' ||
    contract.type === 'convertible' ||
    contract.type === 'autocallable'
  )
    throw refusal('contract.type', `"${contract.type}"`);
  if ((contract.exercise ?? 'european') !== 'european') throw refusal('contract.exercise', 'early exercise');
  if (contract.barrier?.type === 'out' && contract.barrier.rebate)
    throw refusal('contract.barrier.rebate', 'a rebate on knocking out');
  if (isBasket(request)) {
    const { market, model } = request;
    if (model.type !== 'uncertain-volatility') throw wrongModel();
    const aggregate = contract.underlying as Underlying;
    const claims = claimsOf(contract, canBeNegative(aggregate) ? -Infinity : 0);
    const problem = { spots: market.spot, dynamics: basketDynamicsOf(market, model), aggregate, claims };
    if (paysDividends(problem)) throw refusal('market.dividends', 'discrete dividends');
    return problem;
  }
  const { spot, asset, rate, dividendYield = 0, borrowFee = 0, dividends = [] } = request.market;
  const { model } = request;
  if (model.type !== 'uncertain-volatility') throw wrongModel();
  if (dividends.some(({ time }) => time > 0 && time <= contract.maturity))
    throw refusal('market.dividends', 'discrete dividends');
  // One asset is a pair whose second never moves.
  const spots = [spot, spot];
  const dynamics = basketDynamicsOf(
    { spot: spots, asset, rate, dividendYield: [dividendYield, rate], borrowFee: [borrowFee, 0] },
    { ...model, volatility: [model.volatility, { min: 0, max: 0 }], correlation: 0 },
  );
  return { spots, dynamics, aggregate: { weights: [1, 0] }, claims: claimsOf(contract) };
}

/**
 * Adds claims that pay nothing of their own. One that lives for an instant makes a date of each hedge's maturity. One
 * that lives throughout is what a knock-out leaves: the hedges alone.
 */
export function withRoomForHedges(problem: BasketProblem, maturities: readonly number[]): BasketProblem {
  const { claims } = problem;
  const { maturity: last, barriers } = claims[claims.length - 1];
  const empty = (start: number, maturity: number): Claim => ({
    start,
    maturity,
    reward: { kind: 'payoff', payoff: constant(0) },
    barriers: [],
  });
  const added = [...new Set(maturities)].filter((time) => time < last).map((time) => empty(time, time));
  if (barriers.some(({ outcome }) => outcome.kind === 'cash')) added.push(empty(0, last));
  const moved = ({ outcome, ...barrier }: BarrierRule): BarrierRule => ({
    ...barrier,
    outcome: { kind: 'claim', claim: added.length + (outcome.kind === 'claim' ? outcome.claim : -1) },
  });
  return {
    ...problem,
    claims: [...added, ...claims.map((claim) => ({ ...claim, barriers: claim.barriers.map(moved) }))],
  };
}
