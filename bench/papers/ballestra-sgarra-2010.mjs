import { price, solve } from 'freebound';
import { recipes } from 'freebound/methods';
import { changes, meanOrder, rootMeanSquare } from './support/convergence.mjs';

export const title = 'Ballestra and Sgarra (2010), American options under Bates by split finite elements';

const SPOTS = [80, 90, 100, 110, 120];
const LOOSE = { tolerance: 0.1, maxWork: 1e11 };

const call = (model) => ({
  contract: { type: 'vanilla', right: 'call', strike: 100, maturity: 0.5, exercise: 'american' },
  market: { spot: 100, rate: 0.03, dividendYield: 0.05 },
  model: { type: 'bates', v0: 0.04, kappa: 2, theta: 0.04, ...model },
});
const first = (correlation) => call({ volOfVol: 0.4, correlation, jumps: { intensity: 5, mean: -0.005, stdDev: 0.1 } });

/** The paper's own reference values are off by up to 6e-3. Those here are converged to about 1e-4. */
const TESTS = [
  {
    caption: 'Tables 1 and 5: test 1a',
    request: first(0.5),
    steps: 20,
    paper: [1.4849, 3.7159, 7.7044, 13.6735, 21.3661],
    price: [1.48482, 3.7156, 7.70397, 13.67298, 21.36554],
    delta: [0.15207, 0.30364, 0.4981, 0.691, 0.83811],
    gamma: [0.012178, 0.017854, 0.020257, 0.017481, 0.011929],
    boundary: 138.55,
  },
  {
    caption: 'Tables 2 and 6: test 1b',
    request: first(-0.5),
    steps: 20,
    paper: [1.1356, 3.3537, 7.5986, 13.8852, 21.7209],
    price: [1.13568, 3.35355, 7.59811, 13.88439, 21.71993],
    delta: [0.14, 0.31609, 0.53253, 0.71558, 0.84265],
    gamma: [0.013604, 0.020955, 0.020858, 0.015466, 0.010159],
    boundary: 147.6,
  },
  {
    caption: 'Tables 3 and 7: test 2, with the mean log jump of -0.58 that they use, not the stated -0.5',
    request: call({ volOfVol: 0.25, correlation: -0.5, jumps: { intensity: 0.2, mean: -0.58, stdDev: 0.4 } }),
    steps: 20,
    paper: [0.328446, 2.10875, 6.711854, 13.747836, 22.137798],
    price: [0.32855, 2.10958, 6.71182, 13.74742, 22.13699],
    delta: [0.07326, 0.31045, 0.60009, 0.78733, 0.87892],
    gamma: [0.014431, 0.030284, 0.024769, 0.013107, 0.006087],
    paperGamma: [0.014373, 0.030335, 0.02479, 0.013111, 0.006089],
    boundary: 162.67,
    cause: 'An error in time: 20 steps leave 5e-4 at the spot of 80, where the price is only 0.33.',
  },
  {
    caption: 'Tables 4 and 8: test 3, with the mean log jump of 0 that they use, not the stated -0.02',
    request: {
      contract: { type: 'vanilla', right: 'put', strike: 100, maturity: 5, exercise: 'american' },
      market: { spot: 100, rate: 0.0319 },
      model: {
        type: 'bates',
        v0: 0.010201,
        kappa: 6.21,
        theta: 0.019,
        volOfVol: 0.61,
        correlation: -0.7,
        jumps: { intensity: 0.5, mean: 0, stdDev: 0.2 },
      },
    },
    steps: 100,
    variance: 0.3,
    paper: [21.303, 15.6364, 11.589, 8.6685, 6.5466],
    price: [21.30418, 15.635, 11.587, 8.66639, 6.5448],
    delta: [-0.67429, -0.47546, -0.34196, -0.24756, -0.18056],
    gamma: [0.026031, 0.015875, 0.011157, 0.007911, 0.005623],
    paperGamma: [0.025931, 0.015859, 0.011149, 0.007907, 0.00562],
    boundary: 73.92,
  },
];

