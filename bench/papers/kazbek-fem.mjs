import { price, solve } from 'freebound';
import { recipes } from 'freebound/methods';
import { meanOrder, rootMeanSquare } from './support/convergence.mjs';
import { CALLABLE, convertible, FULL, KAZBEK_GRID, TF, UNDAMPED } from './support/convertibles.mjs';

export const title = 'Kazbek, Erlangga, Amanbek and Wei (2024), P1 and P2 elements for the TF convertible';

const RECIPE = recipes['kazbek-fem'];
const PAPER = { ...KAZBEK_GRID, stepper: UNDAMPED, constraint: { ...RECIPE.options.constraint, large: 1e9 } };
const priceBond = (request, options, cells) =>
  price(request, { method: RECIPE.with({ ...options, grid: { cells: [cells], steps: cells } }), maxWork: 1e13 });
const BASES = ['linear', 'quadratic', 'differences'];
const LIMIT = 124.7602;
const TABLE_2 = [
  [100, 124.422, 124.846, 124.991],
  [200, 124.653, 124.82, 124.848],
  [400, 124.74, 124.814, 124.814],
  [800, 124.742, 124.781, 124.79],
  [1200, 124.758, 124.777, 124.781],
];

function benchmark(report) {
  const request = convertible(TF, { ...CALLABLE, puts: [{ from: 3, to: 3, cleanPrice: 109 }] });
  const ours = TABLE_2.map(([cells]) => BASES.map((basis) => priceBond(request, { ...PAPER, basis }, cells).price));
  const rows = TABLE_2.map(([cells, ...published], k) => [
    `${cells}`,
    ...published.flatMap((each, b) => [ours[k][b].toFixed(3), each.toFixed(3)]),
  ]);
  report.table('Table 2', ['elements', 'P1', 'published', 'P2', 'published', 'differences', 'published'], rows);
  report.note('The paper seems to price a call from year 2, with the coupon of year 3 counted twice in the put.');
  report.note(
    `This is that contract, with a clean put price of 109. Its limit is ${LIMIT}, and there is no clean order.`,
  );
  report.near('The finest prices', ours.at(-1), TABLE_2.at(-1).slice(1), 0.03);
  report.near('And against the limit', ours.at(-1), LIMIT, 0.03);
  report.differs(
    "The paper's stated contract does not give its table. Ours is inferred from the limit, so errors on coarse grids need not agree.",
    () =>
      report.near(
        "Table 2's coarser prices",
        ours.slice(0, -1).flat(),
        TABLE_2.slice(0, -1).flatMap((row) => row.slice(1)),
        0.03,
      ),
  );
}

function greeks(report) {
  const request = convertible(TF, FULL);
  const truth = price(request, { tolerance: 1e-3 });
  const results = BASES.map((basis) => priceBond(request, { ...PAPER, basis, stepper: RECIPE.options.stepper }, 800));
  const rows = [...results, truth].map((each, b) => [
    BASES[b] ?? 'default method',
    ...[each.price, each.delta, each.gamma].map((x) => x.toFixed(5)),
  ]);
  report.table(
    "Section 5.2: the benchmark's Greeks on 800 elements, with a Rannacher start",
    ['', 'price', 'delta', 'gamma'],
    rows,
    1,
  );
  report.relative(
    "Delta, against the default method's, as the paper has only figures",
    results.map(({ delta }) => delta),
    truth.delta,
    0.01,
  );
  report.relative(
    'Gamma, likewise',
    results.map(({ gamma }) => gamma),
    truth.gamma,
    0.03,
  );
}

/** Section 5.3. On a power p of the spot, the operator is a factor. */
function manufactured(spot, time) {
  const [x, tau] = [Math.log(spot / 100), 1 - time];
  const factor = (p) => 0.02 * p * p + 0.03 * p;
  const [high, low] = [spot ** 2.5, 100 * Math.exp(-0.05 * tau) * spot ** 0.5];
  const [value, bondPart] = [high - low, high - low + x * x * tau];
  const shared = 0.05 * low - factor(2.5) * high + factor(0.5) * low;
  const bondSource = shared + x * x - (0.04 + 0.06 * x) * tau + 0.07 * bondPart;
  return { value, bondPart, valueSource: shared + 0.05 * value + 0.02 * bondPart, bondSource };
}

function errorOf(basis, cells, steps) {
  const domain = { min: 100, max: 100 * Math.E };
  const method = RECIPE.with({
    ...KAZBEK_GRID,
    domain,
    stepper: UNDAMPED,
    basis,
    manufactured,
    constraint: undefined,
    grid: { cells: [cells], steps },
  });
  const request = { ...convertible(TF, { maturity: 1 }), market: { spot: 160, rate: 0.05 } };
  const solution = solve(request, { method, spotRange: { min: 100.01, max: 271.8 } });
  const spots = Array.from({ length: 997 }, (_, i) => 100 * Math.exp((i + 0.5) / 997));
  return rootMeanSquare(spots.map((spot) => solution.at({ spot }).price - manufactured(spot, 0).value));
}

function orders(report) {
  const levels = [1, 2, 4];
  const columns = [
    levels.map((n) => errorOf('linear', 32 * n, 20)),
    levels.map((n) => errorOf('quadratic', 16 * n, 20)),
    levels.map((n) => errorOf('cubic-spline', 600, n)),
  ];
  const rows = levels.map((n, k) => [`${n}`, ...columns.map((errors) => errors[k].toExponential(2))]);
  report.table(
    'Section 5.3: L2 errors for the manufactured solution',
    ['n', 'P1, 32 n elements', 'P2, 16 n elements', 'n steps, fine splines'],
    rows,
  );
  report.order('The orders of P1, of P2 and in time, against the theory', columns.map(meanOrder), [2, 3, 2]);
  report.differs(
    "The paper's orders in space are those of the H1 norm, and its forcing enters at one time level only.",
    () => report.order("The same against the paper's", columns.map(meanOrder), [1, 2, 1]),
  );
}

export function run(report) {
  for (const part of [benchmark, greeks, orders]) part(report);
}
