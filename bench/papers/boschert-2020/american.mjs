// Examples 8.2 to 8.4, under Black-Scholes.
import { recipes } from 'freebound/methods';
import { meanOrder } from '../support/convergence.mjs';
import { solveBy } from '../support/requests.mjs';
import { BASES, uniformKnots, integral, perStep } from '../support/splines.mjs';
import { EULER, FINE, FROM_OBSTACLE } from './scheme.mjs';

const STEPS = [16, 46, 128, 363, 1024, 2897, 8192];

const example = (terms, spot, volatility, dividendYield) => ({
  contract: { type: 'vanilla', maturity: 0.5, exercise: 'american', ...terms },
  market: { spot, rate: 0.01, dividendYield },
  model: { type: 'black-scholes', volatility },
});

const TABLE_8_5 = {
  put: {
    request: example({ right: 'put', strike: 5 }, 5, 0.6, 0),
    top: 20,
    sweeps: [33, 49, 75, 115, 179, 277, 428],
    cycles: [5, 4, 3, 3, 3, 3, 3],
    errors: [1.6e-2, 5.6e-3, 2.1e-3, 7.4e-4, 2.6e-4, 9.3e-5, 3.2e-5],
    prices: [0.81985, 0.824505, 0.826155, 0.826772],
  },
  call: {
    request: example({ right: 'call', strike: 7.5 }, 7.5, 0.4, 0.05),
    top: 20,
    sweeps: [26, 35, 47, 62, 82, 109, 146],
    cycles: [6, 5, 6, 6, 7, 8, 9],
    errors: [1.6e-2, 5.9e-3, 2.2e-3, 8.2e-4, 3e-4, 1.1e-4, 3.8e-5],
  },
  butterfly: {
    request: example({ type: 'butterfly', strikes: [5, 10, 15] }, 12, 0.4, 0.1),
    top: 40,
    sweeps: [26, 35, 48, 69, 101, 149, 222],
    cycles: [8, 8, 8, 6, 5, 4, 4],
    errors: [5.5e-2, 1.9e-2, 7e-3, 2.5e-3, 8.9e-4, 3.1e-4, 1.1e-4],
  },
};

const CYCLE = { type: 'multigrid', coarseObstacle: 'quasi-optimal' };

function solutionOf({ request, top }, cells, steps, options) {
  const method = recipes['boschert-2020'].with({
    knots: 'uniform',
    domain: { min: 0, max: top },
    grid: { cells: [cells], steps },
    ...options,
  });
  return solveBy(request, method, { min: 1e-6 * top, max: (1 - 1e-6) * top });
}

/** Equation 8.19. */
const toleranceOf = ({ top }, cells) => 1e-6 * (top / cells) ** 1.5;

function distance(a, b, top) {
  const square = (spot) => {
    const [first, second] = [a, b].map((solution) => solution.at({ spot }));
    return (first.price - second.price) ** 2 + (first.delta - second.delta) ** 2;
  };
  return Math.sqrt(integral(uniformKnots(0, top, 1024), square));
}

function refinement(report, name, levels) {
  const published = TABLE_8_5[name];
  const reference = solutionOf(published, 2 ** (levels + 7), 2 ** (levels + 5), {
    ...FINE,
    constraint: { type: 'policy-iteration' },
  });
  const runs = STEPS.slice(0, levels).map((steps, level) => {
    const cells = 64 * 2 ** level;
    const by = (choice) =>
      solutionOf(published, cells, steps, {
        ...EULER,
        constraint: { ...choice, ...FROM_OBSTACLE, tolerance: toleranceOf(published, cells) },
      });
    const cycled = by({ ...CYCLE, smoothing: [1, 1], nested: true });
    const sweeps = perStep(by({ type: 'relaxation' }).valuation);
    const { valuation } = cycled;
    return {
      cells,
      steps,
      sweeps,
      cycles: perStep(valuation),
      errors: distance(cycled, reference, published.top),
      prices: valuation.price,
    };
  });
  const rows = runs.map(({ cells, steps, sweeps, cycles, errors }, k) => [
    ...[cells, steps, sweeps.toFixed(0), published.sweeps[k], cycles.toFixed(1), published.cycles[k]],
    ...[errors, published.errors[k]].map((error) => error.toExponential(1)),
  ]);
  const headings = ['cells', 'steps', 'sweeps', 'thesis', 'cycles', 'thesis', 'H1 error', 'thesis'];
  report.table(`Table 8.5: ${name}, cubic, implicit Euler`, headings, rows);
  const [ours, theirs] = [(key) => runs.map((run) => run[key]), (key) => published[key].slice(0, levels)];
  report.count('Gauss-Seidel sweeps a step', ours('sweeps'), theirs('sweeps'));
  report.count('V(1, 1) cycles a step', ours('cycles'), theirs('cycles'));
  report.relative('H1 error', ours('errors'), theirs('errors'), 0.1);
  report.order('Its order', meanOrder(ours('errors')), 1.5);
  if (published.prices)
    report.near('Prices, as recomputed independently', ours('prices').slice(0, 4), published.prices, 1e-6);
}

function depth(report) {
  const { put } = TABLE_8_5;
  const cyclesOf = (order, levels) => {
    const constraint = { ...CYCLE, ...FROM_OBSTACLE, smoothing: [3, 1], levels, tolerance: toleranceOf(put, 512) };
    return perStep(solutionOf(put, 512, 1024, { ...EULER, basis: BASES[order], constraint }).valuation);
  };
  const counts = [2, 3, 4].map((order) => [2, 4, 6].map((levels) => cyclesOf(order, levels)));
  const rows = counts.map((row, k) => [k + 2, ...row.map((count) => count.toFixed(1)), [4, 5, 9.4][k]]);
  report.table('Table 8.4: V(3, 1) cycles a step for the put', ['order', '2 levels', '4', '6', 'thesis'], rows);
  counts.forEach((row, k) => report.count(`Order ${k + 2}, whatever the levels`, row, [4, 5, 9.4][k]));
  const isFlat = counts.every((row) => Math.max(...row) < 1.1 * Math.min(...row));
  report.holds('Cycles differ by under a tenth between counts of levels', isFlat);
}

function repeatedKnots(report) {
  const gammaError = (repeatKnots) =>
    Math.abs(solutionOf(TABLE_8_5.put, 256, 256, { repeatKnots }).valuation.gamma - 0.1843378);
  const [repeated, simple] = [true, false].map(gammaError);
  const evidence = `errors of ${repeated.toExponential(1)} with them and ${simple.toExponential(1)} without`;
  report.holds('Section 8.2.2: gamma at the strike needs repeated knots', repeated < 1e-3 && simple > 0.1, evidence);
}

export function american(report, { full }) {
  for (const name of Object.keys(TABLE_8_5)) refinement(report, name, full ? 7 : 4);
  depth(report);
  repeatedKnots(report);
}
