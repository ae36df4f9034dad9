import { expect, it } from 'vitest';
import { impliedMarket } from '../../src/calibration/index';
import { price } from '../../src/index';
import { around, dividends, expectRefusal, heston, listed, pricesOf, rowOf } from './support';

const known = { spot: 100, rate: 0.05, dividends };
const TIMES = [0.05, 0.3, 0.5, 1];

it.each([
  ['european', 0.3, [0.02, -0.01, 0.03, 0.01]],
  ['american', 0.3, [0.02, -0.01, 0.03, 0.01]],
  ['american', 1.2, [1, 0.8, 0.6, 0.5]],
])('finds the fees behind %ss at a volatility of %d', (exercise, volatility, values) => {
  const options = listed(TIMES, exercise);
  const truth = { ...known, borrowFee: { times: TIMES, values } };
  const { market, forwards } = impliedMarket(options, { price: pricesOf(options, truth, volatility, 1e-5) }, known);
  expect(market).toMatchObject(known);
  TIMES.forEach((time, k) => {
    expect(Math.abs(market.borrowFee.values[k] - values[k]) * time).toBeLessThan(1e-5);
    const share = { type: 'vanilla', right: 'call', strike: 1e-9, maturity: time };
    const value = price({ contract: share, market: truth, model: { type: 'black-scholes', volatility: 0 } }).price;
    expect(forwards[k].time).toBe(time);
    expect(forwards[k].forward).toBeCloseTo(value * Math.exp(0.05 * time), 2);
  });
});

it('sees through a smile, a stale pair and an earlier fee, and keeps dates as they were written', () => {
  const dates = ['2027-07-16', '2027-04-16'];
  const dated = { spot: 100, rate: 0.03, valuationDate: '2027-01-14' };
  const options = listed(dates, 'european', 2.5);
  const quotes = around(pricesOf(options, { ...dated, borrowFee: 0.02 }, heston));
  for (const side of [quotes.bid, quotes.ask]) side[rowOf(options, 100, dates[0], 'put')] += 0.5;
  const { borrowFee } = impliedMarket(options, quotes, { ...dated, borrowFee: 0.5 }).market;
  expect(borrowFee.times.slice(0, 2)).toEqual([dates[1], dates[0]]);
  for (const fee of borrowFee.values) expect(fee).toBeCloseTo(0.02, 5);
});

it('carries the mean fee on beyond two close maturities', () => {
  const options = listed([0.99, 1]);
  const truth = { spot: 100, rate: 0, borrowFee: { times: [0.99, 1], values: [0.01, 0.012] } };
  const { market } = impliedMarket(options, { price: pricesOf(options, truth, 0.2) }, { spot: 100, rate: 0 });
  const contract = { type: 'vanilla', right: 'call', strike: 1e-9, maturity: 5 };
  expect(price({ contract, market, model: heston }).price).toBeCloseTo(100 * Math.exp(-0.06), 3);
});

it('refuses quotes that show no forward, and a future', () => {
  const options = listed([1], 'american');
  const prices = pricesOf(options, known, 0.2, 1e-3);
  const calls = prices.map((each, row) => (options.right[row] === 'call' ? each : NaN));
  expectRefusal(() => impliedMarket(options, { price: calls }, known), 'no-solution', 'quotes', '11 missing');
  const exercised = pricesOf(options, { ...known, borrowFee: 5 }, 0.1, 1e-3);
  expectRefusal(() => impliedMarket(options, { price: exercised }, known), 'no-solution', 'quotes');
  const future = { spot: 100, rate: 0.05, asset: 'future' };
  expectRefusal(() => impliedMarket(options, { price: prices }, future), 'unsupported', 'market.asset');
});

it.each(['european', 'american'])('says so if no fee reaches the forward of %s quotes', (exercise) => {
  const options = listed([1 / 365, 0.25], exercise, 1);
  const quotes = { price: pricesOf(options, { spot: 100, rate: 0.04 }, 0.2, 1e-5) };
  const { forwards, converged } = impliedMarket(options, quotes, { spot: 99, rate: 0.04 });
  expect(converged).toBe(false);
  expect(forwards[0].forward).toBeCloseTo(100 * Math.exp(0.04 / 365), 2);
  expect(impliedMarket(options, quotes, { spot: 100, rate: 0.04 }).converged).toBe(true);
});
