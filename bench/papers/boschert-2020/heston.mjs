// Example 8.5. Its box reflects the variance at 0.075, so its prices are not those of Heston's model.
import { recipes } from 'freebound/methods';
import { meanOrder } from '../support/convergence.mjs';
import { solveBy } from '../support/requests.mjs';
import { BASES, uniformKnots, integral, perStep } from '../support/splines.mjs';
import { EULER, FINE, FROM_OBSTACLE } from './scheme.mjs';

const PUT = {
  contract: { type: 'vanilla', right: 'put', strike: 10, maturity: 0.25, exercise: 'american' },
  market: { spot: 10, rate: 0.04 },
  model: { type: 'heston', v0: 0.16, kappa: 5, theta: 0.16, volOfVol: 0.9, correlation: 0.1 },
};
/** On the box, by independent differences. */
const PRICE = 0.77768;
const VARIANCES = { min: 0.075, max: 1 };
const spotAt = (x) => 10 * Math.exp(x);
const CYCLE = { type: 'multigrid', coarseObstacle: 'quasi-optimal', nested: true };

const CELLS = [32, 64, 128, 256, 512];
const TABLE_8_3 = {
  2: { cycles: [4, 4, 4, 5, 6], sweeps: [8, 10, 38, 150, 614] },
  3: { cycles: [7, 6, 6, 7, 8], sweeps: [17, 18, 22, 74, 282] },
  4: { cycles: [14, 13, 13, 14, 15], sweeps: [46, 46, 51, 63, 194] },
};

function solutionOf(cells, steps, options, v0 = 0.16) {
  const method = recipes['boschert-2020'].with({
    knots: 'uniform',
    domain: { min: spotAt(-2), max: spotAt(2) },
    varianceDomain: VARIANCES,
    grid: { cells, steps },
    ...options,
  });
  const spotRange = { min: spotAt(-2 + 1e-9), max: spotAt(2 - 1e-9) };
  return solveBy({ ...PUT, model: { ...PUT.model, v0 } }, method, spotRange);
}

/** By equation 8.19, with the width of a cell in the log spot. */
function byEuler(order, cells, steps, choice) {
  const constraint = { ...choice, ...FROM_OBSTACLE, tolerance: 1e-3 * (4 / cells) ** 1.5 };
  return solutionOf([cells, cells / 2], steps, { ...EULER, basis: BASES[order], constraint });
}

function counts(report, order, levels) {
  const grids = CELLS.slice(0, levels);
  const published = TABLE_8_3[order];
  const [cycles, sweeps] = [{ ...CYCLE, smoothing: [2, 1] }, { type: 'relaxation' }].map((choice) =>
    grids.map((cells) => perStep(byEuler(order, cells, 128, choice).valuation)),
  );
  const rows = grids.map((cells, k) => [
    `${cells} x ${cells / 2}`,
    cycles[k].toFixed(1),
    published.cycles[k],
    sweeps[k].toFixed(1),
    published.sweeps[k],
  ]);
  report.table(`Table 8.3: Heston, order ${order}, 128 steps`, ['cells', 'cycles', 'thesis', 'sweeps', 'thesis'], rows);
  report.count('V(2, 1) cycles a step', cycles, published.cycles.slice(0, levels));
  report.count('Gauss-Seidel sweeps a step', sweeps, published.sweeps.slice(0, levels));
}

/** The price and delta. Those of linear elements come from the chord across the cell, as in the thesis. */
function readerOf(solution, order, cells) {
  if (order > 2) return (x) => solution.at({ spot: spotAt(x) });
  const width = 4 / cells;
  return (x) => {
    const left = Math.floor(x / width) * width;
    const [a, b] = [left + 1e-8, left + width - 1e-8].map((end) => solution.at({ spot: spotAt(end) }).price);
    return { price: a + ((b - a) * (x - left)) / width, delta: (b - a) / width / spotAt(x) };
  };
}

function convergence(report, reference) {
  const truth = readerOf(reference, 4);
  const errorOf = (order, cells, steps) => {
    const read = readerOf(byEuler(order, cells, steps, { ...CYCLE, smoothing: [4, 1] }), order, cells);
    const square = (x) => {
      const [a, b] = [read(x), truth(x)];
      return spotAt(x) * ((a.price - b.price) ** 2 + (a.delta - b.delta) ** 2);
    };
    return Math.sqrt(integral(uniformKnots(-2, 2, cells), square));
  };
  const errors = [2, 3, 4].map((order) => [3, 8, 23].map((steps, k) => errorOf(order, CELLS[k], steps)));
  const rows = errors.map((row, k) => [k + 2, ...row.map((error) => error.toExponential(1))]);
  report.table(
    'Table 8.6: error in price and delta, along the variance 0.16',
    ['order', '32 x 16', '64 x 32', '128 x 64'],
    rows,
  );
  report.order('Orders', errors.map(meanOrder), [1, 1.5, 1.5]);
}

function edges(report) {
  const [good, bad] = ['flat', 'payoff'].map((min) => {
    const solution = solutionOf([32, 16], 16, { varianceEdges: { min } }, 0.076);
    return (solution.at({ variance: 0.077 }).price - solution.valuation.price) / 0.001;
  });
  const evidence = `${bad.toFixed(1)} beside the edge, against ${good.toFixed(2)}`;
  report.holds(
    'Section 8.2.1: the payoff at the lowest variance spoils dV/dv',
    bad > 10 && Math.abs(good) < 0.2,
    evidence,
  );
}

export function heston(report, { full }) {
  for (const order of [2, 3, 4]) counts(report, order, full ? 5 : order === 2 ? 3 : 2);
  const reference = solutionOf([128, 16], 64, { ...FINE, knots: 'gathered', width: 0.03, constraint: undefined });
  convergence(report, reference);
  report.near('The price on the box, by independent differences', reference.valuation.price, PRICE, 1e-4);
  report.note("Heston's model itself gives 0.73479, and so does the recipe, whose variances start at zero.");
  edges(report);
}
