// Convertible bonds. Besides the value U there is its bond part B, and the credit terms couple the two.
import { checkTime } from '../errors/time-limit';
import type { DividendDrop, Problem } from './problem';
import { dateBy, pillarsOf, reached, timelineOf } from './timeline';

export interface Window {
  from: number;
  to: number;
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
  face: number;
  /** Shares for one bond. */
  ratio: number;
  /** Those still to be paid, each accruing from its `start`. */
  coupons: readonly Coupon[];
  /** By the day count of interest. */
  yearsBetween(from: number, to: number): number;
  calls: readonly Window[];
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
}

export const withInterest = ({ call, put }: Redemption, accrued: number): Redemption => ({
  call: call + accrued,
  put: put + accrued,
});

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
  const { maturity, coupons, calls, puts } = bond;
  const times = [
    ...coupons.flatMap(({ start, time }) => [start, time]),
    ...[...calls, ...puts].flatMap(({ from, to }) => [from, to]),
    ...pillarsOf(dynamics),
  ].filter((time) => time > 0 && time < maturity);
  const exercise = { schedule: { kind: 'dated', times }, frozen: false } as const;
  const dates = timelineOf({ claims: [{ ...claims[0], exercise }], dynamics }).map(
    ({ time, factor, amount }): BondDate => {
      const [on, after] = [0, 1].map(() => ({ call: Infinity, put: -Infinity }));
      return { time, factor, amount, coupon: 0, on, after, accrued: 0, accrual: 0 };
    },
  );
  /** Visits the dates from one time to another, both included. */
  const during = (from: number, to: number, visit: (date: BondDate, next: number) => void): void => {
    checkTime();
    for (let i = Math.max(dateBy(dates, from) - 1, 0); i < dates.length && reached(dates[i].time, to); i++)
      if (reached(from, dates[i].time)) visit(dates[i], (dates[i + 1] ?? dates[i]).time);
  };
  for (const [side, windows, best] of [
    ['call', calls, Math.min],
    ['put', puts, Math.max],
  ] as const) {
    for (const { from, to, cleanPrice } of windows) {
      during(from, to, ({ time, on, after }) => {
        on[side] = best(on[side], cleanPrice);
        if (!reached(to, time)) after[side] = best(after[side], cleanPrice);
      });
    }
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
export function decisionOn(held: number, conversion: number, { call, put }: Redemption): number {
  const left = Math.min(held, call);
  if (put > left && put > conversion) return PUT;
  return conversion > left ? CONVERTED : held > call ? CALLED : HELD;
}
