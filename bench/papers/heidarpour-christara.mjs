import { recipes } from 'freebound/methods';
import { changes, meanOrder } from './support/convergence.mjs';
import { solveBy } from './support/requests.mjs';

export const title = 'Spread options by modified Craig-Sneyd ADI';

const MARGRABE = 9.27534261;

const spread = (right, strike, days, exercise, market, volatility, correlation) => ({
  contract: { type: 'vanilla', right, strike, maturity: days / 365, exercise, underlying: { weights: [1, -1] } },
  market: { rate: 0.035, ...market },
  model: { type: 'black-scholes', volatility, correlation },
});
const call = (strike, exercise, dividendYield) =>
  spread('call', strike, 61, exercise, { spot: [105.84, 101.61], dividendYield }, [0.38, 0.34], 0.35);
const put = (correlation, days = 61) =>
  spread('put', 25, days, 'american', { spot: [127.68, 99.43] }, [0.35, 0.38], correlation);

const AMERICANS = [
  [
    'Table 3, AC_P2',
    call(4.5, 'american', [0.0762, 0.1169]),
    7.068744,
    [6.927942, 7.052129, 7.066011, 7.068371, 7.068662],
    [125, 258, 527, 1052, 2021],
  ],
  [
    'Table 4, AP_P1',
    put(0.3),
    6.402406,
    [6.244111, 6.382559, 6.398929, 6.401766, 6.402309],
    [134, 269, 540, 1033, 2005],
  ],
  ['Table 5, AP_P2', put(0.6), 4.524999, [4.524914, 4.542905, 4.53188, 4.527039, 4.52558], [131, 260, 527, 1100, 2124]],
  [
    'Table 5, AP_P3',
    put(0.6, 122),
    6.932223,
    [6.941974, 6.956781, 6.941153, 6.934672, 6.932875],
    [232, 504, 1015, 2076, 4076],
  ],
];
const TABLE_7 = {
  'delta 1': [({ delta }) => delta[0], [-0.4003848, -0.4009324, -0.4009021, -0.4008712, -0.4008603]],
  'delta 2': [({ delta }) => delta[1], [0.4655143, 0.4688298, 0.4694204, 0.4695408, 0.4695703]],
  'gamma 1': [({ gamma }) => gamma[0][0], [0.0196112, 0.0191245, 0.0190757, 0.0190689, 0.0190681]],
  'gamma 2': [({ gamma }) => gamma[1][1], [0.0183163, 0.0199432, 0.0201425, 0.0201809, 0.0201896]],
};

/** Of the mesh of equation 23. The paper's digits follow if the spot is the first node beyond a share 0.38 of them. */
function widthFor(cells) {
  const a = Math.ceil(0.38 * cells) / cells;
  let b = 8;
  for (let k = 0; k < 200; k++) b = Math.asinh(7 * Math.sinh(b * a)) / (1 - a);
  return 1 / Math.sinh(b * a);
}

function solutionOf(request, level, options, spotRange) {
  const cells = [32 << level, 16 << level];
  const method = recipes['heidarpour-christara'].with({
    domain: request.market.spot.map((spot) => ({ min: 0, max: 8 * spot })),
    grid: { cells, steps: Math.round(365 * request.contract.maturity) << level },
    ...(options?.mesh !== 'uniform' && { width: cells.map(widthFor) }),
    ...options,
  });
  return solveBy(request, method, spotRange);
}

const valuationsOf = (request, levels, options) => levels.map((level) => solutionOf(request, level, options).valuation);
const gridOf = (level) => `${32 << level} x ${16 << level}`;
const orderOf = (prices, limit) => meanOrder(prices.map((each) => each - limit));

