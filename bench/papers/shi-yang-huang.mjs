import { recipes } from 'freebound/methods';
import { solveBy, vanilla } from './support/requests.mjs';

export const title = 'A fixed-point iteration for American options as the heat equation';

// Rows: cells, steps, the fixed-point price and count, and those of projected SOR.
const TABLES = [
  {
    number: 1,
    terms: { maturity: 0.5, volatility: 0.2, reach: 1.5, limit: 4.6556844 },
    rows: [
      [400, 200, 4.653438, 1795, 4.65316, 1698],
      [600, 400, 4.654667, 3597, 4.653713, 3539],
      [800, 600, 4.65511, 5397, 4.653845, 5827],
      [1000, 1000, 4.655318, 8996, 4.653714, 9626],
    ],
  },
  {
    number: 4,
    terms: { maturity: 0.25, volatility: 0.3, reach: 3, limit: 5.4423295 },
    rows: [
      [800, 400, 5.440199, 3198, 5.439731, 2738],
      [1600, 800, 5.44178, 7197, 5.440519, 7433],
    ],
  },
  {
    number: 5,
    terms: { maturity: 0.25, volatility: 0.2, reach: 3, limit: 3.4798579 },
    rows: [[3000, 2500, 3.479629, 15000, 3.47748, 17142]],
  },
  {
    number: 6,
    terms: { maturity: 0.5, volatility: 0.2, reach: 4, limit: 4.6556844 },
    rows: [[4000, 3000, 4.655523, 21001, 4.652389, 26166]],
    erratum: 'The paper misprints 4.655523 as 4.655532.',
  },
];

const LOOSE = { tolerance: 1e-6, norm: 'euclidean', start: 'bound' };
const FIXED_POINT = { type: 'fixed-point', ...LOOSE };
const SOR = { type: 'relaxation', omega: 'optimal', ...LOOSE };

/** The paper's count leaves out the last sweep of each step. */
function solved({ maturity, volatility, reach }, [cells, steps], constraint) {
  const request = vanilla({ type: 'black-scholes', volatility }, 'put', { maturity, exercise: 'american' });
  const domain = { min: 100 * Math.exp(-reach), max: 100 * Math.exp(reach) };
  const method = recipes['shi-yang-huang'].with({ constraint, domain, grid: { cells: [cells], steps } });
  const { price, diagnostics } = solveBy(request, method).valuation;
  return { price, count: diagnostics.counts.sweeps - steps, omega: diagnostics.counts.omega };
}

function compare(report, { number, terms, rows, erratum }) {
  const ours = rows.map((row) => [FIXED_POINT, SOR].map((constraint) => solved(terms, row, constraint)));
  const beside = ({ price, count }, row, at) => [price.toFixed(6), row[at].toFixed(6), count, row[at + 1]];
  report.table(
    `Table ${number}: the limit is ${terms.limit}`,
    ['cells', 'steps', 'fixed point', 'paper', 'sweeps', 'paper', 'SOR', 'paper', 'sweeps', 'paper'],
    rows.map((row, k) => [row[0], row[1], ...beside(ours[k][0], row, 2), ...beside(ours[k][1], row, 4)]),
  );
  ['Fixed-point', 'SOR'].forEach((solver, s) => {
    const [prices, counts] = ['price', 'count'].map((key) => ours.map((pair) => pair[s][key]));
    const [printedPrices, printedCounts] = [2, 3].map((at) => rows.map((row) => row[at + 2 * s]));
    report.near(`${solver} prices`, prices, printedPrices, 2e-6);
    report.relative(`${solver} sweeps`, counts, printedCounts, 1e-3);
  });
  if (erratum) report.note(erratum);
  return ours;
}

export function run(report) {
  const [first] = TABLES.map((table) => compare(report, table));
  const { terms, rows } = TABLES[0];
  const errorsOf = (s) => [first[0][s], first.at(-1)[s]].map(({ price }) => terms.limit - price);
  const orderOf = ([coarse, fine]) => Math.log(coarse / fine) / Math.log(rows.at(-1)[0] / rows[0][0]);
  const [fixedPoint] = first.at(-1);
  const others = {
    "SOR with the fixed point's factor": { ...SOR, omega: fixedPoint.omega },
    'SOR to convergence': { type: 'relaxation', omega: 'optimal' },
    'Direct sweep': { type: 'direct-sweep' },
  };
  const prices = Object.values(others).map((constraint) => solved(terms, rows.at(-1), constraint).price);
  report.table(
    "Table 1's finest grid by other solvers",
    ['solver', 'price'],
    Object.keys(others).map((solver, k) => [solver, prices[k].toFixed(6)]),
    1,
  );
  report.near('They agree with the fixed point', prices, fixedPoint.price, 2e-6);
  report.order("The fixed point's order", orderOf(errorsOf(0)), 2);
  report.holds(
    "The error of the paper's SOR stalls",
    orderOf(errorsOf(1)) < 0.5,
    `order ${orderOf(errorsOf(1)).toFixed(2)}`,
  );
  report.note('The gain in accuracy that the paper claims is the error that its loose stop leaves in SOR.');
  report.note('Its binomial benchmarks are 1.0e-4 to 1.8e-4 below the limits.');
}
