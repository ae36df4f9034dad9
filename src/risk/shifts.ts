// A request's market and model, as a scenario leaves them. The request has been read, so its times are years.
import { forwardsOf } from '../models/curves';
import { countUpTo } from '../problem/piecewise-linear';
import { invalid } from '../request/invalid';
import { BOUNDS } from '../request/limits';
import { isBasket, type ValidRequest } from '../request/read-request';
import { rollCurve, rollSurface, rollTime } from '../request/resolve/roll';
import type { Curve, Dividend, Interval, Market, Surface } from '../request/types';
import { rounded } from '../request/wording';
import type { Shifts } from './moves';

type Coefficient = Curve<number> | Surface<number>;
type AnyModel = ValidRequest['model'];

/** A surface is linear in time, so it takes this many years to step at the edge of a window. */
const EDGE = 1e-9;

const isSurface = (each: Coefficient): each is Surface<number> => typeof each === 'object' && 'spots' in each;

/** Maps the curve of one asset, or those of several. */
const mapEach = <T>(curves: T | readonly T[], map: (each: T) => T): T =>
  (Array.isArray(curves) ? curves.map(map) : map(curves as T)) as T;

/**
 * Maps every volatility of a model, the limits of a range included. Where a request takes only a number, the dynamics
 * take a curve too, except as a limit.
 */
function mapVolatilities(model: AnyModel, map: (each: Coefficient, isLimit: boolean) => Coefficient): AnyModel {
  if (!('volatility' in model)) return model;
  const volatility = mapEach<Coefficient | Record<'min' | 'max', Coefficient>>(model.volatility, (each) =>
    typeof each === 'object' && 'min' in each
      ? { min: map(each.min, true), max: map(each.max, true) }
      : map(each, false),
  );
  return { ...model, volatility } as AnyModel;
}

/** Curves roll along their forwards, dividends that have gone drop out, and the others are multiplied by `scale`. */
export function later(request: ValidRequest, years: number, scale: number): ValidRequest {
  if (years === 0 && scale === 1) return request;
  const market = { ...request.market } as Market<number>;
  const scaledList = (dividends: readonly Dividend<number>[], path: string): Dividend<number>[] =>
    dividends.flatMap((each, i) => scaled(each, `${path}[${i}]`, years, scale));
  if (isBasket(request)) {
    const dividends = request.market.dividends?.map((own, i) => scaledList(own, `market.dividends[${i}]`));
    Object.assign(market, dividends && { dividends });
  } else if (market.dividends) market.dividends = scaledList(market.dividends, 'market.dividends');
  if (years === 0) return { ...request, market } as ValidRequest;
  for (const field of ['rate', 'dividendYield', 'borrowFee'] as const) {
    const curves = market[field];
    if (curves) market[field] = mapEach(curves, (curve) => rollCurve(curve, years));
  }
  const model = mapVolatilities(request.model, (each) =>
    isSurface(each) ? rollSurface(each, years) : rollCurve(each, years, 2),
  );
  return { ...request, market, model } as ValidRequest;
}

function scaled(dividend: Dividend<number>, path: string, years: number, scale: number): Dividend<number>[] {
  const time = rollTime(dividend.time, years);
  if (time <= 0) return [];
  if ('amount' in dividend) return [{ time, amount: scale * dividend.amount }];
  return [{ time, fraction: within(scale * dividend.fraction, 1, `${path}.fraction`) }];
}

function within(value: number, most: number, path: string): number {
  if (Math.abs(value) <= most * (1 + 1e-12)) return value;
  throw invalid(path, `is ${rounded(value)} in this scenario; the most allowed is ${most} in size.`);
}

/** `window` counts from the request's own now, so it may begin in the past. */
export function shifted(request: ValidRequest, shifts: Shifts, window: Interval | undefined): ValidRequest {
  let { market, model } = request;
  const { volatility, rate, yield: paid } = shifts;
  const add = (curve: Curve<number>, size: number, path: string): Curve<number> =>
    shiftedCurve(
      curve,
      (value) => value + size,
      window,
      (value) => within(value, BOUNDS.rate, path),
      false,
    );
  if (rate !== undefined) {
    market = { ...market, rate: add(market.rate, rate, 'market.rate') };
    if (model.type === 'borrow-lend')
      model = { ...model, borrowRate: add(model.borrowRate, rate, 'model.borrowRate') as number };
  }
  if (paid !== undefined) {
    const dividendYield = mapEach(market.dividendYield ?? 0, (curve) => add(curve, paid, 'market.dividendYield'));
    market = { ...market, dividendYield };
  }
  if (volatility !== undefined) model = shiftedModel(model, volatility, window, request.contract.type === 'asian');
  return { ...request, market, model } as ValidRequest;
}

