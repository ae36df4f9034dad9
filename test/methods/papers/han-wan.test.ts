import { describe, expect, it } from 'vitest';
import { type HjbOptions, solveHjb } from '../../../src/control/index';
import { price } from '../../../src/index';
import { finiteDifferences, recipes } from '../../../src/methods/index';
import { expectWithin } from '../../support';
import { expectAgreement, expectRefusal, MERTON, optionUnder } from './support';

const recipe = recipes['han-wan'];
const FEE = { type: 'borrow-lend', volatility: 0.3, borrowRate: 0.05, stockBorrowFee: 0.004, bound: 'lower' };
const straddle = (exercise: string, bound = 'lower') =>
  optionUnder({ ...FEE, bound }, { type: 'straddle', maturity: 1, exercise }, { rate: 0.03 });

function betweenObstacles(solver: HjbOptions['solver']): Record<string, number> {
  const solution = solveHjb(
    {
      x: { min: 0, max: 1, atMin: { type: 'dirichlet', value: 1 }, atMax: { type: 'dirichlet', value: 0.8 } },
      coefficients: () => ({ xx: 1 }),
      lowerObstacle: ({ x }) => Math.max(0, 1.2 - ((x - 0.6) / 0.1) ** 2),
      upperObstacle: ({ x }) => Math.min(2, 0.3 + ((x - 0.2) / 0.1) ** 2),
    },
    { grid: { cells: [128] }, start: 0, solver },
  );
  expectWithin(solution.value({ x: 0.5 }), 0.98124797, 1e-7);
  return solution.diagnostics.counts;
}

describe('Han and Wan', () => {
  it('takes a few cycles where relaxation takes thousands of sweeps', () => {
    const sweeping = { order: 'jacobi', tolerance: 1e-6 } as const;
    expect(betweenObstacles({ type: 'multigrid', smoothing: [3, 3], ...sweeping }).cycles).toBeLessThan(15);
    expectWithin(betweenObstacles({ type: 'relaxation', ...sweeping }).sweeps, 9457, 500);
  });

  it.each(['jacobi', 'gauss-seidel'] as const)('solves a chain without discounting by %s sweeps', (order) => {
    const end = { type: 'dirichlet', value: 0 } as const;
    const solution = solveHjb(
      {
        x: { min: 0, max: 128, atMin: end, atMax: end },
        maximise: [-1, 1],
        coefficients: ({ x }, { max: move }) => ({ x: move, reward: move < 0 ? -1 : x === 127 ? 256 : -2 }),
      },
      { grid: { cells: [128] }, start: 0, solver: { type: 'multigrid', order } },
    );
    expectWithin(solution.value({ x: 64 }), 130, 1e-8);
  });

  // The values are extrapolated from an independent code's 8000 nodes.
  it.each([
    ['american', 'lower', 23.083936],
    ['european', 'lower', 22.684406],
    ['european', 'upper', 24.134533],
  ])('prices the %s straddle at its %s bound, and keeps every coarse grid', (exercise, bound, value) => {
    const { diagnostics, ...valuation } = price(straddle(exercise, bound), { method: recipe, tolerance: 2e-3 });
    expect([valuation.converged, diagnostics.method]).toEqual([true, 'han-wan']);
    expectWithin(valuation.price, value, valuation.errorEstimate);
    expect(diagnostics.counts?.cycles).toBeLessThan(15 * diagnostics.steps);
    expect(diagnostics.counts?.droppedLevels).toBeUndefined();
  });

  it('solves the same equations as policy iteration', () => {
    const grid = { cells: [96], steps: 16 };
    const [swept, direct] = (['multigrid', 'policy-iteration'] as const).map(
      (type) => price(straddle('american'), { method: finiteDifferences({ grid, control: { type } }) }).price,
    );
    expectWithin(swept, direct, 1e-6);
  });

  it('takes dividends and jumps', () => {
    const put = { right: 'put', exercise: 'american' };
    expectAgreement(
      optionUnder({ ...FEE, borrowRate: 0.08 }, put, { dividends: [{ time: 0.1, amount: 2 }] }),
      recipe,
      5e-3,
    );
    expectAgreement(optionUnder(MERTON, put), recipe, 5e-3);
  });

  it('takes xva', () => {
    const [own, counterparty] = [0.02, 0.05].map((hazardRate) => ({ hazardRate, recovery: 0.4 }));
    const forward = optionUnder({ type: 'black-scholes', volatility: 0.25 }, { type: 'forward', maturity: 3 });
    expectAgreement({ ...forward, credit: { type: 'xva', own, counterparty, fundingSpread: 0.012 } }, recipe, 5e-3);
  });

  it('refuses a second factor, and options that it would ignore', () => {
    const heston = { type: 'heston', v0: 0.04, kappa: 1, theta: 0.04, volOfVol: 0.3, correlation: -0.5 };
    expectRefusal(optionUnder(heston, { right: 'put' }), recipe, 'stochastic volatility');
    const control = { type: 'multigrid' } as const;
    expect(() => finiteDifferences({ control, constraint: { type: 'penalty' } })).toThrow('constraint');
    expect(() => finiteDifferences({ control, unknown: 'adjustment' })).toThrow('unknown');
    expect(() => finiteDifferences({ control: { ...control, tolerance: 1e-6 } })).toThrow('control.tolerance');
  });
});
