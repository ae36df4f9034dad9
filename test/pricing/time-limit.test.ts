// The clock here moves a tick each time that it is read, so a limit stops a solve at the same place in every run.
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { createChain, STATUS } from '../../src/chain/index';
import { allocate, calibrateVolatility, solveHjb } from '../../src/control/index';
import { impliedVolatility, price, priceMany, PricingError, solve } from '../../src/index';
import { convergence, recipes } from '../../src/methods/index';
import { allenCahn, solveObstacle } from '../../src/obstacle/index';
import { errorOf } from '../request/helpers';

/** In milliseconds: about what a call of a kernel takes. Limits are given in ticks. */
const TICK = 1 / 512;

let now = 0;
beforeEach(() => void vi.stubGlobal('performance', { now: () => TICK * now++ }));
afterEach(() => vi.unstubAllGlobals());

const LIMITS = [1, 30, 300, 3000, 20_000];
const ENDLESS = { tolerance: 1e-10, maxWork: 1e13 };

/** The results that come within each limit. Every call must end in time, with a result or the refusal that names the limit. */
function resultsOf<T>(call: (timeLimit: number) => T, limits = LIMITS): T[] {
  return limits.flatMap((timeLimit) => {
    const start = now;
    try {
      return [call(TICK * timeLimit)];
    } catch (error) {
      expect(error).toMatchObject({ code: 'limit-exceeded', path: 'options.timeLimit' });
      return [];
    } finally {
      expect(now - start).toBeLessThanOrEqual(1.5 * timeLimit + 20);
    }
  });
}

const market = { spot: 100, rate: 0.05 };
const flat = { type: 'black-scholes', volatility: 0.2 };
const put = {
  contract: { type: 'vanilla', right: 'put', strike: 100, maturity: 1, exercise: 'american' },
  market,
  model: flat,
};
/** The American put of Ikonen and Toivanen (2008). */
const heston = {
  contract: { ...put.contract, strike: 10, maturity: 0.25 },
  market: { spot: 10, rate: 0.1 },
  model: { type: 'heston', v0: 0.0625, kappa: 5, theta: 0.16, volOfVol: 0.9, correlation: 0.1 },
};
/** On a surface that is flat, where no formula is tried. */
const local = {
  ...put,
  model: { type: 'local-volatility', volatility: { spots: [50, 150], times: [1], values: [[0.2, 0.2]] } },
};
const PUT = 6.0903706;

describe.each([
  ['one factor', local, {}, PUT, 1e-7],
  ['vega and rho', local, { greeks: ['vega', 'rho'] }, PUT, 1e-7],
  ['second-order Greeks', local, { greeks: ['vanna'] }, PUT, 1e-7],
  ['refined Greeks', local, { greekTolerance: 1e-9 }, PUT, 1e-7],
  ['a recipe', put, { method: recipes['christara-leung'] }, PUT, 1e-7],
  ['two factors', heston, {}, 0.52003, 1e-5, [1, 300, 3000]],
])('%s', (_, request, options, truth, doubt, limits?) => {
  it.each([
    ['price', (all) => price(request, all)],
    ['solve', (all) => solve(request, all).valuation],
  ])('by %s ends in time, unconverged, with an estimate that holds and falls', (__, route) => {
    const results = resultsOf((timeLimit) => route({ ...ENDLESS, ...options, timeLimit }), limits);
    for (const result of results) {
      expect(result.converged).toBe(false);
      expect(Math.abs(result.price - truth)).toBeLessThanOrEqual(result.errorEstimate + doubt);
      for (const greek of options.greeks ?? []) expect(result[greek]).toBeTypeOf('number');
    }
    expect(results.at(-1).errorEstimate).toBeLessThan(0.05 * truth);
  });
});

it('on several assets, the estimate covers the price of the one asset that they amount to', () => {
  const contract = { ...put.contract, underlying: 'min' };
  const request = { contract, market: { spot: [100, 1e4], rate: 0.05 }, model: { ...flat, correlation: 0.3 } };
  const results = resultsOf((timeLimit) => price(request, { ...ENDLESS, timeLimit }), [1, 100, 1000]);
  expect(results.length).toBeGreaterThan(0);
  for (const { price: value, errorEstimate, converged } of results)
    expect([converged, Math.abs(value - PUT) <= errorEstimate]).toEqual([false, true]);
});

it('a limit that is not reached changes nothing, and none outlasts its call', () => {
  for (const request of [put, local, heston]) {
    const plain = price(request, { greeks: ['vega'] });
    expect(price(request, { greeks: ['vega'], timeLimit: 1e9 })).toEqual(plain);
    resultsOf((timeLimit) => price(request, { ...ENDLESS, timeLimit }), [1, 50]);
    expect(price(request, { greeks: ['vega'] })).toEqual(plain);
  }
});

