import { expect } from 'vitest';
import { type Method, price, type PricingRequest } from '../../../src/index';
import { expectWithin } from '../../support';

export const MERTON = { type: 'merton', volatility: 0.15, jumps: { intensity: 0.1, mean: -0.9, stdDev: 0.45 } };
export const KOU = {
  type: 'kou',
  volatility: 0.15,
  jumps: { intensity: 0.1, upProbability: 0.3445, upRate: 3.0465, downRate: 3.0775 },
};

/** The papers' three-month option at the money, with changes. */
export const optionUnder = (model: object, terms: object, market?: object) =>
  ({
    contract: { type: 'vanilla', strike: 100, maturity: 0.25, ...terms },
    market: { spot: 100, rate: 0.05, ...market },
    model,
  }) as PricingRequest;

/** The method converges to the default's price within its own estimate, and has its Greeks. */
export function expectAgreement(request: PricingRequest, method: Method, tolerance: number): void {
  const ours = price(request, { method, tolerance });
  const truth = price(request, { tolerance: tolerance / 20 });
  expect([ours.converged, ours.diagnostics.method]).toEqual([true, method.name]);
  expectWithin(ours.price, truth.price, ours.errorEstimate + truth.errorEstimate);
  expectWithin(ours.delta, truth.delta, 2e-3);
  expectWithin(ours.theta, truth.theta, 0.02 * Math.abs(truth.theta) + 0.01);
}

export function expectRefusal(request: PricingRequest, method: Method, feature: string): void {
  const refusal = { code: 'unsupported', message: expect.stringContaining(feature) };
  expect(() => price(request, { method })).toThrow(expect.objectContaining(refusal));
}
