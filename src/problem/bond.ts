// Convertible bonds. Besides the value U there is its bond part B, and the credit terms couple the two.
import { checkTime } from '../errors/time-limit';
import type { DividendDrop, Problem } from './problem';
import { dateBy, pillarsOf, reached, timelineOf } from './timeline';

/** Both ends are included. */
interface Period {
  from: number;
  to: number;
}

export interface Window extends Period {
  cleanPrice: number;
}

/**
 * U' = D U - (r + hazard) U - spread B + hazard max(conversion (1 - drop), recovery B), and
 * B' = D B - (r + spread + hazard (1 - recovery)) B, backwards in time, with the drift in D raised by hazard drop.
 */
export interface BondCredit {
  /**
   * Under `spread`, B is what will be paid in cash: the put price where the bond is put, and nothing where it is
   * converted or called. Under `hazard`, a put raises B by as much as U, and the call price caps it.
   */
  kind: 'spread' | 'hazard';
  spread: number;
  hazard: number;
  recovery: number;
  drop: number;
}

interface Coupon {
  start: number;
  time: number;
  amount: number;
}

export interface Bond {
  maturity: number;
  redemption: number;
  /** Shares for one bond. */
  ratio: number;
  /** When the holder may convert without being called. */
  conversion: Period;
  /** What a cash dividend exceeds this by is passed on to the holder, for each share. */
  threshold: number;
  /** Those still to be paid, each accruing from its `start`. */
  coupons: readonly Coupon[];
  /** By the day count of interest. */
  yearsBetween(from: number, to: number): number;
  /** Each is allowed while the shares of one bond are worth `parity` or more. */
  calls: readonly (Window & { parity: number })[];
  puts: readonly Window[];
  credit: BondCredit;
}

/** Its one claim is the payoff at maturity, from which its size and reach are judged. */
export interface BondProblem extends Problem {
  bond: Bond;
}

export const isBond = (problem: Problem): problem is BondProblem => 'bond' in problem;

/** The prices at which the bond may be called and put: infinite, and minus that, where it may not. */
export interface Redemption {
  call: number;
  put: number;
  /** Calls that need a trigger. Each has a higher `parity` than the one before, and a lower price than it and `call`. */
  soft: { parity: number; price: number }[];
  /** Whether the holder may convert without being called. */
  converts: boolean;
}

export const withInterest = ({ call, put, soft, converts }: Redemption, accrued: number): Redemption => ({
  call: call + accrued,
  put: put + accrued,
  soft: soft.map(({ parity, price }) => ({ parity, price: price + accrued })),
  converts,
});

/** The call price where the shares are worth `conversion`. A trigger that is missed by rounding alone is met. */
export function callAt({ call, soft }: Redemption, conversion: number): number {
  for (const { parity, price } of soft) if (conversion * (1 + 2e-15) >= parity) call = price;
  return call;
}

export const passedThrough = ({ ratio, threshold }: Bond, { amount }: DividendDrop): number =>
  ratio * Math.max(amount - threshold, 0);

/** Forwards in time: the rights of the time before, the dividend, the coupon, and then the rights `on` the date. */
export interface BondDate extends DividendDrop {
  coupon: number;
  /** Clean prices, on the date and throughout the time up to the next. */
  on: Redemption;
  after: Redemption;
  /** Just after the coupon, and how fast it grows up to the next date. */
  accrued: number;
  accrual: number;
}

/** Over fewer years than this, as between a 30th and a 31st, interest grows at its mean rate. */
const SHORTEST_ACCRUAL = 1e-6;

/** What has accrued of a coupon by a time, counted from the start of its period. */
const interestOn = (bond: Bond, { start, time, amount }: Coupon, by: number): number =>
  by > start ? amount * Math.min(bond.yearsBetween(start, by) / bond.yearsBetween(start, time) || 0, 1) : 0;

