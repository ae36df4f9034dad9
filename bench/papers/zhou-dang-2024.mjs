import { recipes } from 'freebound/methods';
import { changes, orders } from './support/convergence.mjs';
import { solveBy } from './support/requests.mjs';

export const title = 'Monotone integration for two-asset American options with jumps';

const MEAN = { weights: [0.5, 0.5] };

/** The paper's case I. */
const putOn = (underlying, spot) => ({
  contract: { type: 'vanilla', right: 'put', strike: 100, maturity: 1, exercise: 'american', underlying },
  market: { spot: [spot, spot], rate: 0.05 },
  model: {
    type: 'merton',
    volatility: [0.12, 0.15],
    correlation: 0.3,
    jumps: { intensity: 0.6, mean: [-0.1, 0.1], stdDev: [0.17, 0.13], correlation: -0.2 },
  },
});

function solutionOf(request, cells, steps, halfWidth = 1.5, spotRange = undefined) {
  const domain = request.market.spot.map((spot) => ({
    min: spot * Math.exp(-halfWidth),
    max: spot * Math.exp(halfWidth),
  }));
  return solveBy(
    request,
    recipes['zhou-dang-2024'].with({ domain, grid: { cells: [cells, cells], steps } }),
    spotRange,
  );
}

function convergence(report, levels, caption, request, limit, published) {
  const ours = levels.map((level) => solutionOf(request, 256 << level, 50 << level).valuation.price);
  const rows = levels.map((k) => [k, 256 << k, 50 << k, ours[k].toFixed(6), published[k].toFixed(6)]);
  report.table(`${caption}: the limit is ${limit}`, ['level', 'cells', 'steps', 'price', 'paper'], rows);
  report.near('Prices', ours, published.slice(0, levels.length), 1e-6);
  report.order('Order', orders(ours.map((each) => each - limit)), 1);
}

function boxes(report) {
  const request = putOn('min', 90);
  const [half, own, twice] = [0.5, 1, 2].map(
    (scale) => solutionOf(request, 256 * scale, 50, 1.5 * scale).valuation.price,
  );
  report.table(
    'Table 6.6: other boxes at level 0',
    ['half-width', 'price', 'paper'],
    [
      [0.75, half.toFixed(6), '16.374210'],
      [3, twice.toFixed(6), '16.374702'],
    ],
  );
  const [finerHalf, finer] = [0.5, 1].map(
    (scale) => solutionOf(request, 512 * scale, 100, 1.5 * scale).valuation.price,
  );
  report.differs("The gap halves with the cells, as a different treatment of the box's edge would make it.", () =>
    report.near('The price on half the box', half, 16.37421, 1e-6),
  );
  report.relative('Half the box loses, at levels 0 and 1', [own - half, finer - finerHalf], [4.92e-4, 4.78e-4], 0.1);
  report.near('Twice the box gains', twice - own, 1.64e-8, 1e-8);
  let code;
  try {
    solutionOf(request, 128, 100);
  } catch (error) {
    ({ code } = error);
  }
  report.holds(
    '128 cells with 100 steps, where the scheme would give 51.17, are refused',
    code === 'numerical-failure',
  );
}

function region(report, caption, request) {
  const spots = Array.from({ length: 21 }, (_, k) => 40 + 5 * k);
  const range = { min: spots[0], max: spots.at(-1) };
  const solution = solutionOf(request, 256, 50, 1.5, [range, range]);
  const lines = spots.map((second) => spots.map((first) => solution.isExercised({ spot: [first, second] })));
  const rows = lines.map((line, k) => [spots[k], line.map((exercised) => (exercised ? '#' : '.')).join(' ')]);
  report.table(`${caption}, today`, ['second spot', 'exercised (#), for first spots from 40 to 140'], rows.reverse());
  return lines;
}

export function run(report, { full }) {
  const levels = full ? [0, 1, 2] : [0, 1];
  convergence(
    report,
    levels,
    'Table 6.4, put on the minimum',
    putOn('min', 90),
    16.39088,
    [16.374702, 16.383298, 16.38721],
  );
  convergence(report, levels, 'Table 6.5, put on the mean', putOn(MEAN, 100), 3.44146, [3.431959, 3.436727, 3.439096]);
  report.note("The paper's finest prices are those of 800 exercise dates, and 6e-4 to 9e-4 below the limits.");
  boxes(report);
  const least = region(report, 'Figure 6.1: the put on the minimum', putOn('min', 90));
  report.holds(
    'It is exercised on both sides of the diagonal, and not on it',
    least[0].at(-1) && least.at(-1)[0] && least.every((line, k) => !line[k]),
  );
  const mean = region(report, 'Figure 6.2: the put on the mean', putOn(MEAN, 100));
  report.holds(
    'It is exercised below one curve',
    mean[0][0] && mean.every((line) => changes(line.map(Number)).every((change) => change <= 0)),
  );
}
