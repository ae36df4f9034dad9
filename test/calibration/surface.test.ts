import { describe, expect, it } from 'vitest';
import { fitSurface } from '../../src/calibration/index';
import { impliedVolatility, price } from '../../src/index';
import { expectWithin } from '../support';
import { around, dividends, expectRefusal, heston, listed, pricesOf, rowOf } from './support';

const plain = { spot: 100, rate: 0.04, dividendYield: 0.01 };
const paying = { spot: 100, rate: { times: [0.5, 2], values: [0.05, 0.04] }, borrowFee: 0.01, dividends };
const TIMES = [0.1, 0.25, 0.5, 1];
const vanilla = (right, strike, maturity, exercise = 'european') => ({
  type: 'vanilla',
  right,
  strike,
  maturity,
  exercise,
});

it('gives back a flat volatility from Americans with cash dividends', () => {
  const options = listed(TIMES, 'american');
  const { model, rms, converged } = fitSurface(options, { price: pricesOf(options, paying, 0.3, 1e-4) }, paying);
  expect(converged).toBe(true);
  expect(rms).toBeLessThan(1e-4);
  const { spots, values } = model.volatility;
  for (const row of values) row.forEach((each, j) => Math.abs(spots[j] - 100) < 15 && expectWithin(each, 0.3, 2e-3));
});

it("gives back Dupire's volatility, and with it a barrier's price", () => {
  const spots = Array.from({ length: 200 }, (_, k) => 20 + k);
  const truth = {
    type: 'local-volatility',
    volatility: { spots, times: [1], values: [spots.map((spot) => 25 / spot)] },
  };
  const options = listed(TIMES);
  const { model } = fitSurface(options, { price: pricesOf(options, plain, truth, 1e-4) }, plain);
  const contract = { ...vanilla('put', 100, 0.8), barrier: { type: 'out', lower: 82 } };
  const [fitted, exact] = [JSON.parse(JSON.stringify(model)), truth].map(
    (each) => price({ contract, market: plain, model: each }).price,
  );
  expectWithin(fitted, exact, 0.01 * exact);
});

describe.each([
  ['european', plain],
  ['american', paying],
])("a surface through Heston's %ss", (exercise, market) => {
  const options = listed(TIMES, exercise);
  const prices = pricesOf(options, market, heston, exercise === 'european' ? 1e-7 : 5e-3);
  const quotes = around(prices);
  const fit = fitSurface(options, quotes, market);
  const valueAt = (strike, maturity) => {
    const model = { type: 'black-scholes', volatility: fit.impliedVolatility(strike, maturity) };
    return price({ contract: vanilla('call', strike, maturity), market, model }, { tolerance: 1e-6 }).price;
  };

  it('prices the quotes within their spreads', () => {
    expect(fit.converged).toBe(true);
    const used = [...prices.keys()].filter((row) => !Number.isNaN(fit.residuals[row]));
    expect(used.length).toBeGreaterThan(50);
    for (const row of used.filter((_, k) => k % 3 === 0)) {
      const contract = vanilla(options.right[row], options.strike[row], options.maturity[row], exercise);
      // Exercise is worth a little more under stochastic volatility than under any local one, or a little less.
      expectWithin(
        price({ contract, market, model: fit.model }).price,
        prices[row],
        exercise === 'european' ? 0.01 : 0.05,
      );
    }
  });

  it('has the implied volatilities of its model, between and beyond the quotes', () => {
    for (const [strike, maturity] of [
      [88, 0.07],
      [103, 0.35],
      [70, 0.8],
      [120, 0.7],
      [100, 3],
    ]) {
      const request = { contract: vanilla(strike < 100 ? 'put' : 'call', strike, maturity), market };
      const value = price({ ...request, model: fit.model }, { tolerance: 1e-4 }).price;
      expectWithin(fit.impliedVolatility(strike, maturity), impliedVolatility(request, value).volatility, 2e-4);
    }
  });

  it('has no butterfly arbitrage', () => {
    for (const maturity of [0.02, 0.26, 1.5]) {
      const calls = Array.from({ length: 31 }, (_, k) => valueAt(55 + 3 * k, maturity));
      for (let k = 1; k < 30; k++) expect(calls[k - 1] - 2 * calls[k] + calls[k + 1]).toBeGreaterThan(-1e-5);
    }
  });
});

it('has no calendar arbitrage, though the quotes have', () => {
  const market = { spot: 100, rate: 0 };
  const options = listed([0.5, 0.55, 1]);
  const volatility = options.strike.map(
    (strike, row) => 0.2 + (options.maturity[row] === 0.55 ? -2e-3 : 2e-3) * Math.max(100 - strike, 0),
  );
  const fit = fitSurface(options, { volatility }, market);
  for (const strike of [70, 80, 90, 100, 120]) {
    const totals = [0.1, 0.5, 0.51, 0.55, 0.6, 1, 4].map((time) => time * fit.impliedVolatility(strike, time) ** 2);
    expect(totals).toEqual([...totals].sort((a, b) => a - b));
  }
});