/** From now to maturity, with the pillars of curves. Between two of them, all is smooth. */
export function bondDatesOf({ bond, claims, dynamics }: BondProblem): BondDate[] {
  const { maturity, coupons, calls, puts, conversion } = bond;
  const times = [
    ...coupons.flatMap(({ start, time }) => [start, time]),
    ...[...calls, ...puts, conversion].flatMap(({ from, to }) => [from, to]),
    ...pillarsOf(dynamics),
  ].filter((time) => time > 0 && time < maturity);
  const exercise = { schedule: { kind: 'dated', times }, frozen: false } as const;
  const dates = timelineOf({ claims: [{ ...claims[0], exercise }], dynamics }).map(
    ({ time, factor, amount }): BondDate => {
      const [on, after] = [0, 1].map((): Redemption => ({ call: Infinity, put: -Infinity, soft: [], converts: false }));
      return { time, factor, amount, coupon: 0, on, after, accrued: 0, accrual: 0 };
    },
  );
  /** Visits the dates from one time to another, both included. */
  const during = (from: number, to: number, visit: (date: BondDate, next: number) => void): void => {
    checkTime();
    for (let i = Math.max(dateBy(dates, from) - 1, 0); i < dates.length && reached(dates[i].time, to); i++)
      if (reached(from, dates[i].time)) visit(dates[i], (dates[i + 1] ?? dates[i]).time);
  };
  const grant = ({ from, to }: Period, add: (rights: Redemption) => void): void =>
    during(from, to, ({ time, on, after }) => {
      add(on);
      if (!reached(to, time)) add(after);
    });
  grant(conversion, (rights) => (rights.converts = true));
  for (const put of puts) grant(put, (rights) => (rights.put = Math.max(rights.put, put.cleanPrice)));
  for (const call of [...calls].sort((a, b) => a.parity - b.parity || a.cleanPrice - b.cleanPrice)) {
    const { parity, cleanPrice: price } = call;
    grant(call, (rights) => {
      if (price >= (rights.soft.at(-1)?.price ?? rights.call)) return;
      if (parity > 0) rights.soft.push({ parity, price });
      else rights.call = price;
    });
  }
  for (const each of coupons) {
    during(Math.min(each.start, each.time), each.time, (date, next) => {
      const { time } = date;
      if (reached(each.time, time)) date.coupon += each.amount;
      else {
        const interest = interestOn(bond, each, time);
        date.accrued += interest;
        date.accrual +=
          next - time > SHORTEST_ACCRUAL
            ? (interestOn(bond, each, next) - interest) / (next - time)
            : each.amount / Math.max(each.time - each.start, SHORTEST_ACCRUAL);
      }
    });
  }
  return dates;
}

/** The first date of the bond as it stands at a time, given the last date by then. Coupon and dividend are paid. */
export function asOf({ time: start, on, after, accrued, accrual }: BondDate, time: number): BondDate {
  const rights = reached(time, start) ? on : after;
  return {
    time,
    factor: 1,
    amount: 0,
    coupon: 0,
    on: rights,
    after,
    accrued: accrued + accrual * (time - start),
    accrual,
  };
}

export const accruedNow = (bond: Bond): number =>
  bond.coupons.reduce((sum, each) => sum + interestOn(bond, each, 0), 0);

export const [HELD, PUT, CONVERTED, CALLED] = [0, 1, 2, 3];

/** What becomes of a bond that is worth `held` if it goes on. Prices are dirty. A called holder may still convert or put. */
export function decisionOn(held: number, conversion: number, prices: Redemption): number {
  const { put, converts } = prices;
  const call = callAt(prices, conversion);
  const isCalled = held > call && held >= Math.max(conversion, put);
  const shares = converts || isCalled ? conversion : -Infinity;
  const left = isCalled ? call : held;
  if (put > left && put > shares) return PUT;
  return shares > left ? CONVERTED : isCalled ? CALLED : HELD;
}

/** What a decision other than holding pays. */
export const paidOn = (decision: number, conversion: number, prices: Redemption): number =>
  decision === PUT ? prices.put : decision === CONVERTED ? conversion : callAt(prices, conversion);
