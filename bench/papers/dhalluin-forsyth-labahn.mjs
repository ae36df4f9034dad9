import { price } from 'freebound';
import { recipes } from 'freebound/methods';
import { changes, meanOrder, ratios } from './support/convergence.mjs';
import { noLarger } from './support/errors.mjs';
import { MERTON } from './support/requests.mjs';

export const title = "d'Halluin, Forsyth and Labahn (2005), semi-Lagrangian steps for American Asians with jumps";

const asian = (terms, rate, model) => ({
  contract: { type: 'asian', right: 'call', strike: 100, maturity: 0.25, ...terms },
  market: { spot: 100, rate },
  model,
});
const lognormal = (volatility) => ({ type: 'black-scholes', volatility });
const CALM = asian({}, 0.1, lognormal(0.1));
const WILD = asian({}, 0.05, lognormal(0.5));
const AMERICAN = { right: 'put', exercise: 'american' };

const raw = (stepper) => ({ stepper, smoothing: false });

/** Each has its request, options, limit and published values. The default method finds a European's by Vecer's equation. */
const COLUMNS = {
  'Table 8.4, implicit': [CALM, raw('implicit'), undefined, [1.911865, 1.880801, 1.865907, 1.858681, 1.855112]],
  'Table 8.4, Crank-Nicolson': [
    CALM,
    raw('crank-nicolson'),
    undefined,
    [1.857193, 1.853254, 1.85212, 1.851781, 1.85166],
  ],
  'Table 8.4, BDF2': [CALM, raw('bdf2'), undefined, [1.86096, 1.85431, 1.852416, 1.851868, 1.851686]],
  'Table 8.5, smoothed Crank-Nicolson': [CALM, {}, undefined, [1.870322, 1.856377, 1.852873, 1.851963, 1.851704]],
  'Table 8.3, volatility 0.5': [
    WILD,
    raw('crank-nicolson'),
    undefined,
    [6.010203, 6.015092, 6.016344, 6.016651, 6.016723],
  ],
  'Table 8.8, American, by BDF2 as the text says': [
    asian(AMERICAN, 0.05, lognormal(0.1886)),
    { stepper: 'bdf2' },
    2.18604,
    [2.220443, 2.195726, 2.188555, 2.186717, 2.186243],
    [77, 160, 319, 692, 1397],
  ],
  'Table 8.8, with jumps': [
    asian(AMERICAN, 0.05, MERTON),
    { stepper: 'bdf2' },
    2.01011,
    [2.044636, 2.01853, 2.01222, 2.010691, 2.010281],
    [99, 167, 340, 716, 1609],
  ],
};

const onGrid = (request, options, cells, steps = cells / 2) =>
  price(request, {
    method: recipes['dhalluin-forsyth-labahn'].with({ ...options, grid: { cells: [cells, cells], steps } }),
    tolerance: 0.01,
    maxWork: 1e13,
  });

const CANCELLED =
  "On our coarse grids the cells' error has the opposite sign to the steps', and cancels part of it, so the first " +
  'changes are small. The paper does not give its nodes.';
const UNSMOOTHED =
  "The paper's order falls on its finest grid, which it traces to the payoff's kink. Our averages gather at the " +
  'strike, and keep second order with smaller errors.';

/** Parts the errors of an American column's coarsest value. `fine` is its value on 200 cells and 100 steps. */
function spaceAndTime(report, request, options, limit, coarsest, fine) {
  const inTime = [...[25, 50].map((steps) => onGrid(request, options, 200, steps).price), fine].map(
    (value) => value - limit,
  );
  const inSpace = coarsest - limit - inTime[0];
  report.holds(
    'The errors of 50 cells and of 25 steps have opposite signs',
    inSpace * inTime[0] < 0,
    `${inSpace.toFixed(4)} and ${inTime[0].toFixed(4)}`,
  );
  report.order(
    "From 50 steps to 100 on 200 cells, the order is that of the text's ratio of 3.5",
    meanOrder(inTime.slice(1)),
    Math.log2(3.5),
  );
}

export function run(report, { full }) {
  for (const [caption, [request, options, known, paper, counts]] of Object.entries(COLUMNS)) {
    const sizes = [50, 100, 200, 400, 800].slice(0, full ? 5 : request.model.jumps ? 3 : 4);
    const results = sizes.map((cells) => onGrid(request, options, cells));
    const values = results.map((result) => result.price);
    const published = paper.slice(0, sizes.length);
    const limit = known ?? price(request, { tolerance: 1e-7 }).price;
    const [ours, theirs] = [values, published].map((column) => ratios(changes(column)));
    report.table(
      `${caption}. The limit is ${limit.toFixed(6)}.`,
      ['cells', 'steps', 'value', 'ratio', 'iterations', 'paper', 'ratio', 'iterations'],
      sizes.map((cells, k) => [
        cells,
        cells / 2,
        values[k].toFixed(6),
        ours[k - 2]?.toFixed(2),
        results[k].diagnostics.iterations,
        paper[k].toFixed(6),
        theirs[k - 2]?.toFixed(2),
        counts?.[k],
      ]),
    );
    const errors = [values, published].map((column) => column.map((value) => value - limit));
    noLarger(report, "The errors, beside the paper's", ...errors);
    const isAmerican = request.contract.exercise === 'american';
    const losesOrder = full && request === CALM && options.smoothing === false && options.stepper !== 'implicit';
    if (losesOrder) report.order('Order of the errors', meanOrder(errors[0]), 2);
    report.differs(isAmerican ? CANCELLED : losesOrder ? UNSMOOTHED : undefined, () =>
      report.order(`${caption}: order of the changes`, meanOrder(changes(values)), meanOrder(changes(published))),
    );
    if (isAmerican) spaceAndTime(report, request, options, limit, values[0], values[2]);
    report.holds(
      'The finest value is within its estimate of the limit',
      Math.abs(values.at(-1) - limit) <= results.at(-1).errorEstimate,
    );
    if (options.stepper === 'implicit')
      report.holds(
        'It converges from above',
        values.every((value) => value > limit),
      );
    if (counts)
      report.count(
        'Iterations of the worst line',
        results.map(({ diagnostics }) => diagnostics.iterations),
        counts.slice(0, sizes.length),
      );
  }

  console.log('\nTable 8.2, section 4 and equation 5.29');
  const [near, far] = [500, 5000].map(
    (highestSpot) => onGrid(CALM, { ...raw('crank-nicolson'), highestSpot }, 100).price,
  );
  report.near('A top of 5 strikes, against one of 50', near, far, 1e-6);
  const fixings = Array.from({ length: 24 }, (_, k) => (k + 1) / 96);
  const continuous = onGrid(WILD, raw('implicit'), 48, 24).price;
  // Steps land on every date, so this takes one between fixings.
  const discrete = onGrid({ ...WILD, contract: { ...WILD.contract, fixings } }, raw('implicit'), 48, 1).price;
  report.near('Implicit steps, against a fixing at each step', continuous, discrete, 1e-9);
  const explicit = [32, 64, 128].map(
    (cells) => onGrid(asian({}, 0.05, MERTON), { ...raw('implicit'), jumps: 'explicit' }, cells).price - 2.402453,
  );
  report.order('Order with an explicit jump term', meanOrder(explicit), 1);
}