it('is not bent by a stale quote', () => {
  const options = listed(TIMES, 'european', 2.5);
  const prices = pricesOf(options, plain, heston);
  const clean = fitSurface(options, around(prices), plain);
  const row = rowOf(options, 110, 0.5, 'call');
  prices[row] *= 1.6;
  const fit = fitSurface(options, around(prices), plain);
  expect(fit.residuals[row]).toBeNaN();
  expectWithin(fit.impliedVolatility(110, 0.5), clean.impliedVolatility(110, 0.5), 1e-4);
});

it('takes dates, a future and a single maturity, and reports progress', () => {
  const market = { spot: 100, rate: 0.03, asset: 'future', valuationDate: '2027-01-14' };
  const options = listed(['2027-07-16']);
  const reports = [];
  const volatility = options.strike.map((strike) => 0.3 - 0.2 * Math.log(strike / 100));
  const fit = fitSurface(options, { volatility }, market, {
    onProgress: (each) => reports.push(each.done / each.total),
  });
  expectWithin(fit.impliedVolatility(92, '2027-07-16'), 0.3 - 0.2 * Math.log(0.92), 2e-4);
  expect([reports[0], reports.at(-1)]).toEqual([0, 1]);
  for (const strike of [0, 1e9]) expect(fit.impliedVolatility(strike, 0)).toBeGreaterThan(0.1);
  expectRefusal(() => fit.impliedVolatility(100, '2026-01-01'), 'invalid-input', 'maturity');
  expectRefusal(() => fit.impliedVolatility('100', 1), 'invalid-input', 'strike');
});

it('refuses too few quotes, and too many maturities', () => {
  const two = { strike: [90, 110], maturity: [1, 1], right: ['put', 'call'] };
  expectRefusal(() => fitSurface(two, { volatility: [0.2, 0.2] }, plain), 'no-solution', 'quotes', 'needs 3');
  const many = listed(
    Array.from({ length: 501 }, (_, k) => 0.5 + k / 100),
    'european',
    25,
  );
  const volatility = many.strike.map(() => 0.2);
  expectRefusal(() => fitSurface(many, { volatility }, plain), 'limit-exceeded', 'options.maturity');
});

describe('awkward maturities', () => {
  const fitFlat = (options, market, volatility) =>
    fitSurface(options, { volatility: options.maturity.map(volatility) }, market);

  it('takes times that differ by rounding as one', () => {
    const fit = fitFlat(listed([0.1, 0.3, 0.1 + 0.2]), plain, () => 0.3);
    expect(fit.converged).toBe(true);
    expectWithin(fit.impliedVolatility(100, 0.3), 0.3, 2e-4);
  });

  it.each([1, 10])('fits an announcement on day %d, and reads it back', (day) => {
    const volatilityAt = (time) => Math.sqrt(0.09 + (time > (day - 0.5) / 365 ? 0.02 / time : 0));
    const times = [1, 9, 10, 16, 44].map((days) => days / 365);
    const fit = fitFlat(listed(times, 'european', 2.5), plain, volatilityAt);
    for (const time of times) expectWithin(fit.impliedVolatility(100, time), volatilityAt(time), 3e-4);
  });

  it('reads far beyond a short last maturity', () => {
    const fit = fitFlat(listed([0.02], 'european', 2.5), plain, () => 0.2);
    for (const [strike, time] of [
      [100, 1],
      [130, 1],
      [70, 5],
    ]) {
      const request = {
        contract: vanilla(strike < 100 ? 'put' : 'call', strike, time),
        market: plain,
        model: fit.model,
      };
      expectWithin(
        fit.impliedVolatility(strike, time),
        impliedVolatility({ ...request, model: undefined }, price(request).price).volatility,
        2e-4,
      );
    }
  });

  it('reads a huge volatility at any time', () => {
    const fit = fitFlat(listed([0.5]), plain, () => 3);
    for (const strike of [1e-9, 100, 1e9]) expectWithin(fit.impliedVolatility(strike, 50), 3, 0.02);
  });

  it('reads puts where dividends may use up the spot', () => {
    const market = {
      spot: 100,
      rate: 0.04,
      dividends: [0, 1, 2, 3, 4, 5, 6, 7].map((k) => ({ time: k + 0.5, amount: 4 })),
    };
    const fit = fitFlat(listed([3, 8]), market, () => 0.4);
    for (const strike of [30, 80, 150]) expectWithin(fit.impliedVolatility(strike, 8), 0.4, 5e-4);
  });

  it('reads the far wings with cash dividends', () => {
    const fit = fitFlat(listed([0.5]), paying, () => 0.2);
    for (const strike of [1, 1e6]) expectWithin(fit.impliedVolatility(strike, 1), 0.2, 5e-3);
  });

  it('converges across a special dividend', () => {
    const market = { spot: 150, rate: 0.04, dividends: [{ time: 0.2, amount: 50 }] };
    const fit = fitFlat(listed([0.25, 1]), market, () => 0.25);
    expect(fit.converged).toBe(true);
    expectWithin(fit.impliedVolatility(100, 1), 0.25, 3e-4);
  });
});
