import { describe, expect, it } from 'vitest';
import { price, priceMany, solve } from '../../src/index';
import { errorOf, put } from '../request/helpers';
import { exactly, expectWithin, onGrid, requestOf } from '../support';
import { bates, heston, kou, merton, MODELS, svcj, under, withJumps } from './models';

const loose = { tolerance: 0.01 };
const american = { contract: { exercise: 'american' } };
const choices = [
  { ...put, maturity: 1.5, exercise: 'american' },
  { ...put, maturity: 1.5, right: 'call' },
];

describe.each([
  ['hardly any jumps', withJumps(merton, { intensity: 1e-9 })],
  ['a constant variance', { ...heston, theta: 0.04, volOfVol: 0 }],
])('with %s', (_, model) => {
  it.each([
    { exercise: { type: 'bermudan', times: [0, 0.3, 0.6] } },
    { exercise: 'american', barrier: { type: 'in', lower: 90, rebate: 1 } },
    { barrier: { type: 'out', lower: 85, times: [0.25, 0.5, 1] } },
    { type: 'butterfly', strikes: [100, 110, 120], exercise: 'american' },
    { type: 'chooser', choices, exercise: 'american', earlyExercise: 'maturity-payoff' },
  ])('prices are those of Black-Scholes: %j', (contract) => {
    const market = { dividends: [{ time: 0.4, amount: 3 }], rate: { times: [0.5, 1], values: [0.02, 0.05] } };
    const valuation = price(under(model, { contract, market }), loose);
    const plain = price(requestOf({ contract, market }), { tolerance: 1e-4 });
    expect(valuation.converged).toBe(true);
    expectWithin(valuation.price, plain.price, valuation.errorEstimate + 1e-4);
    expectWithin(valuation.theta, plain.theta, 0.01);
  });

  it('an exercise boundary that a barrier holds stays on it', () => {
    const contract = { exercise: 'american', barrier: { type: 'out', lower: 85, upper: 120 } };
    const market = { dividends: [{ time: 0.4, amount: 3 }], rate: 0.02 };
    expectWithin(price(under(model, { contract, market }), loose).exerciseBoundary, 85, 1e-6);
  });
});

describe.each(MODELS)('under %s', (_, model) => {
  it.each([undefined, [0.5, 1]])('a knock-in and a knock-out observed at %j make the plain contract', (times) => {
    const [first, second] = ['in', 'out'].map((type) =>
      price(under(model, { contract: { barrier: { type, lower: 80, times } } }), loose),
    );
    expectWithin(
      first.price + second.price,
      exactly(under(model)),
      Math.min(first.errorEstimate + second.errorEstimate, 2 * loose.tolerance),
    );
  });

  it('a call less a put is the forward, after a cash dividend', () => {
    const market = { dividends: [{ time: 0.5, amount: 3 }] };
    const [call, plain] = ['call', 'put'].map((right) => price(under(model, { contract: { right }, market }), loose));
    const forward = 100 - 3 * Math.exp(-0.025) - 100 * Math.exp(-0.05);
    expectWithin(
      call.price - plain.price,
      forward,
      Math.min(call.errorEstimate + plain.errorEstimate, loose.tolerance),
    );
  });
});

describe('the grid', () => {
  it.each([
    ['no volatility', { ...kou, volatility: 0 }],
    ['jumps of one size', withJumps(merton, { stdDev: 0 })],
    ['jumps to near ruin', withJumps(merton, { mean: -3, stdDev: 1 })],
    ['no variance today', { ...heston, v0: 0 }],
    ['no mean reversion', { ...heston, kappa: 0 }],
    ['no variance in the long run', { ...heston, theta: 0 }],
    ['a violated Feller condition', { ...heston, kappa: 0.3, volOfVol: 1.5 }],
    ['a correlation of -1', { ...heston, correlation: -1 }],
    ['a correlation of 1', { ...heston, correlation: 1 }],
    ['jumps that rise with the variance', withJumps(svcj, { slope: 5 })],
  ])('has the price and theta of the integral with %s', (_, model) => {
    const [grid, integral] = [onGrid(under(model), loose), price(under(model))];
    expectWithin(grid.price, integral.price, grid.errorEstimate);
    expectWithin(grid.theta, integral.theta, 0.005);
  });

  it.each([
    [
      { v0: 0.33, volOfVol: 0.56, correlation: -0.48 },
      { mean: -0.077, varianceMean: 0.13, slope: -0.94 },
    ],
    [
      { v0: 0.089, volOfVol: 0.21, correlation: -0.83 },
      { mean: 0, varianceMean: 0.1, slope: -0.4 },
    ],
  ])('bounds its error where jumps of the variance pile up: %j', (variance, jumps) => {
    const model = withJumps({ ...svcj, ...variance, kappa: 0 }, { intensity: 1.2, stdDev: 0.06, ...jumps });
    const request = under(model, {
      contract: { right: 'call', strike: 66, maturity: 5 },
      market: { dividendYield: 0.04 },
    });
    const grid = onGrid(request, loose);
    expect(grid.converged).toBe(true);
    expectWithin(grid.price, price(request, { tolerance: 1e-8 }).price, grid.errorEstimate);
  });

  it('has no negative gamma beside the exercise boundary', () => {
    const variance = { v0: 0.0005668, kappa: 2.633, theta: 0.3732, volOfVol: 0.578, correlation: -0.414 };
    const model = withJumps({ ...bates, ...variance }, { intensity: 1.148, mean: -0.1417, stdDev: 0.03977 });
    const request = under(model, { ...american, market: { spot: 53.899, rate: 0.03664, dividendYield: 0 } });
    expect(price(request, { tolerance: 0.003 }).gamma).toBeGreaterThanOrEqual(0);
  });

  it.each([1e-4, 1e7])('scales with a spot of %d', (spot) => {
    const at = (level: number) =>
      price(under(svcj, { contract: { exercise: 'american', strike: level }, market: { spot: level } }), {
        relativeTolerance: 1e-3,
      }).price / level;
    expectWithin(at(spot), at(100), 1e-9);
  });

  it('is stable at a barrier with no variance', () => {
    const changes = { contract: { barrier: { type: 'out', lower: 80 } } };
    const twoFactor = price(under({ ...bates, v0: 0, theta: 0 }, changes), { tolerance: 0.02, maxWork: 2e7 });
    const line = price(under({ ...merton, volatility: 0 }, changes), loose);
    expect(twoFactor.converged).toBe(true);
    expectWithin(twoFactor.price, line.price, Math.min(twoFactor.errorEstimate + line.errorEstimate, 0.02));
  });

  it('counts the dearer steps of a two-factor grid with contact anywhere against maxWork', () => {
    const contract = { type: 'straddle', strike: 100, exercise: { type: 'american', from: 0.1 } };
    const { nodes, steps } = price(under(bates, { contract }), { tolerance: 1e-9, maxWork: 4e6 }).diagnostics;
    expect(nodes[0] * nodes[1] * steps).toBeLessThan(4e6 / 2.7);
  });
});