function european(report, levels) {
  const papers = {
    sinh: [9.122241, 9.257059, 9.271836, 9.274627, 9.275167].slice(0, levels.length),
    uniform: [8.597333, 9.43161, 9.352157, 9.29263, 9.279982].slice(0, levels.length),
  };
  const [sinh, uniform, douglas] = [{}, { mesh: 'uniform' }, { splitting: 'douglas' }].map((options) =>
    valuationsOf(call(0), levels, options).map(({ price }) => price),
  );
  const columns = [sinh, papers.sinh, uniform, papers.uniform, douglas];
  const rows = levels.map((k) => [gridOf(k), ...columns.map((column) => column[k].toFixed(6))]);
  const headings = ['cells', 'sinh', 'paper', 'uniform', 'paper', 'sinh, Douglas'];
  report.table(`Table 2: exchange option, worth ${MARGRABE} by Margrabe's formula`, headings, rows);
  report.order('Order on the sinh mesh', orderOf(sinh.slice(1), MARGRABE), orderOf(papers.sinh.slice(1), MARGRABE));
  report.near('Sinh mesh', sinh, papers.sinh, 1e-6);
  report.near('Uniform mesh', uniform, papers.uniform, 1e-6);
  const [american, plain] = ['american', 'european'].map((style) => valuationsOf(call(4.5, style), levels));
  const gaps = levels.map((k) => american[k].price - plain[k].price);
  report.holds(
    'Without yields the American call tends to the European one (AC_P1)',
    meanOrder(gaps) > 1,
    `it is dearer by ${gaps.map((gap) => gap.toExponential(1)).join(', ')}`,
  );
}

function compare(report, [caption, request, limit, prices, counts], levels, options) {
  const ours = valuationsOf(request, levels, options);
  const iterations = ours.map(({ diagnostics }) => diagnostics.iterations);
  const rows = levels.map((k) => [gridOf(k), ours[k].price.toFixed(6), prices[k].toFixed(6), iterations[k], counts[k]]);
  report.table(`${caption}: the limit is ${limit}`, ['cells', 'price', 'paper', 'iterations', 'paper'], rows);
  const [own, published] = [ours.map(({ price }) => price), prices.slice(0, levels.length)];
  report.order('Order', orderOf(own.slice(-3), limit), orderOf(published.slice(-3), limit));
  const errorsOf = (values) => values.map((each) => each - limit);
  if (options) report.relative('Errors from the limit', errorsOf(own), errorsOf(published), 0.15);
  else report.near('Prices', own, published, 1e-6);
  report.count('Penalty iterations', iterations, counts.slice(0, levels.length));
  return ours;
}

function greeks(report, valuations) {
  const columns = Object.values(TABLE_7).flatMap(([of, published]) => [valuations.map(of), published]);
  const rows = valuations.map((_, k) => [gridOf(k), ...columns.map((column) => column[k].toFixed(7))]);
  report.table('Table 7: AP_P1', ['cells', ...Object.keys(TABLE_7).flatMap((name) => [name, 'paper'])], rows);
  const finest = valuations.length - 1;
  const [ours, published] = [0, 1].map((k) => columns.filter((_, c) => c % 2 === k).map((column) => column[finest]));
  report.near('Greeks on the last grid', ours, published, 2e-5);
  report.order(
    'Order of delta 2',
    meanOrder(changes(columns[2].slice(1))),
    meanOrder(changes(columns[3].slice(1, finest + 1))),
  );
}

/** Nothing changes with the date, so the boundary with some days left is today's of an option that has only those. */
function boundary(report) {
  const seconds = [80, 100, 120];
  const days = [5, 20, 40, 61];
  const curves = days.map((left) => {
    const solution = solutionOf(put(0.3, left), 2, {}, [
      { min: 40, max: 150 },
      { min: 80, max: 120 },
    ]);
    return seconds.map((second) => {
      let first = second + 25;
      while (first > 40 && !solution.isExercised({ spot: [first, second] })) first -= 0.25;
      return first;
    });
  });
  const rows = curves.map((curve, k) => [days[k], ...curve.map((spot) => spot.toFixed(2))]);
  report.table(
    'Figure 4: the first spot below which AP_P1 is exercised',
    ['days left', ...seconds.map((spot) => `second at ${spot}`)],
    rows,
  );
  const recedes = seconds.every((_, j) => changes(curves.map((curve) => curve[j])).every((change) => change < 0));
  report.holds('The boundary moves away from the strike as more time is left', recedes);
}

export function run(report, { full }) {
  const levels = full ? [0, 1, 2, 3, 4] : [0, 1, 2, 3];
  european(report, levels);
  const valuations = AMERICANS.map((table) => compare(report, table, levels));
  const unsplit = [
    'Table 4, AP_P1 by Crank-Nicolson',
    put(0.3),
    6.402406,
    [6.24634, 6.382566, 6.398665, 6.401568, 6.402195],
    [141, 303, 552, 1031, 1996],
  ];
  compare(report, unsplit, levels, { splitting: 'unsplit', theta: 0.5 });
  greeks(report, valuations[1]);
  boundary(report);
}
