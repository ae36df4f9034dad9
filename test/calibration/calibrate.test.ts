import { describe, expect, it } from 'vitest';
import { calibrate } from '../../src/calibration/index';
import { impliedVolatility, price } from '../../src/index';
import {
  around,
  dividends,
  expectParameters,
  expectRefusal,
  farStart,
  heston,
  listed,
  pricesOf,
  rowOf,
} from './support';

const market = { spot: 100, rate: 0.04, dividendYield: 0.01 };
const options = listed([0.1, 0.3, 1, 2]);
const prices = pricesOf(options, market, heston);
const jumps = { intensity: 0.6, mean: -0.12, stdDev: 0.15 };
const startJumps = { intensity: 1, mean: -0.05, stdDev: 0.1 };

const requestOf = (listing, row, own, model) => {
  const [strike, maturity, right] = [listing.strike[row], listing.maturity[row], listing.right[row]];
  return { contract: { type: 'vanilla', strike, maturity, right, exercise: listing.exercise }, market: own, model };
};

describe('the parameters that made the quotes', () => {
  it.each([
    [heston, farStart],
    [{ ...heston, v0: 0.9, theta: 0.6, volOfVol: 2.5, correlation: 0.3 }, farStart],
    [
      { ...heston, type: 'bates', jumps },
      { ...farStart, type: 'bates', jumps: startJumps },
    ],
    [
      { type: 'merton', volatility: 0.15, jumps },
      { type: 'merton', volatility: 0.3, jumps: startJumps },
    ],
    [
      { type: 'kou', volatility: 0.15, jumps: { intensity: 2, upProbability: 0.3, upRate: 15, downRate: 7 } },
      { type: 'kou', volatility: 0.3, jumps: { intensity: 1, upProbability: 0.5, upRate: 10, downRate: 10 } },
    ],
    [
      { ...heston, type: 'svcj', jumps: { ...jumps, varianceMean: 0.06, slope: -0.6 } },
      { ...farStart, type: 'svcj', jumps: { ...startJumps, varianceMean: 0.03, slope: -0.3 } },
    ],
  ])('come back from Europeans under $type', (truth, start) => {
    // By `price`, whose transform shares no code with the fit's.
    const quotes = options.strike.map(
      (_, row) => price(requestOf(options, row, market, truth), { tolerance: 1e-9 }).price,
    );
    const fit = calibrate(start, options, { price: quotes }, market);
    expect(fit.converged).toBe(true);
    expect(fit.rms).toBeLessThan(1e-5);
    expectParameters(fit.model, truth, 0.01);
  });

  it.each([
    ['a yield', { ...market, rate: 0.07 }, heston, farStart],
    [
      'cash dividends',
      { spot: 100, rate: 0.05, dividends },
      { type: 'merton', volatility: 0.15, jumps },
      { type: 'merton', volatility: 0.3, jumps: startJumps },
    ],
  ])('come back from Americans with %s, and not if they are taken for Europeans', (_, own, truth, start) => {
    const americans = listed([0.25, 0.5, 1], 'american');
    const quotes = { price: pricesOf(americans, own, truth, 1e-3) };
    const fit = calibrate(start, americans, quotes, own);
    expect(fit.converged).toBe(true);
    expectParameters(fit.model, truth, 0.03);
    expect(calibrate(start, { ...americans, exercise: 'european' }, quotes, own).rms).toBeGreaterThan(5 * fit.rms);
  });
});

describe('a model that cannot fit', () => {
  const start = { type: 'merton', volatility: 0.2, jumps: startJumps };
  const sumOf = (residuals, weights?) =>
    residuals.reduce((sum, each, k) => sum + ((weights?.[k] ?? 1) * each * each || 0), 0);

  it.each(['european', 'american'])('has the residuals of price and impliedVolatility, for %ss', (exercise) => {
    const listing = listed([0.3, 1], exercise);
    const quotes = pricesOf(listing, market, heston, 1e-3);
    const { model, residuals, rms } = calibrate(start, listing, { price: quotes }, market);
    for (const row of [rowOf(listing, 80, 0.3, 'put'), rowOf(listing, 105, 1, 'put'), rowOf(listing, 110, 1, 'call')]) {
      const request = requestOf(listing, row, market, undefined);
      const [own, quoted] = [price({ ...request, model }).price, quotes[row]].map(
        (each) => impliedVolatility(request, each).volatility,
      );
      expect(Math.abs(residuals[row] - (own - quoted))).toBeLessThan(1e-4);
    }
    expect(rms).toBeCloseTo(Math.sqrt(sumOf(residuals) / residuals.filter(Number.isFinite).length), 12);
  });

  it('has the least sum under its own weights', () => {
    const weights = options.maturity.map((time) => (time < 0.5 ? 100 : 1));
    const [even, weighted] = [undefined, weights].map(
      (each) => calibrate(start, options, { price: prices }, market, { weights: each }).residuals,
    );
    expect(sumOf(even)).toBeLessThan(sumOf(weighted));
    expect(sumOf(weighted, weights)).toBeLessThan(sumOf(even, weights));
  });

  it('follows the tighter spreads', () => {
    const half = prices.map((value, row) => (options.maturity[row] < 2 ? 0.1 * Math.min(value, 2) : 1e-3));
    const quotes = {
      bid: prices.map((each, row) => each - half[row]),
      ask: prices.map((each, row) => each + half[row]),
    };
    const late = options.maturity.map((time) => +(time === 2));
    const [bySpread, even] = [quotes, { price: prices }].map(
      (each) => calibrate(start, options, each, market).residuals,
    );
    expect(sumOf(bySpread, late)).toBeLessThan(sumOf(even, late));
  });
});

