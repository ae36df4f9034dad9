import { price } from 'freebound';
import { recipes } from 'freebound/methods';
import { formatError } from '../support/format.mjs';
import { withSpot } from '../support/pricing.mjs';
import { changes, meanOrder } from './support/convergence.mjs';
import { solveBy } from './support/requests.mjs';

export const title = 'Chen and Christara, penalty methods for bilateral XVA';

const STRIKE = 15;
const CELLS = [50, 100, 200, 400, 800];
const PENALTY = { type: 'policy-iteration', tolerance: 1e-7 };
const FIXED_POINT = { type: 'fixed-point', tolerance: 1e-7 };
/** Eq. 42 with the strike at 0.4 of the nodes, for a top of so many strikes: sinh(1.5 b) = (top - 1) sinh(b). */
function sinhMesh(top) {
  let b = 4;
  for (let pass = 0; pass < 100; pass++) b = Math.asinh((top - 1) * Math.sinh(b)) / 1.5;
  return { domain: { min: 0, max: top * STRIKE }, width: 1 / Math.sinh(b) };
}

const CONTRACTS = {
  put: { type: 'vanilla', right: 'put' },
  call: { type: 'vanilla', right: 'call' },
  forward: { type: 'forward' },
};

/** The paper's drift is a repo rate less a dividend, which makes the yield the rate less that. */
const requestOf = (kind, terms, { rate, drift }, [own, counterparty], recovery) => ({
  contract: { ...CONTRACTS[kind], strike: STRIKE, ...terms },
  market: { spot: STRIKE, rate, dividendYield: rate - drift },
  model: { type: 'black-scholes', volatility: 0.25 },
  credit: {
    type: 'xva',
    own: { hazardRate: own, recovery },
    counterparty: { hazardRate: counterparty, recovery },
    fundingSpread: (1 - recovery) * own,
  },
});
const european = (kind) => requestOf(kind, { maturity: 5 }, { rate: 0.03, drift: 0.015 }, [0.02, 0.05], 0.4);
const american = (kind) =>
  requestOf(kind, { maturity: 0.5, exercise: 'american' }, { rate: 0.04, drift: 0.06 }, [0.04, 0.04], 0.3);

const method = (cells, steps, options) =>
  recipes['chen-christara'].with({ control: PENALTY, grid: { cells: [cells], steps }, ...options });
const solvesOf = ({ valuation: { diagnostics } }) => diagnostics.iterations / diagnostics.steps;

/** On the last node itself a solution reads as its asymptote. */
const within = (top) => ({ min: 0.01, max: top * (1 - 1e-9) });

const adjusted = (kind, sizes, options) =>
  sizes.map((cells) => {
    const stepper = { type: 'theta', implicitSteps: 0 };
    return solveBy(
      european(kind),
      method(cells, 2 * cells, { ...sinhMesh(12), farBoundary: 'asymptote', stepper, ...options }),
      within(options.domain?.max ?? 12 * STRIKE),
    );
  });

/** Over the nodes, against eq. 39. */
function largestError(kind, solution) {
  const riskFree = { ...european(kind), credit: undefined };
  const exact = (spot) => Math.exp(-0.042 * 5) * price(withSpot(riskFree, spot)).price;
  const { nodes } = solution.grid.axes[0];
  const spots = nodes.map((spot) => Math.min(spot, within(nodes.at(-1)).max));
  return Math.max(...spots.map((spot) => Math.abs(solution.at({ spot }).price - exact(spot))));
}

const ERRORS = [1.41e-3, 3.54e-4, 8.86e-5, 2.21e-5, 5.54e-6];
// prettier-ignore
const EUROPEAN = {
  put: { table: 2, fixedPoint: [3, 3, 3, 3, 2.46], penalty: [1.19, 1.21, 1.04, 1.02, 1.01] },
  call: { table: 3, fixedPoint: [4, 3, 3, 3, 3], penalty: [1.05, 1.07, 1.08, 1.05, 1.02] },
  forward: { table: 7, fixedPoint: [4, 3, 3, 3, 3], penalty: [1.02, 1.03, 1.03, 1.03, 1.03] },
};
const FORWARD_CHANGES = [7.58e-4, 1.9e-4, 4.76e-5, 1.19e-5];

