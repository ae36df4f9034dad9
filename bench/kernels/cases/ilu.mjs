// ILU(0) in the order of the rows, as L D U with unit diagonals. The loops keep the factors in the matrix's own pattern,
// with the inverse pivots on its diagonal.
import { diagonalOf, loaded, problemOf } from './matrix.mjs';

const AS_NUMBERED = { fill: 0, ordering: 'natural' };
const ITERATIONS = 10;

function factoredProblem(entries) {
  const problem = problemOf(entries);
  const { matrix, rows, size } = problem;
  const pivots = diagonalOf(rows);
  if (pivots.includes(-1)) throw new Error(`Row ${pivots.indexOf(-1)} has no entry on the diagonal.`);
  const arrays = { ...rows, pivots, work: new Float64Array(size), result: new Float64Array(rows.values.length) };
  return { ...problem, factors: matrix.factor(AS_NUMBERED), arrays };
}

function loadedFactors(drivers, rows) {
  const parts = loaded(drivers, rows);
  return { ...parts, factors: new drivers.IncompleteLu(parts.arena, drivers.factorPattern(rows, 0, 'natural')) };
}

/** (L D U)^-1 `rhs`. */
function substituted({ starts, columns, pivots }, factors, rhs) {
  const x = rhs.slice();
  const subtract = (row, from, to) => {
    for (let p = from; p < to; p++) x[row] -= factors[p] * x[columns[p]];
  };
  for (let row = 0; row < x.length; row++) subtract(row, starts[row], pivots[row]);
  for (let row = x.length - 1; row >= 0; row--) {
    x[row] *= factors[pivots[row]];
    subtract(row, pivots[row] + 1, starts[row + 1]);
  }
  return x;
}

export const ilu = {
  name: 'ilu',
  title: 'the factors ILU(0) on a known pattern',
  item: 'row',
  gain: 1,
  tolerance: 1e-9,
  onMatrix(entries) {
    const { matrix, size, rows, rhs, weighted, factors, arrays } = factoredProblem(entries);
    return {
      items: size,
      sizes: { size },
      arrays,
      compared: (result) => weighted(result.precondition?.(rhs) ?? substituted(arrays, result, rhs)),
      driven(drivers) {
        const { matrix: own, factors: lu, vector } = loadedFactors(drivers, rows);
        function precondition(values) {
          const x = vector(values);
          lu.apply(x, x);
          return x.view();
        }
        return { run: () => lu.factor(own), read: () => ({ precondition }) };
      },
      entry: () => () => factors.refactor(matrix),
    };
  },
  loops({ starts, columns, values, pivots, work, result }, { size }) {
    for (let row = 0; row < size; row++) {
      const pivot = pivots[row];
      const end = starts[row + 1];
      for (let p = starts[row]; p < end; p++) work[columns[p]] = values[p];
      for (let p = starts[row]; p < pivot; p++) {
        const above = columns[p];
        const own = work[above];
        const last = starts[above + 1];
        result[p] = own * result[pivots[above]];
        for (let q = pivots[above] + 1; q < last; q++) work[columns[q]] -= own * result[q];
      }
      const inverse = 1.0 / work[row];
      result[pivot] = inverse;
      for (let p = pivot + 1; p < end; p++) result[p] = inverse * work[columns[p]];
    }
  },
  c: true,
};

