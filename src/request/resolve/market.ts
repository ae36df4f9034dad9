import type { Market } from '../types';
import type { Calendar } from './calendar';
import { resolveRateCurve } from './curves';
import type { Draft } from './draft';

export function resolveMarket(market: Draft<Market>, calendar: Calendar, horizon: number): void {
  const { rate, dividendYield, dividends } = market;
  resolveRateCurve(rate, 'market.rate', calendar, horizon);
  if (dividendYield !== undefined) resolveRateCurve(dividendYield, 'market.dividendYield', calendar, horizon);
  if (dividends === undefined) return;
  for (let i = 0; i < dividends.length; i++) {
    const { time } = dividends[i];
    if (typeof time === 'string') dividends[i].time = calendar.years(time, `market.dividends[${i}].time`);
  }
}
