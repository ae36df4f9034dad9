// Chapters 2 to 4: two assets with uncertain volatilities and correlation.
import { price } from 'freebound';
import { recipes } from 'freebound/methods';
import { meanOrder } from '../support/convergence.mjs';

const RECIPE = recipes['ma-2015'];
const RANGE = { min: 0.3, max: 0.5 };
const UPPER = { type: 'uncertain-volatility', volatility: [RANGE, RANGE], correlation: RANGE, bound: 'upper' };
const CALL = { type: 'vanilla', right: 'call', strike: 40 };
const BUTTERFLY = { type: 'butterfly', strikes: [34, 40, 46] };

/**
 * The thesis does not give its nodes. Its 90 cells have a spacing of 0.4 at the spots, and ours about 0.6, where the
 * deviation is 10. Rotated arms, whose error is that of interpolation, are the root of the spacing as they are there.
 * Factored arms, whose error is that of their length, are as long as its own for the same cells: 20 roots of 0.4.
 */
const ARMS = { rotation: Math.sqrt(1 / 10), factoring: 20 * Math.sqrt(0.4 / (0.6 * 10)) };

/** Of the butterflies, a default run has the best scheme and the one that depends least on the nodes. */
const QUICK_COLUMNS = ['hybrid rotation', 'wide factoring'];

/** The thesis's values are at 91, 181, 361 and 721 nodes a side. Our first error is not like that of those in `unlike`. */
const TABLES = [
  {
    caption: 'Tables 2.3 to 2.5: call on the maximum, upper bound',
    terms: CALL,
    model: UPPER,
    limit: 6.8477,
    unlike: ['hybrid factoring'],
    iterations: 2.85,
    columns: {
      'hybrid rotation': [6.9182, 6.8638, 6.8542, 6.8506],
      'wide rotation': [7.4556, 7.1452, 6.9892, 6.9208],
      'hybrid factoring': [6.9639, 6.9302, 6.8966, 6.8746],
      'wide factoring': [5.9476, 6.491, 6.7168, 6.7942],
    },
  },
  {
    caption: 'Tables 2.6, 2.7 and 2.10: butterfly on the maximum, upper bound',
    terms: BUTTERFLY,
    model: UPPER,
    limit: 2.6837,
    unlike: ['hybrid factoring'],
    iterations: 3.65,
    columns: {
      'hybrid rotation': [2.716, 2.6946, 2.688, 2.6862],
      'wide rotation': [2.6371, 2.6397, 2.665, 2.6744],
      'hybrid factoring': [2.8518, 2.7733, 2.7282, 2.7085],
      'wide factoring': [3.1129, 2.6121, 2.6083, 2.6196],
    },
  },
  {
    caption: 'Tables 2.8 and 2.9: the same, lower bound',
    terms: BUTTERFLY,
    model: { ...UPPER, bound: 'lower' },
    limit: 0.91146,
    unlike: ['hybrid rotation', 'wide rotation', 'hybrid factoring'],
    iterations: 3.65,
    columns: {
      'hybrid rotation': [0.9751, 0.942, 0.9227, 0.9183],
      'wide rotation': [0.9787, 0.9213, 0.9129, 0.9148],
      'hybrid factoring': [0.6448, 0.7621, 0.8621, 0.8913],
      'wide factoring': [2.3915, 1.5937, 1.1287, 1.0273],
    },
  },
];

/** Table 2.11: volatility, correlation, the printed price, and the right one by quadrature. */
const KNOWN = [
  [0.3, 0.3, 2.191, 2.144898],
  [0.3, 0.5, 2.1891, 2.153659],
  [0.4, 0.4, 1.7404, 1.70802],
  [0.5, 0.3, 1.448, 1.419883],
  [0.5, 0.5, 1.4364, 1.411565],
];

const request = (terms, model) => ({
  contract: { ...terms, maturity: 0.25, underlying: 'max' },
  market: { spot: [40, 40], rate: 0.05 },
  model,
});

function onGrid(terms, model, column, cells) {
  const [stencil, directions] = column.split(' ');
  const grid = { cells: [cells, cells], steps: Math.round((25 * cells) / 90) };
  const method = RECIPE.with({ stencil, directions, arm: ARMS[directions], grid });
  const { price: value, diagnostics } = price(request(terms, model), { method, tolerance: 0.04, maxWork: 1e13 });
  const { counts, iterations, steps } = diagnostics;
  return {
    column,
    cells,
    steps,
    value,
    ...counts,
    perStep: iterations / steps,
    share: counts.fixedNodes / counts.nodes,
  };
}

