import { price, solve } from 'freebound';
import { recipes } from 'freebound/methods';
import { solveBy, vanilla } from './support/requests.mjs';

export const title = 'Projected SOR accelerated by solves on the free unknowns';

const put = (model, maturity) => vanilla(model, 'put', { maturity, exercise: 'american' });
const blackScholes = (volatility, maturity) => put({ type: 'black-scholes', volatility }, maturity);
const HESTON = { type: 'heston', v0: 0.06, kappa: 4, theta: 0.06, volOfVol: 0.1, correlation: -0.5 };

// Rows: cells, steps, omega, error, sweeps of SOR, and the sweeps and solves of the two-phase method.
const TABLES = [
  {
    number: 1,
    request: blackScholes(0.2, 0.5),
    ends: [-0.3, 0.6],
    tolerance: 1e-8,
    rows: [
      [[90], 10, 1.41, 9.4e-3, 27, 4, 1],
      [[360], 40, 1.64, 1.1e-3, 60, 4, 1],
      [[360], 640, 1.16, 9e-5, 15, 4, 1],
    ],
  },
  {
    number: 2,
    request: blackScholes(0.4, 0.5),
    ends: [-0.5, 1],
    tolerance: 1e-10,
    rows: [[[600], 80, 1.73, 8.8e-4, 114, 5, 1]],
  },
  {
    number: 3,
    request: blackScholes(0.2, 5),
    ends: [-0.3, 1.6],
    tolerance: 1e-10,
    rows: [[[760], 40, 1.87, 2e-3, 233, 7, 2]],
  },
  {
    number: 4,
    request: blackScholes(0.4, 5),
    ends: [-0.8, 3.2],
    tolerance: 1e-10,
    rows: [
      [[1600], 40, 1.93, 4.3e-3, 471, 11, 3],
      [[1600], 320, 1.82, 4.1e-4, 176, 4, 1],
    ],
    finest: [[[1600], 2560, 1.57, 4.3e-5, 60, 4, 1]],
  },
  {
    number: 5,
    request: put(HESTON, 1),
    ends: [-0.4, 1],
    tolerance: 1e-6,
    rows: [
      [[140, 28], 20, 1, 6e-3, 89, 8, 2],
      [[140, 28], 80, 1, 1.4e-3, 40, 6, 1],
    ],
    finest: [
      [[280, 56], 20, 1, 4.1e-3, 311, 11, 3],
      [[560, 112], 20, 1, 3.9e-3, 1093, 14, 4],
      [[560, 112], 320, 1, 1.6e-4, 92, 7, 2],
    ],
  },
];

const SPOTS = Array.from({ length: 41 }, (_, k) => 100 * Math.exp((k - 22) / 100));
const spotRange = { min: SPOTS[0], max: SPOTS.at(-1) };
const pricesOf = (solution) => SPOTS.map((spot) => solution.at({ spot }).price);
const largestGap = (a, b) => Math.max(...a.map((each, k) => Math.abs(each - b[k])));

function methodFor({ ends, tolerance }, [cells, steps], solver) {
  const isPlane = cells.length > 1;
  return recipes['feng-linetsky-morales-nocedal'].with({
    constraint: { ...solver, tolerance, omega: isPlane ? 1 : 'optimal' },
    domain: { min: 100 * Math.exp(ends[0]), max: 100 * Math.exp(ends[1]) },
    ...(isPlane && { varianceDomain: { min: 0.01, max: 0.15 }, varianceEdges: { min: 'payoff', max: 'payoff' } }),
    grid: { cells, steps },
  });
}

/** Counts are means over the complementarity problems, the four of the first step included. */
function solved(table, row, solver) {
  const solution = solveBy(table.request, methodFor(table, row, solver), spotRange);
  const { counts, iterations } = solution.valuation.diagnostics;
  return {
    ...counts,
    prices: pricesOf(solution),
    meanSweeps: counts.sweeps / iterations,
    meanSolves: counts.solves / iterations,
  };
}

