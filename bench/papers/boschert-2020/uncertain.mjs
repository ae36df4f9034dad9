// Chapter 9: the least value of a butterfly under uncertain volatility, by three Newton solvers.
import { recipes } from 'freebound/methods';
import { formatError } from '../../support/format.mjs';
import { meanOrder, rootMeanSquare } from '../support/convergence.mjs';
import { solveBy } from '../support/requests.mjs';
import { uniformKnots } from '../support/splines.mjs';

const REQUEST = {
  contract: { type: 'butterfly', strikes: [9, 10, 11], maturity: 0.25 },
  market: { spot: 10, rate: 0.1 },
  model: { type: 'uncertain-volatility', volatility: { min: 0.15, max: 0.25 }, bound: 'lower' },
};
const RANGE = { min: 7, max: 13 };
const SPOTS = uniformKnots(RANGE.min, RANGE.max, 997);
const FIELDS = ['price', 'delta', 'gamma'];

const ALGORITHMS = [
  { name: '9.1', control: { type: 'policy-iteration', stopOnRepeat: false }, solves: [3, 2.5, 2.2, 2.3] },
  { name: '9.2', control: { type: 'repeated-knots' }, solves: [3, 2.9, 2.5, 2.6] },
  { name: '9.3', control: { type: 'inserted-knots' }, solves: [8.5, 5.3, 6.7, 7.6] },
];

function solved(control, cells, steps, options) {
  const mesh = { knots: 'uniform', domain: { min: 4, max: 20 } };
  return solveBy(
    REQUEST,
    recipes['boschert-2020'].with({ ...mesh, control, grid: { cells: [cells], steps }, ...options }),
    RANGE,
  );
}

export function uncertain(report, { full }) {
  const sizes = [32, 64, 128, 256].slice(0, full ? 4 : 3).map((cells) => [cells, (cells / 16) ** 2]);
  const fine = solved(ALGORITHMS[0].control, 2048, 1024, { timeGrid: { type: 'graded', power: 2 } });
  const truths = SPOTS.map((spot) => fine.at({ spot }));
  const errorOf = (solution, field) =>
    rootMeanSquare(SPOTS.map((spot, i) => solution.at({ spot })[field] - truths[i][field]));
  const finest = ALGORITHMS.map(({ name, control, solves }) => {
    const solutions = sizes.map(([cells, steps]) => solved(control, cells, steps));
    const counts = solutions.map(({ valuation: { diagnostics } }) => diagnostics.iterations / diagnostics.steps);
    const errors = FIELDS.map((field) => solutions.map((solution) => errorOf(solution, field)));
    report.table(
      `Table 9.1: Algorithm ${name}, with root mean square errors`,
      ['cells', 'steps', 'solves', 'thesis', ...FIELDS],
      sizes.map((size, k) => [...size, counts[k].toFixed(1), solves[k], ...errors.map((each) => formatError(each[k]))]),
    );
    report.count('Newton steps in a time step', counts, solves.slice(0, sizes.length));
    report.note(`Orders: ${errors.map((each) => meanOrder(each).toFixed(2)).join(', ')}`);
    return errors;
  });
  const [plain, repeated, inserted] = finest.map(([prices]) => prices.at(-1));
  report.holds('Repeated knots lessen the error, and inserted ones more', inserted < repeated && repeated < plain);
  const isOptimal = (errors) => errors.every((each, n) => meanOrder(each) > 4 - n - 0.3);
  report.holds('Only Algorithm 9.3 reaches the orders 4, 3 and 2', finest.map(isOptimal).join() === 'false,false,true');
}
