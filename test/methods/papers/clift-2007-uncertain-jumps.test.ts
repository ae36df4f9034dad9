import { describe, expect, it } from 'vitest';
import { price } from '../../../src/index';
import { implicitDifferences } from '../../../src/methods/index';
import { expectWithin } from '../../support';
import { basketOption } from './basket-support';

const MARKET = { spot: [100, 100], rate: 0.05 };
const DIFFUSION = { volatility: [0.15, 0.12], correlation: 0.3 };
const CALL = { right: 'call', strike: 100, maturity: 1, underlying: 'max' };
const PUT = { ...CALL, right: 'put', underlying: 'min', exercise: 'american' };
const JUMPS = {
  intensity: { min: 1.5, max: 2 },
  mean: [
    { min: -0.04, max: 0 },
    { min: -0.02, max: 0.02 },
  ],
  stdDev: [0.12, 0.16],
  correlation: { min: -0.8, max: 0.8 },
};

describe('clift-2007 under uncertain jumps', () => {
  it.each([
    [CALL, 'lower', 15.7903],
    [PUT, 'upper', 13.7115],
  ])('finds bound %# of table 4.5.3 with 54 monotone policies', (terms, bound, limit) => {
    const request = basketOption(terms, MARKET, { type: 'uncertain-jumps', ...DIFFUSION, jumps: JUMPS, bound });
    const method = implicitDifferences({ grid: { cells: [46, 46], steps: 25 }, policyPoints: 3 });
    const { price: value, errorEstimate, diagnostics } = price(request, { method, tolerance: 0.1 });
    expectWithin(value, limit, Math.min(errorEstimate, 0.03 * limit));
    expect(diagnostics.counts).toMatchObject({ policies: 54, negativeWeights: 0 });
    expectWithin(diagnostics.iterations / diagnostics.steps, 6.4, 3.2);
  });

  it('gives the linear price for ranges of almost one value', () => {
    const jumps = { intensity: 1, mean: [-0.1, 0.05], stdDev: [0.12, 0.16], correlation: 0.4 };
    const narrow = { ...jumps, intensity: { min: 1 - 1e-9, max: 1 } };
    const method = implicitDifferences({ mesh: 'plain', theta: 0.5, grid: { cells: [40, 40], steps: 12 } });
    const [known, bound] = [
      { type: 'merton', jumps },
      { type: 'uncertain-jumps', jumps: narrow, bound: 'lower' },
    ].map((model) => price(basketOption(PUT, MARKET, { ...DIFFUSION, ...model }), { method, tolerance: 0.1 }).price);
    expectWithin(bound, known, 0.05);
  });
});
