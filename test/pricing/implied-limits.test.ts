import { expect, it } from 'vitest';
import { impliedVolatility, price } from '../../src/index';
import { errorOf } from '../request/helpers';
import { exactly, expectWithin, requestOf } from '../support';

it('sees a peak of the price that lies between its samples', () => {
  const digital = requestOf({ contract: { type: 'digital', right: 'call', strike: 130 }, model: { volatility: 0.63 } });
  expect(() => impliedVolatility(digital, exactly(digital))).toThrow(/does not determine a volatility/);
  expect(() => impliedVolatility(digital, 0.3)).toThrow(/above 0\.2447/);
});

it('refuses a quote that is nearer to its lower bound than any price can be known', () => {
  const request = requestOf({
    contract: { strike: 130, exercise: 'american' },
    market: { rate: { times: [0.5, 1], values: [0.05, 0.06] } },
  });
  expect(() => impliedVolatility(request, 30 + 1e-9, { maxWork: 1e6 })).toThrow(/does not determine a volatility/);
});

it('says that it has not converged when the work runs out', () => {
  const request = requestOf({ contract: { exercise: 'american' }, market: { dividends: [{ time: 0.4, amount: 2 }] } });
  expect(impliedVolatility(request, 7, { maxWork: 1 }).converged).toBe(false);
});

it.each([
  ['a European', {}, {}],
  ['an American', { exercise: 'american' }, {}],
  ['an American near its boundary', { exercise: 'american', strike: 135 }, {}],
  ['an American with a dividend', { exercise: 'american', right: 'call' }, { dividends: [{ time: 0.7, amount: 5 }] }],
  ['an escrowed European', {}, { dividendModel: 'escrowed', dividends: [{ time: 0.7, amount: 5 }] }],
  [
    'an escrowed American',
    { exercise: 'american' },
    { dividendModel: 'escrowed', dividends: [{ time: 0.7, amount: 5 }] },
  ],
  ['an American on a future', { exercise: 'american' }, { asset: 'future' }],
  ['a knock-in', { barrier: { type: 'in', lower: 85 } }, {}],
])('needs no model, and gives vega, for %s', (_, contract, market) => {
  const { model, ...request } = requestOf({ contract, market, model: { volatility: 0.3 } });
  const known = price({ ...request, model }, { tolerance: 1e-4, greeks: ['vega'] });
  const found = impliedVolatility(request, known.price);
  expectWithin(found.volatility, 0.3, Math.min(found.errorEstimate + known.errorEstimate / known.vega, 1e-4));
  expectWithin(found.vega, known.vega, 0.01 * known.vega);
});

it.each([
  ['a European', {}],
  ['an American', { exercise: 'american' }],
  ['a digital', { type: 'digital', right: 'put', strike: 100 }],
])('goes by volatility times root time, for %s', (_, terms) => {
  // A hundredth of the time at a hundred times the variance and the rate is the same problem.
  const quote = price(requestOf({ contract: terms, market: { rate: 0.005 }, model: { volatility: 3 } }), {
    tolerance: 1e-5,
  }).price;
  const found = impliedVolatility(requestOf({ contract: { ...terms, maturity: 0.01 }, market: { rate: 0.5 } }), quote);
  expectWithin(found.volatility, 30, Math.min(found.errorEstimate + 1e-5, 1e-4));
});

it('inverts a quote far out in the tail', () => {
  const request = requestOf({ contract: { strike: 0.6, maturity: 1 / 52 }, market: { spot: 1, rate: 0 } });
  expectWithin(impliedVolatility(request, 2.687548e-16).volatility, 0.49293473, 1e-7);
  expect(impliedVolatility(request, 1e-200).errorEstimate).toBeLessThan(1e-12);
});

it('gives the broken bound as a number', () => {
  const boundOf = (contract, quote) => errorOf(() => impliedVolatility(requestOf({ contract }), quote)).toJSON().bound;
  expectWithin(boundOf({ strike: 130 }, 20), 130 * Math.exp(-0.05) - 100, 1e-12);
  expectWithin(boundOf({ strike: 130, exercise: 'american' }, 29), 30, 1e-12);
  expectWithin(boundOf({}, 99), 100 * Math.exp(-0.05), 1e-4);
});

it.each([
  ['far apart', 0.1],
  ['beside a peak', 0.1375506],
])('lists two volatilities that are %s, and takes the nearest if asked', (_, volatility) => {
  const contract = { right: 'call', strike: 110, barrier: { type: 'out', upper: 130 } };
  const at = (each) => requestOf({ contract, market: { rate: 0.02 }, model: { volatility: each } });
  const quote = exactly(at(volatility));
  const { volatilities } = errorOf(() => impliedVolatility(at(0.3), quote));
  expect(volatilities).toHaveLength(2);
  [0.01, 0.3].forEach((own, k) => {
    expectWithin(exactly(at(volatilities[k])), quote, 1e-3);
    expectWithin(impliedVolatility(at(own), quote, { root: 'nearest' }).volatility, volatilities[k], 1e-4);
  });
  const found = impliedVolatility(at(volatility + 1e-3), quote, { root: 'nearest' });
  expectWithin(found.volatility, volatility, Math.min(found.errorEstimate, 1e-4));
  expect(errorOf(() => impliedVolatility({ ...at(0.3), model: undefined }, quote, { root: 'nearest' })).path).toBe(
    'model',
  );
});

it('a search whose volatilities overflow, with the least maturity that there is, ends in a refusal', () => {
  const contract = { type: 'vanilla', right: 'call', strike: 50, maturity: 5e-324, exercise: 'american' };
  const request = { contract, market: { spot: 100, rate: 0.03, dividendYield: 0.02 } };
  expect(() => impliedVolatility(request, 51)).toThrow(expect.objectContaining({ name: 'PricingError' }));
});
