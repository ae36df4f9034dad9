import { PricingError } from '../../errors/pricing-error';
import { invalid } from '../invalid';
import { BOUNDS } from '../limits';
import { keeper } from '../shared';
import type { BasketMarket, BasketRequest, Curve, Dividend, Market, SpotRequest } from '../types';
import type { Calendar } from './calendar';
import { checkRateUntil, resolveRateCurve } from './curves';
import type { Draft } from './draft';
import { requireOneEach } from './pillars';

type Yields = Curve<number> | readonly Curve<number>[] | undefined;
type Dividends = Draft<Dividend>[];

const resolved = keeper();

/** Makes a `Market<number>` of a draft. `horizon` is the last time at which its curves will be read. */
export function resolveMarket(market: Draft<Market> | Draft<BasketMarket>, calendar: Calendar, horizon: number): void {
  market.rate = resolveRateCurve(market.rate, 'market.rate', calendar);
  resolveYields(market, 'dividendYield', calendar);
  resolveYields(market, 'borrowFee', calendar);
  checkMarketUntil(market as Market<number> | BasketMarket<number>, horizon);
  const { dividends, spot } = market;
  if (!dividends?.length) return;
  const resolveList = (own: Dividends, path: string): Dividends => {
    if (market.asset === 'future' && own.length > 0) throw notOnFuture(path);
    return resolved(own, calendar.key, () =>
      own.map((each, i) =>
        typeof each.time === 'string'
          ? { ...each, time: calendar.yearsToExDate(each.time, `${path}[${i}].time`) }
          : each,
      ),
    );
  };
  const path = 'market.dividends';
  if (Array.isArray(spot)) {
    requireOneEach(dividends, path, spot.length, 'assets');
    market.dividends = (dividends as Dividends[]).map((own, i) => resolveList(own, `${path}[${i}]`));
  } else market.dividends = resolveList(dividends as Dividends, path);
}

/** The part of `resolveMarket` that depends on the contract. */
export function checkMarketUntil(market: Market<number> | BasketMarket<number>, horizon: number): void {
  checkRateUntil(market.rate, 'market.rate', horizon);
  checkYields(market.dividendYield, 'market.dividendYield', horizon, BOUNDS.rate);
  checkYields(market.borrowFee, 'market.borrowFee', horizon, BOUNDS.borrowFee);
}

function resolveYields(
  market: Draft<Market> | Draft<BasketMarket>,
  field: 'dividendYield' | 'borrowFee',
  calendar: Calendar,
): void {
  const curves = market[field];
  if (curves === undefined) return;
  const path = `market.${field}`;
  if (market.asset === 'future' && [curves].flat().some((curve) => curve !== 0)) throw notOnFuture(path);
  if (Array.isArray(curves)) {
    requireOneEach(curves, path, (market.spot as number[]).length, 'assets');
    curves.forEach((curve, i) => (curves[i] = resolveRateCurve(curve, `${path}[${i}]`, calendar)));
  } else market[field] = resolveRateCurve(curves, path, calendar);
}

function checkYields(curves: Yields, path: string, horizon: number, most: number): void {
  if (typeof curves !== 'object') return;
  if ('times' in curves) checkRateUntil(curves, path, horizon, most);
  else curves.forEach((curve, i) => checkRateUntil(curve, `${path}[${i}]`, horizon, most));
}

const notOnFuture = (path: string): Error =>
  invalid(path, 'cannot be given for a future, whose price has the carry in it. Leave it out, or price on the share.');

/** Refuses the contracts and models that a future or escrowed dividends do not go with. */
export function checkConventions({ contract, market, model }: Draft<SpotRequest> | Draft<BasketRequest>): void {
  if (market.asset === 'future' && (contract.type === 'convertible' || model.type === 'borrow-lend')) {
    const message = 'market.asset is "future", but a convertible and the borrow-lend model need a share.';
    throw new PricingError('unsupported', message, 'market.asset');
  }
  if (market.dividendModel !== 'escrowed') return;
  if (contract.type === 'vanilla' && !contract.barrier && model.type === 'black-scholes' && !Array.isArray(market.spot))
    return;
  const message =
    'market.dividendModel "escrowed" is for calls and puts on one asset under black-scholes, with no barrier.';
  throw new PricingError('unsupported', message, 'market.dividendModel');
}
