import type { Drop, Dynamics } from '../problem/problem';
import { paysDividend } from '../problem/timeline';
import type { Volatility } from '../problem/volatility';
import type { Dividend, Market, Model } from '../request/types';
import { blackScholes } from './black-scholes';
import { forwardsOf } from './curves';
import { localVolatility } from './local-volatility';

/** Parallel shifts of the market, for sensitivities. */
export interface Shift {
  volatility: number;
  rate: number;
}

const NO_SHIFT: Shift = { volatility: 0, rate: 0 };
const NO_DIVIDENDS: readonly Drop[] = [];

export function dynamicsOf(market: Market<number>, model: Model<number>, shift = NO_SHIFT): Dynamics {
  return {
    rate: forwardsOf(market.rate, (rate) => rate + shift.rate),
    yield: forwardsOf(market.dividendYield ?? 0, (dividendYield) => dividendYield),
    volatility: volatilityOf(model, shift.volatility),
    dividends: market.dividends?.map(dropOf).filter((drop) => drop.time > 0 && paysDividend(drop)) ?? NO_DIVIDENDS,
  };
}

function volatilityOf(model: Model<number>, shift: number): Volatility {
  switch (model.type) {
    case 'black-scholes':
      return blackScholes(model, shift);
    case 'local-volatility':
      return localVolatility(model, shift);
  }
}

const dropOf = (dividend: Dividend<number>): Drop =>
  'amount' in dividend
    ? { time: dividend.time, factor: 1, amount: dividend.amount }
    : { time: dividend.time, factor: 1 - dividend.fraction, amount: 0 };
