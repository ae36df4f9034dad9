// Chapter 3: stochastic volatility with jumps in the spot and the variance.
import { price } from 'freebound';
import { recipes } from 'freebound/methods';
import { meanOrder } from '../support/convergence.mjs';

/** Table 3.5.1. */
const MARKETS = {
  A: [0.1, 5.06, 0.06, 0.61, -0.1, 1.64, -0.03, 0.22, 0.0036, -7.87],
  B: [0.1, 4.08, 0.05, 0.57, -0.21, 1.2, -0.04, 0.16, 0.0049, -9.14],
  C: [0.1254, 9.7, 0.011, 0.38, -1, 1.16, -0.1, 0.1801, 0.0696, -0.06],
  D: [0.087, 3.46, 0.008, 0.14, -0.82, 0.47, -0.1, 0, 0.05, -0.38],
  E: [0.094, 3.99, 0.014, 0.27, -0.79, 0.11, -0.14, 0.15, 0, 0],
};
const NAMES = Object.keys(MARKETS);

const vanilla = (right, exercise) => ({ type: 'vanilla', right, strike: 100, maturity: 1, exercise });

/** Table 3.5.3, by market. Its finest American and one-touch values are not converged, so `exact` has ours for them. */
const COLUMNS = [
  {
    name: 'European call, Crank-Nicolson',
    contract: vanilla('call', 'european'),
    spot: 100,
    theta: 0.5,
    steps: 12,
    order: 2,
    exact: [16.2479, 13.3501, 12.2584, 8.2121, 7.9321],
    thesis: [
      [16.3935, 16.2659, 16.2582],
      [13.4675, 13.341, 13.3585],
      [12.3332, 12.2743, 12.2619],
      [8.2104, 8.2085, 8.212],
      [7.9331, 7.9312, 7.9317],
    ],
  },
  {
    name: 'European put, implicit',
    contract: vanilla('put', 'european'),
    spot: 100,
    theta: 1,
    steps: 12,
    order: 1,
    exact: [11.3708, 8.473, 7.3813, 3.335, 3.0551],
    thesis: [
      [11.2659, 11.2993, 11.329],
      [8.4045, 8.4206, 8.4421],
      [7.2729, 7.3213, 7.35],
      [3.2317, 3.3024, 3.3208],
      [2.9903, 3.0244, 3.0403],
    ],
  },
  {
    name: 'American put, Crank-Nicolson',
    contract: vanilla('put', 'american'),
    spot: 100,
    theta: 0.5,
    steps: 12,
    order: 2,
    exact: [11.8312, 9.0141, 8.0642, 3.8233, 3.5603],
    thesis: [
      [11.9219, 11.8568, 11.8385],
      [9.0892, 9.0334, 9.0194],
      [8.0808, 8.067, 8.0646],
      [3.7674, 3.8188, 3.8234],
      [3.5449, 3.5555, 3.5589],
    ],
  },
  {
    name: 'one-touch that pays 100 (the thesis says 1), implicit',
    spot: 90,
    theta: 1,
    steps: 24,
    order: 1,
    contract: { ...vanilla('call', 'american'), type: 'digital', cash: 100 },
    exact: [68.7364, 68.4533, 64.4996, 52.7041, 50.638],
    thesis: [
      [68.1661, 68.4474, 68.5796],
      [67.7794, 68.1154, 68.2829],
      [63.6539, 64.0555, 64.2907],
      [51.3434, 52.0396, 52.3652],
      [49.1279, 49.9408, 50.2934],
    ],
  },
];

/** Tables 3.5.4 to 3.5.6, for the European put. */
const COSTS = {
  skewed: [1.2, 1.01, 1.51, 1.12, 2.53],
  restricted: [0.37, 0.34, 5.89, 14.17, 3.78],
  rotated: [1.17, 1.01, 0.91, 1.17, 1.74],
};

/** Table 3.5.5: the nodes of the restricted grid over those of the plain one. */
const RESTRICTED_NODES = { C: 2.81, D: 3.1 };

const WARM_START =
  'Each of our solves starts from the last iterate, so the later ones of a step are short. ' +
  'The thesis does not say where its own start.';
const MORE_NODES =
  "Ours keeps the plain grid's spacing at the strike, which takes many more nodes in markets C and D. So would the " +
  "thesis's: its spacings and domain for C make 53,000 nodes, where it counts 12,900.";

/** Level 0 has about the nodes of the thesis's first grid. */
function solveAt(market, { contract, spot, theta, steps, intensity }, level, mesh = 'plain', fineness = 1) {
  const [volatility, kappa, mean, volOfVol, correlation, ...jump] = MARKETS[market];
  const jumps = {
    intensity: intensity ?? jump[0],
    mean: jump[1],
    stdDev: jump[2],
    varianceMean: jump[3],
    slope: jump[4],
  };
  const model = { type: 'svcj', v0: volatility ** 2, kappa, theta: mean, volOfVol, correlation, jumps };
  const grid = { cells: [64, 48].map((count) => Math.round(fineness * count * 2 ** level)), steps: steps * 2 ** level };
  const options = { method: recipes['clift-2007'].with({ mesh, theta, grid }), tolerance: 0.1, maxWork: 1e12 };
  const { price: value, diagnostics } = price({ contract, market: { spot, rate: 0.05 }, model }, options);
  return { value, ...diagnostics, ...diagnostics.counts };
}

