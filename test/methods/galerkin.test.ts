import { expect, it } from 'vitest';
import { price, type PricingRequest } from '../../src/index';
import { galerkin, type GalerkinOptions, splineObstacle, type SplineObstacleOptions } from '../../src/methods/index';
import { expectWithin } from '../support';
import { expectAgreement, expectRefusal, MERTON, optionUnder } from './papers/support';

const BLACK_SCHOLES = { type: 'black-scholes', volatility: 0.3 };
const put = optionUnder(BLACK_SCHOLES, { right: 'put', exercise: 'american' }, { spot: 97 });
const butterfly = {
  ...put,
  contract: { type: 'butterfly', strikes: [80, 96.9, 113.8], maturity: 0.5, exercise: 'american' },
} as PricingRequest;
const faultAt = (path: string): Error => expect.objectContaining({ code: 'invalid-input', path }) as Error;

it.each<GalerkinOptions>([
  { basis: 'linear', payoff: 'interpolant', coordinate: 'log-spot' },
  { basis: 'quadratic', constraint: { type: 'multigrid' } },
  { basis: 'quadratic-spline', coordinate: 'log-spot', knots: 'uniform' },
  { knots: [0, 70, 90, 110, 140, 400] },
])('agrees with the default for %j', (options) => {
  for (const request of [put, butterfly]) expectAgreement(request, galerkin(options), 2e-3);
});

it('reaches low enough for a European put that is worth its discounted strike there', () => {
  const request = optionUnder({ ...BLACK_SCHOLES, volatility: 1.6 }, { right: 'put', maturity: 5 });
  expectAgreement(request, galerkin({ coordinate: 'log-spot' }), 1e-2);
});

it('converges where the variance often reaches zero', () => {
  const model = { type: 'heston', v0: 0.04, kappa: 0.5, theta: 0.04, volOfVol: 0.9, correlation: -0.6 };
  expectAgreement(optionUnder(model, { right: 'put', maturity: 1 }), galerkin(), 5e-2);
});

it('refuses what it cannot take', () => {
  expectRefusal(optionUnder(MERTON, { right: 'put' }), galerkin(), 'normal jumps');
  expectRefusal(optionUnder(BLACK_SCHOLES, { type: 'digital', right: 'put' }), galerkin(), 'a payoff that jumps');
  expect(() => galerkin({ knots: [0, 200, 100] })).toThrow(faultAt('galerkin.knots'));
  expect(() => galerkin({ payoff: 'interpolant' })).toThrow(faultAt('galerkin.payoff'));
  const method = galerkin({ varianceDomain: { min: 0, max: 1 } });
  expect(() => price(put, { method })).toThrow(faultAt('galerkin.varianceDomain'));
});

const knots = Array.from({ length: 17 }, (_, i) => i / 16);

it.each(['policy-iteration', 'multigrid'] as const)('solves an obstacle problem on a square by %s', (type) => {
  // The gap to the obstacle is a spline of the basis, so the solution is exact.
  const upper = (x: number, y: number): number => x * y;
  const gap = (x: number): number => Math.max(x - 0.5, 0) ** 2;
  const { at, errors } = splineObstacle({
    order: 3,
    axes: [{ knots }, { knots: knots.map((y) => y * y), drift: () => 1 }],
    load: (x) => 2 + x,
    boundary: (x, y) => upper(x, y) - gap(x),
    upper,
    constraint: { type },
    history: true,
  });
  for (const x of [0.2, 0.8]) {
    const { value, gradient } = at(x, 0.3);
    [0.3 * x - gap(x), 0.3 - 2 * Math.sqrt(gap(x)), x].forEach((truth, k) =>
      expectWithin([value, ...gradient][k], truth, 1e-9),
    );
  }
  expect(errors[0]).toBeGreaterThan(1e3 * errors[errors.length - 1]);
  expect(() => at(2, 0)).toThrow(faultAt('point'));
});

it.each<[string, Partial<SplineObstacleOptions>]>([
  ['load', { load: () => NaN }],
  ['lower', { lower: () => 1, upper: () => 0 }],
  ['axes', { axes: [{ knots, diffusion: () => -1 }] }],
  ['axes[0].knots', { axes: [{ knots: [0, 0.5, 0.5, 1] }] }],
])('names a fault in %s', (field, options) => {
  expect(() => splineObstacle({ order: 2, axes: [{ knots }], ...options })).toThrow(faultAt(`splineObstacle.${field}`));
});
