// A date minutes or hours before a kink or a jump is made meets it before it has spread over a cell.
import { expect, it } from 'vitest';
import { solve } from '../../src/index';
import { expectWithin, requestOf } from '../support';

const american = { exercise: 'american' };
const outBelow = (lower, schedule = {}) => ({ barrier: { type: 'out', lower, ...schedule } });

// The digital's truth is by quadrature. The others are from the benchmark's own solver, each with its uncertainty.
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
])('is within its estimate with $name', ({ contract, market, volatility, tolerance, truth: [truth, uncertainty] }) => {
  const { price, errorEstimate } = solve(requestOf({ contract, market, model: { volatility } }), {
    tolerance,
  }).valuation;
  expectWithin(price, truth, errorEstimate + uncertainty);
});
