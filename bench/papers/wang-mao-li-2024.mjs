import { recipes } from 'freebound/methods';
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
/** The paper steps the value times exp((rate + intensity) t). A lower rate and yield do the same. */
const GROWTH = 0.03 + 0.2;
const GROWN_PUT = { ...BATES_PUT, market: { spot: 100, rate: 0.03 - GROWTH, dividendYield: -GROWTH } };
/** With its variance held, which the code of Tables 7.1 to 7.3 can price. */
const HELD_PUT = { ...BATES_PUT, model: { type: 'merton', volatility: 0.2, jumps: BATES_PUT.model.jumps } };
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
const BATES_STEPS = [4, 8, 16];
/** Table 7.5: for each power, the RMSE with those steps. */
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
const NOT_SETTLED =
  'On 4 to 16 steps these orders have not settled. They fall by 0.3 to 1 if the unknown is the value times ' +
  'exp((rate + intensity) t), as in the paper, whose far field lacks part of that factor.';
const SCALED =
  "The table seems to be scaled, by a factor that the text does not give: in the paper's unknown ours are about 3.6 " +
  "times its own throughout. The paper's zero slope at zero variance is not the cause; it moves them by under 1%.";

const show = (error) => error.toExponential(3);
const stepperOf = (tableau, starter) =>
  tableau === 'bdf2' ? { type: 'bdf2' } : { type: 'runge-kutta', tableau, starter };
const gaps = (values, truths) => values.map((value, k) => Math.abs(value - truths[k]));

function prices(request, mesh, stepper, power, cells, steps) {
  const method = recipes['wang-mao-li-2024'].with({
    ...mesh,
    stepper,
    timeGrid: { type: 'graded', power },
    grid: { cells, steps },
  });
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
  report.relative('Errors', [...graded, ...uniform], [...RADAU_RMSE, ...UNIFORM_RMSE], 0.05);

  const cause =
    "The paper's errors are of first order, though one Euler step errs at second order. They are in proportion to " +
    'S dV/dS, as if that step had a wrong drift.';
  const euler = gaps(call(stepperOf('radau', 'euler'), 1, GRIDS[3]), truths);
  report.differs(cause, () =>
    report.relative('Table 7.1: errors with the Euler starter on uniform steps', euler, UNIFORM_EULER, 0.05),
  );
  const drifts = SPOTS.map((spot, k) => UNIFORM_EULER[k] / ((spot * exactly(CALL, spot).delta * 0.25) / 32));
  report.relative('The drift that they imply is the same at each spot', drifts, drifts[1], 0.05);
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
  for (const { label, errors, order } of cases) report.order(label, meanOrder(errors), order);
}

/** For each stepper of Table 7.5, the RMSE with each count of steps. */
function putErrors(request, cells, power, scale = 1) {
  const put = (name, steps) => prices(request, BATES_MESH, stepperOf(name), power, cells, steps);
  const limit = put('bdf2', 256);
  const errorsOf = (name) => BATES_STEPS.map((steps) => scale * rootMeanSquare(gaps(put(name, steps), limit)));
  return Object.fromEntries(Object.keys(BATES_RMSE[power]).map((name) => [name, errorsOf(name)]));
}

function bates(report, cells, power) {
  const paper = BATES_RMSE[power];
  const ours = putErrors(BATES_PUT, cells, power);
  const grown = putErrors(GROWN_PUT, cells, power, Math.exp(-GROWTH * BATES_PUT.contract.maturity));
  report.table(
    `Table 7.5: Bates put, power ${power}, RMSE beside 256 steps of BDF2, on ${cells.join(' by ')} cells (the paper has 512 by 256)`,
    ['steps', ...BATES_STEPS.flatMap((count) => [count, "paper's unknown", 'paper'])],
    Object.keys(paper).map((name) => [
      name,
      ...BATES_STEPS.flatMap((_, i) => [ours, grown, paper].map((each) => show(each[name][i]))),
    ]),
    1,
  );
  const [secondOrder, thirdOrder] = [
    ['lobatto', 'bdf2'],
    ['radau', 'gauss'],
  ];
  const ordersOf = (errors, names) => names.map((name) => meanOrder(errors[name]));
  const sizesOf = (errors) => secondOrder.flatMap((name) => errors[name]);

  report.order('Orders of Lobatto and BDF2', ordersOf(ours, secondOrder), ordersOf(paper, secondOrder));
  report.differs(NOT_SETTLED, () =>
    report.order(
      `Table 7.5, power ${power}: orders of Radau and Gauss`,
      ordersOf(ours, thirdOrder),
      ordersOf(paper, thirdOrder),
    ),
  );
  for (const name of thirdOrder) {
    const [own, other, published] = [ours, grown, paper].map((errors) => meanOrder(errors[name]));
    const nearest = Math.min(Math.max(published, Math.min(own, other)), Math.max(own, other));
    report.order(`The nearest order of ${name} from ${other.toFixed(2)} to ${own.toFixed(2)}`, nearest, published);
  }

  report.differs(SCALED, () =>
    report.relative(`Table 7.5, power ${power}: errors of Lobatto and BDF2`, sizesOf(ours), sizesOf(paper), 0.5),
  );
  const factors = sizesOf(grown).map((error, k) => error / sizesOf(paper)[k]);
  report.relative("In the paper's unknown they are one multiple of its own", factors, rootMeanSquare(factors), 0.1);
  const held = putErrors(HELD_PUT, cells.slice(0, 1), power);
  report.relative('With the variance held, one factor gives errors of our size', sizesOf(held), sizesOf(ours), 0.5);
  report.holds(
    'Radau and Gauss beat Lobatto, and it beats BDF2',
    Math.max(ours.radau[2], ours.gauss[2]) < ours.lobatto[2] && ours.lobatto[2] < ours.bdf2[2],
  );
}

export function run(report, { full }) {
  merton(report);
  timeErrors(report);
  for (const power of [4, 6]) bates(report, full ? [256, 96] : [128, 32], power);
}
