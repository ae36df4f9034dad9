// The paper gives neither its domain nor its stretching, so orders and counts are compared, and not digits.
import { recipes } from 'freebound/methods';
import { formatError } from '../support/format.mjs';
import { changes, meanOrder } from './support/convergence.mjs';
import { exactly, KOU, MERTON, solveBy, vanilla } from './support/requests.mjs';

export const title = 'quadratic spline collocation for jump diffusions';

const CELLS = [64, 128, 256, 512, 1024];
/** The width is the one at which the first error of Table 3 is about the paper's. */
const MESH = { domain: { min: 0, max: 500 }, width: 0.03 };
const NO_GRID = 'The paper gives neither its domain nor its stretching. Ours errs less here, at the same order.';
const SPOTS = Array.from({ length: 81 }, (_, k) => 70 + 0.75 * k);

// prettier-ignore
const PUBLISHED = {
  3: { errors: [1.4274e-3, 4.3756e-4, 1.1885e-4, 3.086e-5, 8.5562e-6], steps: [26, 50, 96, 188, 373], passes: [3.88, 3.68, 3.53, 3.21, 2.98] },
  4: { cells: [76, 153, 307, 614, 1228], errors: [-3.8759e-3, -9.6161e-4, -2.3654e-4, -5.8751e-5, -1.4629e-5], steps: [19, 37, 74, 149, 300], passes: [3.47, 3.19, 2.96, 2.97, 2.89] },
  6: { moves: [3.48e-5, 1.86e-5, 9.8e-6, 4.8e-6, 2.4e-6], kept: [0.556, 0.549, 0.545, 0.543, 0.542] },
  7: { delta: [-4.3706e-4, -1.3173e-4, -3.6887e-5, -1.0172e-5, -2.8915e-6], gamma: [1.2603e-4, 3.8214e-5, 1.0376e-5, 2.5841e-6, 6.0489e-7] },
  8: { delta: [-1.1508e-3, -3.4375e-4, -9.2714e-5, -2.4005e-5, -6.1031e-6], gamma: [-3.2605e-5, -2.6823e-5, -9.3338e-6, -2.692e-6, -7.1935e-7] },
  9: { errors: [2.6599e-3, 7.9732e-4, 2.1641e-4, 5.6084e-5, 1.4999e-5], steps: [24, 45, 87, 171, 338], passes: [3.71, 3.6, 3.41, 3.09, 2.97] },
  12: { values: [3.2366028, 3.2399223, 3.2408754, 3.2411502, 3.2412255], limit: 3.241254, passes: [3.7, 3.68, 3.42, 3.09, 2.99], kept: 0.544 },
  13: { values: [2.8043801, 2.8068893, 2.8075644, 2.8077951, 2.8078571], limit: 2.807879, passes: [3.88, 3.74, 3.49, 3.12, 2.99], kept: 0.71 },
};

// The paper's dnorm is 1 / 8 on the coarsest grid.
const stepping = (cells, level) => ({ grid: { cells: [cells], steps: 8 * 2 ** level } });
const splines = (request, options) =>
  CELLS.map((cells, level) =>
    solveBy(request, recipes['christara-leung'].with({ ...MESH, ...stepping(cells, level), ...options }), {
      min: 70,
      max: 130,
    }),
  );
/** The paper's baseline. */
const differences = (request) =>
  PUBLISHED[4].cells.map((cells, level) =>
    solveBy(
      request,
      recipes['dhalluin-forsyth-labahn'].with({ ...stepping(cells, level), timeGrid: { type: 'adaptive' } }),
    ),
  );

const errorsOf = (solutions, request, field) =>
  solutions.map(({ valuation }) => valuation[field] - exactly(request)[field]);
const stepsOf = (solutions) => solutions.map(({ valuation }) => valuation.diagnostics.steps);
const passesOf = (solutions) =>
  solutions.map(({ valuation: { diagnostics } }) => diagnostics.iterations / diagnostics.steps);
const keptOf = (solutions) =>
  solutions.map(({ valuation: { diagnostics } }) => diagnostics.counts.keptEntries / diagnostics.counts.entries);
const fixed = (digits) => (value) => value.toFixed(digits);

/** Each column is [heading, ours, published, format]. */
function print(report, caption, columns, cells = CELLS) {
  const rows = cells.map((count, k) => [
    count,
    ...columns.flatMap(([, ours, theirs, show]) => [show(ours[k]), show(theirs[k])]),
  ]);
  report.table(caption, ['cells', ...columns.flatMap(([heading]) => [heading, 'paper'])], rows);
}