export const sparseSolve = {
  name: 'sparse-solve',
  title: `BiCGSTAB with those factors, to 1e-10 or for ${ITERATIONS} iterations`,
  item: 'row and iteration',
  gain: 1.5,
  // The recurrence amplifies rounding.
  tolerance: 1e-6,
  onMatrix(entries) {
    const { size, rows, rhs, weighted, factors, arrays } = factoredProblem(entries);
    ilu.loops(arrays, { size });
    const stopping = { tolerance: 1e-10, maxIterations: ITERATIONS };
    const names = ['residual', 'shadow', 'direction', 'update', 'image', 'updateImage', 'result'];
    const vectors = Object.fromEntries(names.map((name) => [name, new Float64Array(size)]));
    return {
      items: size * Math.max(factors.solve(rhs, stopping).iterations, 1),
      sizes: { size, iterations: ITERATIONS },
      arrays: { ...rows, pivots: arrays.pivots, factors: arrays.result, rhs, ...vectors },
      compared: weighted,
      driven(drivers) {
        const { arena, matrix, factors: lu, vector } = loadedFactors(drivers, rows);
        const [side, x, solver] = [vector(rhs), vector(rhs), new drivers.BiCgStab(arena, size)];
        lu.factor(matrix);
        return { run: () => (x.view().fill(0), solver.solve(matrix, lu, side, x, stopping)), read: () => x.view() };
      },
      entry: () => () => factors.solve(rhs, stopping).x,
    };
  },
  // An iteration has two halves: along the direction, and then along the residual.
  loops(
    { starts, columns, values, pivots, factors, rhs, residual, shadow, direction, update, image, updateImage, result },
    { size, iterations },
  ) {
    let rho = 0.0;
    for (let i = 0; i < size; i++) {
      result[i] = 0;
      residual[i] = rhs[i];
      shadow[i] = rhs[i];
      direction[i] = rhs[i];
      rho += rhs[i] * rhs[i];
    }
    const enough = 1e-20 * rho;
    let alpha = 0.0;
    for (let half = 0; half < 2 * iterations; half++) {
      const isFirst = (half & 1) === 0;
      for (let row = 0; row < size; row++) {
        const pivot = pivots[row];
        let sum = isFirst ? direction[row] : residual[row];
        for (let p = starts[row]; p < pivot; p++) sum -= factors[p] * update[columns[p]];
        update[row] = sum;
      }
      for (let row = size - 1; row >= 0; row--) {
        const pivot = pivots[row];
        let sum = update[row] * factors[pivot];
        for (let p = starts[row + 1] - 1; p > pivot; p--) sum -= factors[p] * update[columns[p]];
        update[row] = sum;
      }
      let dot = 0.0;
      let square = 0.0;
      for (let row = 0; row < size; row++) {
        const end = starts[row + 1];
        let sum = 0.0;
        for (let p = starts[row]; p < end; p++) sum += values[p] * update[columns[p]];
        if (isFirst) image[row] = sum;
        else updateImage[row] = sum;
        dot += sum * (isFirst ? shadow[row] : residual[row]);
        square += sum * sum;
      }
      const length = isFirst ? rho / dot : dot / square;
      let next = 0.0;
      let left = 0.0;
      for (let i = 0; i < size; i++) {
        const own = residual[i] - length * (isFirst ? image[i] : updateImage[i]);
        result[i] += length * update[i];
        residual[i] = own;
        next += shadow[i] * own;
        left += own * own;
      }
      if (left <= enough) break;
      if (isFirst) alpha = length;
      else {
        const beta = (next / rho) * (alpha / length);
        for (let i = 0; i < size; i++) direction[i] = residual[i] + beta * (direction[i] - length * image[i]);
        rho = next;
      }
    }
  },
  c: true,
};

const wholeSolve = (name, title, factoring, iterating) => ({
  name,
  title,
  item: 'row',
  tolerance: 1e-6,
  onMatrix(entries) {
    const { matrix, size, rhs } = problemOf(entries);
    const solve = () => matrix.factor(factoring).solve(rhs, iterating);
    const { status } = solve();
    if (status !== 'converged') throw new Error(`The solve ends in "${status}".`);
    const scale = rhs.reduce((most, each) => Math.max(most, Math.abs(each)), Number.MIN_VALUE);
    const scaled = (values) => values.map((each) => each / scale);
    const compared = ({ x }) => scaled(matrix.multiply(x));
    return { items: size, expected: scaled(rhs), compared, entry: () => solve };
  },
});

export const defaultSolve = wholeSolve(
  'factor-and-solve',
  'the defaults, to 1e-10: ordering, ILU(1) and BiCGSTAB',
  {},
  {},
);
export const gmres = wholeSolve(
  'gmres',
  'the same by MILU(0) and GMRES(5)',
  { fill: 0, modified: true },
  { restart: 5 },
);
