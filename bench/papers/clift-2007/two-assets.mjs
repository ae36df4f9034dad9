// Chapter 2: two assets that jump together.
import { price } from 'freebound';
import { recipes } from 'freebound/methods';
import { changes, meanOrder } from '../support/convergence.mjs';
import { noLarger } from '../support/errors.mjs';

/** Table 2.7.1, whose Marshall-Olkin rates are mislabelled. These are the ones that give its exact values. */
const DIFFUSION = { volatility: [0.12, 0.15], correlation: 0.3 };
const NORMAL = {
  type: 'merton',
  ...DIFFUSION,
  jumps: { intensity: 1.2, mean: [-0.1, 0.1], stdDev: [0.12, 0.15], correlation: -0.4 },
};
const MARSHALL_OLKIN = {
  type: 'marshall-olkin',
  ...DIFFUSION,
  jumps: {
    intensity: 1,
    upProbability: [0.4, 0.6],
    upRate: [1 / 0.2, 1 / 0.15],
    downRate: [1 / 0.18, 1 / 0.14],
    commonRate: { upUp: 1 / 0.15, upDown: 1 / 0.16, downUp: 1 / 0.12, downDown: 1 / 0.15 },
  },
};
const CALL = { right: 'call', underlying: 'max' };
const PUT = { right: 'put', underlying: 'min', exercise: 'american' };

/** Each has its terms, model, mesh and limit, and the thesis's values and outer iterations a step. */
const COLUMNS = {
  'Table 2.7.4: call on the maximum, Marshall-Olkin jumps': [
    CALL,
    MARSHALL_OLKIN,
    'plain',
    14.76733,
    [15.0514, 14.8357, 14.7842],
    [4.2, 3.6, 3.2],
  ],
  'Table 2.7.5: the same on a rotated grid': [CALL, MARSHALL_OLKIN, 'rotated', 14.76733, [15.1901, 14.8714, 14.7933]],
  'Table 2.7.6: American put on the minimum, Marshall-Olkin jumps': [
    PUT,
    MARSHALL_OLKIN,
    'plain',
    7.81485,
    [7.9551, 7.8509, 7.8252],
    [4.3, 4, 3.4],
  ],
  'Table 2.7.6: the same with normal jumps': [PUT, NORMAL, 'plain', 12.4124, [12.5443, 12.4401, 12.4207]],
};

const onGrid = (terms, model, mesh, cells, steps) =>
  price(
    {
      contract: { type: 'vanilla', strike: 100, maturity: 1, ...terms },
      market: { spot: [100, 100], rate: 0.05 },
      model,
    },
    {
      method: recipes['clift-2007'].with({ mesh, grid: { cells: [cells, cells], steps } }),
      tolerance: 0.1,
      maxWork: 1e13,
    },
  );

export function twoAssets(report, { full }) {
  const sizes = full ? [66, 132, 264] : [33, 66, 132];
  const steps = full ? [25, 50, 100] : [12, 25, 50];
  for (const [caption, [terms, model, mesh, limit, thesis, outer]] of Object.entries(COLUMNS)) {
    const results = sizes.map((cells, k) => onGrid(terms, model, mesh, cells, steps[k]));
    const errors = results.map((result) => result.price - limit);
    const perStep = results.map(({ diagnostics }) => diagnostics.iterations / diagnostics.steps);
    const perSolve = results.map(({ diagnostics }) => diagnostics.counts.linearIterations / diagnostics.iterations);
    const skipped = full ? 0 : 1;
    report.table(
      `${caption}. The limit is ${limit}.`,
      ['nodes', 'steps', 'value', 'error', "thesis's error", 'outer', 'BiCGSTAB'],
      results.map((result, k) => [
        result.diagnostics.counts.nodes,
        steps[k],
        result.price.toFixed(4),
        errors[k].toFixed(4),
        k < skipped ? '' : (thesis[k - skipped] - limit).toFixed(4),
        perStep[k].toFixed(1),
        perSolve[k].toFixed(1),
      ]),
    );
    const published = thesis.map((value) => value - limit);
    noLarger(report, "The errors, beside the thesis's on as many nodes", errors.slice(skipped), published);
    report.order('Order of the error', meanOrder(errors), meanOrder(published));
    report.note(
      `Order of the changes: ${meanOrder(changes(errors)).toFixed(2)}, and ${meanOrder(changes(thesis)).toFixed(2)} in the thesis`,
    );
    if (!outer) continue;
    report.count('Outer iterations a step', perStep.slice(skipped), outer.slice(0, 3 - skipped));
    report.count('BiCGSTAB iterations a solve', perSolve.slice(skipped), 3);
  }
  for (const mesh of ['restricted', 'skewed', 'rotated']) {
    const { price: value, diagnostics } = onGrid(CALL, NORMAL, mesh, 48, 18);
    report.holds(
      `The ${mesh} grid has no negative weight`,
      diagnostics.counts.negativeWeights === 0,
      `its call is ${value.toFixed(3)}, against 20.418`,
    );
  }
}
