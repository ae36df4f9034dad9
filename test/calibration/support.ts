import { expect } from 'vitest';
import { createChain } from '../../src/chain/index';

export const dividends = [0.1, 0.35, 0.6, 0.85].map((time) => ({ time, amount: 0.8 }));
export const heston = { type: 'heston', v0: 0.04, kappa: 2, theta: 0.05, volOfVol: 0.6, correlation: -0.7 };
export const farStart = { type: 'heston', v0: 0.1, kappa: 1, theta: 0.1, volOfVol: 0.5, correlation: -0.2 };

/** A call and a put at each strike from 75 to 125, for each maturity. */
export function listed(maturities, exercise = 'european', step = 5) {
  const rows = maturities.flatMap((maturity) =>
    Array.from({ length: 1 + 50 / step }, (_, k) =>
      ['call', 'put'].map((right) => [75 + step * k, maturity, right]),
    ).flat(),
  );
  const [strike, maturity, right] = [0, 1, 2].map((k) => rows.map((row) => row[k]));
  return { strike, maturity, right, exercise };
}

export const rowOf = (options, strike, maturity, right) =>
  options.strike.findIndex(
    (each, k) => each === strike && options.maturity[k] === maturity && options.right[k] === right,
  );

export const pricesOf = (options, market, model, tolerance = 1e-7) =>
  createChain(options, market, { tolerance }).price(model).price;

export const around = (prices, half = 0.01) => ({
  bid: prices.map((price) => price - half),
  ask: prices.map((price) => price + half),
});

export function expectParameters(found, expected, share) {
  for (const [name, value] of Object.entries(expected)) {
    if (typeof value === 'object') expectParameters(found[name], value, share);
    else if (typeof value === 'number') expect(Math.abs(found[name] / value - 1), name).toBeLessThan(share);
  }
}

export const expectRefusal = (action, code, path, words = '') =>
  expect(action).toThrow(expect.objectContaining({ code, path, message: expect.stringContaining(words) }));
