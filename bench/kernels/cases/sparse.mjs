import { assembleSparse } from 'freebound/kernels';
import { filled, int, packed, uniform } from '../data.mjs';

// Seven points on a periodic grid.
const [side, size, points] = [96, 96 * 96, 7];
const OFFSETS = [-side - 1, -side, -1, 0, 1, side, side + 1];
const columns = filled(size * points, (k) => (Math.floor(k / points) + OFFSETS[k % points] + size) % size);
const starts = filled(size + 1, (row) => row * points);
const values = uniform(size * points, -0.15, 0).map((value, k) => (k % points === 3 ? 1 : value));
const x = uniform(size, -1, 1);
const rows = columns.map((_, k) => Math.floor(k / points));
const matrix = () => assembleSparse({ size, rows, columns, values });

export const sparseProduct = {
  name: 'sparse-product',
  title: `sparse product, ${size} rows of ${points} entries`,
  item: 'row',
  items: size,
  sizes: { size },
  arrays: {
    starts,
    columns,
    values,
    x,
    result: new Float64Array(size),
    intStarts: packed(starts),
    intColumns: packed(columns),
  },
  simd: ({ sparseProduct: kernel }, at) => ({
    run: () => kernel(at.intStarts, at.intColumns, at.values, size, at.x, at.result),
  }),
  loops({ starts, columns, values, x, result }, { size }) {
    for (let row = 0; row < size; row++) {
      let sum = 0.0;
      for (let k = int(starts[row]), end = int(starts[row + 1]); k < end; k++) sum += values[k] * x[int(columns[k])];
      result[row] = sum;
    }
  },
  c: `
    const int *first = (int *)intStarts, *column = (int *)intColumns;
    for (int row = 0; row < size; row++) {
      double sum = 0;
      for (int k = first[row]; k < first[row + 1]; k++) sum += values[k] * x[column[k]];
      result[row] = sum;
    }`,
  entry({ result }) {
    const { multiply } = matrix();
    return () => multiply(x, result);
  },
};

const krylov = (name, title, factoring, iterating) => ({
  name,
  title: `${title} to 1e-10, ${size} rows of ${points} entries`,
  item: 'row',
  items: size,
  sizes: { size },
  arrays: { result: new Float64Array(size) },
  expected: x,
  tolerance: 1e-8,
  entry() {
    const { multiply, factor } = matrix();
    const [product, { solve }] = [multiply(x), factor(factoring)];
    return () => solve(product, iterating).x;
  },
});

export const sparseSolve = krylov('sparse-solve', 'ILU(2) and BiCGSTAB', { fill: 2 }, {});
export const gmres = krylov('gmres', 'MILU(0) and GMRES(5)', { fill: 0, modified: true }, { restart: 5 });
