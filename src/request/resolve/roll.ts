// Lets time pass over a market or a model that has been read.
import type { Curve, Market, Model, Surface } from '../types';
import { INSTANT } from './calendar';

/** A time as seen from `elapsed` years on. */
export function rollTime(time: number, elapsed: number): number {
  return elapsed !== 0 && Math.abs(time - elapsed) < INSTANT ? 0 : time - elapsed;
}

/** The same forward values from `elapsed` years on. A curve of volatilities has `power` 2, as it averages their squares. */
export function rollCurve(curve: Curve<number>, elapsed: number, power = 1): Curve<number> {
  if (typeof curve === 'number') return curve;
  const { times, values } = curve;
  const totalAt = (k: number): number => (k < 0 ? 0 : times[k] * values[k] ** power);
  const average = (value: number): number => (power === 1 ? value : Math.sqrt(Math.max(value, 0)));
  let next = 0;
  while (next < times.length - 1 && rollTime(times[next], elapsed) <= 0) next++;
  const forward = (totalAt(next) - totalAt(next - 1)) / (times[next] - (next > 0 ? times[next - 1] : 0));
  if (next === times.length - 1) return average(forward);
  // From the next pillar's own forward value, so that nothing cancels when that pillar is near.
  const first = forward * (times[next] - elapsed);
  const later = times.slice(next);
  return {
    times: later.map((time) => time - elapsed),
    values: later.map((time, k) => average((first + (totalAt(next + k) - totalAt(next))) / (time - elapsed))),
  };
}

export const rollSurface = (surface: Surface<number>, elapsed: number): Surface<number> => ({
  ...surface,
  times: surface.times.map((time) => time - elapsed),
});

/** Curves roll along their forwards. Dividends that have passed get times of zero or less, and so are ignored. */
export function rollMarket(market: Market<number>, elapsed: number): Market<number> {
  const { rate, dividendYield, borrowFee, dividends } = market;
  const rolled = { ...market };
  if (elapsed === 0) return rolled;
  rolled.rate = rollCurve(rate, elapsed);
  if (dividendYield) rolled.dividendYield = rollCurve(dividendYield, elapsed);
  if (borrowFee) rolled.borrowFee = rollCurve(borrowFee, elapsed);
  if (dividends) rolled.dividends = dividends.map((each) => ({ ...each, time: rollTime(each.time, elapsed) }));
  return rolled;
}

export function rollModel(model: Model<number>, elapsed: number): Model<number> {
  if (elapsed === 0) return model;
  switch (model.type) {
    case 'black-scholes':
      return { ...model, volatility: rollCurve(model.volatility, elapsed, 2) };
    case 'local-volatility':
      return { ...model, volatility: rollSurface(model.volatility, elapsed) };
    case 'uncertain-volatility': {
      const [min, max] = [model.volatility.min, model.volatility.max].map((limit) =>
        typeof limit === 'number' ? limit : rollSurface(limit, elapsed),
      );
      return { ...model, volatility: { min, max } };
    }
    default:
      return model;
  }
}
