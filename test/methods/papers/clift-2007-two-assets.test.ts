import { describe, expect, it } from 'vitest';
import { price, type PricingRequest } from '../../../src/index';
import { type ImplicitDifferenceOptions, implicitDifferences } from '../../../src/methods/index';
import { expectWithin } from '../../support';

/** Table 2.7.1. */
const model = {
  type: 'merton',
  volatility: [0.12, 0.15],
  correlation: 0.3,
  jumps: { intensity: 1.2, mean: [-0.1, 0.1], stdDev: [0.12, 0.15], correlation: -0.4 },
};
const option = (terms: object) =>
  ({
    contract: { type: 'vanilla', right: 'call', underlying: 'max', strike: 100, maturity: 1, ...terms },
    market: { spot: [100, 100], rate: 0.05 },
    model,
  }) as PricingRequest;
const onGrid = (terms: object, cells: number, options?: ImplicitDifferenceOptions) =>
  price(option(terms), {
    tolerance: 0.1,
    method: implicitDifferences({ ...options, grid: { cells: [cells, cells], steps: (3 * cells) / 8 } }),
  });

describe('clift-2007, chapter 2', () => {
  it.each([
    ['call on the maximum', {}, 20.417647],
    ['American put on the minimum', { right: 'put', underlying: 'min', exercise: 'american' }, 12.4124],
  ])('converges at second order on the %s', (_name, terms, exact) => {
    const [coarse, fine] = [32, 64].map((cells) => onGrid(terms, cells));
    expectWithin(Math.log2((coarse.price - exact) / (fine.price - exact)), 2, 0.3);
    expectWithin(fine.price, exact, Math.min(fine.errorEstimate, 0.006 * exact));
    expectWithin(fine.diagnostics.iterations / fine.diagnostics.steps, 4.2, 2.1);
  });

  it.each(['restricted', 'skewed', 'rotated'] as const)('has no negative weight on a %s grid', (mesh) => {
    const ours = onGrid({}, 48, { mesh });
    expect(ours.diagnostics.counts!.negativeWeights).toBe(0);
    expectWithin(ours.price, 20.417647, Math.min(ours.errorEstimate, 0.25));
  });
});
