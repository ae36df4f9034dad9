import assert from 'node:assert/strict';
import { put, tryCall } from './valuations.mjs';

const listOf = (count, entry) => Array.from({ length: count }, (_, i) => entry((i + 1) / count));
const times = (count) => listOf(count, (share) => share);
const curve = (count, value) => ({ times: times(count), values: listOf(count, (share) => value * (1 + share / 4)) });
const changed = (contract, market, model = put.model) => ({
  contract: { ...(contract.type ? { maturity: 1 } : put.contract), ...contract },
  market: { ...put.market, ...market },
  model,
});

const heston = { type: 'heston', v0: 0.04, kappa: 2, theta: 0.04, volOfVol: 0.4, correlation: -0.6 };
const merton = { type: 'merton', volatility: 0.2, jumps: { intensity: 0.5, mean: -0.1, stdDev: 0.2 } };
const uncertain = { type: 'uncertain-volatility', volatility: { min: 0.15, max: 0.25 }, bound: 'upper' };
const correlated = { type: 'black-scholes', volatility: 0.2, correlation: 0.3 };

const bermudan = (count) => ({ exercise: { type: 'bermudan', times: times(count) } });
const observed = (count) => ({ barrier: { type: 'out', lower: 80, times: times(count) } });
const dividends = (count) => ({ dividends: listOf(count, (time) => ({ time, amount: 2 / count })) });
const asian = (terms) => ({ type: 'asian', right: 'put', strike: 100, ...terms });
const bond = (terms) => changed({ type: 'convertible', face: 100, conversionRatio: 1, ...terms });
const chooser = (choices, maturity = 0.5) => ({ type: 'chooser', maturity, choices });
const nested = (depth) => (depth === 0 ? put.contract : chooser([nested(depth - 1), put.contract], 1 - depth / 1000));
const payoff = (count) => ({
  type: 'piecewise-linear',
  spots: listOf(count, (share) => 200 * share),
  payoffs: listOf(count, (share) => 10 * Math.sin(9 * share)),
});

function surfaceOf(rows, columns) {
  const spots = listOf(columns, (share) => 200 * share);
  const values = listOf(rows, (time) => spots.map((spot) => 0.3 - spot / 2000 + time / 20));
  return { type: 'local-volatility', volatility: { spots, times: times(rows), values } };
}

function surface(count) {
  const columns = Math.min(count / 10, 1000);
  return surfaceOf(Math.ceil(count / columns), columns);
}

