import { PricingError } from '../../errors/pricing-error';
import type { ConvertibleContract } from '../credit-types';
import { invalid } from '../invalid';
import type { BasketRequest, SpotRequest } from '../types';
import { mustBe, rounded } from '../wording';
import type { Calendar } from './calendar';
import type { Draft } from './draft';
import { byMaturity, resolveTerms, resolveWindow } from './terms';

/** A resolved convertible keeps its calendar, by which interest accrues. */
export interface Accruing {
  calendar?: Pick<Calendar, 'between'>;
}

/** Returns the maturity. */
export function resolveConvertible(bond: Draft<ConvertibleContract> & Accruing, calendar: Calendar): number {
  const maturity = resolveTerms(bond, 'contract', calendar);
  bond.coupons?.forEach((coupon, i) => {
    const path = `contract.coupons[${i}]`;
    const time = (coupon.time = byMaturity(coupon.time, `${path}.time`, calendar, maturity));
    const written = coupon.accrualStart;
    if (written === undefined) return;
    coupon.accrualStart = calendar.years(written, `${path}.accrualStart`);
    if (coupon.accrualStart >= time)
      throw invalid(`${path}.accrualStart`, mustBe(`before the coupon is paid (${rounded(time)} years)`, written));
  });
  for (const kind of ['calls', 'puts'] as const)
    bond[kind]?.forEach((window, i) => resolveWindow(window, `contract.${kind}[${i}]`, calendar, maturity));
  if (bond.conversion) resolveWindow(bond.conversion, 'contract.conversion', calendar, maturity);
  const soft = bond.calls?.findIndex(({ trigger }) => trigger !== undefined) ?? -1;
  if (soft >= 0 && bond.conversionRatio === 0)
    throw invalid(`contract.calls[${soft}].trigger`, 'needs a conversionRatio above 0.');
  bond.calendar = calendar;
  return maturity;
}

export function checkCredit({ contract, model, credit }: Draft<SpotRequest> | Draft<BasketRequest>): void {
  const isBond = contract.type === 'convertible';
  if (credit && (credit.type === 'xva') === isBond) {
    const allowed = isBond
      ? '"tsiveriotis-fernandes" or "ayache-forsyth-vetzal" for a convertible'
      : '"xva", as the contract is no convertible';
    throw invalid('credit.type', mustBe(allowed, credit.type));
  }
  if (isBond && !['black-scholes', 'local-volatility', 'merton', 'kou'].includes(model.type))
    throw new PricingError(
      'unsupported',
      'Convertibles are priced under black-scholes, local-volatility, merton and kou only.',
      'model.type',
    );
}