describe('settings', () => {
  const fitWith = (settings, start = farStart) => calibrate(start, options, { price: prices }, market, settings);

  it('hold fixed parameters exactly, and others within their bounds', () => {
    const { model, converged } = fitWith({
      fixed: ['kappa'],
      bounds: { volOfVol: { max: 0.3 }, correlation: { min: -0.6 } },
    });
    expect(converged).toBe(true);
    expect(model.kappa).toBe(1);
    expect(model.volOfVol).toBeCloseTo(0.3, 12);
    expect(model.correlation).toBeGreaterThanOrEqual(-0.6);
  });

  it('may fix every parameter, to measure a model', () => {
    const fit = fitWith({ fixed: ['v0', 'kappa', 'theta', 'volOfVol', 'correlation'] }, heston);
    expect(fit).toMatchObject({ model: heston, converged: true });
    expect(fit.rms).toBeLessThan(1e-4);
  });

  it('stop a fit early, which says so', () => {
    const reports = [];
    expect(fitWith({ maxIterations: 2, onProgress: (each) => reports.push(each) }).converged).toBe(false);
    expect(reports.map(({ done }) => done)).toEqual([0, 1, 2]);
    expect(reports.at(-1).total).toBe(2);
  });

  it.each([
    [{ fixed: ['kapa'] }, 'settings.fixed[0]', 'kappa'],
    [{ fixed: ['jumps.mean'] }, 'settings.fixed[0]', 'volOfVol'],
    [{ bounds: { sigma: {} } }, 'settings.bounds', 'sigma'],
    [{ bounds: { kappa: { min: 3, max: 2 } } }, 'settings.bounds.kappa.max', 'at least'],
    [{ bounds: { correlation: { min: -2 } } }, 'settings.bounds.correlation.min', 'may have'],
    [{ weights: [1] }, 'settings.weights', 'rows'],
    [{ weights: prices.map(() => -1) }, 'settings.weights[0]', 'zero or more'],
    [{ tolerance: 1 }, 'settings.tolerance', 'not a known field'],
  ])('refuse %j', (settings, path, words) => expectRefusal(() => fitWith(settings), 'invalid-input', path, words));
});

describe('quotes', () => {
  it('that are bad are left out and counted, and do not move the fit', () => {
    const dense = listed([-0.1, 0.3, 1, 1.2, 2], 'european', 2.5);
    const clean = pricesOf(dense, market, heston);
    const quotes = around(clean, 0.001);
    const at = (...place) => rowOf(dense, ...place);
    const move = (row, by) => [quotes.bid, quotes.ask].forEach((side) => (side[row] += by));
    const bad = [
      at(90, 1, 'put'),
      at(95, 1, 'call'),
      at(120, 1, 'call'),
      at(105, 0.3, 'call'),
      at(75, 2, 'call'),
      at(75, 1, 'put'),
    ];
    quotes.bid[bad[0]] = NaN;
    quotes.bid[bad[1]] += 1;
    quotes.bid[bad[2]] = 0;
    move(bad[3], 1);
    move(bad[4], -15);
    move(bad[5], -0.6);
    const low = pricesOf(dense, market, 0.12);
    dense.maturity.forEach((time, row) => time === 1.2 && move(row, low[row] - clean[row]));
    const { model, residuals, leftOut } = calibrate(farStart, dense, quotes, market);
    expect(bad.map((row) => residuals[row])).toEqual(bad.map(() => NaN));
    expect(leftOut).toMatchObject({ missing: 1, expired: 42, crossed: 1 });
    expect(leftOut.arbitrage + leftOut.stale).toBe(3 + 42);
    expect(Object.values(leftOut).reduce((a, b) => a + b)).toBe(residuals.filter(Number.isNaN).length);
    expectParameters(model, heston, 1e-3);
  });

  it('that are too few are refused, with the reasons', () => {
    const quotes = { bid: prices.map((each, row) => (row < 4 ? each : 0)), ask: prices };
    expectRefusal(() => calibrate(farStart, options, quotes, market), 'no-solution', 'quotes', '84 zero');
  });

  it.each([
    [{ bid: prices }, 'quotes', 'but has bid'],
    [{ price: prices, volatility: prices }, 'quotes', 'price and volatility'],
    [{ mid: prices }, 'quotes.mid', 'not a known field'],
    [{ price: [1] }, 'quotes.price', '1 rows'],
    [{ volatility: prices.map(() => 20) }, 'quotes.volatility', '0.2 for 20%'],
    [prices, 'quotes', 'must be an object'],
  ])('in a wrong form are refused (%#)', (quotes, path, words) =>
    expectRefusal(() => calibrate(farStart, options, quotes, market), 'invalid-input', path, words),
  );
});

it('refuses a model or a market that it cannot fit', () => {
  const quotes = { price: prices };
  const flat = { type: 'black-scholes', volatility: 0.2 };
  expectRefusal(() => calibrate(flat, options, quotes, market), 'unsupported', 'start.type');
  expectRefusal(() => calibrate({ ...heston, v0: -1 }, options, quotes, market), 'invalid-input', 'start.v0');
  const escrowed = { ...market, dividends, dividendModel: 'escrowed' };
  expectRefusal(() => calibrate(heston, options, quotes, escrowed), 'unsupported', 'market.dividendModel');
});
