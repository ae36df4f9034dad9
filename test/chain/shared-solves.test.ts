import { describe, expect, it, vi } from 'vitest';
import { createChain } from '../../src/chain/index';
import { solveRow } from '../../src/chain/solve-row';
import { price } from '../../src/index';
import { gridOf, rowRequest, statusesOf, truthOf } from './support';

vi.mock('../../src/chain/solve-row', { spy: true });

const JUMPS = { intensity: 0.6, mean: -0.1, stdDev: 0.12 };
const MERTON = { type: 'merton' as const, volatility: 0.2, jumps: JUMPS };
const KOU = {
  type: 'kou' as const,
  volatility: 0.2,
  jumps: { intensity: 1, upProbability: 0.3, upRate: 20, downRate: 8 },
};
const HESTON = { type: 'heston' as const, v0: 0.04, kappa: 2, theta: 0.05, volOfVol: 0.6, correlation: -0.7 };
/** Both have a volatility of 0.2 throughout. */
const STEADY = { ...HESTON, theta: 0.04, volOfVol: 1e-4, correlation: 0 };
const FLAT = surfaceOf([50, 200], [1], () => 0.2);
const SKEWED = surfaceOf(
  [60, 80, 93, 100.3, 110, 140],
  [0.1, 0.4, 1.2],
  (spot, time) => (0.2 + time / 20) * (100 / spot),
);

const CURVES = {
  spot: 100,
  rate: { times: [0.1, 0.35, 2], values: [0.03, 0.045, 0.05] },
  dividendYield: { times: [0.2, 2], values: [0.012, -0.004] },
};
const DIVIDENDS = [
  { time: 0.01, amount: 0.8 },
  { time: 0.2, fraction: 0.005 },
  { time: 0.3, amount: 1.5 },
];
const MARKET = { ...CURVES, dividends: DIVIDENDS };
const STRIKES = [70, 81.7, 90, 96.1, 100, 103.3, 111, 118, 126, 140];

function surfaceOf(spots, times, at) {
  const values = times.map((time) => spots.map((spot) => at(spot, time)));
  return { type: 'local-volatility' as const, volatility: { spots, times, values } };
}

/** The prices of a chain of which at most so many rows are solved alone, and at most 3% are not ok. */
function shared(options, market, model, settings, alone = 0) {
  vi.mocked(solveRow).mockClear();
  const result = createChain(options, market, settings).price(model);
  // A spy cannot see inside the bundle.
  if (import.meta.env.MODE !== 'built') expect(vi.mocked(solveRow).mock.calls.length).toBeLessThanOrEqual(alone);
  const others = statusesOf(result).filter((status) => status !== 'ok');
  expect(others.length).toBeLessThanOrEqual('v0' in model ? 0.03 * options.strike.length : 0);
  return result;
}

/** Every row is within its estimate of the sliding grid or Black's formula at a volatility of 0.2. */
function expectBlackScholes(options, market, model, tolerance: number, greeks: ('vega' | 'rho')[], alone = 0) {
  const result = shared(options, market, model, { tolerance, greeks }, alone);
  options.strike.forEach((_, row) => {
    const truth = price(rowRequest(options, row, market, 0.2), { tolerance: tolerance / 20, greeks });
    expect(Math.abs(result.price[row] - truth.price)).toBeLessThan(result.errorEstimate[row] + truth.errorEstimate);
    const sizes = { delta: 0.05, gamma: 0.005, theta: 1, vega: 5, rho: 10 };
    for (const greek of ['delta', 'gamma', 'theta', ...greeks]) {
      const error = Math.abs(result[greek][row] - truth[greek]);
      expect(error, `${greek} of row ${row}`).toBeLessThan(0.03 * (Math.abs(truth[greek]) + sizes[greek]));
    }
  });
}

function expectTruths(
  options,
  market,
  model,
  tolerance: number,
  fineness: number,
  rows = [...options.strike.keys()],
  alone = 0,
) {
  const result = shared(options, market, model, { tolerance }, alone);
  for (const row of rows) {
    const truth = truthOf(rowRequest(options, row, market, model), fineness);
    expect(Math.abs(result.price[row] - truth), `row ${row}`).toBeLessThan(tolerance);
  }
}

