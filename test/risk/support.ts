import { expect } from 'vitest';
import { price } from '../../src/index';
import { revalue } from '../../src/risk/index';

export const DIVIDENDS = [0.2, 0.45, 0.7, 0.95].map((time) => ({ time, amount: 0.8 }));
export const market = { spot: 100, rate: 0.05 };
export const blackScholes = (volatility) => ({ type: 'black-scholes', volatility });
export const vanilla = (right, terms = {}) => ({ type: 'vanilla', right, strike: 100, maturity: 1, ...terms });
export const american = vanilla('put', { exercise: 'american' });
export const surface = (level) => ({
  spots: [70, 100, 130],
  times: [0, 1],
  values: [
    [level + 0.1, level, level - 0.03],
    [level + 0.06, level, level - 0.02],
  ],
});

export const request = (contract, changes = {}, model: object = blackScholes(0.2)) => ({
  contract,
  market: { ...market, ...changes },
  model,
});

export const revalueOne = (held, scenarios, options?) => revalue([{ request: held, quantity: 1 }], scenarios, options);

/** Each scenario comes with its truth: a request that was shifted by hand, any cash beside it, or a value. */
export function expectValues(held, cases: [object, unknown, number?][], options: Record<string, unknown> = {}) {
  const scenarios = cases.map(([scenario]) => scenario);
  const { base, total, errorEstimate, errors, converged } = revalueOne(held, scenarios, options);
  expect(errors).toEqual([]);
  expect(converged).toBe(true);
  const tolerance = (options.tolerance as number | undefined) ?? 1e-3;
  const valueOf = (truth) =>
    typeof truth === 'number' ? { price: truth, errorEstimate: 1e-12 } : price(truth, { tolerance: tolerance / 4 });
  const today = valueOf(held);
  expect(Math.abs(base[0] - today.price)).toBeLessThan(tolerance + today.errorEstimate);
  cases.forEach(([scenario, truth, cash = 0], k) => {
    const then = valueOf(truth);
    const miss = Math.abs(then.price + cash - today.price - total[k]);
    const label = JSON.stringify(scenario);
    expect(miss, label).toBeLessThanOrEqual(errorEstimate[k] + then.errorEstimate + today.errorEstimate + 1e-11);
    expect(errorEstimate[k], label).toBeLessThan(2.5 * tolerance);
  });
}
