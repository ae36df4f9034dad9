import { describe, expect, it } from 'vitest';
import { price } from '../../src/index';
import { recipes } from '../../src/methods/index';

/** Without a yield it is worth the European call, 9.421194 by the Fourier integral. */
const CALL = {
  contract: { type: 'vanilla', right: 'call', strike: 130, maturity: 3, exercise: 'american' },
  market: { spot: 100, rate: 0.05 },
  model: { type: 'heston', v0: 0.04, kappa: 2, theta: 0.05, volOfVol: 0.4, correlation: -0.6 },
} as const;
const grid = { cells: [20, 16], steps: 6 };

describe('sweeps that a strong drift keeps from converging', () => {
  it('give way to the penalty, so that a recipe meets its tolerance', () => {
    const { price: value, errorEstimate } = price(CALL, { method: recipes['boschert-2020'], tolerance: 0.1 });
    expect(errorEstimate).toBeLessThan(0.1);
    expect(Math.abs(value - 9.421194)).toBeLessThan(errorEstimate);
  });

  it.each(['holtz-kunoth-2005', 'boschert-2020'] as const)(
    'are counted by %s, and leave the exact solution',
    (name) => {
      const request = { ...CALL, market: { ...CALL.market, dividendYield: 0.03 } };
      const recipe = recipes[name].with({ grid });
      const { price: value, diagnostics } = price(request, { method: recipe });
      expect(diagnostics.counts?.fallbacks).toBeGreaterThan(0);
      const exact = recipe.with({ constraint: { type: 'policy-iteration' } });
      expect(value).toBeCloseTo(price(request, { method: exact }).price, 5);
      const limited = recipe.with({ constraint: { type: 'multigrid', maxIterations: 50 } });
      expect(() => price(request, { method: limited })).toThrow('did not converge in 50 iterations');
    },
  );
});