/** Ours must lie in the thesis's range, widened by the half that counts are allowed. */
function within(report, what, values, [least, most]) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  report.holds(
    what,
    low >= 0.5 * least && high <= 1.5 * most,
    `${low.toFixed(2)} to ${high.toFixed(2)} against ${least} to ${most}`,
  );
}

function column(report, terms, levels) {
  const runs = NAMES.map((market) => levels.map((level) => solveAt(market, terms, level)));
  const errors = runs.map((own, k) => own.map(({ value }) => value - terms.exact[k]));
  report.table(
    `Table 3.5.3: ${terms.name}`,
    ['market', ...levels.flatMap((level) => [`grid ${level + 1}`, 'thesis']), 'exact', 'order'],
    runs.map((own, k) => [
      NAMES[k],
      ...own.flatMap(({ value }, level) => [value.toFixed(4), terms.thesis[k][level].toFixed(4)]),
      terms.exact[k].toFixed(4),
      meanOrder(errors[k].slice(-2)).toFixed(2),
    ]),
    1,
  );
  report.relative(
    "The last values, to the 1% at which the thesis's first grid aims",
    runs.map((own) => own.at(-1).value),
    terms.thesis.map((own) => own[levels.at(-1)]),
    0.01,
  );
  // Market by market the thesis's own orders run from 0.6 to 6.7, where errors of both signs cancel.
  const sizes = levels.map((level) => Math.hypot(...errors.map((own) => own[level])));
  report.order('Order of the errors of the five markets together', meanOrder(sizes.slice(-2)), terms.order);
  return runs;
}

const cost = ({ nodes, linearIterations }) => nodes * linearIterations;

/** Coarsens the restricted grids that are too dear until they have the thesis's nodes. */
function withFewerNodes(report, plain, restricted) {
  const markets = Object.entries(RESTRICTED_NODES).map(([market, share]) => {
    const k = NAMES.indexOf(market);
    const fineness = Math.sqrt((share * plain[k].nodes) / restricted[k].nodes);
    const run = solveAt(market, COLUMNS[1], 0, 'restricted', fineness);
    return { ours: cost(run) / cost(plain[k]), thesis: COSTS.restricted[k] };
  });
  report.count(
    "The costs of C and D with the thesis's share of nodes",
    markets.map(({ ours }) => ours),
    markets.map(({ thesis }) => thesis),
  );
}

function monotoneGrids(report, plain) {
  for (const [mesh, published] of Object.entries(COSTS)) {
    const runs = NAMES.map((market) => solveAt(market, COLUMNS[1], 0, mesh));
    const costs = runs.map((run, k) => cost(run) / cost(plain[k]));
    report.table(
      `Tables 3.5.4 to 3.5.6: the European put on the ${mesh} grid`,
      ['market', 'value', 'exact', 'nodes over plain', 'cost over plain', 'thesis'],
      runs.map((run, k) => [
        NAMES[k],
        run.value.toFixed(4),
        COLUMNS[1].exact[k].toFixed(4),
        ...[run.nodes / plain[k].nodes, costs[k], published[k]].map((each) => each.toFixed(2)),
      ]),
      1,
    );
    report.holds(
      'No weight off the diagonal is negative',
      runs.every(({ negativeWeights }) => negativeWeights === 0),
    );
    const range = [Math.min(...published), Math.max(...published)];
    report.differs(mesh === 'restricted' ? MORE_NODES : undefined, () =>
      within(report, `The range of the ${mesh} grid's costs`, costs, range),
    );
    if (mesh === 'restricted') withFewerNodes(report, plain, runs);
  }
}

export function varianceJumps(report, { full }) {
  const columns = COLUMNS.map((terms) => column(report, terms, full ? [0, 1, 2] : [0, 1]));
  const european = columns.slice(0, 2).flat();
  const [coarsest, finest] = [0, -1].map((level) => european.map((own) => own.at(level)));
  const outer = ({ iterations, steps }) => iterations / steps;
  within(report, 'Fixed-point iterations a step, on the first grid', coarsest.map(outer), [4, 9]);
  within(report, 'The same on the last', finest.map(outer), [3, 6]);
  const inner = ({ linearIterations, iterations }) => linearIterations / iterations;
  report.differs(WARM_START, () =>
    within(report, 'BiCGSTAB iterations a solve under SVCJ, on the first grid', coarsest.map(inner), [6, 9]),
  );
  const single = NAMES.map((market) => solveAt(market, { ...COLUMNS[1], intensity: 0 }, 0));
  within(report, 'The same without jumps, where each solve starts from the step before', single.map(inner), [6, 9]);
  monotoneGrids(
    report,
    columns[1].map(([first]) => first),
  );
}