/** Each way in which a request can grow: its usual size, its stated limit, and the request of a given size. */
export const GROWTHS = {
  'exercise dates': [250, 50_000, (count) => changed(bermudan(count))],
  'exercise dates under Heston': [50, 50_000, (count) => changed(bermudan(count), {}, heston)],
  'exercise dates on two assets': [
    12,
    50_000,
    (count) => changed({ ...bermudan(count), underlying: 'min' }, { spot: [100, 95] }, correlated),
  ],
  'exercise dates on three assets': [
    12,
    50_000,
    (count) => changed({ ...bermudan(count), underlying: 'min' }, { spot: [100, 95, 90] }, correlated),
  ],
  'barrier dates': [250, 50_000, (count) => changed(observed(count))],
  'barrier dates under jumps': [250, 50_000, (count) => changed(observed(count), {}, merton)],
  dividends: [40, 50_000, (count) => changed({}, dividends(count))],
  'dividends under uncertain volatility': [40, 50_000, (count) => changed({}, dividends(count), uncertain)],
  'dividends of an Asian': [12, 50_000, (count) => changed(asian(), dividends(count))],
  'rate pillars': [40, 50_000, (count) => changed({}, { rate: curve(count, 0.04) })],
  'rate pillars on two assets': [
    40,
    50_000,
    (count) => changed({ underlying: 'min' }, { spot: [100, 95], rate: curve(count, 0.04) }, correlated),
  ],
  'volatility pillars': [40, 50_000, (count) => changed({}, {}, { ...put.model, volatility: curve(count, 0.2) })],
  fixings: [250, 50_000, (count) => changed(asian({ fixings: times(count) }))],
  'fixings of an American': [12, 50_000, (count) => changed(asian({ fixings: times(count), exercise: 'american' }))],
  'payoff points': [20, 50_000, (count) => changed(payoff(count))],
  'payoff points of an American': [20, 50_000, (count) => changed({ ...payoff(count), exercise: 'american' })],
  'payoff points under Heston': [20, 50_000, (count) => changed(payoff(count), {}, heston)],
  'payoff points on two assets': [
    20,
    50_000,
    (count) => changed({ ...payoff(count), underlying: 'min' }, { spot: [100, 95] }, correlated),
  ],
  'surface values': [1000, 1e6, (count) => changed({}, {}, surface(count))],
  'surface times': [40, 50_000, (count) => changed({}, {}, surfaceOf(count, 5))],
  'surface spots': [50, 50_000, (count) => changed({}, {}, surfaceOf(5, count))],
  'surface times and dividends': [40, 50_000, (count) => changed({}, dividends(count), surfaceOf(count, 5))],
  'proportional dividends of an Asian': [
    12,
    50_000,
    (count) => changed(asian(), { dividends: listOf(count, (time) => ({ time, fraction: 0.02 / count })) }),
  ],
  'pillars and dividends without volatility': [
    40,
    50_000,
    (count) =>
      changed(
        { exercise: 'european' },
        { ...dividends(count), rate: curve(count, 0.04) },
        { ...put.model, volatility: 0 },
      ),
  ],
  puts: [5, 5000, (count) => bond({ puts: listOf(count, (to) => ({ from: to, to, cleanPrice: 95 + to })) })],
  coupons: [20, 5000, (count) => bond({ coupons: listOf(count, (time) => ({ time, amount: 4 / count })) })],
  calls: [
    5,
    5000,
    (count) => bond({ calls: listOf(count, (to) => ({ from: to - 0.5 / count, to, cleanPrice: 120 - to })) }),
  ],
  choices: [
    4,
    256,
    (count) => changed(chooser(listOf(count, (share) => ({ ...put.contract, strike: 80 + 40 * share })))),
  ],
  'levels of choosers': [2, 8, (count) => changed(nested(count))],
  'dates of all choices': [
    500,
    500_000,
    (count) => changed(chooser(listOf(20, () => ({ ...put.contract, ...observed(Math.ceil(count / 20)) })))),
  ],
};

const CASES = Object.entries(GROWTHS).flatMap(([growth, [usual, limit]]) =>
  [Math.min(10 * usual, limit - 1), limit, limit + 1, 10 * limit].map((size) => ({ growth, size })),
);

/** Each way of growing in which a list can be ten times a length that takes measurable time. */
const COMPARISONS = Object.entries(GROWTHS).flatMap(([growth, [, limit]]) =>
  limit >= 5000 ? { growth, size: Math.min(limit / 10, 2000), times: 10 } : [],
);

function secondsFor(request) {
  const start = process.cpuUsage();
  tryCall({ route: 'price', request, options: { relativeTolerance: 1e-2, maxWork: 1e7 } });
  return process.cpuUsage(start).user / 1e6;
}

/** The allowance covers sorting, the collection of garbage and a solve that is too short to time. */
function compare({ growth, size, times }) {
  const [short, long] = [size, times * size].map((count) => secondsFor(GROWTHS[growth][2](count)));
  assert.ok(long < 2.5 * times * short + 0.5, `${times} times the size took ${long} s, against ${short} s`);
  return 'in proportion';
}

/**
 * At ten times the usual size a request is priced, at its limit it may be, and past it it is refused. Its time grows no
 * faster than its size.
 */
export const sizes = {
  name: 'sizes',
  cases: CASES.length + COMPARISONS.length,
  draw: (_seed, number) => [...CASES, ...COMPARISONS][number % sizes.cases],
  attempt({ growth, size, times }) {
    if (times) return compare({ growth, size, times });
    const [, limit, requestOf] = GROWTHS[growth];
    const outcome = tryCall({ route: 'price', request: requestOf(size), options: { relativeTolerance: 1e-4 } });
    if (size !== limit)
      assert.equal(outcome, size < limit ? 'answered' : 'limit-exceeded', `the outcome is ${outcome}`);
    return outcome;
  },
};
