import { price, solve } from 'freebound';
import { recipes } from 'freebound/methods';
import { changes } from './support/convergence.mjs';
import { noLarger } from './support/errors.mjs';

export const title = 'Zvan, Forsyth and Vetzal (1998), flux limiters for Asian options';

const request = (contract, spot, rate, volatility) => ({
  contract,
  market: { spot, rate },
  model: { type: 'black-scholes', volatility },
});
const asian = (terms, rate, volatility) =>
  request({ type: 'asian', right: 'call', maturity: 1, ...terms }, 100, rate, volatility);
const by = (options, cells, steps) => ({
  method: recipes['zvan-forsyth-vetzal-asian'].with({ ...options, grid: { cells, steps } }),
  tolerance: 0.01,
  maxWork: 1e13,
});
const variation = (values) => values.slice(1).reduce((sum, value, k) => sum + Math.abs(value - values[k]), 0);

export function run(report, { full }) {
  convection(report);
  exercise(report);
  oneDimension(report);
  twoDimensions(report, full);
}

function convection(report) {
  const call = request({ type: 'vanilla', right: 'call', strike: 15, maturity: 1 }, 12.9, 0.15, 0.01);
  const exact = price(call).price;
  const measure = (options, cells = 200) => {
    const even = { domain: { min: 0, max: 20 }, width: 100, timeGrid: { type: 'uniform' } };
    const solution = solve(call, {
      ...by({ ...even, ...options }, [cells], cells / 2),
      spotRange: { min: 8, max: 18 },
    });
    const values = Array.from({ length: 101 }, (_, k) => solution.at({ spot: 8 + k / 10 }).price);
    const deltas = values.slice(1).map((value, k) => 10 * (value - values[k]));
    return { variation: variation(deltas), error: Math.abs(solution.at({ spot: 12.9 }).price - exact) };
  };
  const rows = {
    central: measure({ faces: 'central' }),
    upstream: measure({ faces: 'upstream' }),
    'van Leer': measure({}),
    'van Leer, implicit': measure({ theta: 1 }),
    'central, Peclet number below 2': measure({ faces: 'central' }, 2000),
  };
  report.table(
    'Figures 2 to 6: a call with a volatility of 0.01, on cells of 0.1. The true delta varies by 1.',
    ['faces', 'variation of delta', 'error at 12.9'],
    Object.entries(rows).map(([name, row]) => [name, row.variation.toFixed(4), row.error.toFixed(4)]),
    1,
  );
  const [central, upstream, limited, implicit, fine] = Object.values(rows);
  report.holds('Central faces oscillate', central.variation > 1.2);
  report.near(
    'Upstream, limited and fine central faces do not',
    [upstream.variation, limited.variation, fine.variation],
    1,
    0.05,
  );
  report.holds('The limiter smears less than half as much as upstream faces', limited.error < upstream.error / 2);
  report.holds('Implicit steps smear it again', implicit.error > 1.5 * limited.error);
}

function exercise(report) {
  const put = request(
    { type: 'vanilla', right: 'put', strike: 40, maturity: 1 / 3, exercise: 'american' },
    40,
    0.05,
    0.3,
  );
  const [inside, after] = ['implicit', 'projection'].map((each) => price(put, by({ exercise: each }, [400], 40)).price);
  console.log('\nTable 1: the American put of four months, which is worth 2.47651');
  report.near('With the constraint inside the iteration', inside, 2.47, 0.01);
  report.holds(
    'Projection after each step is further off',
    Math.abs(after - 2.47651) > Math.abs(inside - 2.47651),
    `${after.toFixed(5)} against ${inside.toFixed(5)}`,
  );
}

