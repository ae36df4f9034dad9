import assert from 'node:assert/strict';
import { impliedVolatility, price, priceMany, solve } from 'freebound';
import { createChain } from 'freebound/chain';
import { allocate, calibrateVolatility, solveHjb, staticHedge } from 'freebound/control';
import { solveEquation } from 'freebound/equation';
import { convergence, recipes } from 'freebound/methods';
import { allenCahn, segment, solveObstacle } from 'freebound/obstacle';
import { createRandom } from '../accuracy/random.mjs';
import { EXAMPLES } from '../equation/examples.mjs';
import { attempt } from '../support/pricing.mjs';
import { outcomeOf } from './promise.mjs';
import { drawRequest } from './requests.mjs';
import { GROWTHS } from './sizes.mjs';
import { nextPriceIsUnharmed, put } from './valuations.mjs';

const timeLimit = 250;
const MOST_OVERSHOOT = 0.5;
const ENDLESS = { relativeTolerance: 1e-9, maxWork: 1e13, timeLimit };

const heston = { type: 'heston', v0: 0.04, kappa: 2, theta: 0.04, volOfVol: 0.4, correlation: -0.6 };
const side = { min: -1, max: 1 };
const domain = { x: side, y: side };
const held = { ...side, atMin: { type: 'dirichlet', value: 0 }, atMax: { type: 'dirichlet', value: 0 } };
const saver = { horizon: 30, wealth: 100, rate: 0.01, drift: 0.07, model: put.model };
const quotes = [90, 100, 110].map((strike, k) => ({
  ...{ right: 'call', strike, maturity: 1 },
  ...{ bid: [17.05, 10.4, 5.6][k], ask: [17.15, 10.5, 5.7][k] },
}));
const game = {
  x: held,
  y: held,
  maximise: [0, 1, 2],
  coefficients: ({ x }, { max }) => ({ xx: 1, yy: 1, x: max, reward: x }),
};
const picture = (width) => ({
  width,
  height: width,
  values: Float64Array.from({ length: width ** 2 }, (_, k) => (k * k) % 251),
});
const fine = { tolerance: 1e-9, maxUnknowns: 1e7, timeLimit };

/** The calls of the other entries, each with far more to do than the limit allows. */
const OTHERS = {
  chain: () =>
    createChain({ strike: [100], maturity: [1], right: ['put'], exercise: 'american' }, put.market, {
      tolerance: 1e-9,
      timeLimit,
    }).price(heston),
  convergence: () => convergence(put, recipes['pooley-forsyth-vetzal-2003'], { levels: 12, maxWork: 1e14, timeLimit }),
  allocate: () => allocate({ ...saver, targetMean: 400 }, { tolerance: 1e-9, maxWork: 1e13, timeLimit }),
  'allocate in periods': () =>
    allocate({ ...saver, periods: 360, targetWealth: 600 }, { tolerance: 1e-9, maxWork: 1e13, timeLimit }),
  'allocate under Heston': () =>
    allocate(
      { ...saver, drift: undefined, riskPremium: 1.6, maxLeverage: 2, model: heston, targetWealth: 600 },
      { tolerance: 1e-9, maxWork: 1e13, timeLimit },
    ),
  calibrateVolatility: () => calibrateVolatility({ market: put.market, quotes }, { samples: 1e7, timeLimit }),
  staticHedge: () =>
    staticHedge(
      {
        ...put,
        contract: { type: 'vanilla', right: 'call', strike: 105, maturity: 1 },
        model: { type: 'uncertain-volatility', volatility: { min: 0.1, max: 0.3 }, bound: 'upper' },
      },
      quotes.map(({ bid, ask, ...terms }) => ({ contract: { type: 'vanilla', ...terms }, price: (bid + ask) / 2 })),
      ENDLESS,
    ),
  ...Object.fromEntries(
    EXAMPLES.map(({ name, equation }) => [
      `solveEquation of the ${name}`,
      () => solveEquation(equation, { tolerance: 1e-12, maxWork: 1e13, timeLimit }),
    ]),
  ),
  solveHjb: () => solveHjb(game, { tolerance: 1e-12, maxWork: 1e14, timeLimit }),
  'solveHjb on a fine grid': () => solveHjb(game, { coarsest: { cells: [256, 256] }, timeLimit }),
  solveObstacle: () => solveObstacle({ domain, source: -1, lower: -0.06 }, fine),
  'solveObstacle on a fine mesh': () =>
    solveObstacle({ domain, source: (x) => x, lower: -0.01 }, { ...fine, cells: 400 }),
  allenCahn: () =>
    allenCahn({ domain, epsilon: 0.1, initial: (x) => x, timeStep: 0.002, steps: 1e6 }, { tolerance: 0.3, timeLimit }),
  segment: () => segment(picture(32), { ...fine, tolerance: 1e-6 }),
  'segment of a large image': () => segment(picture(1024), { timeLimit }),
};