describe('a solution in the variance', () => {
  it('is read at other spots, times and variances', () => {
    const solution = solve(under(heston), { tolerance: 0.02, timeRange: { min: 0, max: 0.5 } });
    for (const variance of [0.04, 0.05, 0, 0.5]) {
      const later = under({ ...heston, v0: variance }, { contract: { maturity: 0.7 }, market: { spot: 105 } });
      expectWithin(solution.at({ spot: 105, time: 0.3, variance }).price, exactly(later), 0.02);
    }
  });

  it('has a grid with the variance varying fastest', () => {
    const { axes, values } = solve(under(heston), loose).grid;
    const [spots, variances] = axes.map(({ nodes }) => nodes);
    const [i, j] = [spots.findIndex((spot) => spot > 95), variances.findIndex((variance) => variance > 0.041)];
    const there = under({ ...heston, v0: variances[j] }, { market: { spot: spots[i] } });
    expectWithin(values[i * variances.length + j], exactly(there), loose.tolerance);
  });

  it('has a boundary in time that agrees with that of each day and variance', () => {
    const solution = solve(under(heston, american), { tolerance: 0.05 });
    const history = solution.exerciseBoundary({ variance: 0.2 });
    for (const { time, spots } of [history[0], history[10]]) {
      const then = under({ ...heston, v0: 0.2 }, { contract: { exercise: 'american', maturity: 1 - time } });
      expectWithin(price(then).exerciseBoundary, spots[0], 0.15);
    }
  });

  it('is refused under a model without one', () => {
    const solution = solve(under(merton), loose);
    expect(errorOf(() => solution.at({ variance: 0.04 })).path).toBe('point.variance');
    expect(errorOf(() => solution.exerciseBoundary({ variance: 0.04 })).path).toBe('slice.variance');
  });
});

it('an American chooser that a jump can knock out is the limit of Bermudans', () => {
  const model = withJumps(merton, { mean: -0.3, stdDev: 0.1 });
  const europeans = ['put', 'call'].map((right) => ({ ...put, right, maturity: 1.5 }));
  const valueWith = (exercise: unknown): number => {
    const contract = { type: 'chooser', choices: europeans, barrier: { type: 'out', lower: 60 }, exercise };
    return price(under(model, { contract }), loose).price;
  };
  const [few, many] = [25, 100].map((count) =>
    valueWith({ type: 'bermudan', times: Array.from({ length: count }, (_, k) => k / count) }),
  );
  // The gap shrinks at least as the root of the time between dates.
  expect(valueWith('american')).toBeGreaterThan(many);
  expect(valueWith('american')).toBeLessThan(2 * many - few);
});

it('covers its error just short of the exercise boundary under stochastic volatility', () => {
  const request = (spot) => ({
    contract: { type: 'vanilla', right: 'put', strike: 100, maturity: 1, exercise: 'american' },
    market: { spot, rate: 0.05 },
    model: { type: 'heston', v0: 0.09, kappa: 2, theta: 0.09, volOfVol: 1e-4, correlation: 0 },
  });
  for (let spot = 69; spot < 73; spot += 0.5) {
    const found = price(request(spot), { tolerance: 0.01 });
    const flat = price({ ...request(spot), model: { type: 'black-scholes', volatility: 0.3 } }, { tolerance: 1e-5 });
    expectWithin(found.price, flat.price, Math.min(found.errorEstimate, 0.01));
  }
});

it('under jumps, a call whose exercise is remote has the vega of the European, alone and beside others', () => {
  const model = { type: 'merton', volatility: 0.208, jumps: { intensity: 1.14, mean: -0.0732, stdDev: 0.0396 } };
  const contract = { type: 'vanilla', right: 'call', strike: 105.939, maturity: 0.936263 };
  const european = { contract, market: { spot: 100, rate: 0.0985, dividendYield: 0.0415 }, model };
  const american = { ...european, contract: { ...contract, exercise: 'american' } };
  const options = { relativeTolerance: 1e-2, maxWork: 1e6, greeks: ['vega'] };
  const alone = price(american, options);
  expect(alone.vega).toBeCloseTo(price(european, options).vega, 2);
  expect(priceMany([american, american, american], options)).toEqual([alone, alone, alone]);
});
