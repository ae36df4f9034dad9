// A date minutes or hours before a kink or a jump is made meets it before it has spread over a cell.
import { describe, expect, it } from 'vitest';
import { solveEquation } from '../../src/equation/index';
import { price, solve } from '../../src/index';
import { asianOf, expectWithin, requestOf } from '../support';

const american = { exercise: 'american' };
const outBelow = (lower, schedule = {}) => ({ barrier: { type: 'out', lower, ...schedule } });

// Each truth is by quadrature or from the benchmark's own solver, and comes with its uncertainty.
it.each([
  {
    name: 'a dividend before an American put matures',
    contract: { strike: 102.034, maturity: 0.633476, ...american },
    market: { rate: 0.00565, dividends: [{ time: 0.633424, amount: 7.562 }] },
    volatility: 0.19413,
    tolerance: 1.68e-3,
    truth: [12.059246, 8e-6],
  },
  {
    name: 'two such dividends',
    contract: { strike: 92.329, maturity: 1.037913, ...american },
    market: { rate: 0.0187, dividends: [1.037567, 1.037759].map((time) => ({ time, amount: 1.531 })) },
    volatility: 0.23382,
    tolerance: 1e-3,
    truth: [6.308571, 8e-6],
  },
  {
    name: 'a dividend before a digital matures',
    contract: { type: 'digital', right: 'put', strike: 101.077, maturity: 0.2014205 },
    market: { rate: 0.00055, dividends: [{ time: 0.2014172, amount: 4.4316 }] },
    volatility: 0.21882,
    tolerance: 1.88e-5,
    truth: [0.72366136, 1e-8],
  },
  {
    name: 'exercise that opens before maturity',
    contract: { strike: 72.411, maturity: 0.722511, exercise: { type: 'american', from: 0.722437 } },
    market: { rate: 0.01066 },
    volatility: 0.47725,
    tolerance: 3.1e-3,
    truth: [3.978457, 1e-5],
  },
  {
    name: 'a dividend before an observation',
    contract: { strike: 88.813, maturity: 0.440883, ...outBelow(96.991, { times: [0.146961, 0.293922] }) },
    market: { rate: 0.04274, dividends: [{ time: 0.293902, amount: 6.206 }] },
    volatility: 0.16573,
    tolerance: 3.3e-4,
    truth: [0.014328, 1e-5],
  },
  {
    name: 'an observation before maturity',
    contract: { strike: 90.25, maturity: 1.2699, ...outBelow(89.003, { times: [0.4233, 1.269856] }) },
    market: { rate: 0.04479 },
    volatility: 0.40974,
    tolerance: 2.28e-4,
    truth: [0.0046894, 5e-7],
  },
  {
    name: 'a dividend before a knock-out matures',
    contract: { strike: 92.101, maturity: 0.215968, ...outBelow(88.934) },
    market: { rate: 0.01059, dividends: [{ time: 0.215964, amount: 3.535 }] },
    volatility: 0.29818,
    tolerance: 7e-4,
    truth: [0.062757, 3e-4],
  },
  {
    name: 'a dividend before a window opens',
    contract: { right: 'call', strike: 50.758, maturity: 1.11158, ...outBelow(49.299, { from: 0.66695 }) },
    market: { rate: 0.01056, dividends: [{ time: 0.666933, amount: 5.1615 }] },
    volatility: 0.56568,
    tolerance: 8.5e-4,
    truth: [46.569215, 1e-5],
  },
  {
    name: 'daily observations under a strong carry',
    contract: {
      right: 'call',
      strike: 113,
      maturity: 1.1,
      barrier: { type: 'out', upper: 118, times: [1.094521, 1.09726, 1.1] },
    },
    market: { rate: 0.103 },
    volatility: 0.0426,
    tolerance: 4e-4,
    truth: [0.559621, 6e-6],
  },
  {
    name: 'two exercise dates of a digital',
    contract: {
      type: 'digital',
      right: 'put',
      strike: 96.9,
      maturity: 0.39,
      exercise: { type: 'bermudan', times: [0.1949946, 0.195] },
    },
    market: { rate: 0.018 },
    volatility: 0.16,
    tolerance: 1e-5,
    truth: [0.4603529, 1e-7],
  },
  {
    name: 'a touch that opens before a dividend',
    contract: { type: 'digital', right: 'put', strike: 104, maturity: 0.5, exercise: { type: 'american', from: 0.25 } },
    market: { rate: 0.03, dividends: [{ time: 0.25054, amount: 0.431 }] },
    volatility: 0.16,
    tolerance: 5e-5,
    truth: [0.8554909, 4e-7],
  },
])('is within its estimate with $name', ({ contract, market, volatility, tolerance, truth: [truth, uncertainty] }) => {
  const request = requestOf({ contract, market, model: { volatility } });
  for (const each of [price(request, { tolerance }), solve(request, { tolerance }).valuation])
    expectWithin(each.price, truth, each.errorEstimate + uncertainty);
});