function convergence(report, caption, solutions, errors, published) {
  const [steps, passes] = [stepsOf(solutions), passesOf(solutions)];
  const columns = [
    ['error', errors, published.errors, formatError],
    ['steps', steps, published.steps, String],
    ['iterations', passes, published.passes, fixed(2)],
  ];
  print(report, caption, columns, published.cells);
  report.relative('Errors', errors, published.errors, 0.5);
  report.order('Order', meanOrder(errors), meanOrder(published.errors));
  report.count('Steps', steps, published.steps);
  report.count('Iterations a step', passes, published.passes);
}

function greeks(report, caption, solutions, request, published, cells) {
  const [delta, gamma] = ['delta', 'gamma'].map((field) => errorsOf(solutions, request, field));
  const columns = [
    ['delta error', delta, published.delta, formatError],
    ['gamma error', gamma, published.gamma, formatError],
  ];
  print(report, caption, columns, cells);
  report.differs(NO_GRID, () =>
    report.relative(
      `${caption}: the finest errors of delta and gamma`,
      [delta.at(-1), gamma.at(-1)],
      [published.delta.at(-1), published.gamma.at(-1)],
      0.5,
    ),
  );
  const lastOrder = (errors) => meanOrder(errors.slice(-3));
  report.order(
    'Orders on the last three grids',
    [delta, gamma].map(lastOrder),
    [published.delta, published.gamma].map(lastOrder),
  );
}

function american(report, table, model) {
  const published = PUBLISHED[table];
  const solutions = splines(vanilla(model, 'put', { exercise: 'american' }), { truncation: 1 });
  const values = solutions.map(({ valuation }) => valuation.price);
  print(report, `Table ${table}: American put under ${model.type}, truncated matrix`, [
    ['value', values, published.values, fixed(7)],
    ['iterations', passesOf(solutions), published.passes, fixed(2)],
  ]);
  report.order('Order of the changes', meanOrder(changes(values)), meanOrder(changes(published.values)));
  report.near(
    "Finest value beside the converged one, which corrects the paper's",
    values.at(-1),
    published.limit,
    5e-5,
  );
  report.count('Iterations a step', passesOf(solutions), published.passes);
  report.count('Share of entries kept', keptOf(solutions).at(-1), published.kept);
}

export function run(report) {
  report.note(
    "The paper does not give its grid. The splines' stretching was chosen to fit the first error of Table 3.",
  );
  report.note(
    "Orders are computed from the paper's errors: the order columns of its Tables 3 to 5 do not follow from them.",
  );
  const [put, call, kouPut] = [vanilla(MERTON, 'put'), vanilla(MERTON, 'call'), vanilla(KOU, 'put')];
  const whole = splines(put);
  convergence(report, 'Table 3: Merton put, splines', whole, errorsOf(whole, put, 'price'), PUBLISHED[3]);
  const baseline = differences(put);
  convergence(
    report,
    'Table 4: Merton put, differences with FFT',
    baseline,
    errorsOf(baseline, put, 'price'),
    PUBLISHED[4],
  );

  const truncated = splines(put, { truncation: 1 });
  const moves = truncated.map((solution, k) => whole[k].at({ spot: 105 }).price - solution.at({ spot: 105 }).price);
  print(report, 'Tables 5 and 6: what truncating the jump matrix takes from the price at 105', [
    ['move', moves, PUBLISHED[6].moves, formatError],
    ['kept', keptOf(truncated), PUBLISHED[6].kept, fixed(3)],
  ]);
  report.differs(NO_GRID, () => report.relative('Table 6: the size of the move', moves, PUBLISHED[6].moves, 0.5));
  report.order('Order of the move', meanOrder(moves), meanOrder(PUBLISHED[6].moves));
  report.count('Share of entries kept', keptOf(truncated), PUBLISHED[6].kept);

  greeks(
    report,
    'Table 7: Merton call, splines',
    splines(call, { truncation: 1, width: undefined }),
    call,
    PUBLISHED[7],
  );
  report.note('This is on the default stretching. On the tighter one Crank-Nicolson leaves a ripple of 3e-5 in gamma.');
  greeks(report, 'Table 8: Merton call, differences', differences(call), call, PUBLISHED[8], PUBLISHED[4].cells);

  const kou = splines(kouPut);
  const truths = SPOTS.map((spot) => exactly(kouPut, spot).price);
  const largest = kou.map((each) => Math.max(...SPOTS.map((spot, k) => Math.abs(each.at({ spot }).price - truths[k]))));
  convergence(report, 'Table 9: Kou put, largest error from 70 to 130', kou, largest, PUBLISHED[9]);
  american(report, 12, MERTON);
  american(report, 13, KOU);
}