const checkVolatility = (value: number): number => within(value, BOUNDS.volatility, 'model.volatility');

function shiftedModel(model: AnyModel, size: number, window: Interval | undefined, isAsian: boolean): AnyModel {
  const raise = (value: number, by = size): number => Math.max(value + by, 0);
  if ('v0' in model) {
    // Vega moves today's variance, and no later one.
    const isFelt = !window || (window.min <= 0 && window.max > 0);
    return isFelt
      ? { ...model, v0: within(raise(Math.sqrt(model.v0)) ** 2, BOUNDS.volatility ** 2, 'model.v0') }
      : model;
  }
  // Limits can change with time only as surfaces, which an Asian does not take. It is priced at one limit anyway.
  if (window && model.type === 'leland') {
    const limits = [-1, 1].map((sign) => Math.sqrt(Math.max(1 + sign * model.lelandNumber, 0)));
    const [low, high] = limits.map((limit) => limit * model.volatility);
    if (isAsian) return shiftedModel({ type: 'black-scholes', volatility: high }, limits[1] * size, window, true);
    const [min, max] = [low, high].map((limit, k) =>
      shiftedSurface(limit, (value) => raise(value, limits[k] * size), window),
    );
    return { type: 'uncertain-volatility', bound: 'upper', volatility: { min, max } };
  }
  if (window && isAsian && model.type === 'uncertain-volatility' && 'min' in model.volatility) {
    const volatility = model.volatility[model.bound === 'upper' ? 'max' : 'min'] as number;
    return shiftedModel({ type: 'black-scholes', volatility }, size, window, true);
  }
  return mapVolatilities(model, (each, isLimit) =>
    isSurface(each) || (isLimit && window)
      ? shiftedSurface(each as number | Surface<number>, raise, window)
      : shiftedCurve(each, raise, window, checkVolatility, true),
  );
}

/** Moves the averages up to each pillar, or with a window the forward values in it. */
function shiftedCurve(
  curve: Curve<number>,
  move: (value: number) => number,
  window: Interval | undefined,
  check: (average: number) => number,
  isVolatility: boolean,
): Curve<number> {
  if (!window) {
    if (typeof curve === 'number') return check(move(curve));
    return { times: curve.times, values: curve.values.map((value) => check(move(value))) };
  }
  const forwards = forwardsOf(curve, 0, isVolatility);
  const edges = [window.min, window.max].filter((time) => time > 0 && time < Infinity);
  const times = [...new Set([...forwards.changes, ...edges])].sort((a, b) => a - b);
  // The last forward value continues, so any further pillar states it.
  times.push(1.001 * (times.at(-1) ?? 1));
  let total = 0;
  const values = times.map((time, k) => {
    const from = times[k - 1] ?? 0;
    let forward = forwards.at(from);
    if (from >= window.min && from < window.max) forward = isVolatility ? move(Math.sqrt(forward)) ** 2 : move(forward);
    total += forward * (time - from);
    return check(isVolatility ? Math.sqrt(total / time) : total / time);
  });
  return { times, values };
}

function shiftedSurface(
  given: number | Surface<number>,
  move: (value: number) => number,
  window: Interval | undefined,
): Surface<number> {
  const surface = typeof given === 'number' ? { spots: [0], times: [0], values: [[given]] } : given;
  const moveRow = (row: readonly number[]): number[] => row.map((value) => checkVolatility(move(value)));
  if (!window) return { ...surface, values: surface.values.map(moveRow) };
  const edges = [window.min, window.max].filter((time) => time > 0 && time < Infinity);
  const own = surface.times.filter((time) => time > 0);
  const times = [...new Set([0, ...own, ...edges.flatMap((time) => [time - Math.min(EDGE, time / 2), time])])];
  const values = times
    .sort((a, b) => a - b)
    .map((time) => (time >= window.min && time < window.max ? moveRow(rowAt(surface, time)) : rowAt(surface, time)));
  return { spots: surface.spots, times, values };
}

function rowAt({ times, values }: Surface<number>, time: number): readonly number[] {
  const next = countUpTo(times, time);
  if (next === 0 || next === times.length || times[next - 1] === time) return values[Math.max(next - 1, 0)];
  const share = (time - times[next - 1]) / (times[next] - times[next - 1]);
  return values[next - 1].map((value, j) => value + share * (values[next][j] - value));
}
