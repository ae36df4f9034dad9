import { describe, expect, it } from 'vitest';
import { price } from '../../../src/index';
import { galerkin, type GalerkinOptions, recipes } from '../../../src/methods/index';
import { expectWithin } from '../../support';
import { BUTTERFLY, BUTTERFLY_VALUE, lelandCall, solvedBy } from './nonlinear-support';
import { expectAgreement, expectRefusal, optionUnder } from './support';

describe('Boschert, on uncertain volatility', () => {
  it('gains from repeating knots at the switch, and more from inserting them', () => {
    const [plain, repeated, inserted] = (['policy-iteration', 'repeated-knots', 'inserted-knots'] as const).map(
      (type) => {
        const grid = { cells: [64], steps: 16 };
        const method = galerkin({
          control: { type },
          knots: 'uniform',
          timeGrid: { type: 'uniform' },
          domain: { min: 40, max: 200 },
          grid,
        });
        return Math.abs(solvedBy(BUTTERFLY, method).price - BUTTERFLY_VALUE);
      },
    );
    expect(repeated).toBeLessThan(plain);
    expect(inserted).toBeLessThan(repeated / 2);
  });

  it('meets its estimate', () => {
    const valuation = price(BUTTERFLY, { method: recipes['boschert-2020'], tolerance: 1e-3 });
    expectWithin(valuation.price, BUTTERFLY_VALUE, Math.min(valuation.errorEstimate, 1e-3));
  });

  it('moves knots only where it can', () => {
    const control = { type: 'inserted-knots' } as const;
    expect(() => galerkin({ control, basis: 'linear' })).toThrow('cubic splines');
    const american = optionUnder(BUTTERFLY.model, { right: 'put', exercise: 'american' });
    expectRefusal(american, galerkin({ control }), 'American exercise');
    expectAgreement(american, galerkin(), 2e-3);
  });
});

describe("Kazbek and others, on Leland's model", () => {
  const errorBy = (cells: number, options: GalerkinOptions): number => {
    const domain = { min: 100 * Math.exp(-6), max: 100 * Math.exp(2) };
    const grid = { cells: [cells], steps: 400 };
    const method = galerkin({ coordinate: 'log-spot', knots: 'uniform', repeatKnots: false, domain, grid, ...options });
    const call = optionUnder({ type: 'black-scholes', volatility: 0.2 }, { right: 'call', maturity: 1 });
    return Math.abs(solvedBy(call, method).price - 10.450583572);
  };

  it.each([
    ['samples', 2],
    ['projection', 4.4],
  ] as const)("converges from the payoff's %s", (payoff, order) => {
    expectWithin(Math.log2(errorBy(32, { payoff }) / errorBy(64, { payoff })), order, 0.3);
  });

  it('takes NURBS weights that are positive', () => {
    const [plain, weighted] = [undefined, (spot: number) => 2 + Math.sin(3 * Math.log(spot))].map((weights) =>
      errorBy(128, { payoff: 'projection', weights }),
    );
    expect(weighted).not.toBe(plain);
    expect(weighted).toBeLessThan(1e-3);
    expect(() => errorBy(32, { weights: () => 0 })).toThrow('galerkin.weights');
  });

  it('gives Black-Scholes at the raised volatility in mixed form', () => {
    expectAgreement(lelandCall(0.8), recipes['kazbek-iga'], 1e-2);
  });
});
