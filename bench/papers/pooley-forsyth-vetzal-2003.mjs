// The paper gives neither its nodes nor its domain, so limits, orders and counts are compared, and not digits.
import { recipes } from 'freebound/methods';
import { changes, orders } from './support/convergence.mjs';
import { solveBy } from './support/requests.mjs';

export const title = 'Pooley, Forsyth and Vetzal (2003), convergence under uncertain volatility';

const CELLS = [60, 120, 240, 480, 960];
/** The width is the one at which the first values of Table 2 are about the paper's. */
const MESH = { domain: { min: 0, max: 200 }, width: 0.05 };
/** The paper stops on a small change alone. */
const NEWTON = { type: 'policy-iteration', tolerance: 1e-6, stopOnRepeat: false };
const LAGGED = { type: 'lagged' };
const IMPLICIT = { type: 'theta', weight: 1 };
const rannacher = (implicitSteps) => ({ type: 'theta', weight: 0.5, implicitSteps });

const BUTTERFLY = { name: 'Butterfly', contract: { type: 'butterfly', strikes: [90, 100, 110] }, limit: 2.297684 };
const DIGITAL = { name: 'Digital', contract: { type: 'digital', right: 'call', strike: 100, cash: 1 }, limit: 0.44187 };

// prettier-ignore
const CONVERGENT = [
  [BUTTERFLY, 'fully implicit (Tables 2, 3)', IMPLICIT, NEWTON, [2.3501, 2.325, 2.3116, 2.3047, 2.3012], [2.32, 2.32, 2.36, 2.31, 2.17]],
  [BUTTERFLY, 'two implicit steps (Tables 4, 5)', rannacher(2), NEWTON, [2.2985785, 2.2980535, 2.297786, 2.2977116, 2.297691], [2.36, 2.32, 2.35, 2.3, 2.12]],
  [BUTTERFLY, 'four implicit steps (Tables 4, 5)', rannacher(4), NEWTON, [2.3040657, 2.2996153, 2.2981945, 2.2978172, 2.2977178], [2.36, 2.36, 2.35, 2.28, 2.12]],
  [BUTTERFLY, 'lagged and fully implicit (Table 6)', IMPLICIT, LAGGED, [2.4234699, 2.3676732, 2.3347374, 2.316935, 2.3075759]],
  [DIGITAL, 'fully implicit (Tables 8, 9)', IMPLICIT, NEWTON, [0.4431338, 0.4425493, 0.4422251, 0.4420542, 0.4419641], [2.2, 2.2, 2.12, 2.04, 2.01]],
  [DIGITAL, 'four implicit steps (Tables 8, 9)', rannacher(4), NEWTON, [0.4432821, 0.4426167, 0.4422552, 0.4420673, 0.4419698], [2.2, 2.18, 2.08, 2.03, 2.01]],
  [DIGITAL, 'lagged and fully implicit (Table 10)', IMPLICIT, LAGGED, [0.459603, 0.4562, 0.452571, 0.449795, 0.447641]],
];

// prettier-ignore
const WRONG = [
  [BUTTERFLY, 'plain Crank-Nicolson (Tables 2, 3)', rannacher(0), NEWTON, [1.7246, 1.5713, 1.4622, 1.3806, 1.3264], [3.48, 4.08, 4.32, 4.43, 4.65]],
  [BUTTERFLY, 'lagged Crank-Nicolson (Table 6)', rannacher(0), LAGGED, [3.2100384, 3.2593402, 3.3127764, 3.3176336, 3.3141664]],
  [DIGITAL, 'plain Crank-Nicolson (Tables 8, 9)', rannacher(0), NEWTON, [-0.2557349, -1.2994648, -3.4379189, -7.7664872, -16.644796], [4.2, 4.24, 4.42, 4.39, 4.49]],
  [DIGITAL, 'lagged Crank-Nicolson (Table 10)', rannacher(0), LAGGED, [0.933258, 1.374314, 2.172795, 3.746378, 6.941466]],
];

const stepsAt = (level) => 25 * 2 ** level;

function solved({ contract }, stepper, control, cells, steps) {
  const request = {
    contract: { ...contract, maturity: 0.25 },
    market: { spot: 100, rate: 0.1 },
    model: { type: 'uncertain-volatility', volatility: { min: 0.15, max: 0.25 }, bound: 'lower' },
  };
  const grid = { cells: [cells], steps };
  return solveBy(request, recipes['pooley-forsyth-vetzal-2003'].with({ ...MESH, stepper, control, grid })).valuation;
}

function tabulate(report, [problem, caption, stepper, control, published, solves]) {
  const valuations = CELLS.map((cells, level) => solved(problem, stepper, control, cells, stepsAt(level)));
  const values = valuations.map(({ price }) => price);
  const counts = valuations.map(({ diagnostics }) => diagnostics.iterations / diagnostics.steps);
  report.table(
    `${problem.name}, ${caption}. The limit is ${problem.limit}`,
    ['nodes', 'steps', 'value', 'paper', 'solves', 'paper'],
    CELLS.map((cells, k) => [
      cells + 1,
      stepsAt(k),
      values[k].toFixed(7),
      published[k],
      counts[k].toFixed(2),
      solves?.[k] ?? 1,
    ]),
  );
  if (solves) report.count('Solves in a step', counts, solves);
  return { values, published, limit: problem.limit };
}

export function run(report) {
  for (const row of CONVERGENT) {
    const { values, published, limit } = tabulate(report, row);
    report.order('Last order', orders(changes(values)).at(-1), orders(changes(published)).at(-1));
    report.relative('Finest error from the limit', values.at(-1) - limit, published.at(-1) - limit, 0.25);
  }
  const wrong = WRONG.map((row) => {
    const { values, published, limit } = tabulate(report, row);
    const errors = values.map((value) => Math.abs(value - limit));
    report.holds(
      'Refinement does not bring it nearer to the limit',
      errors.at(-1) >= Math.max(errors[0], 0.05 * limit),
    );
    return [values.at(-1), published.at(-1)];
  });
  report.differs(
    'Where a scheme does not converge, its values depend on the nodes, which the paper does not give. Nor is a digital ever quoted below zero.',
    () =>
      report.relative(
        'The finest values of the four schemes that fail',
        wrong.map(([ours]) => ours),
        wrong.map(([, theirs]) => theirs),
        0.05,
      ),
  );
  const { monotoneStep } = solved(BUTTERFLY, IMPLICIT, NEWTON, 120, 50).diagnostics.counts;
  const steps = Math.ceil(0.25 / monotoneStep);
  console.log(`\nOn 121 nodes, Crank-Nicolson is monotone with ${steps} steps (eq. 3.45)`);
  report.near('Butterfly', solved(BUTTERFLY, rannacher(0), NEWTON, 120, steps).price, BUTTERFLY.limit, 2e-3);
}
