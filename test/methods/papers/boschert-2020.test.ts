import { expect, it } from 'vitest';
import { price, type PricingRequest } from '../../../src/index';
import { type Constraint, galerkin, recipes, splineObstacle } from '../../../src/methods/index';
import { gaussLegendre } from '../../../src/numerics/quadrature';
import { expectWithin } from '../../support';
import { expectAgreement, optionUnder } from './support';

const CONTACT = 3.153096802086939;
const WAVE = Math.PI / 40;
const TILT = -1.298401245594065;
const payoff = (x: number): number => Math.max(10 - x, 0);
const exact = (x: number): number[] =>
  x < CONTACT ? [10 - x, -1] : [TILT * (x - 20) - 15.5 * Math.cos(WAVE * x), TILT + 15.5 * WAVE * Math.sin(WAVE * x)];
const knotsWith = (added: number[]): number[] =>
  [...Array.from({ length: 65 }, (_, i) => (20 * i) / 64), ...added].sort((a, b) => a - b);

/** Test problem 8.1. */
const solutionOf = (order: number, added: number[]) =>
  splineObstacle({
    order,
    axes: [{ knots: knotsWith(added) }],
    load: (x) => -15.5 * WAVE ** 2 * Math.cos(WAVE * x),
    lower: payoff,
    boundary: payoff,
  });

it.each([
  [2, [], '2.28e-2'],
  [4, [10, 10, CONTACT, CONTACT], '2.68e-7'],
])('has the H1 error of Tables 8.1 and 8.2 at order %i', (order, added, published) => {
  const solution = solutionOf(order, added);
  const { points, weights } = gaussLegendre(5);
  const ends = knotsWith([CONTACT]);
  let sum = 0;
  for (let cell = 1; cell < ends.length; cell++) {
    const length = ends[cell] - ends[cell - 1];
    points.forEach((point, k) => {
      const x = ends[cell - 1] + point * length;
      const [{ value, gradient }, truth] = [solution.at(x), exact(x)];
      sum += length * weights[k] * ((value - truth[0]) ** 2 + (gradient[0] - truth[1]) ** 2);
    });
  }
  expect(Math.sqrt(sum).toExponential(2)).toBe(published);
});

it('has the values of test problem 8.1', () => {
  const solution = solutionOf(4, [10, 10, CONTACT, CONTACT]);
  [5.15588593, 2.02385735, 0.56041303].forEach((value, k) => expectWithin(solution.at(5 * (k + 1)).value, value, 2e-8));
});

it('keeps its cycles flat while sweeps grow, as in Table 8.5', () => {
  const terms = { right: 'put', strike: 5, maturity: 0.5, exercise: 'american' };
  const put = optionUnder({ type: 'black-scholes', volatility: 0.6 }, terms, { spot: 5, rate: 0.01 });
  const perStep = (cells: number, steps: number, value: number, type: 'multigrid' | 'relaxation'): number => {
    const constraint: Constraint = { type, tolerance: 1e-6 * (20 / cells) ** 1.5 };
    const euler = { stepper: { type: 'theta', weight: 1 }, timeGrid: { type: 'uniform' } } as const;
    const grid = { cells: [cells], steps };
    const ours = price(put, { method: galerkin({ ...euler, knots: [0, 20], constraint, grid }) });
    expectWithin(ours.price, value, 1e-5);
    return (ours.diagnostics.counts?.[type === 'multigrid' ? 'cycles' : 'sweeps'] ?? NaN) / steps;
  };
  const growth = (type: 'multigrid' | 'relaxation'): number =>
    perStep(256, 128, 0.826155, type) / perStep(64, 16, 0.81985, type);
  expect(growth('multigrid')).toBeLessThan(1.1);
  expect(growth('relaxation')).toBeGreaterThan(1.7);
});

it.each([
  [0.16, 0.77768412, -0.44994747, 0.19925064, 1.00397],
  [0.1, 0.72705787, -0.45061077, 0.21149442, 0.571378],
])('converges on the box of Example 8.5 at a variance of %f', (v0, value, delta, gamma, byVariance) => {
  const model = { type: 'heston', v0, kappa: 5, theta: 0.16, volOfVol: 0.9, correlation: 0.1 };
  const request = optionUnder(model, { right: 'put', strike: 10, exercise: 'american' }, { spot: 10, rate: 0.04 });
  const box = { domain: { min: 10 * Math.exp(-2), max: 10 * Math.exp(2) }, varianceDomain: { min: 0.075, max: 1 } };
  const method = galerkin({ ...box, width: 0.03, grid: { cells: [48, 16], steps: 48 } });
  const ours = price(request, { method, greeks: ['vega'] });
  expectWithin(ours.price, value, 3e-4);
  expectWithin(ours.delta, delta, 1e-4);
  expectWithin(ours.gamma, gamma, 1e-3);
  expectWithin((ours.vega ?? NaN) / (2 * Math.sqrt(v0)), byVariance, 3e-3);
});

it('prices the butterfly of Example 8.4', () => {
  const request: PricingRequest = {
    contract: { type: 'butterfly', strikes: [5, 10, 15], maturity: 0.5, exercise: 'american' },
    market: { spot: 12, rate: 0.01, dividendYield: 0.1 },
    model: { type: 'black-scholes', volatility: 0.4 },
  };
  expectAgreement(request, recipes['boschert-2020'], 1e-3);
});
