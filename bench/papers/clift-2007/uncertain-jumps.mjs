// Chapter 4: jumps whose parameters are chosen for the best or the worst case.
import { price } from 'freebound';
import { recipes } from 'freebound/methods';

/** Table 4.5.2. */
const MODEL = {
  type: 'uncertain-jumps',
  volatility: [0.15, 0.12],
  correlation: 0.3,
  jumps: {
    intensity: { min: 1.5, max: 2 },
    mean: [
      { min: -0.04, max: 0 },
      { min: -0.02, max: 0.02 },
    ],
    stdDev: [0.12, 0.16],
    correlation: { min: -0.8, max: 0.8 },
  },
};
const CALL = { right: 'call', underlying: 'max' };
const PUT = { right: 'put', underlying: 'min', exercise: 'american' };

/** Each has its terms, bound and limit, and the thesis's values on its three grids. */
const COLUMNS = {
  'call, worst': [CALL, 'lower', 15.7903, [16.2688, 15.8978, 15.8097]],
  'call, best': [CALL, 'upper', 22.1731, [22.6877, 22.2701, 22.1835]],
  'put, worst': [PUT, 'lower', 9.1751, [9.3775, 9.2088, 9.1748]],
  'put, best': [PUT, 'upper', 13.7115, [13.8786, 13.7263, 13.702]],
};
/** Table 4.5.4, of the best cases. */
const ITERATIONS = [6.4, 5.4, 4.5];

function onLevel(terms, bound, level) {
  const grid = { cells: [46 << level, 46 << level], steps: 25 << level };
  const request = {
    contract: { type: 'vanilla', strike: 100, maturity: 1, ...terms },
    market: { spot: [100, 100], rate: 0.05 },
    model: { ...MODEL, bound },
  };
  const method = recipes['clift-2007'].with({ grid, policyPoints: (2 << level) + 1 });
  const { price: value, diagnostics } = price(request, { method, tolerance: 0.1, maxWork: 1e13 });
  const { counts, iterations, steps } = diagnostics;
  return { value, steps, ...counts, perStep: iterations / steps, perSolve: counts.linearIterations / iterations };
}

export function uncertainJumps(report, { full }) {
  const runs = Object.entries(COLUMNS).flatMap(([name, [terms, bound, limit, thesis]]) => {
    const levels = full ? [0, 1, 2] : name === 'call, best' ? [0, 1] : [0];
    return levels.map((level) => ({
      name,
      bound,
      level,
      limit,
      thesis: thesis[level],
      ...onLevel(terms, bound, level),
    }));
  });
  report.table(
    'Tables 4.5.3 and 4.5.4: European call on the maximum and American put on the minimum, uncertain jumps',
    ['case', 'nodes', 'steps', 'policies', 'value', 'thesis', 'limit', 'policy iterations', 'BiCGSTAB'],
    runs.map((run) => [
      ...[run.name, run.nodes, run.steps, run.policies],
      ...[run.value, run.thesis, run.limit].map((value) => value.toFixed(4)),
      ...[run.perStep.toFixed(1), run.perSolve.toFixed(1)],
    ]),
    1,
  );
  const best = runs.filter(({ bound }) => bound === 'upper');
  report.count(
    'Policy iterations a step',
    best.map(({ perStep }) => perStep),
    best.map(({ level }) => ITERATIONS[level]),
  );
  report.count(
    'BiCGSTAB iterations a solve',
    best.map(({ perSolve }) => perSolve),
    3,
  );
  report.relative(
    'Values',
    runs.map(({ value }) => value),
    runs.map(({ thesis }) => thesis),
    0.02,
  );
  report.holds(
    'The policies in force leave no negative weight',
    runs.every(({ negativeWeights }) => negativeWeights === 0),
  );
}
