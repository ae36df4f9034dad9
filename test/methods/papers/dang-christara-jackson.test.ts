import { expect, it } from 'vitest';
import { price } from '../../../src/index';
import { alternatingDirections, recipes } from '../../../src/methods/index';
import { expectWithin } from '../../support';
import { basketOption } from './basket-support';

const putOn = (underlying: unknown, exercise: string) =>
  basketOption(
    { right: 'put', strike: 100, maturity: 0.25, exercise, underlying },
    { spot: [100, 100, 100], rate: 0.03 },
    { volatility: [0.2, 0.2, 0.2], correlation: 0.5 },
  );

it.each([
  ['geometric', 2.9571, 3.8],
  [{ weights: [1 / 3, 1 / 3, 1 / 3] }, 2.8885, 2.8],
])('gives the first row of the table for %j', (underlying, published, passes) => {
  const method = alternatingDirections({
    splitting: 'factorised',
    mesh: 'uniform',
    penalty: 1e7,
    domain: [0, 1, 2].map(() => ({ min: 0, max: 300 })),
    grid: { cells: [45, 45, 45], steps: 20 },
  });
  const ours = price(putOn(underlying, 'american'), { method });
  expectWithin(ours.price, published, 3e-3);
  expectWithin(ours.diagnostics.iterations / 20, passes, 0.5);
});

it('finds the Black-Scholes price of the geometric mean', () => {
  const ours = price(putOn('geometric', 'european'), { method: recipes['dang-christara-jackson'], tolerance: 0.1 });
  expect(ours.converged).toBe(true);
  expectWithin(ours.price, 2.95949933, Math.min(ours.errorEstimate, 2e-3));
});
