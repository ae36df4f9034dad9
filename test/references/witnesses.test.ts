// The accuracy benchmark trusts these solvers and their uncertainties, so they are checked without the pricer.
import { describe, expect, it } from 'vitest';
import { evidenceFrom } from '../../bench/truth/evidence.mjs';
import { assetSolvers, pairSolver } from '../../bench/truth/grid/options.mjs';
import { inYears } from '../../bench/truth/shifts.mjs';
import { witnessesOf } from '../../bench/truth/witnesses.mjs';
import { readCases, scaleOf } from './cases';

const MOST_WORK = 1.3e6;
const CASES_EACH = 10;

const evidenceOn = (request) => witnessesOf(request).map((solver) => evidenceFrom(solver, request))[0];

describe.each([
  ['diffusion', 2e-4],
  ['american-chain', 2e-5],
  ['jumps', 2e-4],
  ['stochastic-volatility', 2e-4],
  ['multi-asset', 5e-4],
  ['asian', 2e-4],
  ['nonlinear', 2e-4],
  ['convertible', 5e-4],
] as const)('the references for %s', (family, sharpness) => {
  it('lie within the uncertainty of the first level, which is mostly small', () => {
    const cases = readCases(family).filter(({ request }) => (request.model as any).volatility !== 0);
    const shares = cases
      .filter((_, i) => i % Math.ceil(cases.length / CASES_EACH) === 0)
      .flatMap(({ id, request, expected, uncertainty: allowed }) => {
        const plain = inYears(request);
        const evidence = evidenceOn(plain);
        if (!(evidence?.work(0, 'price') < MOST_WORK)) return [];
        const [{ value, uncertainty }] = evidence.at(0, 'price', plain.market.spot);
        expect(Math.abs(value - expected.price), id).toBeLessThanOrEqual(uncertainty + allowed.price + 1e-12);
        return uncertainty / scaleOf(request);
      });
    expect(shares.length).toBeGreaterThan(3);
    expect(shares.sort((a, b) => a - b)[shares.length >> 1]).toBeLessThan(sharpness);
  });
});

it('knocks in a choice that a dividend takes across its barrier as it is chosen', () => {
  // With one choice, the chooser only opens the barrier's window.
  const put = { type: 'vanilla', right: 'put', strike: 130, maturity: 2, barrier: { type: 'in', lower: 95 } };
  const market = { spot: 100, rate: 0.02, dividends: [{ time: 1, amount: 2 }] };
  const [chosen, opened] = [
    { type: 'chooser', maturity: 1, choices: [put] },
    { ...put, barrier: { ...put.barrier, from: 1 } },
  ].map((contract) => {
    const request = { contract, market, model: { type: 'black-scholes', volatility: 0.2 } };
    return evidenceOn(request).at(2, 'price', 100)[0].value;
  });
  expect(chosen).toBeCloseTo(opened, 2);
});

it('finds a narrow gap between two regions of exercise', () => {
  // Waiting gains between the kink at 100 and the spot of 110, at which the yield has eaten the interest.
  const request = {
    contract: {
      type: 'piecewise-linear',
      spots: [50, 100, 200],
      payoffs: [-50, 45, 145],
      maturity: 1,
      exercise: 'american',
    },
    market: { spot: 106, rate: 0.1, dividendYield: 0.05 },
    model: { type: 'black-scholes', volatility: 1 },
  };
  const [{ value, uncertainty }] = evidenceOn(request).at(5, 'price', 106);
  expect(value - uncertainty).toBeGreaterThan(51.0005);
});

/** Compares two ways to some quantities, and requires that they could have told 2% apart. */
function expectAgreement(request, solver, level: number, quantities = ['price']) {
  const [first, second] = [evidenceOn(request), evidenceFrom(solver, request)];
  expect(first.name).not.toBe(second.name);
  for (const quantity of quantities) {
    const [ours, theirs] = [
      first.at(0, quantity, request.market.spot),
      second.at(level, quantity, request.market.spot),
    ];
    ours.forEach(({ value, uncertainty }, i) => {
      const allowed = uncertainty + theirs[i].uncertainty;
      expect(Math.abs(value - theirs[i].value), quantity).toBeLessThanOrEqual(allowed);
      expect(allowed, quantity).toBeLessThan(0.02 * Math.abs(value));
    });
  }
}

describe('a solver and a closed form agree', () => {
  const PUT = { type: 'vanilla', right: 'put', strike: 105, maturity: 2 };
  const MARKET = { spot: 100, rate: 0.05, dividendYield: 0.02 };
  const LOGNORMAL = { type: 'black-scholes', volatility: 0.3 };
  const VARIANCE = { v0: 0.06, kappa: 2, theta: 0.09, volOfVol: 0.4, correlation: -0.6 };
  const JUMPS = { intensity: 0.8, mean: -0.1, stdDev: 0.15 };

  it('on every Greek beside a barrier', () => {
    const request = { contract: { ...PUT, barrier: { type: 'out', upper: 101 } }, market: MARKET, model: LOGNORMAL };
    const greeks = ['delta', 'gamma', 'theta', 'vega', 'rho', 'yieldRho', 'vanna', 'volga', 'charm'];
    expectAgreement(request, assetSolvers(request)[0], 3, ['price', ...greeks]);
  });

  it.each([
    ['a deviation of 5', {}, { volatility: 3.5 }],
    ['a strong carry and a large dividend', { rate: 0.4, dividends: [{ time: 1, amount: 46 }] }, { volatility: 0.02 }],
    ['jumps in one direction', {}, { type: 'kou', jumps: { intensity: 6, upProbability: 0, upRate: 9, downRate: 9 } }],
  ])('under %s', (_, market, model) => {
    const request = {
      contract: { ...PUT, strike: 150 },
      market: { ...MARKET, ...market },
      model: { ...LOGNORMAL, ...model },
    };
    expectAgreement(request, assetSolvers(request)[0], 3);
  });

  it('under jumps of the variance', () => {
    const model = { type: 'svcj', ...VARIANCE, jumps: { ...JUMPS, varianceMean: 0.05, slope: -0.8 } };
    const request = { contract: PUT, market: MARKET, model };
    expectAgreement(request, assetSolvers(request)[0], 0);
  });

  it.each([
    ['the least of independent assets', 0, { underlying: 'min', barrier: { type: 'out', lower: 70, rebate: 3 } }],
    ['the greatest of them', 0, { underlying: 'max', right: 'call', barrier: { type: 'in', upper: 130 } }],
    ['an American exchange', 0.4, { underlying: { weights: [1, -0.9] }, strike: 0, exercise: 'american' }],
    ['an American geometric mean', -0.3, { underlying: 'geometric', exercise: 'american' }],
  ])('on %s', (_, correlation, contract) => {
    const request = {
      contract: { ...PUT, ...contract },
      market: { spot: [100, 108], rate: 0.05, dividendYield: [0.02, 0.06] },
      model: { type: 'black-scholes', volatility: [0.3, 0.2], correlation },
    };
    expectAgreement(request, pairSolver(request), 0);
  });
});
