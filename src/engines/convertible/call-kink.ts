// The least spot at which a call pays the shares. It is a dirty call price, which grows with interest, or else a trigger.
import { asOf, type BondDate, type Redemption } from '../../problem/bond';

/** A trigger and a dirty price that differ by no more than this share are equal. */
const ROUNDING = 4e-13;

export interface Kink {
  /** What the shares of one bond are worth there, less any interest. Infinite without a call. */
  parity: number;
  /** The clean price with which it moves. Infinite if it stands still. */
  call: number;
}

/** Each call's trigger, and the clean price that it pays: a called holder may still put. */
const callsAfter = ({ after: { call, put, soft } }: BondDate): Redemption['soft'] =>
  [{ parity: 0, price: call }, ...soft].map(({ parity, price }) => ({ parity, price: Math.max(price, put) }));

/** The kink from a date up to a time, with no crossing between. */
export function kinkOf(date: BondDate, end: number): Kink {
  const { time, accrued, accrual } = date;
  const interest = accrued + (accrual * (end - time)) / 2;
  let call = Infinity;
  for (const { parity, price } of callsAfter(date)) {
    if (parity >= call + interest) break;
    if (parity >= price + interest) return { parity, call: Infinity };
    call = price;
  }
  return { parity: call, call };
}

/** A date, and the times before the next at which the kink passes from a trigger to a call price or back. */
export function withCrossings(date: BondDate, index: number, dates: readonly BondDate[]): BondDate[] {
  const { time, after, accrued, accrual } = date;
  const earned = accrual * ((dates.at(index + 1) ?? date).time - time);
  const gaps = callsAfter(date).flatMap(({ parity, price }, k, calls) =>
    [calls[k - 1]?.price ?? price, price]
      .map((each) => parity - each - accrued)
      .filter((gap) => Math.min(gap, earned - gap) > ROUNDING * parity),
  );
  return [date, ...[...new Set(gaps)].map((gap) => ({ ...asOf(date, time + gap / accrual), on: after }))];
}