/** Of the two algorithms. The forward's errors are the largest changes on to the next grid. */
function europeanTable(report, kind, sizes) {
  const published = EUROPEAN[kind];
  const [first, second] = [FIXED_POINT, PENALTY].map((control) => adjusted(kind, sizes, { control }));
  // The nodes are listed without the one at zero.
  const changeTo = ({ grid }, k) =>
    Math.max(...second[k].grid.values.map((value, i) => Math.abs(grid.values[2 * i + 1] - value)));
  const errors = kind === 'forward' ? second.slice(1).map(changeTo) : second.map((each) => largestError(kind, each));
  const theirs = (kind === 'forward' ? FORWARD_CHANGES : ERRORS).slice(0, errors.length);
  report.table(
    `Table ${published.table}: European ${kind}, and solves in a step by Algorithms 1 and 2`,
    ['cells', kind === 'forward' ? 'change' : 'error', 'paper', 'fixed point', 'paper', 'penalty', 'paper'],
    sizes.map((cells, k) => [
      cells,
      ...[errors[k], theirs[k]].map((error) => error && formatError(error)),
      ...[solvesOf(first[k]), published.fixedPoint[k], solvesOf(second[k]), published.penalty[k]].map((n) =>
        n.toFixed(2),
      ),
    ]),
  );
  report.relative('Errors', errors, theirs, 0.02);
  report.order('Order', meanOrder(errors), 2);
  report.count('Algorithm 1', first.map(solvesOf), published.fixedPoint.slice(0, sizes.length));
  report.count('Algorithm 2', second.map(solvesOf), published.penalty.slice(0, sizes.length));
  report.near('Both give one price', first.at(-1).valuation.price, second.at(-1).valuation.price, 1e-6);
}

function meshes(report) {
  const callErrors = (sizes, options) => adjusted('call', sizes, options).map((each) => largestError('call', each));
  console.log('\nTables 4 to 6: other grids for the call');
  report.near(
    'Up to 8 strikes the error stalls, on 200 and 400 cells',
    callErrors([200, 400], sinhMesh(8)),
    [5.85e-5, 5.24e-5],
    1e-5,
  );
  report.note("Our last row has the risk-free value for its source, where eq. 13 has that value's asymptote.");
  report.relative(
    'Errors on 96 and 192 even cells',
    callErrors([96, 192], { width: 100 }),
    [100 / 96, 100 / 192].map((ratio) => 6.33e-4 * ratio ** 2),
    0.1,
  );
  report.note("The paper's error on 100 even cells is scaled to these, which have a node at the strike.");
  report.relative(
    'Errors with the far boundary of eq. 10',
    callErrors([50, 100], { farBoundary: 'one-sided' }),
    ERRORS.slice(0, 2),
    0.02,
  );
}

// prettier-ignore
const AMERICAN = {
  put: { values: [0.8642248, 0.86679812, 0.86751795, 0.86771336, 0.86776884], solves: [1.19, 1.2, 1.21, 1.23, 1.25] },
  call: { values: [1.25145331, 1.25384939, 1.25445008, 1.25460036, 1.25463794], solves: [1.02, 1.02, 1.02, 1.02, 1.02] },
  forward: { values: [0.42849973, 0.42848609, 0.42848264, 0.42848177, 0.42848156], solves: [1.12, 1.12, 1.13, 1.14, 1.13] },
};

function americanTable(report, kind) {
  const published = AMERICAN[kind];
  const solutions = CELLS.map((cells) => solveBy(american(kind), method(cells, 0.8 * cells, sinhMesh(10))));
  const values = solutions.map(({ valuation }) => valuation.price);
  const solves = solutions.map(({ valuation: { diagnostics } }) => diagnostics.iterations / (diagnostics.steps + 2));
  report.table(
    `Table ${kind === 'put' ? 9 : 10}: American ${kind} by Algorithm 3`,
    ['cells', 'value', 'paper', 'solves', 'paper'],
    CELLS.map((cells, k) => [
      cells,
      values[k].toFixed(8),
      published.values[k].toFixed(8),
      solves[k].toFixed(2),
      published.solves[k],
    ]),
  );
  report.near('Finest value', values.at(-1), published.values.at(-1), 2e-8);
  report.order('Order', meanOrder(changes(values)), meanOrder(changes(published.values)));
  report.count('Solves in a step', solves, published.solves);
}

export function run(report, { full }) {
  for (const kind of Object.keys(CONTRACTS)) europeanTable(report, kind, full ? CELLS : CELLS.slice(0, -1));
  meshes(report);
  for (const kind of Object.keys(CONTRACTS)) americanTable(report, kind);
}