const ROUTES = {
  price,
  priceMany: (request, options) => priceMany([request], options)[0],
  solve: (request, options) => solve(request, options).valuation,
  impliedVolatility: (request, options) => impliedVolatility(request, options.quote, ENDLESS),
};
const GREEKS = [{}, {}, { greeks: ['vega', 'rho'] }, { greeks: ['vanna', 'charm'] }, { greekTolerance: 1e-6 }];

const FIXED = [
  ...Object.keys(OTHERS).map((other) => ({ other })),
  ...Object.entries(GROWTHS).flatMap(([growth, [, limit]]) =>
    [Math.ceil(limit / 10), limit].map((size) => ({ growth, size })),
  ),
];

/** The first recipe, from the one at `first` on, that takes a request. */
function recipeFor(request, first) {
  const all = Object.values(recipes);
  const takes = (method) => attempt(() => price(request, { method, timeLimit: 5 })).code !== 'unsupported';
  return [...all.slice(first), ...all.slice(0, first)].find(takes);
}

function callOf({ other, growth, size, request, route, greeks, recipe }) {
  if (other) return OTHERS[other];
  if (growth) return price.bind(null, GROWTHS[growth][2](size), ENDLESS);
  const method = recipe === undefined ? undefined : recipeFor(request, recipe);
  const quote = attempt(() => price(request, { relativeTolerance: 1e-3, timeLimit })).price;
  return () => ROUTES[route](request, route === 'impliedVolatility' ? { quote } : { ...ENDLESS, ...greeks, method });
}

/** The largest requests, the other entries, and then requests of every family, with a tolerance that is out of reach. */
export const timeLimits = {
  name: 'time-limits',
  cases: FIXED.length + 300,
  draw(seed, number) {
    if (number < FIXED.length) return FIXED[number];
    const random = createRandom('time-limits', seed, number);
    const request = drawRequest(seed, number);
    const isFlat = request.model.type === 'black-scholes' && typeof request.model.volatility === 'number';
    const route = random.pick(['price', 'priceMany', 'solve', isFlat ? 'impliedVolatility' : 'price']);
    const recipe = random.chance(0.3) ? random.integer(0, Object.keys(recipes).length - 1) : undefined;
    return { request, route, greeks: random.pick(GREEKS), recipe };
  },
  attempt(input) {
    const call = callOf(input);
    nextPriceIsUnharmed();
    const [start, used] = [performance.now(), process.cpuUsage()];
    const outcome = outcomeOf(call);
    const { user, system } = process.cpuUsage(used);
    // The clock counts other processes, and the processor's time the engine's other threads.
    const taken = Math.min(performance.now() - start, (user + system) / 1000);
    assert.ok(taken <= (1 + MOST_OVERSHOOT) * timeLimit, `a limit of ${timeLimit} ms took ${Math.round(taken)} ms`);
    nextPriceIsUnharmed();
    return outcome;
  },
};
