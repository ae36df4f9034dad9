import { expect } from 'vitest';
import { solveEquation } from '../../src/equation/index';
import { price } from '../../src/index';

export const put = (strike) => (x) => Math.max(strike - x, 0);
export const call = (strike) => (x) => Math.max(x - strike, 0);

/** A share at 100 under Black-Scholes, with a rate of 5%. */
export const share = (changes = {}, volatility = 0.2) => ({
  start: 100,
  lower: 0,
  drift: (s) => 0.05 * s,
  volatility: (s) => volatility * s,
  ...changes,
});

/** A one-year put on it, with changes. */
export const equationOf = (changes = {}) => ({
  factors: [share()],
  maturity: 1,
  discount: 0.05,
  payoff: put(100),
  ...changes,
});

/** The same as a request. */
export const priced = (contract = {}, model = {}, market = {}, tolerance = 1e-6) =>
  price(
    {
      contract: { type: 'vanilla', right: 'put', strike: 100, maturity: 1, ...contract },
      market: { spot: 100, rate: 0.05, ...market },
      model: { type: 'black-scholes', volatility: 0.2, ...model },
    },
    { tolerance },
  );

/** The value converges, and the truth, which is known to within `uncertainty`, lies within its estimate. */
export function expectValue(equation, truth, options = {}, uncertainty = 1e-9) {
  const solution = solveEquation(equation, options);
  expect(solution.converged, 'converged').toBe(true);
  expect(Math.abs(solution.value - truth)).toBeLessThanOrEqual(solution.errorEstimate + uncertainty);
  return solution;
}

export const expectPrice = (equation, { price: truth, errorEstimate }, options = {}) =>
  expectValue(equation, truth, options, errorEstimate);
