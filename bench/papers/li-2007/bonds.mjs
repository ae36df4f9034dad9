import { price } from 'freebound';
import { recipes } from 'freebound/methods';
import { changes, meanOrder, ratios } from '../support/convergence.mjs';
import { AFV, convertible, COUPONS, FULL, perStep, TF, UNDAMPED } from '../support/convertibles.mjs';
import { noLarger } from '../support/errors.mjs';

const THESIS = { knots: 'uniform', domain: { min: 0, max: 400 }, stepper: UNDAMPED };
const CELLS = [100, 200, 400, 800, 1600, 3200];

const upTo = (max) => ({ ...THESIS, domain: { min: 0, max } });
const priceBond = (request, options, cells) =>
  price(request, {
    method: recipes['li-2007'].with({ ...options, grid: { cells: [cells], steps: cells } }),
    maxWork: 1e13,
  });

const lastOrder = (values) => Math.log2(ratios(changes(values)).at(-1));
const field = (results, key) => results.map((result) => result[key]);

function positioning(report) {
  const cells = [40, 80, 160, 320, 640, 1280];
  const [onNode, averaged, afv] = [
    [TF, 'samples'],
    [TF, 'projection'],
    [AFV, 'samples'],
  ].map(([credit, payoff]) =>
    cells.map((count) => priceBond(convertible(credit), { ...THESIS, kinkAt: 'knot', payoff }, count)),
  );
  const rows = cells.map((count, k) => [
    `${count}`,
    ...[onNode, averaged, afv].flatMap((results) => [results[k].price.toFixed(6), results[k].bondPart.toFixed(6)]),
  ]);
  report.table(
    'Tables 5.16 to 5.18: the plain bond',
    ['cells', 'TF, jump on a node', 'B', 'TF, jump averaged', 'B', 'AFV', 'B'],
    rows,
  );
  const all = [onNode, averaged, afv];
  report.order(
    'The orders',
    all.map((results) => lastOrder(field(results, 'price'))),
    [1.04, 1.99, 2],
  );
  const finest = (results) => [results.at(-1).price, results.at(-1).bondPart];
  report.near(
    'The finest prices and bond parts of 5.16 and 5.17',
    [onNode, afv].flatMap(finest),
    [104.2766113, 26.0716957, 106.3506869, 70.4688141],
    1e-5,
  );
  report.note('For 5.18 the thesis shifts its grid. Here the jump stays on the node, and is averaged over its cell.');
  report.near('The limits of 5.18', finest(averaged), [104.2865, 25.9789], 2e-4);
}

/** Table 5.10: by the highest spot, the price on 1280 cells. The row for 400 is that of Table 5.17. */
const FAR_FIELDS = { 300: 106.3507254, 500: 106.3506346, 600: 106.3505711 };

function farField(report) {
  const ours = Object.keys(FAR_FIELDS).map(
    (max) => priceBond(convertible(AFV), { ...upTo(Number(max)), kinkAt: 'knot', payoff: 'samples' }, 1280).price,
  );
  report.near('Table 5.10: the same AFV bond up to 300, 500 and 600', ours, Object.values(FAR_FIELDS), 1e-5);
}

/** The published prices, the limit, and the published iterations. */
const TABLES = [
  ['5.25: TF, plain', TF, {}, [104.303418, 104.290591, 104.28752, 104.286735, 104.286541, 104.286492], 104.286476],
  [
    '5.26: TF, coupons',
    TF,
    COUPONS,
    [135.469453, 135.465086, 135.463971, 135.463685, 135.463614, 135.463596],
    135.46359,
    1.1,
  ],
  [
    '5.27: TF, call and put',
    TF,
    FULL,
    [124.251807, 124.099802, 124.041628, 124.007514, 123.987661, 123.977956],
    123.96386,
    1.8,
  ],
  ['5.28: AFV, plain', AFV, {}, [106.370206, 106.355519, 106.351979, 106.351078, 106.350855, 106.350799], 106.350781],
  [
    '5.29: AFV, coupons',
    AFV,
    COUPONS,
    [137.789319, 137.783356, 137.781809, 137.78142, 137.781322, 137.781298],
    137.78129,
    1.1,
  ],
  [
    '5.30: AFV, call and put',
    AFV,
    FULL,
    [124.957054, 124.930047, 124.922404, 124.919607, 124.918571, 124.918139],
    124.9178,
    1.9,
  ],
];

const WANDERING =
  "The error wanders with the place of the call's kink between the nodes, which the thesis does not give. " +
  'On our coarsest grids it is small by luck.';

/** The thesis does not give these grids. Up to 520, the ratio of step to cell is about its 0.01, and all fit the kink at 104 alike. */
function convergence(report, [caption, credit, terms, published, limit, iterations], full) {
  const cells = CELLS.slice(0, full ? 6 : terms === FULL ? 5 : 4);
  const results = cells.map((count) => priceBond(convertible(credit, terms), upTo(520), count));
  const rows = results.map((result, k) => [
    `${cells[k]}`,
    ...[result.price, published[k], result.delta, result.gamma].map((each) => each.toFixed(6)),
    perStep(result).toFixed(2),
  ]);
  report.table(
    `Table ${caption}, whose limit is ${limit}`,
    ['cells', 'price', 'published', 'delta', 'gamma', 'iterations a step'],
    rows,
  );
  const [errors, theirs] = [field(results, 'price'), published].map((prices) => cells.map((_, k) => prices[k] - limit));
  noLarger(report, "The errors, beside the thesis's", errors, theirs);
  const wanders = credit === AFV && terms === FULL;
  report.differs(wanders ? WANDERING : undefined, () =>
    report.order(`Table ${caption}: the mean order over these grids`, meanOrder(errors), meanOrder(theirs)),
  );
  if (wanders) {
    const errorUpTo = (max, count) => priceBond(convertible(credit, terms), upTo(max), count).price - limit;
    const largest = cells.map((count, k) =>
      Math.max(...[errors[k], errorUpTo(400, count), errorUpTo(500, count)].map(Math.abs)),
    );
    report.order('That of the largest error on grids up to 400, 500 and 520', meanOrder(largest), meanOrder(theirs));
  }
  if (iterations) report.count('Iterations a step', results.map(perStep), iterations);
}

function relaxation(report) {
  const constraint = { type: 'relaxation', tolerance: 1e-7 };
  const rows = Object.entries({ TF, AFV }).map(([name, credit]) => [
    name,
    ...[{ ...THESIS, constraint }, THESIS].map((options) => priceBond(convertible(credit, FULL), options, 400)),
  ]);
  report.table(
    'Projected SOR on both unknowns, for the full bond on 400 cells',
    ['', 'price', 'sweeps a step', 'by the penalty'],
    rows.map(([name, swept, penalised]) => [
      name,
      swept.price.toFixed(4),
      perStep(swept).toFixed(1),
      penalised.price.toFixed(4),
    ]),
    1,
  );
  report.near(
    "Its prices, against the limits and to the thesis's TF error on this grid",
    rows.map(([, swept]) => swept.price),
    [123.9639, 124.9178],
    0.08,
  );
}

export function bonds(report, { full }) {
  positioning(report);
  farField(report);
  for (const table of TABLES) convergence(report, table, full);
  relaxation(report);
}
