import { price } from 'freebound';
import { recipes } from 'freebound/methods';
import { meanOrder } from '../support/convergence.mjs';
import { AFV, CALLABLE, convertible, FULL, KAZBEK_GRID } from '../support/convertibles.mjs';

const RECIPE = recipes['kazbek-iga'].with(KAZBEK_GRID);
const SPACES = {
  differences: { basis: 'differences' },
  P1: { basis: 'linear' },
  P2: { basis: 'quadratic' },
  cubics: {},
  graded: { knots: 'gathered', kinkAt: 'repeated-knot' },
};
const LIMIT = 124.86949;
const TABLE_4 = [
  [128, 125.0613, 125.0557, 125.0045, 125.1139, 125.0675],
  [256, 124.9504, 124.921, 124.9485, 124.9676, 124.9579],
  [512, 124.9123, 124.9, 124.9094, 124.9154, 124.9115],
  [1024, 124.8914, 124.8867, 124.8893, 124.8895, 124.8898],
  [2048, 124.8805, 124.8786, 124.8789, 124.8798, 124.8795],
];

function on(terms, space, cells) {
  const method = RECIPE.with({ ...space, grid: { cells: [cells], steps: (25 * cells) / 32 } });
  return price(convertible(AFV, terms), { method, maxWork: 1e13 }).price;
}

export function convertibles(report, { full }) {
  const table = full ? TABLE_4 : TABLE_4.slice(0, 4);
  // The paper's call opens one step late, which is most of its error.
  const late = (cells) => ({ ...CALLABLE, calls: [{ from: 2 + 6.4 / cells, to: 5, cleanPrice: 110 }] });
  const ours = Object.values(SPACES).map((space) => table.map(([cells]) => on(late(cells), space, cells)));
  const rows = table.map(([cells, ...published], k) => [
    `${cells}`,
    ...published.flatMap((each, s) => [ours[s][k].toFixed(4), each.toFixed(4)]),
  ]);
  report.table(
    'Table 4: the AFV convertible',
    ['elements', ...Object.keys(SPACES).flatMap((name) => [name, 'published'])],
    rows,
  );
  report.note(
    `The paper prices the bond without its put, and opens the call one step late. So does this. The limit is ${LIMIT}.`,
  );
  report.order(
    'The order of every space',
    ours.map((prices) => meanOrder(prices.map((each) => each - LIMIT))),
    1,
  );
  const errorsOf = (prices) => prices.map((each) => each - LIMIT);
  Object.keys(SPACES).forEach((name, s) =>
    report.relative(
      `Errors from the limit, ${name}`,
      errorsOf(ours[s]),
      errorsOf(table.map((row) => row[s + 1])),
      0.25,
    ),
  );
  report.near(
    'The finest prices',
    ours.map((prices) => prices.at(-1)),
    table.at(-1).slice(1),
    5e-3,
  );

  const weights = (spot) => 1 + 2 * Math.exp(-(Math.log(spot / 100) ** 2));
  const stated = [SPACES.cubics, SPACES.graded, { ...SPACES.graded, weights }].map((space) => on(FULL, space, 512));
  report.note(
    "Table 5's weights were tuned to the answer and are not printed. Any smooth weights have the same limit.",
  );
  report.near("Table 3's contract as stated, on 512 even, graded and weighted elements", stated, 124.9178, 0.01);
}
