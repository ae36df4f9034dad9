import { price, solve } from 'freebound';
import { recipes } from 'freebound/methods';
import { meanOrder } from './support/convergence.mjs';

export const title = 'Zvan, Forsyth and Vetzal (1998), penalty methods for American options with stochastic volatility';

const RECIPE = recipes['zvan-forsyth-vetzal-penalty'];
const SPOTS = [8, 9, 10, 11, 12];
const VARIANCES = [0.0625, 0.25];
/** By the default method at a tight tolerance. */
const CONVERGED = [2, 1.107622, 0.520033, 0.213678, 0.082044, 2.078368, 1.333638, 0.795983, 0.448276, 0.242807];
const TABLE_2 = [
  [2, 1.1078, 0.5206, 0.2142, 0.0823, 2.0784, 1.3338, 0.7963, 0.4485, 0.2427],
  [2, 1.1076, 0.5202, 0.2138, 0.0821, 2.0784, 1.3337, 0.7961, 0.4483, 0.2428],
];
/** The paper gives no constants for its step selector. Ours takes about its 27 steps with this one. */
const STEPS = 11;
const LOOSE = { relativeTolerance: 1e-3, maxWork: 1e11 };

const put = (exercise = 'american') => ({
  contract: { type: 'vanilla', right: 'put', strike: 10, maturity: 0.25, exercise },
  market: { spot: 10, rate: 0.1 },
  model: { type: 'heston', v0: 0.0625, kappa: 5, theta: 0.16, volOfVol: 0.9, correlation: 0.1 },
});
const method = (options, fineness = 1) =>
  RECIPE.with({
    newtonTolerance: 1e-5,
    ...options,
    grid: { cells: [88 * fineness, 51 * fineness], steps: STEPS * fineness },
  });
const fixed = (value) => value?.toFixed(4);

function convergence(report, full) {
  const errors = (full ? [1, 2, 4] : [1, 2]).map((fineness, level) => {
    const values = VARIANCES.flatMap((v0) => {
      const request = { ...put(), model: { ...put().model, v0 } };
      const solution = solve(request, { ...LOOSE, method: method({}, fineness), spotRange: { min: 8, max: 12 } });
      return SPOTS.map((spot) => solution.at({ spot }).price);
    });
    report.table(
      `Table 2: the American put on ${88 * fineness + 1} by ${51 * fineness + 1} nodes`,
      ['variance', 'spot', 'ours', 'paper', 'converged'],
      values.map((value, k) => [
        String(VARIANCES[Math.floor(k / 5)]),
        String(SPOTS[k % 5]),
        ...[value, TABLE_2[level]?.[k], CONVERGED[k]].map(fixed),
      ]),
    );
    const paperError = level === 0 ? 6e-4 : 2e-4;
    if (TABLE_2[level])
      report.near("Values, to the paper's own error on that grid", values, TABLE_2[level], paperError);
    report.near("And against the default method's converged ones", values, CONVERGED, paperError);
    return values[2] - CONVERGED[2];
  });
  report.note(
    'The paper gives no nodes, so its digits cannot be repeated. Its rows from Clarke and Parrott are off by up to 0.012.',
  );
  report.order('Order at spot 10', meanOrder(errors), 2);
}

function penalties(report, penalty, caption, published) {
  const tolerances = Object.keys(published).map(Number);
  const runs = tolerances.map((newtonTolerance) =>
    price(put(), { ...LOOSE, method: method({ penalty, newtonTolerance }) }),
  );
  const iterations = runs.map(({ diagnostics }) => diagnostics.iterations);
  const shortfalls = runs.map(({ diagnostics }) => diagnostics.counts.shortfall);
  report.table(
    caption,
    ['tolerance', 'value', 'shortfall', 'iterations', 'paper'],
    tolerances.map((tolerance, k) => [
      tolerance.toExponential(0),
      runs[k].price.toFixed(5),
      shortfalls[k].toExponential(1),
      String(iterations[k]),
      String(published[tolerance] ?? 'failed'),
    ]),
  );
  const counts = Object.values(published).filter(Boolean);
  report.count('Newton iterations', iterations.slice(0, counts.length), counts);
  const decades = Math.log10(tolerances[0] / tolerances.at(-1)) * (penalty === 'quadratic' ? 2 : 1);
  const power = Math.log10(shortfalls[0] / shortfalls.at(-1)) / decades;
  report.near(
    'The power of 1 / Large in the shortfall below the payoff',
    power,
    penalty === 'quadratic' ? 0.5 : 1,
    0.1,
  );
  report.near('Four decimals stand from a tolerance of 1e-4', runs[1].price, runs.at(-1).price, 5e-5);
  return iterations[2] - iterations[0];
}