/** On the thesis's first grid. The error is compared, since the prices share their limit. */
function comparePrice(report, { caption, limit, unlike, columns }, { column, value }) {
  const [published] = columns[column];
  const [ours, theirs] = [value - limit, published - limit];
  const compare = () =>
    report.relative(`${caption.split(':')[0]}: the error of the ${column} at 91 nodes`, ours, theirs, 0.5);
  if (column === 'wide factoring')
    report.relative('The price by the wide factoring at 91 nodes', value, published, 0.005);
  if (!unlike.includes(column)) return compare();
  report.differs(
    'The thesis does not give its nodes, which decide where the stencil is fixed and what interpolation adds. The wide ' +
      'factoring hardly depends on them, and has the printed prices.',
    compare,
  );
  report.holds('Our error is the smaller', Math.abs(ours) < Math.abs(theirs));
}

/** The recipe's own stencil, beside the limit of the thesis's best column at first order. */
function compareLimit(report, { terms, model, columns }) {
  const [before, last] = columns['hybrid rotation'].slice(-2);
  const tolerance = 0.01;
  const { price: value } = price(request(terms, model), { method: RECIPE, tolerance });
  report.near("The recipe's price, beside the thesis's extrapolated", value, 2 * last - before, tolerance);
}

function compare(report, table, names, sizes) {
  const { caption, terms, model, limit, iterations, columns } = table;
  const runs = names.map((column) => sizes.map((cells) => onGrid(terms, model, column, cells)));
  const errorsOf = (results) => results.map(({ value }) => value - limit);
  report.table(
    `${caption}. The limit is ${limit}.`,
    ['scheme', 'cells', 'steps', 'controls', 'value', 'error', 'thesis', 'iterations', 'fixed'],
    runs
      .flat()
      .map(({ column, cells, steps, controls, value, perStep, share }) => [
        ...[column, cells, steps, controls, value.toFixed(4), (value - limit).toFixed(4)],
        ...[columns[column][Math.log2(cells / 90)]?.toFixed(4), perStep.toFixed(1), `${(100 * share).toFixed(0)}%`],
      ]),
    1,
  );
  report.holds(
    'Every matrix is an M-matrix',
    runs.flat().every(({ negativeWeights }) => negativeWeights === 0),
  );
  report.count(
    'Policy iterations a step',
    runs.map((results) => results.at(-1).perStep),
    iterations,
  );
  report.count('Share of nodes with the fixed stencil', runs[0].at(-1).share, 0.415);
  for (const run of runs.flat()) if (run.cells === 90) comparePrice(report, table, run);
  compareLimit(report, table);
  // For the lower bound the thesis's own hybrid does not always win.
  if (names === QUICK_COLUMNS || model !== UPPER) return;
  for (let k = 0; k + 1 < runs.length; k += 2) {
    const [hybrid, wide] = [runs[k], runs[k + 1]];
    const [ours, other] = [hybrid, wide].map((results) => Math.abs(errorsOf(results).at(-1)));
    report.holds(
      `The ${hybrid[0].column} beats the ${wide[0].column}`,
      ours < other,
      `${ours.toFixed(4)} against ${other.toFixed(4)}`,
    );
    if (terms !== CALL) continue;
    report.order(`Order of the ${wide[0].column}`, meanOrder(errorsOf(wide)), 1);
  }
}

export function uncertainVolatility(report, { full }) {
  for (const table of TABLES) {
    const names = full || table.terms === CALL ? Object.keys(table.columns) : QUICK_COLUMNS;
    compare(report, table, names, full ? [90, 180, 360] : table.terms === CALL ? [23, 45, 90] : [90]);
  }
  const { negativeWeights } = onGrid(CALL, UPPER, 'fixed rotation', 32);
  report.holds('The fixed stencil alone is not monotone', negativeWeights > 0, `${negativeWeights} negative weights`);

  const known = KNOWN.map(([volatility, correlation]) => {
    const model = { type: 'black-scholes', volatility: [volatility, volatility], correlation };
    return price(request(BUTTERFLY, model), { method: RECIPE }).price;
  });
  report.table(
    'Table 2.11: the butterfly with known parameters.',
    ['volatility', 'correlation', 'thesis', 'right', 'ours'],
    KNOWN.map((row, k) => [...row, known[k].toFixed(4)]),
  );
  report.differs('The printed prices are wrong: quadrature gives 0.02 to 0.05 less.', () =>
    report.near(
      'Table 2.11: the printed prices',
      known,
      KNOWN.map((row) => row[2]),
      0.01,
    ),
  );
  report.near(
    'The corrected prices',
    known,
    KNOWN.map((row) => row[3]),
    0.004,
  );
}