describe('strikes that share a mesh', () => {
  it.each(['american', 'european'] as const)('are Black-Scholes under a flat surface, if %s', (exercise) => {
    // One dividend falls on a maturity.
    expectBlackScholes(gridOf(STRIKES, [0.02, 0.3, 1], exercise), MARKET, FLAT, 2e-4, ['vega', 'rho']);
  });

  it('may mix styles of exercise, with rows that they cannot take among them', () => {
    const grid = gridOf([0, 90, 100, 110, 1e4], [0, 0.5]);
    const exercise = grid.strike.map((_, row) => (row % 3 ? 'american' : 'european'));
    expectBlackScholes({ ...grid, exercise }, MARKET, FLAT, 1e-3, [], 10);
  });

  it("take a put's rho from below at a rate of zero, and a call's from above", () => {
    const market = { spot: 100, rate: 0, dividends: [{ time: 0.2, amount: 1 }] };
    expectBlackScholes(gridOf([60, 100, 130], [0.5]), market, FLAT, 2e-3, ['rho']);
  });

  it('resolve exercise before a dividend on the day of expiry', () => {
    const strike = Array.from({ length: 60 }, (_, k) => 80 + 1.37 * k);
    const options = { strike, maturity: strike.map(() => 2), right: strike.map(() => 'call'), exercise: 'american' };
    const market = { spot: 100, rate: 0.05, dividends: [{ time: 1.9992, amount: 0.4 }] };
    expectBlackScholes(options, market, FLAT, 1e-3, []);
  });

  it.each(['american', 'european'] as const)(
    'resolve a kink that a dividend moves at the last minute, if %s',
    (style) => {
      const strikes = Array.from({ length: 60 }, (_, k) => 90 + 0.23 * k);
      const market = { spot: 100, rate: 0.02, dividends: [{ time: 0.039997, amount: 7 }] };
      expectBlackScholes(gridOf(strikes, [0.04], style), market, FLAT, 3e-4, []);
    },
  );

  it('meet the tolerance where a dividend may take the whole share', () => {
    const market = { spot: 100, rate: 0.02, dividends: [{ time: 6, amount: 45 }] };
    expectBlackScholes(gridOf([20, 50, 80], [7], 'european'), market, FLAT, 1e-4, []);
  });

  it('meet it between and beyond the two exercise boundaries of negative rates', () => {
    const market = { spot: 100, rate: -0.02, dividendYield: -0.05 };
    // The two puts nearest the far boundary converge too slowly, and are solved alone.
    expectTruths(gridOf([100, 130, 180, 230, 280], [2]), market, FLAT, 1e-3, 16, undefined, 2);
  });

  it.each([SKEWED, MERTON, KOU])('match an independent solver under $type', (model) => {
    expectTruths(gridOf([81.7, 100, 118], [0.6]), MARKET, model, 5e-4, 12);
  });

  it.each([SKEWED, KOU])('have the Greeks that `price` gives under $type', (model) => {
    const options = gridOf([90, 100, 106], [0.6]);
    const greeks = ['vega', 'rho'] as const;
    const result = shared(options, MARKET, model, { tolerance: 5e-4, greeks });
    options.strike.forEach((_, row) => {
      const alone = price(rowRequest(options, row, MARKET, model), { tolerance: 1e-4, greeks });
      for (const greek of ['delta', 'gamma', 'theta', ...greeks])
        expect(result[greek][row] / alone[greek], `${greek} of row ${row}`).toBeCloseTo(1, 2);
    });
  });

  it('give each row what it has in any other company', () => {
    const [few, many] = [[100, 140], STRIKES].map((strikes) =>
      createChain(gridOf(strikes, [0.6]), MARKET).price(SKEWED),
    );
    expect([...many.price.slice(8, 10)]).toEqual([...few.price.slice(0, 2)]);
  });

  it('are not ok when the time limit ends them', () => {
    const result = createChain(gridOf(STRIKES, [1]), MARKET, { tolerance: 1e-7, timeLimit: 0.01 }).price(SKEWED);
    expect(statusesOf(result).filter((_, row) => row % 2)).not.toContain('ok');
  });
});

describe('marches under curves and dividends', () => {
  const proportional = { ...CURVES, dividends: [{ time: 0.2, fraction: 0.02 }] };

  it('are Black-Scholes at a steady variance, under curves and a proportional dividend', () => {
    expectBlackScholes(gridOf(STRIKES, [0.15, 0.6]), proportional, STEADY, 4e-3, ['rho']);
  });

  it.each(['american', 'european'] as const)('are so with cash dividends too, if %s', (exercise) => {
    expectBlackScholes(gridOf(STRIKES, [0.02, 0.3], exercise), MARKET, STEADY, 4e-3, ['rho']);
  });

  it('find the strike from which a call is exercised before a dividend', () => {
    // Deep in the money the value has a kink in the strike, where the interest on it equals the dividend.
    const strike = Array.from({ length: 30 }, (_, k) => 30 + 2 * k);
    const options = { strike, maturity: strike.map(() => 0.2), right: strike.map(() => 'call'), exercise: 'american' };
    const market = { spot: 100, rate: 0.05, dividends: [{ time: 0.01, amount: 0.5 }] };
    expectBlackScholes(options, market, STEADY, 1e-3, []);
  });

  it('take a dividend of several deviations', () => {
    const market = { spot: 100, rate: 0.05, dividends: [{ time: 0.005, amount: 6 }] };
    expectBlackScholes(gridOf([88, 91, 93, 94, 95, 97, 100], [0.01], 'european'), market, STEADY, 2e-3, []);
  });

  it('match an independent solver under Merton with curves', () => {
    expectTruths(gridOf([85, 100, 115], [0.6]), proportional, MERTON, 1e-3, 10);
  });

  it('match it under Heston with cash dividends', () => {
    expectTruths(gridOf(STRIKES, [0.4]), MARKET, HESTON, 4e-3, 5, [4, 7, 10, 11]);
  });

  it('obey put-call parity under Bates with cash dividends', () => {
    const options = gridOf(STRIKES, [0.5], 'european');
    const market = { spot: 100, rate: 0.04, dividends: [{ time: 0.3, amount: 2 }] };
    const result = shared(options, market, { ...HESTON, type: 'bates', jumps: JUMPS }, { tolerance: 2e-3 });
    STRIKES.forEach((strike, k) => {
      const forward = 100 - 2 * Math.exp(-0.04 * 0.3) - strike * Math.exp(-0.04 * 0.5);
      expect(Math.abs(result.price[2 * k] - result.price[2 * k + 1] - forward)).toBeLessThan(2e-3);
    });
  });
});
