import { finiteDifferences } from 'freebound/methods';
import { meanOrder, rootMeanSquare } from './support/convergence.mjs';
import { exactly, MERTON, solveBy, vanilla } from './support/requests.mjs';

export const title = 'IMEX Runge-Kutta steps on graded times';

const SPOTS = [90, 100, 110];
const CALL = vanilla(MERTON, 'call');
const BATES_PUT = {
  ...vanilla(
    {
      type: 'bates',
      v0: 0.04,
      kappa: 2,
      theta: 0.04,
      volOfVol: 0.25,
      correlation: -0.5,
      jumps: { intensity: 0.2, mean: -0.5, stdDev: 0.4 },
    },
    'put',
    { maturity: 0.5 },
  ),
  market: { spot: 100, rate: 0.03 },
};
const MERTON_MESH = { domain: { min: 100 * Math.exp(-1.5), max: 100 * Math.exp(1.5) }, width: 0.5 };
const BATES_MESH = { domain: { min: 25, max: 400 }, width: 0.5 };

// prettier-ignore
const GRIDS = [[48, 4], [136, 8], [384, 16], [1086, 32]];
/** Tables 7.1 and 7.2, last rows: the tableau, starter, power, and the errors at the three spots. */
const FINEST = [
  ['radau', 'euler', 6, [7.0513e-5, 1.2252e-4, 6.834e-5]],
  ['radau', 'midpoint', 6, [7.0513e-5, 1.2252e-4, 6.8338e-5]],
  ['gauss', 'euler', 6, [1.1197e-5, 1.9002e-4, 4.1303e-5]],
  ['gauss', 'midpoint', 6, [1.1196e-5, 1.9002e-4, 4.1301e-5]],
];
/** Radau on uniform steps: the RMSE with the midpoint starter, and the last errors with Euler's. */
const UNIFORM_RMSE = [5.7633e-2, 6.9028e-3, 8.6527e-4, 1.0889e-4];
const UNIFORM_EULER = [8.7904e-3, 4.1976e-2, 6.6695e-2];
const RADAU_RMSE = [4.4054e-2, 5.8186e-3, 7.2692e-4, 9.0651e-5];
/** Table 7.5: for each power, the RMSE with 4, 8 and 16 steps. */
const BATES_RMSE = {
  4: {
    lobatto: [1.0019e-2, 3.6745e-3, 1.1515e-3],
    radau: [2.2853e-3, 4.0838e-4, 1.0568e-4],
    gauss: [6.2031e-3, 3.7619e-4, 6.3597e-5],
    bdf2: [4.9547e-2, 1.3007e-2, 3.2875e-3],
  },
  6: {
    lobatto: [1.4973e-2, 6.3782e-3, 2.2672e-3],
    radau: [5.6874e-3, 9.5675e-4, 1.1335e-4],
    gauss: [1.4652e-2, 1.3299e-3, 1.8175e-4],
    bdf2: [8.3204e-2, 2.5122e-2, 6.5796e-3],
  },
};

const show = (error) => error.toExponential(3);
const stepperOf = (tableau, starter) =>
  tableau === 'bdf2' ? { type: 'bdf2' } : { type: 'runge-kutta', tableau, starter };
const gaps = (values, truths) => values.map((value, k) => Math.abs(value - truths[k]));

function prices(request, mesh, stepper, power, cells, steps) {
  const method = finiteDifferences({ ...mesh, stepper, timeGrid: { type: 'graded', power }, grid: { cells, steps } });
  const solution = solveBy(request, method, { min: 90, max: 110 });
  return SPOTS.map((spot) => solution.at({ spot }).price);
}

const call = (stepper, power, [cells, steps]) => prices(CALL, MERTON_MESH, stepper, power, [cells], steps);

