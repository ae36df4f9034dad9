import { price } from 'freebound';
import { recipes } from 'freebound/methods';
import { changes, ratios } from '../support/convergence.mjs';
import { perStep, UNDAMPED } from '../support/convertibles.mjs';

const CELLS = [40, 80, 160, 320, 640, 1280];
const LIMIT = 14.678878;
const SOR = { type: 'relaxation', omega: 'adaptive', tolerance: 1e-7 };

const option = (contract, market, volatility) => ({
  contract: { type: 'vanilla', strike: market.spot, ...contract },
  market,
  model: { type: 'black-scholes', volatility },
});
const CALL = option({ right: 'call', maturity: 0.25 }, { spot: 100, rate: 0.1 }, 0.8);
const PUT = option({ right: 'put', maturity: 0.25, exercise: 'american' }, { spot: 100, rate: 0.1 }, 0.8);

function on(request, choices, cells, steps = cells) {
  const domain = { min: 0, max: 4 * request.market.spot };
  const plain = { domain, stepper: UNDAMPED, timeGrid: { type: 'uniform' } };
  const method = recipes['li-2007'].with({ ...plain, ...choices, grid: { cells: [cells], steps } });
  return price(request, { method, maxWork: 1e13 });
}

const prices = (results) => results.map((result) => result.price);
const lastOrder = (values) => Math.log2(ratios(changes(values)).at(-1));
const sweepsOf = ({ diagnostics }) => diagnostics.counts.sweeps / diagnostics.steps;

/** Prints and returns a result for each grid. `columns` gives the further cells of a row. */
function table(report, caption, solveOn, published, headings, columns) {
  const results = CELLS.map(solveOn);
  const rows = results.map((result, k) => [
    `${CELLS[k]}`,
    result.price.toFixed(6),
    published[k].toFixed(6),
    ...columns(result, k),
  ]);
  report.table(caption, ['cells', 'price', 'published', ...headings], rows);
  return results;
}

function penalty(report) {
  const published = [14.546813, 14.644616, 14.669996, 14.676567, 14.678266, 14.678712];
  const direct = table(
    report,
    'Table 5.19: the American put by the penalty',
    (cells) => on(PUT, {}, cells),
    published,
    ['iterations a step'],
    (result) => [perStep(result).toFixed(3)],
  );
  report.near('The prices', prices(direct), published, 2e-6);
  report.count('Iterations a step', direct.map(perStep), 1.11);

  const sweeps = [7.875, 9.088, 10.656, 12.4, 14.313, 17.698];
  const omegas = [1.12, 1.24, 1.37, 1.51, 1.64, 1.74];
  const swept = table(
    report,
    'Table 5.5: by projected SOR with an adaptive omega',
    (cells) => on(PUT, { constraint: SOR }, cells),
    published.with(4, 14.678265).with(5, 14.678709),
    ['sweeps', 'published', 'last omega', 'published mean'],
    (result, k) =>
      [sweepsOf(result), sweeps[k], result.diagnostics.counts.omega, omegas[k]].map((each) => each.toFixed(2)),
  );
  report.near('The prices', prices(swept), published, 1e-5);
  report.count('Sweeps a step', swept.map(sweepsOf), sweeps);
  report.relative(
    'Omega',
    swept.map(({ diagnostics }) => diagnostics.counts.omega),
    omegas,
    0.15,
  );
}

