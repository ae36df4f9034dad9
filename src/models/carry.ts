// The part of the dynamics that the market sets, whatever the model.
import type { DividendDrop, Dynamics } from '../problem/problem';
import { type StepFunction, sumOf } from '../problem/step-function';
import { paysDividend } from '../problem/timeline';
import { keeper } from '../request/shared';
import type { Dividend, Market } from '../request/types';
import { forwardsOf } from './curves';

export type Carry = Required<Pick<Dynamics, 'rate' | 'yield' | 'dividends' | 'escrowed'>>;

const NO_DIVIDENDS: readonly DividendDrop[] = [];

/** The requests of a book share a frozen market, and so its carry under each shift of the rate. */
const shared = new WeakMap<Market<number>, Map<number, Carry>>();

export function marketCarry(market: Market<number>, rateShift = 0): Carry {
  if (!Object.isFrozen(market)) return newCarry(market, rateShift);
  let byShift = shared.get(market);
  if (!byShift) shared.set(market, (byShift = new Map<number, Carry>()));
  let carry = byShift.get(rateShift);
  if (!carry) byShift.set(rateShift, (carry = newCarry(market, rateShift)));
  return carry;
}

function newCarry(market: Market<number>, rateShift: number): Carry {
  const rate = forwardsOf(market.rate, rateShift);
  const dividends = market.dividends ? dropsOf(market.dividends) : NO_DIVIDENDS;
  const escrowed = market.dividendModel === 'escrowed' && dividends.some(({ amount }) => amount > 0);
  return { rate, yield: yieldOf(market, rate), dividends, escrowed };
}

/** The yield and the borrow fee, raised by `spread`. A future has no drift, so it yields the rate. */
export function yieldOf(
  { asset, dividendYield, borrowFee }: Pick<Market<number>, 'asset' | 'dividendYield' | 'borrowFee'>,
  rate: StepFunction,
  spread = 0,
): StepFunction {
  if (asset === 'future') return rate;
  const paid = forwardsOf(dividendYield ?? 0, spread);
  return borrowFee ? sumOf(paid, forwardsOf(borrowFee)) : paid;
}

const drops = keeper();

export const dropsOf = (dividends: readonly Dividend<number>[]): readonly DividendDrop[] =>
  drops(dividends, 0, () => dividends.map(dropOf).filter((drop) => drop.time > 0 && paysDividend(drop)));

const dropOf = (dividend: Dividend<number>): DividendDrop =>
  'amount' in dividend
    ? { time: dividend.time, factor: 1, amount: dividend.amount }
    : { time: dividend.time, factor: 1 - dividend.fraction, amount: 0 };