function oneDimension(report) {
  const floating = { right: 'put', strike: 'floating' };
  const rows = [
    ['fixed 100, volatility 0.05', asian({ strike: 100 }, 0.15, 0.05), [6.609, 6.779, 6.793]],
    ['fixed 110, volatility 0.1', asian({ strike: 110 }, 0.15, 0.1), [1.427, 1.405, 1.41]],
    ['fixed 90, volatility 0.3', asian({ strike: 90 }, 0.15, 0.3), [16.524, 16.517, 16.514]],
    ['floating, volatility 0.1', asian(floating, 0.15, 0.1), [0.123, 0.217, 0.244]],
    ['floating, volatility 0.3', asian(floating, 0.15, 0.3), [3.587, 3.606, 3.609]],
  ].map(([name, each, paper]) => ({
    name,
    paper,
    ours: [80, 200, 400].map((cells) => price(each, by({}, [cells], 400)).price),
    limit: price(each).price,
  }));
  printRows(report, "Tables 2 and 3: Rogers and Shi's equation, on spacings of 0.025, 0.01 and 0.005", rows);
  for (const { name, ours, paper } of rows) report.near(name, ours, paper, 0.01);
}

function twoDimensions(report, full) {
  const grids = [40, 80, 160].slice(0, full ? 3 : 2);
  const call = (strike, exercise, volatility = 0.2) => asian({ strike, maturity: 0.25, exercise }, 0.1, volatility);
  const onPlane = (each, cells, options) =>
    price(each, by({ rogersShi: false, ...options }, [1.1 * cells, cells].map(Math.round), (3 * cells) / 4));
  // The limits of the Americans are from cubic semi-Lagrangian steps, extrapolated. Vecer's equation gives the others.
  const rows = [
    ['European 95', call(95, 'european'), [6.501, 6.482, 6.48]],
    ['European 100', call(100, 'european'), [2.928, 2.937, 2.936]],
    ['European 105', call(105, 'european'), [0.971, 0.952, 0.951]],
    ['American 95', call(95, 'american'), [7.521, 7.474, 7.465], 7.46584],
    ['American 100', call(100, 'american'), [3.224, 3.228, 3.222], 3.21587],
    ['American 105', call(105, 'american'), [1.009, 0.993, 0.992], 0.98815],
  ].map(([name, each, paper, limit]) => ({
    name,
    paper,
    ours: grids.map((cells) => onPlane(each, cells).price),
    limit: limit ?? price(each, { tolerance: 1e-6 }).price,
  }));
  printRows(
    report,
    'Table 7: calls in two dimensions, from 45 x 41 nodes up. The paper does not place its nodes.',
    rows,
  );
  const finest = (column) => rows.map((row) => row[column].at(-1));
  report.near("Our finest values and the paper's, to a cent", finest('ours'), finest('paper'), 0.01);
  const errorsOf = (column) => grids.map((_, k) => Math.hypot(...rows.map((row) => row[column][k] - row.limit)));
  const errors = errorsOf('ours');
  noLarger(report, "The errors of the six together on each grid, beside the paper's", errors, errorsOf('paper'));
  report.holds('Refinement at least halves them', errors[1] < errors[0] / 2);
  const put = asian({ right: 'put', strike: 'floating', maturity: 0.25, exercise: 'american' }, 0.1, 0.1);
  const floating = price(put, by({}, [64, 64], 48)).price;
  report.differs("The paper's value is 0.115 above the limit of 1.2442, which the one-factor equation gives.", () =>
    report.near("Table 6: the American floating put, to the paper's aim", floating, 1.359, 0.1),
  );
  report.near('The same against the limit, to a cent', floating, 1.2442, 0.01);

  const seasoned = call(100, 'european', 0.1);
  seasoned.contract.accrued = { average: 100, years: 0.25 };
  const [central, limited] = ['central', 'van-leer'].map((faces) => {
    const solution = solve(seasoned, by({ faces, rogersShi: false }, [44, 40], 30));
    const values = Array.from({ length: 37 }, (_, k) => solution.at({ spot: 100, average: 91 + k / 2 }).price);
    const slopes = changes(values);
    return variation(slopes) / (slopes.at(-1) - slopes[0]);
  });
  report.holds(
    'Figure 10: central faces oscillate along the average',
    central - 1 > 3 * Math.abs(limited - 1),
    `the slope varies ${central.toFixed(3)} times as much as it should, and ${limited.toFixed(3)} with the limiter`,
  );
}

function printRows(report, caption, rows) {
  const list = (values) => values.map((value) => value.toFixed(3)).join('  ');
  report.table(
    caption,
    ['', 'ours', 'paper', 'limit'],
    rows.map(({ name, ours, paper, limit }) => [name, list(ours), list(paper), limit.toFixed(4)]),
    1,
  );
}
