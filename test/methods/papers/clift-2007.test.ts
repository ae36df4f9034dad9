import { describe, expect, it } from 'vitest';
import { type Contract, price, type PricingRequest } from '../../../src/index';
import { type ImplicitDifferenceOptions, implicitDifferences, recipes } from '../../../src/methods/index';
import { expectWithin } from '../../support';

/** Markets B and D of Table 3.5.1. The jumps of D live on a line. */
const B = {
  type: 'svcj',
  v0: 0.01,
  kappa: 4.08,
  theta: 0.05,
  volOfVol: 0.57,
  correlation: -0.21,
  jumps: { intensity: 1.2, mean: -0.04, stdDev: 0.16, varianceMean: 0.0049, slope: -9.14 },
} as const;
const D = {
  type: 'svcj',
  v0: 0.007569,
  kappa: 3.46,
  theta: 0.008,
  volOfVol: 0.14,
  correlation: -0.82,
  jumps: { intensity: 0.47, mean: -0.1, stdDev: 0, varianceMean: 0.05, slope: -0.38 },
} as const;
const put = { type: 'vanilla', right: 'put', strike: 100, maturity: 1 } as const;

const request = (contract: Contract, model: typeof B | typeof D, spot = 100): PricingRequest => ({
  contract,
  market: { spot, rate: 0.05 },
  model,
});
const onGrid = (each: PricingRequest, fineness: number, options: ImplicitDifferenceOptions = {}) =>
  price(each, {
    tolerance: 0.1,
    method: implicitDifferences({ ...options, grid: { cells: [32 * fineness, 16 * fineness], steps: 6 * fineness } }),
  });

describe('clift-2007, chapter 3', () => {
  it.each([
    ['call', request({ ...put, right: 'call' }, B), 13.3501, 2],
    ['American put', request({ ...put, exercise: 'american' }, B), 9.0141, 2],
    [
      'one-touch',
      request({ ...put, type: 'digital', right: 'call', cash: 100, exercise: 'american' }, D, 90),
      52.7041,
      1,
    ],
  ])('converges at its order on the %s', (_name, each, exact, order) => {
    const [coarse, fine] = [2, 3].map((fineness) => onGrid(each, fineness));
    expect(Math.abs(Math.log((coarse.price - exact) / (fine.price - exact)) / Math.log(1.5) - order)).toBeLessThan(0.3);
    expectWithin(fine.price, exact, Math.min(fine.errorEstimate, (order === 2 ? 0.005 : 0.05) * exact));
    expect(fine.diagnostics.iterations / fine.diagnostics.steps).toBeLessThan(9);
  });

  it.each(['plain', 'restricted', 'skewed', 'rotated'] as const)(
    'is monotone on a %s grid unless that is plain',
    (mesh) => {
      const ours = onGrid(request(put, B), 2, { mesh });
      expect(ours.diagnostics.counts!.negativeWeights > 0).toBe(mesh === 'plain');
      expect(Math.abs(ours.price / 8.473 - 1)).toBeLessThan(0.015);
    },
  );

  it('solves a rotated grid in about the iterations of a plain one', () => {
    const [plain, rotated] = (['plain', 'rotated'] as const).map((mesh) => {
      const method = implicitDifferences({ mesh, theta: 1, grid: { cells: [64, 48], steps: 12 } });
      return price(request(put, B), { method, tolerance: 0.1 }).diagnostics.counts!.linearIterations;
    });
    expect(rotated / plain).toBeLessThan(1.5);
  });

  it('turns its lattice for jumps that live on a line, and refuses dividends', () => {
    const options = { method: recipes['clift-2007'], tolerance: 0.1 };
    expect(price(request(put, D), options).price).toBeCloseTo(3.33502, 2);
    const market = { spot: 100, rate: 0.05, dividends: [{ time: 0.5, amount: 1 }] };
    expect(() => price({ ...request(put, D), market }, options)).toThrow(/dividends/);
  });
});
