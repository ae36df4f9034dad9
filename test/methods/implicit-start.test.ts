import { expect, it } from 'vitest';
import { price } from '../../src/index';
import { finiteDifferences, galerkin, recipes } from '../../src/methods/index';

const BUTTERFLY = {
  contract: { type: 'butterfly', strikes: [90, 100, 110], maturity: 0.25 },
  market: { spot: 100, rate: 0.1 },
  model: { type: 'uncertain-volatility', volatility: { min: 0.15, max: 0.25 }, bound: 'lower' },
} as const;
/** Table 4 of Pooley, Forsyth and Vetzal (2003), extrapolated. */
const LIMIT = 2.297684;
const stepper = { type: 'theta' } as const;

it.each([
  recipes['dhalluin-forsyth-labahn'],
  finiteDifferences({ name: 'steeply graded', stepper, timeGrid: { type: 'graded', power: 4 } }),
  finiteDifferences({ name: 'adaptive', stepper, timeGrid: { type: 'adaptive' } }),
  galerkin({ stepper }),
])('damps short first steps enough to find the value under uncertain volatility: $name', (method) => {
  const { price: value, errorEstimate, converged } = price(BUTTERFLY, { method, tolerance: 1e-3 });
  expect(converged).toBe(true);
  expect(Math.abs(value - LIMIT)).toBeLessThan(errorEstimate);
});
