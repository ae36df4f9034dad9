// A convertible's call, put and conversion at one spot, for the two times at which no grid holds it: maturity and now.
import {
  type Bond,
  type BondDate,
  CALLED,
  CONVERTED,
  decisionOn,
  PUT,
  type Redemption,
  withInterest,
} from '../../problem/bond';

export interface Worth {
  value: number;
  bondPart: number;
}

/** Dirty prices at a time between a date and the next. */
export const constraintsAt = (date: BondDate, time: number): Redemption =>
  withInterest(date.after, date.accrued + date.accrual * (time - date.time));

export function settled({ credit }: Bond, held: Worth, conversion: number, constraints: Redemption): Worth {
  const decision = decisionOn(held.value, conversion, constraints);
  const left = Math.min(held.value, constraints.call);
  const value = Math.max(left, constraints.put, conversion);
  if (credit.kind === 'hazard')
    return { value, bondPart: Math.min(held.bondPart, constraints.call) + (decision === PUT ? value - left : 0) };
  return {
    value,
    bondPart: decision === PUT ? value : decision === CALLED || decision === CONVERTED ? 0 : held.bondPart,
  };
}

/** The value and its bond part just before maturity. A holder who converts has no final coupon. */
export function finalWorth(bond: Bond, dates: readonly BondDate[], spot: number): Worth {
  const [before, last] = dates.slice(-2);
  const cash = bond.redemption + last.coupon;
  const conversion = bond.ratio * spot;
  const onTheDay = settled(bond, { value: cash, bondPart: cash }, conversion, withInterest(last.on, last.coupon));
  return settled(bond, onTheDay, conversion, justBefore(before, last));
}

/** The call is raised by rounding, since interest that has accrued in full must tie with the coupon. */
export function justBefore(before: BondDate, date: BondDate): Redemption {
  const constraints = constraintsAt(before, date.time);
  return { ...constraints, call: constraints.call * (1 + 1e-13) };
}
