import { expect, it } from 'vitest';
import { price } from '../../../src/index';
import { recipes, splineObstacle } from '../../../src/methods/index';
import { expectWithin } from '../../support';
import { optionUnder } from './support';

const payoff = (spot: number): number => Math.max(10 - spot, 0);
const knots = Array.from({ length: 129 }, (_, i) => (40 * i) / 128);

/** One implicit step of a year for the paper's put. */
const stepBy = (truncated: boolean, coarseObstacle: 'quasi-optimal' | 'optimised') =>
  splineObstacle({
    order: 3,
    axes: [{ knots, diffusion: (spot) => 0.18 * spot * spot, drift: (spot) => 0.335 * spot, decay: () => 1.025 }],
    load: payoff,
    boundary: payoff,
    lower: payoff,
    constraint: { type: 'multigrid', truncated, coarseObstacle, smoothing: [1, 1], tolerance: 1e-12 },
  });

it('reaches one solution by all variants, never clips, and is fastest when truncated and optimised', () => {
  const best = stepBy(true, 'optimised');
  expect(best.counts.cycles).toBeLessThan(16);
  for (const other of [stepBy(false, 'quasi-optimal'), stepBy(false, 'optimised'), stepBy(true, 'quasi-optimal')]) {
    expect(other.counts.cycles).toBeGreaterThanOrEqual(best.counts.cycles);
    expect(other.counts.overshoot).toBeLessThan(1e-14);
    other.coefficients.forEach((each, k) => expectWithin(each, best.coefficients[k], 1e-11));
  }
});

it("prices the paper's put, with Greeks from the spline", () => {
  const terms = { right: 'put', strike: 10, maturity: 1, exercise: 'american' };
  const request = optionUnder({ type: 'black-scholes', volatility: 0.6 }, terms, { spot: 10, rate: 0.025 });
  const ours = price(request, { method: recipes['holtz-kunoth-2005'], tolerance: 1e-3 });
  expect(ours.converged).toBe(true);
  expectWithin(ours.price, 2.231545, ours.errorEstimate);
  expectWithin(ours.delta, -0.372431, 1e-4);
  expectWithin(ours.gamma, 0.064571, 1e-4);
});
