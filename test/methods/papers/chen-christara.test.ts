import { describe, expect, it } from 'vitest';
import { price, type PricingRequest } from '../../../src/index';
import { type Control, finiteDifferences, galerkin, recipes } from '../../../src/methods/index';
import { expectWithin } from '../../support';
import { solvedBy } from './nonlinear-support';
import { expectAgreement, MERTON } from './support';

const recipe = recipes['chen-christara'];
const FORWARD = {
  contract: { type: 'forward', strike: 15, maturity: 5 },
  market: { spot: 15, rate: 0.03, dividendYield: 0.015 },
  model: { type: 'black-scholes', volatility: 0.25 },
  credit: {
    type: 'xva',
    own: { hazardRate: 0.02, recovery: 0.4 },
    counterparty: { hazardRate: 0.05, recovery: 0.4 },
    fundingSpread: 0.012,
  },
} satisfies PricingRequest;

describe('Chen and Christara', () => {
  it.each([
    ['the recipe', recipe],
    ['differences', finiteDifferences()],
    ['splines', galerkin()],
  ])("gives a forward's value and adjustment by %s", (_, method) => {
    const valuation = price(FORWARD, { method, tolerance: 2e-4 });
    expect(valuation.converged).toBe(true);
    expectWithin(valuation.price, 0.61562058, valuation.errorEstimate);
    expectWithin(valuation.xva ?? NaN, -0.3899121, 3e-4);
  });

  it('needs about one solve a step with the penalty, and three by fixed point, for the same value', () => {
    const [penalty, fixedPoint] = (['policy-iteration', 'fixed-point'] as const).map((type) => {
      const control: Control = { type, tolerance: 1e-7 };
      const grid = { cells: [100], steps: 200 };
      return solvedBy(FORWARD, finiteDifferences({ control, grid, stepper: { type: 'theta' }, unknown: 'adjustment' }));
    });
    expect(penalty.solves).toBeLessThan(1.25);
    expectWithin(fixedPoint.solves, 3, 1);
    expectWithin(penalty.price, fixedPoint.price, 1e-6);
  });

  it.each([
    ['early exercise', { contract: { ...FORWARD.contract, maturity: 1, exercise: 'american' } }],
    ['jumps', { model: MERTON, contract: { ...FORWARD.contract, maturity: 1 } }],
  ])('agrees with the default under %s', (_, changes) => {
    expectAgreement({ ...FORWARD, ...changes } as PricingRequest, recipe, 5e-4);
  });
});
