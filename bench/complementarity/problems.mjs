// One implicit step of an American put with a strike of 1, back from its payoff, on an even grid in the log spot, and a
// symmetric obstacle problem.
import { filled } from '../kernels/data.mjs';
import { radial } from '../papers/hinrichsen-bischoff-2022/problems.mjs';

const STEP = 0.01;
const RATE = 0.1;
const VARIANCE = 0.16;
const [REVERSION, VOL_OF_VOL, CORRELATION] = [5, 0.9, 0.1];

const axis = (min, max, cells) => filled(cells + 1, (i) => min + ((max - min) * i) / cells);

/**
 * The mean over a cell's width of weight(x) times two neighbouring hat functions, or their slopes, by Simpson's rule,
 * which is exact here. Returns it as a function of the row and the column.
 */
function hatProducts(nodes, testSlope, trialSlope, weight = () => 1) {
  const width = nodes[1] - nodes[0];
  const hat = (side, share, slope) => (slope ? (2 * side - 1) / width : side ? share : 1 - share);
  const bands = new Float64Array(3 * nodes.length);
  for (let cell = 0; cell + 1 < nodes.length; cell++) {
    for (const share of [0, 0.5, 1]) {
      const factor = ((share === 0.5 ? 4 : 1) / 6) * weight(nodes[cell] + share * width);
      for (const a of [0, 1])
        for (const b of [0, 1])
          bands[3 * (cell + a) + 1 + b - a] += factor * hat(a, share, testSlope) * hat(b, share, trialSlope);
    }
  }
  return (row, column) => bands[2 * row + column + 1];
}

/** `mass` and `stiffness` take a row's and a column's spot, and then their variances. The ends of the spot are held. */
function stepOf(spots, variances, mass, stiffness) {
  const lines = variances?.length ?? 1;
  const size = spots.length * lines;
  const lower = filled(size, (k) => Math.max(1 - Math.exp(spots[Math.floor(k / lines)]), 0));
  const [rows, columns, entries, values] = [[], [], [], new Float64Array(size)];
  const add = (row, column, entry, share) => {
    rows.push(row);
    columns.push(column);
    entries.push(entry);
    values[row] += share * lower[column];
  };
  for (let row = 0; row < size; row++) {
    const [i, j] = [Math.floor(row / lines), row % lines];
    if (i === 0 || i === spots.length - 1) add(row, row, 1, 1);
    else
      for (let k = i - 1; k <= i + 1; k++)
        for (let l = Math.max(j - 1, 0); l <= Math.min(j + 1, lines - 1); l++)
          add(
            row,
            k * lines + l,
            (1 + STEP * RATE) * mass(i, k, j, l) + STEP * stiffness(i, k, j, l),
            mass(i, k, j, l),
          );
  }
  const axes = [{ nodes: spots, hasHeldEnds: true }, ...(variances ? [{ nodes: variances }] : [])];
  return { entries: { size, rows, columns, values: Float64Array.from(entries) }, values, lower, axes };
}

/** Under Black-Scholes, on linear cells. */
export function putStep(cells) {
  const spots = axis(-1.5, 1.5, cells);
  const [mass, drift, diffusion] = [hatProducts(spots, 0, 0), hatProducts(spots, 0, 1), hatProducts(spots, 1, 1)];
  return stepOf(
    spots,
    undefined,
    mass,
    (i, k) => (VARIANCE / 2) * diffusion(i, k) - (RATE - VARIANCE / 2) * drift(i, k),
  );
}

/** Under Heston with the parameters of Clarke and Parrott, on bilinear cells. */
export function hestonStep(spotCells, varianceCells) {
  const [spots, variances] = [axis(-1.5, 1.5, spotCells), axis(0, 1, varianceCells)];
  const half = VOL_OF_VOL ** 2 / 2;
  const [spotMass, varianceMass] = [hatProducts(spots, 0, 0), hatProducts(variances, 0, 0)];
  const terms = [
    [hatProducts(spots, 1, 1), hatProducts(variances, 0, 0, (v) => v / 2)],
    [hatProducts(spots, 1, 0), hatProducts(variances, 0, 1, (v) => CORRELATION * VOL_OF_VOL * v)],
    [hatProducts(spots, 0, 1), hatProducts(variances, 0, 0, (v) => v / 2 - RATE)],
    [spotMass, hatProducts(variances, 1, 1, (v) => half * v)],
    [spotMass, hatProducts(variances, 0, 1, (v) => half - REVERSION * (VARIANCE - v))],
  ];
  return stepOf(
    spots,
    variances,
    (i, k, j, l) => spotMass(i, k) * varianceMass(j, l),
    (i, k, j, l) => terms.reduce((sum, [along, across]) => sum + along(i, k) * across(j, l), 0),
  );
}

/** The radial obstacle problem on bilinear cells, with its edges held. `exact` is the continuous solution at the nodes. */
export function membrane(xCells, yCells) {
  const { domain, source } = radial.problem;
  const [xs, ys] = [axis(domain.x.min, domain.x.max, xCells), axis(domain.y.min, domain.y.max, yCells)];
  const [[xMass, xStiffness], [yMass, yStiffness]] = [xs, ys].map((nodes) =>
    [0, 1].map((slope) => hatProducts(nodes, slope, slope)),
  );
  const size = xs.length * ys.length;
  const exact = filled(size, (k) => radial.value(xs[Math.floor(k / ys.length)], ys[k % ys.length]));
  const [rows, columns, entries, values] = [[], [], [], exact.slice()];
  const lower = new Float64Array(size);
  const add = (row, column, entry) => {
    rows.push(row);
    columns.push(column);
    entries.push(entry);
  };
  for (let row = 0; row < size; row++) {
    const [i, j] = [Math.floor(row / ys.length), row % ys.length];
    if (i % xCells === 0 || j % yCells === 0) {
      add(row, row, 1);
      // As in the put, a start on the bound has the edges right.
      lower[row] = exact[row];
      continue;
    }
    values[row] = source;
    for (let k = i - 1; k <= i + 1; k++)
      for (let l = j - 1; l <= j + 1; l++)
        add(row, k * ys.length + l, xStiffness(i, k) * yMass(j, l) + xMass(i, k) * yStiffness(j, l));
  }
  const axes = [xs, ys].map((nodes) => ({ nodes, hasHeldEnds: true }));
  return { entries: { size, rows, columns, values: Float64Array.from(entries) }, values, lower, axes, exact };
}
