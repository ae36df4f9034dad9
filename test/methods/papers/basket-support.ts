import { expect } from 'vitest';
import { type BasketRequest, type Method, price } from '../../../src/index';
import { expectWithin } from '../../support';

export const basketOption = (terms: object, market: object, model: object) =>
  ({ contract: { type: 'vanilla', ...terms }, market, model: { type: 'black-scholes', ...model } }) as BasketRequest;

/** The method converges to the default's price within its own estimate, and has its Greeks. */
export function expectBasketAgreement(request: BasketRequest, method: Method, tolerance: number): void {
  const ours = price(request, { method, tolerance });
  const truth = price(request, { tolerance: tolerance / 20 });
  expect([ours.converged, ours.diagnostics.method]).toEqual([true, method.name]);
  expectWithin(ours.price, truth.price, ours.errorEstimate + truth.errorEstimate);
  ours.delta.forEach((delta, i) => expectWithin(delta, truth.delta[i], 2e-3));
  expectWithin(ours.gamma[0][1], truth.gamma[0][1], 3e-4);
  expectWithin(ours.theta, truth.theta, 0.02 * Math.abs(truth.theta) + 0.01);
}

export function expectFailure(request: BasketRequest, method: Method, code: string, words: string): void {
  const failure = { code, message: expect.stringContaining(words) };
  expect(() => price(request, { method })).toThrow(expect.objectContaining(failure));
}
