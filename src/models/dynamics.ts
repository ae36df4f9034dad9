import type { Jumps } from '../problem/jumps';
import type { Drop, Dynamics } from '../problem/problem';
import { paysDividend } from '../problem/timeline';
import type { Volatility } from '../problem/volatility';
import type { Dividend, Market, Model } from '../request/types';
import { blackScholes } from './black-scholes';
import { forwardsOf } from './curves';
import { heston } from './heston';
import { jumpsOf } from './jump-diffusion';
import { localVolatility } from './local-volatility';
import { borrowLend, uncertainVolatility } from './nonlinear';

/** Parallel shifts of the market, for sensitivities. */
export interface Shift {
  volatility: number;
  rate: number;
}

const NO_SHIFT: Shift = { volatility: 0, rate: 0 };
const NO_DIVIDENDS: readonly Drop[] = [];

export function dynamicsOf(market: Market<number>, model: Model<number>, shift = NO_SHIFT): Dynamics {
  const jumps = 'jumps' in model ? jumpsOf(model.jumps) : undefined;
  const rate = forwardsOf(market.rate, (value) => value + shift.rate);
  const dividendYield = forwardsOf(market.dividendYield ?? 0, (value) => value);
  const dividends = market.dividends?.map(dropOf).filter((drop) => drop.time > 0 && paysDividend(drop)) ?? NO_DIVIDENDS;
  if (model.type === 'uncertain-volatility' || model.type === 'leland')
    return uncertainVolatility({ rate, yield: dividendYield, jumps, dividends }, model, shift.volatility);
  const dynamics = {
    rate,
    yield: dividendYield,
    volatility: volatilityOf(model, jumps, shift.volatility),
    jumps,
    dividends,
  };
  return model.type === 'borrow-lend' ? borrowLend(dynamics, model, shift.rate) : dynamics;
}

type OneVolatilityModel = Exclude<Model<number>, { type: 'uncertain-volatility' | 'leland' }>;

function volatilityOf(model: OneVolatilityModel, jumps: Jumps | undefined, shift: number): Volatility {
  switch (model.type) {
    case 'black-scholes':
    case 'merton':
    case 'kou':
    case 'borrow-lend':
      return blackScholes(model, shift);
    case 'local-volatility':
      return localVolatility(model, shift);
    case 'heston':
    case 'bates':
    case 'svcj':
      return heston(model, jumps, shift);
  }
}

const dropOf = (dividend: Dividend<number>): Drop =>
  'amount' in dividend
    ? { time: dividend.time, factor: 1, amount: dividend.amount }
    : { time: dividend.time, factor: 1 - dividend.fraction, amount: 0 };