it('in a book each request has a limit of its own', () => {
  const times = Array.from({ length: 5000 }, (_, k) => (k + 1) / 20_000);
  const dated = { ...heston, id: 'dated', contract: { ...heston.contract, exercise: { type: 'bermudan', times } } };
  const [first, slow, last] = priceMany([local, dated, local], { tolerance: 1e-3, timeLimit: 5000 * TICK });
  expect(slow).toBeInstanceOf(PricingError);
  expect(slow).toMatchObject({ id: 'dated', path: 'options.timeLimit' });
  for (const each of [first, last]) expect([each.converged, Math.abs(each.price - PUT) < 1e-3]).toEqual([true, true]);
});

it('an implied volatility is the best so far', () => {
  const call = { ...put, contract: { ...put.contract, barrier: { type: 'out', upper: 1e4 } } };
  const results = resultsOf((timeLimit) => impliedVolatility(call, PUT, { ...ENDLESS, timeLimit }), [1, 1000, 20_000]);
  for (const { volatility, errorEstimate, converged } of results)
    expect([converged, Math.abs(volatility - 0.2) <= errorEstimate + 1e-8]).toEqual([false, true]);
  expect(results.at(-1).errorEstimate).toBeLessThan(1e-2);
});

it("a chain's row is not converged", () => {
  const options = { strike: [10], maturity: [0.25], right: ['put'], exercise: 'american' };
  const rows = createChain(options, heston.market, { tolerance: 1e-10, timeLimit: 3000 * TICK }).price(heston.model);
  expect(STATUS[rows.status[0]]).toBe('not-converged');
  expect(Math.abs(rows.price[0] - 0.52003)).toBeLessThan(rows.errorEstimate[0] + 1e-5);
});

it('a table of convergence ends with the last row that was finished', () => {
  const table = (options) =>
    convergence(put, recipes['christara-leung'], { maxWork: 1e14, ...options }).map((row) => row.price);
  const prices = resultsOf((timeLimit) => table({ levels: 7, timeLimit }), [5000])[0];
  expect(prices.length).toBeLessThan(7);
  expect(prices).toEqual(table({ levels: prices.length }));
});

describe('the other entries', () => {
  const side = { min: 0, max: 1 };
  const zero = { type: 'dirichlet', value: 0 };

  it('solveHjb', () => {
    const problem = {
      x: { ...side, atMin: zero, atMax: zero },
      maximise: [0],
      coefficients: ({ x }) => ({ xx: 1, reward: Math.PI ** 2 * Math.sin(Math.PI * x) }),
    };
    const last = resultsOf(
      (timeLimit) => solveHjb(problem, { tolerance: 1e-15, maxWork: 1e14, timeLimit }),
      [1, 100],
    ).at(-1);
    expect([last.converged, Math.abs(last.value({ x: 0.5 }) - 1) <= last.errorEstimate]).toEqual([false, true]);
  });

  it('allocate', () => {
    const problem = { horizon: 10, wealth: 100, rate: 0.01, drift: 0.07, model: flat, targetMean: 150 };
    const last = resultsOf((timeLimit) => allocate(problem, { ...ENDLESS, timeLimit }), [1, 5000]).at(-1);
    expect([last.converged, Math.abs(last.mean - 150) <= last.errorEstimate]).toEqual([false, true]);
  });

  it('calibrateVolatility has no partial result', () => {
    const quotes = [{ right: 'call', strike: 100, maturity: 1, bid: 10.4, ask: 10.5 }];
    expect(
      resultsOf((timeLimit) => calibrateVolatility({ market, quotes }, { samples: 1e7, timeLimit }), [2000]),
    ).toEqual([]);
  });

  it('solveObstacle', () => {
    const source = (x, y) => 2 * Math.PI ** 2 * Math.sin(Math.PI * x) * Math.sin(Math.PI * y);
    const options = { tolerance: 1e-13, maxUnknowns: 1e7, refinement: 'h' };
    const last = resultsOf(
      (timeLimit) => solveObstacle({ domain: { x: side, y: side }, source }, { ...options, timeLimit }),
      [1, 20_000],
    ).at(-1);
    expect([last.converged, Math.abs(last.value(0.5, 0.5) - 1) <= last.errorEstimate]).toEqual([false, true]);
  });

  it('allenCahn stops at an earlier time', () => {
    const problem = { domain: { x: side, y: side }, epsilon: 0.1, initial: 0.001, timeStep: 1e-5, steps: 1e6 };
    const [{ converged, time, value }] = resultsOf((timeLimit) => allenCahn(problem, { timeLimit }), [30_000]);
    expect([converged, time > 0 && time < 1]).toEqual([false, true]);
    expect(value(0.5, 0.5)).toBeCloseTo(0.001 / 0.999 ** Math.round(time / 1e-5), 6);
  });
});

it.each([0, -1, NaN, Infinity, '100'])('a limit of %s is refused', (timeLimit) => {
  expect(errorOf(() => price(put, { timeLimit }))).toMatchObject({ code: 'invalid-input', path: 'options.timeLimit' });
});

it('a read in another band of variances is refused if it is worse than the estimate that the caller has', () => {
  const solution = solve(heston, { ...ENDLESS, timeLimit: 3000 * TICK });
  const start = now;
  vi.stubGlobal('performance', { now: () => TICK * (start + 8 * (now++ - start)) });
  expect(errorOf(() => solution.at({ variance: 3 })).code).toBe('limit-exceeded');
});
