// Burgard and Kjaer's adjustment: a positive value is discounted at one further rate, and a negative one at another.
import { PricingError } from '../errors/pricing-error';
import { discountedBy } from '../problem/controls';
import type { Dynamics } from '../problem/problem';
import type { BilateralCredit, Party } from '../request/credit-types';

const lossRate = ({ hazardRate, recovery }: Party): number => hazardRate * (1 - recovery);

export const assetSpread = ({ counterparty, fundingSpread }: BilateralCredit): number =>
  lossRate(counterparty) + fundingSpread;

/** Whether one spread serves, because the value keeps its sign or the two are the same. */
export const isLinear = (credit: BilateralCredit, neverNegative: boolean): boolean =>
  neverNegative || assetSpread(credit) === lossRate(credit.own);

export const twoSidedRefusal = (setting: string): PricingError =>
  new PricingError('unsupported', `${setting}, xva needs a contract whose value cannot be negative.`, 'credit');

export function withCredit(dynamics: Dynamics, credit: BilateralCredit, neverNegative: boolean): Dynamics {
  const { controls } = dynamics;
  const spreads = [assetSpread(credit), lossRate(credit.own)];
  const sense = spreads[0] < spreads[1] ? 1 : -1;
  const linear = isLinear(credit, neverNegative);
  if (dynamics.volatility.kind === 'stochastic') {
    if (linear) return discountedBy(dynamics, spreads[0]);
    throw twoSidedRefusal('Under stochastic volatility');
  }
  if (!controls)
    return {
      ...dynamics,
      controls: { kind: 'credit', sense, choices: spreads.map((spread) => discountedBy(dynamics, spread)) },
    };
  if (!linear && controls.sense !== sense) throw twoSidedRefusal('With this bound and these spreads');
  const choices = spreads
    .slice(0, linear ? 1 : 2)
    .flatMap((spread) => controls.choices.map((choice) => discountedBy(choice, spread)));
  return {
    ...discountedBy(dynamics, spreads[0]),
    controls: { ...controls, kind: linear ? controls.kind : 'mixed', choices },
  };
}
