import { describe, expect, it } from 'vitest';
import { createChain } from '../../src/chain/index';
import { price } from '../../src/index';
import { gridOf, rowRequest, statusesOf, truthOf } from './support';

const VARIANCE = { v0: 0.04, kappa: 2, theta: 0.05, volOfVol: 0.6, correlation: -0.7 };
const JUMPS = { intensity: 0.4, mean: -0.1, stdDev: 0.12 };
const HESTON = { type: 'heston' as const, ...VARIANCE };
const MERTON = { type: 'merton' as const, volatility: 0.2, jumps: JUMPS };
const MODELS = [
  HESTON,
  { type: 'bates' as const, ...VARIANCE, jumps: JUMPS },
  { type: 'svcj' as const, ...VARIANCE, jumps: { ...JUMPS, varianceMean: 0.03, slope: -0.4 } },
  MERTON,
  { type: 'kou' as const, volatility: 0.2, jumps: { intensity: 1, upProbability: 0.3, upRate: 20, downRate: 8 } },
];
const MARKET = { spot: 100, rate: 0.04, dividendYield: 0.015 };

describe("a chain's Americans under jumps or stochastic volatility", () => {
  it.each(MODELS)('are the Fourier integral where exercise gains next to nothing, under $type', (model) => {
    const options = gridOf([60, 90, 100, 108, 150], [1 / 365, 7 / 365, 0.3, 0.3 + 1e-15, 0.301, 1]);
    const market = { spot: 100, rate: 1e-9, dividendYield: 1e-9 };
    const result = createChain(options, market, { tolerance: 4e-3, greeks: ['vega'] }).price(model);
    options.strike.forEach((_, row) => {
      const request = rowRequest({ ...options, exercise: 'european' }, row, market, model);
      const european = price(request, { tolerance: 1e-8, greeks: ['vega'] });
      expect(Math.abs(result.price[row] - european.price)).toBeLessThan(result.errorEstimate[row]);
      for (const [greek, size] of Object.entries({ delta: 0.05, gamma: 0.005, theta: 0.5, vega: 1 })) {
        const error = Math.abs(result[greek][row] - european[greek]);
        expect(error, `${greek} of row ${row}`).toBeLessThan(0.03 * (Math.abs(european[greek]) + size));
      }
    });
  });

  it('bound their errors at a correlation of 1', () => {
    const jumps = { intensity: 1.15, mean: 0.01913, stdDev: 0.07803, varianceMean: 0.08235, slope: -0.9154 };
    const variance = { v0: 0.06951, kappa: 1.264, theta: 0.004547, volOfVol: 0.4839, correlation: 1 };
    const model = { type: 'svcj' as const, ...variance, jumps };
    const strikes = Array.from({ length: 15 }, (_, k) => 100 * Math.exp(0.04082 * (k - 7)));
    const options = { ...gridOf(strikes, [0.5]), exercise: 'european' as const };
    const market = { spot: 100, rate: -0.005454, dividendYield: 0.003496 };
    const dividends = [{ time: 0.01, amount: 1e-8 }];
    const result = createChain(options, { ...market, dividends }, { tolerance: 0.01 }).price(model);
    const integral = createChain(options, market, { tolerance: 1e-6 }).price(model);
    integral.price.forEach((value, row) => {
      expect(Math.abs(result.price[row] - value)).toBeLessThan(result.errorEstimate[row] + 1e-6);
    });
  });

  it('match an independent solver under Heston, each within its own estimate', () => {
    const options = gridOf([70, 100, 110, 140], [0.75, 1]);
    const result = createChain(options, MARKET, { tolerance: 3e-3 }).price(HESTON);
    expect(new Set(statusesOf(result))).toEqual(new Set(['ok']));
    // The one-year put at 110 is by bench/truth at finenesses of 14 and 28.
    expect(Math.abs(result.price[0] - truthOf(rowRequest(options, 0, MARKET, HESTON), 6))).toBeLessThan(3e-3);
    expect(Math.abs(result.price[13] - 11.89259)).toBeLessThan(result.errorEstimate[13]);
    expect(result.price[15]).toBeCloseTo(40, 10);
    expect([result.delta[15], result.gamma[15], result.theta[15]]).toEqual([-1, 0, 0]);
  });

  it.each([MARKET, { spot: 100, rate: -0.01, dividendYield: -0.04 }, { spot: 100, rate: -0.04, dividendYield: -0.01 }])(
    'match it under Merton at a rate of $rate',
    (market) => {
      const options = gridOf([85, 100, 115], [0.5]);
      const result = createChain(options, market, { tolerance: 1e-3 }).price(MERTON);
      options.strike.forEach((_, row) => {
        const truth = truthOf(rowRequest(options, row, market, MERTON), 8);
        expect(Math.abs(result.price[row] - truth)).toBeLessThan(1e-3);
      });
    },
  );

  it('obey put-call symmetry, with rho as the difference of two chains', () => {
    const strikes = [90, 100, 108];
    const columns = (strike, right) => ({
      strike,
      maturity: [0.5, 0.5, 0.5],
      right: [right, right, right],
      exercise: 'american' as const,
    });
    const chain = createChain(columns(strikes, 'put'), MARKET, { tolerance: 2e-3, greeks: ['rho'] });
    const puts = chain.price(HESTON);
    // With the share as numeraire the variance reverts at another speed, and the correlation changes sign.
    const kappa = HESTON.kappa - HESTON.correlation * HESTON.volOfVol;
    const mirrored = { ...HESTON, kappa, theta: (HESTON.kappa * HESTON.theta) / kappa, correlation: 0.7 };
    const swapped = { spot: 100, rate: MARKET.dividendYield, dividendYield: MARKET.rate };
    const inverses = strikes.map((strike) => 1e4 / strike);
    const calls = createChain(columns(inverses, 'call'), swapped, { tolerance: 2e-3 }).price(mirrored);
    const [lower, higher] = [0.035, 0.045].map((rate) => chain.price(HESTON, { rate }).price);
    strikes.forEach((strike, row) => {
      const allowed = puts.errorEstimate[row] + (strike / 100) * calls.errorEstimate[row];
      expect(Math.abs(puts.price[row] - (strike / 100) * calls.price[row])).toBeLessThan(allowed);
      expect((100 * (higher[row] - lower[row])) / puts.rho![row]).toBeCloseTo(1, 1);
    });
  });

  it('leave the rows after a dividend to others, and are ok only within the tolerance', () => {
    const options = gridOf([0, 95, 100, 105], [0, 0.2, 0.6]);
    const market = { ...MARKET, dividends: [{ time: 0.4, amount: 3 }] };
    const result = createChain(options, market, { tolerance: 1e-3 }).price(MERTON);
    options.strike.forEach((_, row) => {
      const alone = price(rowRequest(options, row, market, MERTON), { tolerance: 1e-4 });
      expect(Math.abs(result.price[row] - alone.price)).toBeLessThan(1e-3);
      expect(result.errorEstimate[row]).toBeLessThanOrEqual(1e-3);
    });
  });

  it('are not ok when the time limit ends the marches', () => {
    const options = gridOf([100, 105, 110], [1]);
    const result = createChain(options, MARKET, { tolerance: 1e-8, timeLimit: 5 }).price(HESTON);
    expect(statusesOf(result)).not.toContain('ok');
  });
});