function nonlinearities(report) {
  const rows = [
    ['american', 'upstream', 122],
    ['european', 'van-leer', 104],
    ['american', 'van-leer', 125],
    ['european', 'upstream', 27],
  ].map(([exercise, faces, paper]) => ({
    exercise,
    faces,
    paper,
    ...price(put(exercise), { ...LOOSE, method: method({ faces }) }).diagnostics,
  }));
  report.table(
    'Table 5: what makes a step nonlinear',
    ['exercise', 'faces', 'steps', 'iterations', 'paper, in 27 steps'],
    rows.map(({ exercise, faces, steps, iterations, paper }) => [
      exercise,
      faces,
      ...[steps, iterations, paper].map(String),
    ]),
    2,
  );
  report.count(
    'Iterations a step',
    rows.map(({ iterations, steps }) => iterations / steps),
    rows.map(({ paper }) => paper / 27),
  );
}

/** The paper gives no dates and no values. The dates are ours, and the values those of a much finer ADI solve. */
function chooser(report, full) {
  const barrier = { type: 'out', lower: 80, upper: 110, times: Array.from({ length: 26 }, (_, k) => 1 + (k + 1) / 52) };
  const choices = Object.entries({ call: 90, put: 100 }).map(([right, strike]) => ({
    type: 'vanilla',
    right,
    strike,
    maturity: 1.5,
    barrier,
  }));
  const market = {
    spot: 95,
    rate: 0.05,
    dividends: Array.from({ length: 6 }, (_, k) => ({ time: 0.125 + k / 4, amount: 1 })),
  };
  const model = { type: 'heston', v0: 0.04, kappa: 0.2, theta: 0.04, volOfVol: 0.5, correlation: -0.5 };
  const fineness = full ? 2 : 1;
  const options = {
    ...LOOSE,
    method: RECIPE.with({ grid: { cells: [256 * fineness, 48 * fineness], steps: 48 * fineness } }),
  };
  const european = { type: 'chooser', maturity: 1, choices };
  const american = { ...european, exercise: 'american', earlyExercise: 'maturity-payoff' };
  const values = [european, american].map((contract) => price({ contract, market, model }, options).price);
  const reference = [5.831, 6.796];
  report.table(
    'Section 7: the chooser on knock-outs, at spot 95',
    ['exercise', 'ours', 'reference'],
    ['european', 'american'].map((name, k) => [name, values[k].toFixed(3), reference[k].toFixed(3)]),
    1,
  );
  report.relative("Values, against a fine ADI solve's, as the paper prints none", values, reference, 0.01);
  const spots = Array.from({ length: 201 }, (_, k) => 70 + k / 4);
  const calm = solve(
    { contract: american, market, model: { ...model, v0: 0 } },
    { ...options, spotRange: { min: 70, max: 120 } },
  );
  const exercised = spots.map((spot) => calm.isExercised({ spot }));
  const edges = spots.filter((_, k) => exercised[k] !== (exercised[k - 1] ?? false));
  report.holds(
    "At zero variance, today's exercise region has several pieces",
    edges.length > 2,
    `its edges are at ${edges.join(', ')}`,
  );
}

export function run(report, { full }) {
  convergence(report, full);
  const linear = penalties(report, 'switching', 'Table 3: constraint switching', {
    1e-3: 100,
    1e-4: 117,
    1e-5: 125,
    1e-6: 133,
    1e-8: 154,
  });
  const quadratic = penalties(report, 'quadratic', 'Table 4: the quadratic penalty', {
    1e-3: 98,
    1e-4: 140,
    1e-5: undefined,
  });
  report.holds(
    'From 1e-3 to 1e-5 its iterations grow faster than those of switching',
    quadratic > linear,
    `by ${quadratic} against ${linear}`,
  );
  nonlinearities(report);
  chooser(report, full);
}
