// Chapter 5: mean-variance allocation under Heston's model. The thesis's gamma is twice the target.
import { allocate, efficientFrontier } from 'freebound/control';
import { changes, meanOrder } from '../support/convergence.mjs';

const HESTON = { type: 'heston', v0: 0.0457, kappa: 5.07, theta: 0.0457, volOfVol: 0.48, correlation: -0.767 };
const CONSTANT = { type: 'black-scholes', volatility: Math.sqrt(HESTON.theta) };
const PORTFOLIO = { horizon: 10, wealth: 100, rate: 0.03, riskPremium: 1.605, maxLeverage: 2, model: HESTON };

/** Table 5.4, and a level before its first. */
const GRIDS = new Map([
  [-1, { nodes: [57, 29], steps: 80, controls: 5 }],
  [0, { nodes: [112, 57], steps: 160, controls: 8 }],
  [1, { nodes: [223, 113], steps: 320, controls: 15 }],
]);
/** Pairs of a mean and a standard deviation, by level. The limits are from second-order differences on fine grids. */
const CASES = [
  {
    gamma: 540,
    tables: 'Tables 5.5 and 5.6',
    pde: [
      [207.1434, 71.3924],
      [210.4694, 65.509],
    ],
    simulated: [
      [212.2993, 56.6128],
      [213.2077, 57.7652],
    ],
    limit: [214.49, 58.728],
    table9: [
      [209.5, 59.68],
      [212.68, 58.42],
      [213.99, 58.53],
    ],
    constantLimit: [210.783, 60.875],
  },
  {
    gamma: 1350,
    tables: 'Tables 5.7 and 5.8',
    pde: [
      [320.5139, 217.0009],
      [325.5443, 212.1886],
    ],
    simulated: [
      [329.4411, 206.0875],
      [330.5172, 206.8351],
    ],
    limit: [331.255, 207.725],
    table9: [
      [330.09, 213.01],
      [329.13, 207.23],
      [331.28, 207.37],
    ],
    constantLimit: [330.57, 213.729],
  },
];
const HEADINGS = ['mean', 'stdDev', 'thesis', ''];

const on = (grid) => ({ scheme: { type: 'wide-stencil', ...grid }, maxWork: 1e13 });
const pairOf = ({ mean, stdDev }) => [mean, stdDev];
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const shown = (pair) => pair?.map((figure) => figure.toFixed(2)) ?? ['', ''];

/** Returns the simulation on the finest level. */
function convergence(report, { gamma, tables, pde, simulated, limit }, levels, paths) {
  const solved = levels.map((level) => allocate({ ...PORTFOLIO, targetWealth: gamma / 2 }, on(GRIDS.get(level))));
  const runs = solved.map((each) => each.simulate({ paths, steps: each.diagnostics.steps }));
  const rows = levels.map((level, k) => [
    String(level),
    ...[pairOf(solved[k]), pde[level], pairOf(runs[k]), simulated[level]].flatMap(shown),
  ]);
  const caption = `${tables}: gamma ${gamma}, by the PDE and then by ${paths} paths`;
  report.table(
    caption,
    ['level', ...HEADINGS, ...HEADINGS],
    [...rows, ['limit', ...shown(limit), ...Array(6).fill('')]],
  );
  const errors = solved.map((each) => distance(pairOf(each), limit));
  report.order(
    'Order of the distance to the limit',
    meanOrder(errors),
    meanOrder(pde.map((pair) => distance(pair, limit))),
  );
  const [ours, theirs] = [errors[levels.indexOf(0)], distance(pde[0], limit)];
  report.differs(
    'The thesis does not give its nodes, which reach a wealth of six million. Ours lie below the target, where the value is not yet zero.',
    () => report.relative(`${tables}: the distance to the limit on level 0`, ours, theirs, 0.5),
  );
  report.holds('On as many nodes we are nearer to the limit than the thesis', ours < theirs);
  report.relative('The simulated mean on level 0', runs[levels.indexOf(0)].mean, simulated[0][0], 0.02);
  const [byPde, byPaths] = [errors.at(-1), distance(pairOf(runs.at(-1)), limit)];
  report.holds(
    'Simulation is nearer to the limit than the PDE',
    byPaths < byPde,
    shown([byPaths, byPde]).join(' against '),
  );
  return runs.at(-1);
}

function constantPolicy(report, { gamma, table9, constantLimit }, optimal, paths) {
  const problem = { ...PORTFOLIO, model: CONSTANT, targetWealth: gamma / 2 };
  const constant = allocate(problem, on({ nodes: [445], steps: 640, controls: 31 }));
  const runs = [...[CONSTANT, HESTON].map((model) => constant.simulate({ paths, model, steps: 160 })), optimal];
  const names = ['constant, constant', 'constant, Heston', 'Heston, Heston'];
  const rows = runs.map((run, k) => [names[k], ...[pairOf(run), table9[k]].flatMap(shown)]);
  report.table(`Table 5.9: gamma ${gamma}`, ['policy, world', ...HEADINGS], rows, 1);
  report.near('Constant volatility by the PDE, corrected', pairOf(constant), constantLimit, constant.errorEstimate);
  report.relative('The constant policy under Heston', pairOf(runs[1]), table9[1], 0.02);
}

/** Section 5.3.2: a point is spurious unless it is on the upper left convex hull of variances and means. */
function hull(report) {
  const riskless = PORTFOLIO.wealth * Math.exp(PORTFOLIO.rate * PORTFOLIO.horizon);
  const targets = [1 + 1e-6, 2, 4, 10].map((multiple) => multiple * riskless);
  const points = efficientFrontier(PORTFOLIO, { ...on(GRIDS.get(-1)), targets });
  const rows = points.map((point) => [(2 * point.targetWealth).toFixed(1), ...shown(pairOf(point))]);
  report.table('The frontier on level -1', ['gamma', 'mean', 'stdDev'], rows);
  const [rises, runs] = [points.map(({ mean }) => mean), points.map(({ stdDev }) => stdDev ** 2)].map(changes);
  const slopes = rises.map((rise, k) => rise / runs[k]);
  const isHull = [...rises, ...runs].every((step) => step > 0) && changes(slopes).every((bend) => bend < 0);
  report.holds('Every point is on the upper left convex hull', isHull);
  report.near('Algorithm 5.1 takes the frontier to the riskless point', pairOf(points[0]), [134.9859, 0], 0.1);
}

export function allocation(report, { full }) {
  const [levels, paths] = full ? [[-1, 0, 1], 1_000_000] : [[-1, 0], 10_000];
  for (const each of CASES) constantPolicy(report, each, convergence(report, each, levels, paths), paths);
  report.note('The thesis has its Table 5.9 from finer grids.');
  hull(report);
}