function merton(report) {
  const truths = SPOTS.map((spot) => exactly(CALL, spot).price);
  const errors = FINEST.map(([tableau, starter, power]) =>
    gaps(call(stepperOf(tableau, starter), power, GRIDS[3]), truths),
  );
  report.table(
    'Tables 7.1 and 7.2: Merton call, errors with 1086 cells and 32 steps',
    ['tableau', 'starter', 'power', ...SPOTS.flatMap((spot) => [`at ${spot}`, 'paper'])],
    FINEST.map((row, k) => [...row.slice(0, 3), ...SPOTS.flatMap((_, i) => [show(errors[k][i]), show(row[3][i])])]),
    2,
  );
  FINEST.forEach(([tableau, starter, power, published], k) =>
    report.relative(`${tableau}, ${starter}, power ${power}`, errors[k], published, 0.005),
  );

  const [graded, uniform] = [6, 1].map((power) =>
    GRIDS.map((grid) => rootMeanSquare(gaps(call(stepperOf('radau'), power, grid), truths))),
  );
  const rows = GRIDS.map((grid, k) => [
    ...grid,
    ...[graded, RADAU_RMSE, uniform, UNIFORM_RMSE].map((each) => show(each[k])),
  ]);
  report.table(
    'Table 7.3: RMSE of Radau with the midpoint starter',
    ['cells', 'steps', 'power 6', 'paper', 'uniform', 'paper'],
    rows,
  );
  report.order('Orders', [graded, uniform].map(meanOrder), [RADAU_RMSE, UNIFORM_RMSE].map(meanOrder));
}

function timeErrors(report) {
  const steps = [8, 16, 32, 64];
  const limit = call(stepperOf('radau'), 3, [384, 512]);
  const cases = [
    ['radau', 'midpoint', 3, 3],
    ['lobatto', 'midpoint', 3, 2],
    ['radau', 'euler', 1, 2],
  ].map(([tableau, starter, power, order]) => ({
    label: `${tableau}, ${starter}, power ${power}`,
    errors: steps.map((count) => rootMeanSquare(gaps(call(stepperOf(tableau, starter), power, [384, count]), limit))),
    order,
  }));
  report.table(
    'The error in time alone, with 384 cells',
    ['steps', ...steps],
    cases.map(({ label, errors }) => [label, ...errors.map(show)]),
    1,
  );
  const drifts = SPOTS.map((spot, k) => UNIFORM_EULER[k] / ((spot * exactly(CALL, spot).delta * 0.25) / 32));
  report.note(
    'Table 7.1 has first order for the Euler starter on uniform steps, but a single Euler step errs at second order.',
  );
  report.note(
    `Its errors are ${drifts.map((each) => each.toFixed(3)).join(', ')} times the step times S dV/dS, as if that step`,
  );
  report.note('had a wrong drift. The corrected order, 2, is compared.');
  for (const { label, errors, order } of cases) report.order(label, meanOrder(errors), order);
}

function bates(report, cells, power) {
  const put = (tableau, steps) => prices(BATES_PUT, BATES_MESH, stepperOf(tableau), power, cells, steps);
  const limit = put('bdf2', 256);
  const steps = [4, 8, 16];
  const rmse = Object.keys(BATES_RMSE[power]).map((tableau) =>
    steps.map((count) => rootMeanSquare(gaps(put(tableau, count), limit))),
  );
  const published = Object.entries(BATES_RMSE[power]);
  report.table(
    `Table 7.5: Bates put, power ${power}, RMSE beside 256 steps of BDF2, on ${cells.join(' by ')} cells (the paper has 512 by 256)`,
    ['steps', ...steps.flatMap((count) => [count, 'paper'])],
    published.map(([name, errors], k) => [name, ...steps.flatMap((_, i) => [show(rmse[k][i]), show(errors[i])])]),
    1,
  );
  report.note("The equation itself holds at zero variance here. The paper's zero slope there is false.");
  report.note('Our errors are two to five times the published ones, for no reason that the text gives.');
  published.forEach(([name, errors], k) => report.order(`Order of ${name}`, meanOrder(rmse[k]), meanOrder(errors)));
  report.holds(
    'Radau and Gauss beat Lobatto, and it beats BDF2',
    Math.max(rmse[1][2], rmse[2][2]) < rmse[0][2] && rmse[0][2] < rmse[3][2],
  );
}

export function run(report, { full }) {
  merton(report);
  timeErrors(report);
  for (const power of [4, 6]) bates(report, full ? [256, 96] : [128, 32], power);
}