function compare(report, table, full) {
  const rows = [...table.rows, ...((full && table.finest) || [])];
  const tolerance = Math.min(...rows.map((row) => row[3])) / 10;
  const truth = pricesOf(solve(table.request, { spotRange, tolerance }));
  const pairs = rows.map((row) => ['relaxation', 'two-phase'].map((type) => solved(table, row, { type })));
  const ours = pairs.map(([sor, both]) => [
    sor.omega,
    largestGap(both.prices, truth),
    sor.meanSweeps,
    both.meanSweeps,
    both.meanSolves,
  ]);
  const show = (figure, c) => (c === 1 ? figure.toExponential(1) : figure.toFixed(c === 0 ? 2 : 1));
  report.table(
    `Table ${table.number}`,
    [
      'cells',
      'steps',
      ...['omega', 'error', 'SOR sweeps', 'two-phase sweeps', 'solves'].flatMap((each) => [each, 'paper']),
    ],
    rows.map(([cells, steps, ...printed], k) => [
      cells.join(' x '),
      steps,
      ...printed.flatMap((figure, c) => [show(ours[k][c], c), c === 1 ? show(figure, c) : figure]),
    ]),
  );
  const column = (c) => [ours.map((row) => row[c]), rows.map((row) => row[c + 2])];
  report.near('Omega', ...column(0), 6e-3);
  report.relative('Errors', ...column(1), 0.15);
  ['Sweeps of SOR', 'Sweeps of the two-phase method', 'Its solves'].forEach((what, c) => {
    const [means, printed] = column(c + 2);
    report.count(`${what}, rounded down`, means.map(Math.floor), printed);
  });
  const gaps = pairs.map(([sor, both]) => largestGap(sor.prices, both.prices));
  // SOR stops tolerance / (1 - rate) short in each step, after about ln(1 / tolerance) / (1 - rate) sweeps.
  const leftBy = ({ sweeps }) => (table.tolerance * sweeps) / -Math.log(table.tolerance);
  report.holds(
    'The solvers differ by no more than SOR leaves',
    gaps.every((gap, k) => gap <= leftBy(pairs[k][0])),
    gaps.map((gap) => gap.toExponential(1)).join(', '),
  );
}

function preconditioning(report, table, full) {
  const row = full ? table.finest.at(-1) : table.rows[0];
  const [modified, plain] = ['modified-ilu', 'none'].map((preconditioner) => {
    const { krylovIterations, solves } = solved(table, row, { type: 'two-phase', preconditioner });
    return krylovIterations / solves;
  });
  report.table(
    `GMRES iterations a solve on ${row[0].join(' x ')} cells and ${row[1]} steps`,
    ['MILU(0)', 'no preconditioner'],
    [[modified.toFixed(1), plain.toFixed(1)]],
  );
  if (full) report.count('GMRES iterations', [modified, plain], [5, 120]);
  else report.holds('MILU(0) saves most of them', modified < plain / 2);
}

function exerciseSurface(report, table) {
  const [maturities, variances] = [
    [0.1, 0.5, 1],
    [0.03, 0.06, 0.1],
  ];
  const surface = (options) =>
    maturities.map((maturity) =>
      variances.map((v0) => price(put({ ...HESTON, v0 }, maturity), options).exerciseBoundary),
    );
  const ours = surface({ method: methodFor(table, table.rows[0], { type: 'two-phase' }) });
  report.table(
    'Figure 1: the critical spot',
    ['years left', ...variances.map((v0) => `v = ${v0}`)],
    ours.map((row, k) => [maturities[k], ...row.map((spot) => spot.toFixed(2))]),
  );
  const falls = ours.every((row, k) =>
    row.every((spot, j) => spot < (row[j - 1] ?? 100) && spot < (ours[k - 1]?.[j] ?? 100)),
  );
  report.holds('It falls with the variance and with the time left', falls);
  report.near("It is within a cell of the default method's", ours.flat(), surface({ tolerance: 1e-2 }).flat(), 0.8);
}

export function run(report, { full }) {
  for (const table of TABLES) compare(report, table, full);
  report.note("The paper's means seem to be rounded down: its sweeps of SOR are ours without their decimals.");
  preconditioning(report, TABLES.at(-1), full);
  exerciseSurface(report, TABLES.at(-1));
}