it("is within its estimate with two exercise dates of an equation's digital", () => {
  const digital = solveEquation(
    {
      factors: [{ start: 100, lower: 0, drift: (x) => 0.032 * x, volatility: (x) => 0.21 * x }],
      maturity: 0.41,
      discount: 0.032,
      payoff: (x) => +(x <= 110),
      exercise: { times: [0.20488, 0.205] },
    },
    { tolerance: 1e-4 },
  );
  expectWithin(digital.value, 0.882548, digital.errorEstimate + 1e-6);
});

it.each([
  {
    maturity: 1,
    call: { from: 0.99996, to: 0.99996 },
    rate: 0.023,
    volatility: 0.43,
    dividends: [],
    tolerance: 1e-3,
    truth: 115.13374,
  },
  {
    maturity: 1.8,
    call: { from: 0.9, to: 1.799958, trigger: 1.02 },
    rate: 0.009,
    volatility: 0.149,
    dividends: [{ time: 1.799979, amount: 6.74 }],
    tolerance: 4e-3,
    truth: 104.15212,
  },
])(
  'is within its estimate with a call that closes at $call.to',
  ({ maturity, call, volatility, tolerance, truth, ...market }) => {
    const terms = { maturity, calls: [{ ...call, cleanPrice: 100 }], coupons: [{ time: maturity, amount: 4 }] };
    const request = requestOf({
      contract: { type: 'convertible', face: 100, conversionRatio: 0.971, ...terms },
      market,
      model: { volatility },
      credit: { type: 'tsiveriotis-fernandes', spread: 0.02 },
    });
    const valuation = price(request, { tolerance });
    expectWithin(valuation.price, truth, valuation.errorEstimate + 7e-4);
  },
);

// Without a yield, it is worth as much for each share as the same option with its first fixing now.
describe('a floating strike on a few late fixings', () => {
  const priceOf = (first, gap, options, contract = {}, dividends: object[] = []) => {
    const fixings = [0, 1, 2].map((k) => first + k * gap);
    const terms = { right: 'call', strike: 'floating', maturity: fixings[2], fixings, ...contract };
    return price(
      asianOf({ contract: terms, market: { rate: 0.031, dividends }, model: { volatility: 0.51 } }),
      options,
    );
  };

  it('has the value that it would have now', () => {
    const late = priceOf(1.3, 0.0021, { tolerance: 2e-3 }, american);
    expect(late.converged).toBe(true);
    expectWithin(late.price, priceOf(0, 0.0021, { tolerance: 1e-5 }, american).price, late.errorEstimate + 1e-5);
  });

  it.each([2e-3, 3e-3])('owns up to cells that cannot see it after a cash dividend, at a gap of %f', (gap) => {
    const late = priceOf(1.3, gap, { tolerance: 0.01, maxWork: 1e7 }, {}, [{ time: 0.5, amount: 1 }]);
    const shares = 1 - Math.exp(-0.031 * 0.5) / 100;
    expectWithin(late.price, shares * priceOf(0, gap, { tolerance: 1e-5 }).price, late.errorEstimate);
  });
});
