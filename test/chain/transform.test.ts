import { describe, expect, it, vi } from 'vitest';
import { createChain } from '../../src/chain/index';
import { solveRow } from '../../src/chain/solve-row';
import { price } from '../../src/index';
import { bates, heston, kou, merton, MODELS, svcj, withJumps } from '../engines/models';
import { exactly, expectWithin } from '../support';
import { gridOf, inYears, rowRequest, START, statusesOf } from './support';

vi.mock('../../src/chain/solve-row', { spy: true });

const HOUR = 1 / 8760;
const FLAT = { spot: 100, rate: 0.04, dividendYield: 0.015 };
const CURVED = {
  spot: 100,
  rate: { times: [0.5, 2], values: [0.02, 0.05] },
  dividendYield: 0.01,
  dividends: [{ time: 0.3, fraction: 0.02 }],
};
const SETTINGS = { tolerance: 1e-6, greeks: ['vega', 'rho'] } as const;
/** Of the independent prices. */
const KNOWN = 1e-9;

/** The chain's prices, and the rows that it solved one by one. */
function priced(options, market, model, settings: object = SETTINGS, changes?: object) {
  vi.mocked(solveRow).mockClear();
  const prices = createChain(options, market, settings).price(model, changes);
  return { ...prices, solved: vi.mocked(solveRow).mock.calls.map(([, row]) => row) };
}

/** A spy cannot see inside the bundle, so there only the prices are judged. */
function expectSolved({ solved }, rows) {
  if (import.meta.env.MODE !== 'built') expect(solved).toEqual(rows);
}

function expectTrue(options, market, model, truthOf = (row) => exactly(rowRequest(options, row, market, model))) {
  const { price: values, errorEstimate, solved } = priced(options, market, model);
  expectSolved({ solved }, []);
  values.forEach((value, row) => {
    expect(value).toBeGreaterThanOrEqual(0);
    expect(errorEstimate[row]).toBeLessThanOrEqual(SETTINGS.tolerance);
    expectWithin(value, truthOf(row), errorEstimate[row] + KNOWN);
  });
}

describe.each(MODELS)('a chain of Europeans under %s', (_, model) => {
  it('is within its estimates from an hour to thirty years, with curves and a proportional dividend', () => {
    expectTrue(gridOf([99.5, 100, 101], [HOUR], 'european'), CURVED, model);
    expectTrue(gridOf([20, 90, 100, 130, 500], [0.1, 1, 30], 'european'), CURVED, model);
  });

  it.each([FLAT, { spot: 100, rate: 0.04, asset: 'future' }])('has the slopes of the true price in %o', (market) => {
    const options = gridOf([110], [0.75], 'european');
    const greeks = priced(options, market, model);
    const terms = model as { v0?: number; volatility: number };
    const moved = (shift) =>
      terms.v0 ? { v0: (terms.v0 ** 0.5 + shift) ** 2 } : { volatility: terms.volatility + shift };
    for (const row of [0, 1]) {
      const at = ({ spot = 0, rate = 0, time = 0, volatility = 0 }) =>
        exactly(
          rowRequest(
            gridOf([110], [0.75 - time], 'european'),
            row,
            // A future drifts as a share that yields the rate.
            {
              spot: 100 + spot,
              rate: 0.04 + rate,
              dividendYield: 'asset' in market ? 0.04 + rate : FLAT.dividendYield,
            },
            { ...model, ...moved(volatility) },
          ),
        );
      const slope = (name, bump) => (at({ [name]: bump }) - at({ [name]: -bump })) / (2 * bump);
      expectWithin(greeks.delta[row], slope('spot', 0.01), 1e-6);
      expectWithin(greeks.gamma[row], (at({ spot: 0.05 }) - 2 * at({}) + at({ spot: -0.05 })) / 0.05 ** 2, 1e-6);
      expectWithin(greeks.theta[row], slope('time', 1e-4), 1e-4);
      expectWithin(greeks.vega?.[row], slope('volatility', 1e-4), 1e-4);
      expectWithin(greeks.rho?.[row], slope('rate', 1e-4), 1e-4);
    }
  });
});

