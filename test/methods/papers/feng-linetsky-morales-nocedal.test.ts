import { it } from 'vitest';
import { price, type PricingRequest } from '../../../src/index';
import { galerkin, type GalerkinOptions, recipes } from '../../../src/methods/index';
import { expectWithin } from '../../support';
import { expectAgreement, expectRefusal, MERTON, optionUnder } from './support';

const recipe = recipes['feng-linetsky-morales-nocedal'];
const BLACK_SCHOLES = { type: 'black-scholes', volatility: 0.4 };
const HESTON = { type: 'heston', v0: 0.06, kappa: 4, theta: 0.06, volOfVol: 0.1, correlation: -0.5 };
const put = (model: object, maturity: number) => optionUnder(model, { right: 'put', maturity, exercise: 'american' });
const spots = (low: number, high: number) => ({ min: 100 * Math.exp(low), max: 100 * Math.exp(high) });

/** Counts are means over the steps. */
function solved(request: PricingRequest, options: GalerkinOptions) {
  const method = galerkin({
    basis: 'linear',
    coordinate: 'log-spot',
    knots: 'uniform',
    payoff: 'interpolant',
    stepper: { type: 'theta', implicitSteps: 1, implicitParts: 4 },
    timeGrid: { type: 'uniform' },
    ...options,
  });
  const { price: value, diagnostics } = price(request, { method });
  const { sweeps, solves } = diagnostics.counts ?? {};
  return { value, sweeps: sweeps / diagnostics.iterations, solves: solves / diagnostics.iterations };
}

it('drops from 471 sweeps to 11, as in Table 4', () => {
  const [sor, twoPhase] = (['relaxation', 'two-phase'] as const).map((type) =>
    solved(put(BLACK_SCHOLES, 5), {
      domain: spots(-0.8, 3.2),
      grid: { cells: [1600], steps: 40 },
      constraint: { type, omega: 'optimal', tolerance: 1e-10 },
    }),
  );
  expectWithin(sor.sweeps, 471, 1);
  expectWithin(twoPhase.sweeps, 11, 1);
  expectWithin(twoPhase.solves, 3, 1);
  expectWithin(twoPhase.value, sor.value, 1e-7);
  expectWithin(twoPhase.value, 24.4625314, 4.3e-3);
});

it('has the counts of Table 5 under Heston', () => {
  const [sor, twoPhase] = (['relaxation', 'two-phase'] as const).map((type) =>
    solved(put(HESTON, 1), {
      domain: spots(-0.4, 1),
      varianceDomain: { min: 0.01, max: 0.15 },
      varianceEdges: { min: 'payoff', max: 'payoff' },
      grid: { cells: [140, 28], steps: 20 },
      constraint: { type, tolerance: 1e-6 },
    }),
  );
  expectWithin(sor.sweeps, 89, 9);
  expectWithin(twoPhase.sweeps, 8, 2);
  expectWithin(twoPhase.value, sor.value, 1e-4);
  expectWithin(twoPhase.value, 7.798628, 6e-3);
});

it('fits its grid to other requests', () => {
  const call = { right: 'call', maturity: 1, exercise: 'american' };
  expectAgreement(optionUnder(BLACK_SCHOLES, call, { spot: 107, dividendYield: 0.08 }), recipe, 5e-3);
  expectAgreement(put({ ...HESTON, volOfVol: 0.4 }, 0.5), recipe, 2e-2);
  expectRefusal(put(MERTON, 1), recipe, 'jumps');
});