function european(report) {
  const published = [16.804125, 16.891953, 16.913688, 16.919109, 16.920463, 16.920802];
  const results = table(
    report,
    'Table 5.4: the European call by SOR',
    (cells) => on(CALL, { constraint: SOR }, cells),
    published,
    ['sweeps'],
    (result) => [sweepsOf(result).toFixed(1)],
  );
  report.near('The prices', prices(results), published, 5e-6);

  const call = option({ right: 'call', maturity: 2 }, { spot: 1, rate: 0.05 }, 0.25);
  const [plain, damped] = [0, 2].map((implicitSteps) =>
    prices(CELLS.map((cells) => on(call, { stepper: { type: 'theta', implicitSteps } }, 2 * cells, cells / 10))),
  );
  const rows = CELLS.map((cells, k) => [`${2 * cells}`, plain[k].toFixed(8), damped[k].toFixed(8)]);
  report.table('Table 5.11: a call with long steps', ['cells', 'Crank-Nicolson', 'Rannacher'], rows);
  report.near('The finest prices', [plain.at(-1), damped.at(-1)], [0.18632545, 0.18646819], 1e-6);
  report.order('Their orders', [plain, damped].map(lastOrder), [1, 2]);
}

/** Table 5.8: by the highest spot, the prices on 160 and on 1280 cells. */
const FAR_FIELDS = {
  200: [14.67383615, 14.67628527],
  320: [14.67305465, 14.67876091],
  400: [14.66999558, 14.67871226],
  500: [14.66529207, 14.67863609],
};

function farField(report) {
  const rows = Object.entries(FAR_FIELDS).map(([max, published]) => ({
    max,
    published,
    ours: [160, 1280].map((cells) => on(PUT, { domain: { min: 0, max: Number(max) } }, cells).price),
  }));
  report.table(
    'Table 5.8: the American put by its far field',
    ['highest spot', '160 cells', 'published', '1280 cells', 'published'],
    rows.map(({ max, ours, published }) => [
      max,
      ...[0, 1].flatMap((k) => [ours[k].toFixed(6), published[k].toFixed(6)]),
    ]),
  );
  for (const { max, ours, published } of rows) report.near(`The prices up to ${max}`, ours, published, 2e-6);
}

function adaptive(report) {
  const steps = [29, 72, 159, 332, 677, 1364];
  const timeGrid = { type: 'adaptive', firstStep: 0.1 };
  const selected = table(
    report,
    'Table 5.24: the step selector',
    (cells) => on(PUT, { timeGrid }, cells, cells / 8),
    [14.548422, 14.645275, 14.670312, 14.676712, 14.678334, 14.678742],
    ['steps', 'published'],
    ({ diagnostics }, k) => [`${diagnostics.steps}`, `${steps[k]}`],
  );
  report.count(
    'Steps',
    selected.map(({ diagnostics }) => diagnostics.steps),
    steps,
  );
  report.order('The order', lastOrder(prices(selected)), 2);

  const published = [14.652409, 14.67872, 14.678104, 14.678579, 14.678754, 14.678833];
  const patched = table(
    report,
    'Table 5.22: a patch of halved cells that follows the boundary',
    (cells) => on(PUT, { patch: 0.05 }, cells),
    published,
    ['nodes', 'moves'],
    ({ diagnostics }) => [`${diagnostics.nodes[0]}`, `${diagnostics.counts.patchMoves}`],
  );
  report.note("The thesis's value on 84 cells is luck: its next is five times worse.");
  report.near('The finest price, against the published one', patched.at(-1).price, published.at(-1), 2e-4);
  report.near('The same against the limit', patched.at(-1).price, LIMIT, 2e-4);
}

function continuous(report) {
  const epsilons = [1e-1, 1e-2, 1e-3, 1e-4, 1e-5];
  const errors = epsilons.map(
    (continuousPenalty) => on(PUT, { constraint: undefined, continuousPenalty }, 640).price - LIMIT,
  );
  const rows = epsilons.map((epsilon, k) => [epsilon.toExponential(0), (LIMIT + errors[k]).toFixed(6)]);
  report.table('The continuous penalty, on 640 cells', ['epsilon', 'price'], rows);
  report.note('Table 5.20 is the European put, on which the penalty had no effect, so it is no target.');
  report.holds(
    'The price falls with epsilon',
    changes(errors).every((change) => change < 0),
  );
  report.near('It approaches the American put', LIMIT + errors.at(-1), LIMIT, 1e-3);
}

export function options(report) {
  for (const part of [european, penalty, farField, adaptive, continuous]) part(report);
}