describe('a chain priced by transforms', () => {
  it.each([
    ['the Feller condition broken', { ...heston, kappa: 0.5, volOfVol: 1.5, correlation: -0.75 }],
    ['a correlation near -1', { ...heston, correlation: -0.99 }],
    ['a correlation near 1, where moments explode', { ...heston, kappa: 1, volOfVol: 0.9, correlation: 0.99 }],
    ['no reversion', { ...bates, kappa: 0 }],
    ['no variance today', { ...svcj, v0: 0 }],
    ['200 jumps a year', withJumps(merton, { intensity: 200, mean: -0.005, stdDev: 0.02 })],
    ['200 jumps of one size', withJumps(merton, { intensity: 200, mean: -0.02, stdDev: 0 })],
    ['heavy tails', withJumps(kou, { upRate: 1.5, downRate: 0.8 })],
  ])('is within its estimates with %s', (_, model) => {
    expectTrue(gridOf([60, 100, 150], [0.25, 5], 'european'), FLAT, model);
  });

  it.each([0, 1e-9].flatMap((volOfVol) => [0, 1e-9, 2].map((kappa) => ({ volOfVol, kappa }))))(
    "gives Merton's series at %o",
    (vanishing) => {
      const options = gridOf([70, 100, 120], [HOUR, 2], 'european');
      const truthOf = (row) => exactly(rowRequest(options, row, FLAT, merton));
      expectTrue(options, FLAT, { ...bates, theta: 0.04, correlation: 0, ...vanishing }, truthOf);
    },
  );

  it('serves far wings, and more strikes than a batch holds', () => {
    const strikes = Array.from({ length: 41 }, (_, k) => 100 * 1.25 ** (k - 20));
    expectTrue(gridOf(strikes, [HOUR, 1], 'european'), FLAT, merton);
  });

  it('serves an expiry that lists a strike of zero', () => {
    const options = gridOf([0, 100], [1], 'european');
    const share = 100 * Math.exp(-FLAT.dividendYield);
    expectTrue(options, FLAT, merton, (row) => [share, 0][row] ?? exactly(rowRequest(options, row, FLAT, merton)));
  });

  it('serves Americans that are never exercised early, and solves the others', () => {
    const [options, market] = [gridOf([100], [0.25]), { spot: 100, rate: 0.04 }];
    const { price: values, solved } = priced(options, market, merton, { tolerance: 1e-2 });
    const european = (row) => exactly(rowRequest({ ...options, exercise: 'european' }, row, market, merton));
    expect(solved).not.toContain(0);
    expectWithin(values[0], european(0), 1e-5);
    expect(values[1]).toBeGreaterThan(european(1) + 0.03);
  });

  it('leaves cash dividends, an atom and the moment of expiry to a solve, and expired rows unpriced', () => {
    const paying = { ...FLAT, dividends: [{ time: 0.5, amount: 2 }] };
    expectSolved(priced(gridOf([100], [0.25, 1], 'european'), paying, merton, { tolerance: 1e-2 }), [2, 3]);

    const [one, atom] = [
      { strike: [90], maturity: [1], right: ['put'] },
      { ...merton, volatility: 0 },
    ];
    const rough = priced(one, FLAT, atom);
    expectSolved(rough, [0]);
    expectWithin(rough.price[0], exactly(rowRequest(one, 0, FLAT, atom)), 1e-6);

    const options = gridOf([90], [0.1, 0.2, 1].map(inYears), 'european');
    const valuationDate = inYears(0.2);
    const later = priced(options, { ...FLAT, valuationDate: START }, heston, SETTINGS, { valuationDate, spot: 95 });
    expect(statusesOf(later)).toEqual(['expired', 'expired', 'ok', 'ok', 'ok', 'ok']);
    expect([...later.price.subarray(0, 4)]).toEqual([NaN, NaN, 5, 0]);
    const alone = price(rowRequest(options, 5, { ...FLAT, spot: 95, valuationDate }, heston));
    for (const name of ['price', 'delta', 'gamma', 'theta'] as const) expectWithin(later[name][5], alone[name], 1e-5);
  });

  it('does not call a row converged when rounding exceeds the tolerance', () => {
    const prices = priced(gridOf([100], [1], 'european'), FLAT, heston, { tolerance: 1e-13 });
    expect(statusesOf(prices)).toEqual(['not-converged', 'not-converged']);
  });
});
