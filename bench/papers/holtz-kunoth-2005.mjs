import { convergence, recipes, splineObstacle } from 'freebound/methods';
import { meanOrder } from './support/convergence.mjs';
import { BASES, uniformKnots } from './support/splines.mjs';

export const title = 'Holtz and Kunoth (2005), monotone multigrid with B-splines';

const [STRIKE, VOLATILITY, RATE] = [10, 0.6, 0.025];
const PUT = {
  contract: { type: 'vanilla', right: 'put', strike: STRIKE, maturity: 1, exercise: 'american' },
  market: { spot: STRIKE, rate: RATE },
  model: { type: 'black-scholes', volatility: VOLATILITY },
};
/** By the early-exercise integral equation. */
const GAMMA = 0.064571072716;

const TABLE_1 = [0.27, 0.16, 0.13, 0.1, 0.05, 0.04];
const VARIANTS = [false, true].flatMap((truncated) =>
  ['quasi-optimal', 'optimised'].map((coarseObstacle) => ({
    type: 'multigrid',
    truncated,
    coarseObstacle,
    smoothing: [1, 1],
  })),
);
/** The paper's counts are in figures. These are from an independent code, for each variant. */
const CYCLES = [
  { order: 2, step: 1, counts: [24, 23, 18, 14] },
  { order: 3, step: 1, counts: [21, 19, 12, 11] },
  { order: 4, step: 1, counts: [17, 16, 10, 9] },
  { order: 3, step: 0.01, counts: [19, 10, 20, 10] },
];

const payoff = (spot) => Math.max(STRIKE - spot, 0);

/** One implicit Euler step from the payoff, with a rough first iterate. */
function stepOf({ order = 3, step = 1, cells = 128, isBounded = true }, constraint) {
  const axis = {
    knots: uniformKnots(0, 40, cells),
    diffusion: (spot) => (step * (VOLATILITY * spot) ** 2) / 2,
    drift: (spot) => step * (VOLATILITY ** 2 - RATE) * spot,
    decay: () => 1 + step * RATE,
  };
  return splineObstacle({
    order,
    axes: [axis],
    load: payoff,
    boundary: payoff,
    lower: isBounded ? payoff : undefined,
    start: (spot) => payoff(spot) + Math.sin(1000 * spot * spot) ** 2,
    constraint: { ...constraint, tolerance: constraint.tolerance ?? 1e-13 },
    history: true,
  });
}

const cyclesOf = ({ errors }) => errors.findIndex((error) => error < 1e-11) + 1;

/** Over the last iterations before the error falls below a level. */
function rateOf({ errors }, level = 1e-11) {
  const last = errors.findIndex((error) => error < level);
  return (errors[last] / errors[last - 3]) ** (1 / 3);
}

function rates(report) {
  const ours = TABLE_1.map((_, k) => rateOf(stepOf({}, { ...VARIANTS[3], smoothing: [k + 1, 0] })));
  const rows = ours.map((rate, k) => [k + 1, rate.toFixed(3), TABLE_1[k]]);
  report.table('Table 1: truncated, optimised, order 3', ['smoothing steps', 'rate', 'paper'], rows);
  report.note('The paper omits its domain and time step, and gives its rates as bounds. This is one step of a year.');
  report.holds(
    'No rate is above its bound',
    ours.every((rate, k) => rate <= TABLE_1[k]),
  );
}

function variants(report) {
  const runs = CYCLES.map((each) => VARIANTS.map((variant) => stepOf(each, variant)));
  const ours = runs.map((row) => row.map(cyclesOf));
  const rows = CYCLES.map(({ order, step, counts }, k) => [
    order,
    step,
    ...counts.map((count, v) => `${ours[k][v]} (${count})`),
  ]);
  const headings = ['order', 'step', 'quasi-optimal', 'optimised', 'truncated quasi-optimal', 'truncated optimised'];
  report.table('V(1, 1) cycles to an error of 1e-11, with those of an independent code', headings, rows);
  report.count(
    'Cycles',
    ours.flat(),
    CYCLES.flatMap(({ counts }) => counts),
  );
  report.holds(
    'Truncated and optimised is the fastest',
    ours.every((row) => row[3] === Math.min(...row)),
  );
  report.count(
    'It tracks multigrid without an obstacle',
    ours[1][3],
    cyclesOf(stepOf({ isBounded: false }, VARIANTS[0])),
  );
  const overshoot = Math.max(...runs.flat().map(({ counts }) => counts.overshoot));
  report.holds(
    'Every iterate is feasible without clipping',
    overshoot < 1e-13,
    `by ${overshoot.toExponential(0)} at worst`,
  );
  const gaps = runs.flatMap((row) =>
    row.flatMap(({ coefficients }) => [...coefficients].map((each, i) => Math.abs(each - row[0].coefficients[i]))),
  );
  report.near('All variants reach one solution', Math.max(...gaps), 0, 1e-11);
}

function gaussSeidel(report) {
  const gaps = [32, 64, 128].map(
    (cells) => 1 - rateOf(stepOf({ cells }, { type: 'relaxation', tolerance: 1e-11 }), 1e-5),
  );
  report.order('Gauss-Seidel contracts like 1 - O(h^2)', meanOrder(gaps), 2);
}

function gamma(report) {
  const sizes = [32, 64, 128, 256, 512];
  const domain = { min: STRIKE * Math.exp(-4), max: STRIKE * Math.exp(4) };
  const errors = [2, 3, 4].map((order) => {
    const method = recipes['holtz-kunoth-2005'].with({ basis: BASES[order], domain, grid: { cells: [32], steps: 32 } });
    return convergence(PUT, method, { levels: sizes.length }).map((row) => Math.abs(row.gamma - GAMMA));
  });
  const rows = sizes.map((cells, k) => [cells, ...errors.map((column) => column[k].toExponential(1))]);
  report.table('Figure 3: error of gamma at the strike', ['cells and steps', 'order 2', 'order 3', 'order 4'], rows);
  const slopes = errors.map((column) => meanOrder(column) / 2);
  report.order('Slopes against work for orders 2 and 4', [slopes[0], slopes[2]], [0.5, 1]);
}

export function run(report) {
  rates(report);
  variants(report);
  gaussSeidel(report);
  gamma(report);
}
