import { price } from 'freebound';
import { convergence, recipes } from 'freebound/methods';

export const title = 'Three-asset American puts by approximate factorisation';

const CONTRACT = { type: 'vanilla', right: 'put', strike: 100, maturity: 0.25, exercise: 'american' };
const [RATE, VOLATILITY, CORRELATION] = [0.03, 0.2, 0.5];
const thrice = (value) => [value, value, value];

function rowsOf(underlying, levels, reference) {
  const request = {
    contract: { ...CONTRACT, underlying },
    market: { spot: thrice(100), rate: RATE },
    model: { type: 'black-scholes', volatility: thrice(VOLATILITY), correlation: CORRELATION },
  };
  const method = recipes['dang-christara-jackson'].with({ domain: thrice({ min: 0, max: 300 }) });
  return convergence(request, method, { levels, grid: { cells: thrice(45), steps: 20 }, reference, maxWork: 1e13 });
}

/** The geometric mean is itself lognormal. */
function reduced() {
  const variance = (VOLATILITY ** 2 * (3 + 6 * CORRELATION)) / 9;
  const market = { spot: 100, rate: RATE, dividendYield: (VOLATILITY ** 2 - variance) / 2 };
  const model = { type: 'black-scholes', volatility: Math.sqrt(variance) };
  return price({ contract: CONTRACT, market, model }, { tolerance: 1e-7 }).price;
}

function compare(report, levels, { caption, underlying, limit, prices, counts }) {
  const ours = rowsOf(underlying, levels, limit);
  const own = ours.map((each) => each.price);
  const perStep = ours.map(({ iterations, steps }) => iterations / steps);
  const rows = ours.map(({ cells, steps }, k) => [
    `${cells[0]}^3`,
    steps,
    own[k].toFixed(4),
    prices[k].toFixed(4),
    perStep[k].toFixed(1),
    counts[k].toFixed(1),
  ]);
  report.table(
    `${caption}: the limit is ${limit.toFixed(6)}`,
    ['cells', 'steps', 'price', 'paper', 'iterations a step', 'paper'],
    rows,
  );
  report.relative(
    'Errors from the limit',
    ours.map(({ error }) => error),
    prices.slice(0, levels).map((each) => each - limit),
    0.1,
  );
  report.order(
    'Order',
    ours.slice(1).map(({ order }) => order),
    2,
  );
  report.holds(
    'They converge from below',
    own.every((each) => each < limit),
  );
  report.count('Iterations a step', perStep, counts.slice(0, levels));
}

export function run(report, { full }) {
  const levels = full ? 3 : 2;
  const limit = reduced();
  compare(report, levels, {
    caption: 'Table I, geometric mean',
    underlying: 'geometric',
    limit,
    prices: [2.9571, 2.9931, 3.0016],
    counts: [3.8, 4, 4.3],
  });
  report.near('The reduction to one asset', limit, 3.00448, 1e-5);
  compare(report, levels, {
    caption: 'Table II, arithmetic mean',
    underlying: { weights: thrice(1 / 3) },
    limit: 2.944276,
    prices: [2.8885, 2.9292, 2.9403],
    counts: [2.8, 3.2, 3.5],
  });
  report.note('The paper quotes a limit of 2.94454, which is 2.6e-4 too high.');
}