const method = (steps, richardson, variance = 1) =>
  recipes['ballestra-sgarra-2010'].with({
    richardson,
    domain: { spot: 300, variance },
    grid: { cells: [249, 199], steps },
  });
const relativeError = (values, truth) => rootMeanSquare(values.map((value, k) => value / truth[k] - 1));

function test(report, { caption, request, steps, variance, paper, paperGamma, boundary, cause, ...truth }) {
  const solveIn = (count) =>
    solve(request, { ...LOOSE, method: method(count, true, variance), spotRange: { min: 80, max: 120 } });
  const solution = solveIn(steps);
  const read = SPOTS.map((spot) => solution.at({ spot }));
  const [prices, deltas, gammas] = ['price', 'delta', 'gamma'].map((field) => read.map((each) => each[field]));
  report.table(
    caption,
    ['spot', 'ours', 'paper', 'converged', 'delta', 'converged', 'gamma', 'converged'],
    SPOTS.map((spot, k) => [
      String(spot),
      ...[prices, paper, truth.price].map((each) => each[k].toFixed(4)),
      ...[deltas, truth.delta, gammas, truth.gamma].map((each) => each[k].toFixed(5)),
    ]),
  );
  report.near('Prices, to what a direct coding of the paper reaches', prices, paper, steps === 20 ? 8e-4 : 5e-3);
  const isAccurate = (claim, values) => {
    const [ours, theirs] = [values, paper].map((each) => relativeError(each, truth.price));
    report.holds(claim, ours < 2.5e-4, `${ours.toExponential(1)}; the paper's values have ${theirs.toExponential(1)}`);
  };
  report.differs(cause, () => isAccurate('The relative error of the prices is about 2e-4 or less', prices));
  if (cause) {
    const finer = solveIn(2 * steps);
    isAccurate(
      `It is with ${2 * steps} steps on the same mesh`,
      SPOTS.map((spot) => finer.at({ spot }).price),
    );
  }
  const greeks = [relativeError(deltas, truth.delta), relativeError(gammas, truth.gamma)];
  if (paperGamma) {
    report.holds('That of delta is under 1e-3', greeks[0] < 1e-3, greeks[0].toExponential(1));
    const own = relativeError(paperGamma, truth.gamma);
    report.note(`The paper's gammas err by ${own.toExponential(1)}, not under 1e-3: its reference shares their error.`);
    report.holds("That of gamma is no larger than the paper's", greeks[1] <= own, greeks[1].toExponential(1));
  } else
    report.holds(
      'Those of delta and gamma are under 1e-3',
      Math.max(...greeks) < 1e-3,
      greeks.map((each) => each.toExponential(1)).join(', '),
    );
  const { exerciseBoundary, diagnostics } = solution.valuation;
  const { nodes } = solution.grid.axes[0];
  const above = nodes.findIndex((node) => node > boundary);
  report.near('The exercise boundary, to a cell', exerciseBoundary, boundary, nodes[above] - nodes[above - 1]);
  report.holds(
    'Nothing iterates',
    diagnostics.iterations === 0 && diagnostics.steps === 3 * steps,
    `${diagnostics.steps} steps in all`,
  );
}

export function run(report, { full }) {
  for (const each of TESTS) test(report, each);
  const counts = full ? [20, 40, 80, 160] : [20, 40, 80];
  const values = counts.map((steps) => price(TESTS[0].request, { ...LOOSE, method: method(steps, false) }).price);
  report.table(
    'Test 1a at spot 100, without extrapolation',
    ['steps', 'ours'],
    counts.map((steps, k) => [String(steps), values[k].toFixed(4)]),
  );
  report.near(
    'Values, beside a direct coding of the paper',
    [values[0], values[1], 2 * values[1] - values[0]],
    [7.7138, 7.709, 7.7042],
    3e-4,
  );
  report.order('Order in time', meanOrder(changes(values)), 1);
}
