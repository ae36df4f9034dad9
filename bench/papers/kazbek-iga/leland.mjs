// Sections 4.1 and 4.2. The paper gives neither its domains nor its grading, so sizes and orders are compared.
import { recipes } from 'freebound/methods';
import { formatError } from '../../support/format.mjs';
import { meanOrder, ratios } from '../support/convergence.mjs';
import { exactly, solveBy } from '../support/requests.mjs';

const callUnder = (model, rate) => ({
  contract: { type: 'vanilla', right: 'call', strike: 100, maturity: 1 },
  market: { spot: 100, rate },
  model: { volatility: 0.2, ...model },
});
const between = (low, high) => ({ min: 100 * Math.exp(low), max: 100 * Math.exp(high) });
const RECIPE = recipes['kazbek-iga'];
const UNIFORM = { knots: 'uniform' };
const KINKED = { repeatKnots: true, payoff: 'exact' };

const CELLS = [32, 64, 128, 256, 512];
const COLUMNS = {
  uniform: { options: { ...UNIFORM, payoff: 'samples' }, paper: [1.8482, 0.5019, 0.1147, 0.033, 0.005] },
  graded: { options: { ...KINKED, payoff: 'samples' }, paper: [0.0751, 0.0185, 0.0025, 0.0006, 0.0002] },
  P2: { options: { ...UNIFORM, ...KINKED, basis: 'quadratic' }, paper: [0.0712, 0.0197, 0.0008, 0.0001] },
  projected: { options: UNIFORM },
  weighted: { options: { ...KINKED, weights: (spot) => 1 + Math.exp(-(Math.log(spot / 100) ** 2)) } },
};

function linearCall(report, full) {
  const request = callUnder({ type: 'black-scholes' }, 0.05);
  const exact = exactly(request).price;
  const errorsBy = ({ options }) =>
    CELLS.map((cells) => {
      const grid = { cells: [cells], steps: full ? 60000 : 2000 };
      const method = RECIPE.with({ domain: between(-6, 2), grid, ...options });
      return Math.abs(solveBy(request, method).valuation.price - exact);
    });
  const columns = Object.entries(COLUMNS).map(([name, column]) => ({ name, ...column, errors: errorsBy(column) }));
  report.table(
    'Table 1: errors of the Black-Scholes call',
    ['cells', ...columns.flatMap(({ name, paper }) => (paper ? [name, 'paper'] : name))],
    CELLS.map((cells, k) => [
      cells,
      ...columns.flatMap(({ errors, paper }) => [formatError(errors[k]), ...(paper ? [paper[k]] : [])]),
    ]),
  );
  const [uniform, graded, p2, projected, weighted] = columns;
  report.relative('Uniform errors', uniform.errors.slice(0, 4), uniform.paper.slice(0, 4), 0.25);
  for (const { name, errors, paper } of [uniform, graded])
    report.order(`Order, ${name}`, meanOrder(errors), meanOrder(paper));
  report.holds(
    "P2 errs no more than the paper's",
    p2.paper.every((error, k) => p2.errors[k] <= error),
  );
  report.differs(
    'The paper gives neither its domain nor its grading, and prints its smallest errors to one digit.',
    () =>
      report.relative(
        "Table 1's last uniform error, and its graded and P2 errors",
        [uniform.errors[4], ...graded.errors, ...p2.errors.slice(0, 4)],
        [uniform.paper[4], ...graded.paper, ...p2.paper],
        0.25,
      ),
  );
  report.note("The paper's second order is that of taking samples of the payoff for coefficients.");
  report.order('Order with the payoff projected', meanOrder(projected.errors.slice(1, 4)), 4);
  report.note("The paper's weights are fitted to the answer on each mesh and not printed. Ours are one smooth bump.");
  report.holds('NURBS converge to the same price', weighted.errors.at(-1) < 1e-5);
}

const LELAND = callUnder({ type: 'leland', lelandNumber: 0.8 }, 0.1);
const DISTANCES = [0.451445, 0.157192, 0.050986, 0.01797, 0.006319];

/** Cells of 0.05 and 80 steps have the paper's ratio of 0.1 between its time step and the square of a cell. */
const mixed = (cells, steps, options) =>
  solveBy(
    LELAND,
    RECIPE.with({
      ...UNIFORM,
      domain: between(-6.4, 6.4),
      payoff: 'samples',
      grid: { cells: [cells], steps },
      ...options,
    }),
  );

function lelandCall(report, full) {
  const sizes = DISTANCES.slice(0, full ? 5 : 3).map((_, k) => [256 * 2 ** k, 80 * 4 ** k]);
  const pairs = sizes.map((size) => ['cubic-spline', 'linear'].map((basis) => mixed(...size, { basis })));
  // The nodes near the top hold the payoff, which each basis leaves in a layer of its own.
  const distances = pairs.map(([{ grid }, linear]) =>
    Math.hypot(...grid.values.map((value, i) => (grid.axes[0].nodes[i] < 1000 ? value - linear.grid.values[i] : 0))),
  );
  const exact = exactly(LELAND).price;
  const errors = pairs.map(([{ valuation }]) => valuation.price - exact);
  report.table(
    'Table 2: Leland call in mixed form, from cubic splines to P1, and to the formula that the paper overlooks',
    ['cells', 'steps', 'distance', 'paper', 'error'],
    sizes.map((size, k) => [...size, distances[k].toFixed(6), DISTANCES[k], formatError(errors[k])]),
  );
  report.relative('Contraction', ratios(distances), ratios(DISTANCES).slice(0, sizes.length - 1), 0.1);
  report.differs(
    'The paper does not give the domain and the norm of this distance. Ours is the root of a sum over the nodes.',
    () => report.relative("Table 2's distances", distances, DISTANCES.slice(0, sizes.length), 0.25),
  );
  report.order('Order of the error', meanOrder(errors), 2);
  const missBy = (control) => Math.abs(mixed(1024, 160, { control }).valuation.price - exact);
  const [lagging, iterating] = [{ type: 'mixed' }, { type: 'policy-iteration' }].map(missBy);
  const evidence = `errors of ${formatError(lagging)} and ${formatError(iterating)}`;
  report.holds(
    'At a ratio of 0.8 the lagged |w| blows up, and policy iteration does not',
    lagging > 1 && iterating < 0.02,
    evidence,
  );
}

export function leland(report, { full }) {
  linearCall(report, full);
  lelandCall(report, full);
}
