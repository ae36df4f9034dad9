import { assembleSparse } from 'freebound/kernels';
import { filled, uniform } from '../data.mjs';

// The band of cubic splines.
const [size, half] = [2048, 3];
const rows = [...Array(size).keys()].flatMap((row) =>
  Array(Math.min(row, half) + 1 + Math.min(size - 1 - row, half)).fill(row),
);
const starts = filled(size + 1, (row) => (row < size ? rows.indexOf(row) : rows.length));
const columns = rows.map((row, k) => Math.max(row - half, 0) + k - starts[row]);
const values = uniform(rows.length, -1, 1).map((value, k) => (rows[k] === columns[k] ? 4 : value));
const x = uniform(size, -1, 1);
const rhs = new Float64Array(size);
values.forEach((value, k) => (rhs[rows[k]] += value * x[columns[k]]));

export const bandedSolve = {
  name: 'banded-solve',
  title: `banded LU with a search for pivots, and one solve, ${size} rows of ${2 * half + 1} entries`,
  item: 'row',
  items: size,
  arrays: {
    values,
    rhs,
    result: new Float64Array(size),
    starts: Int32Array.from(starts),
    columns: Int32Array.from(columns),
  },
  expected: x,
  simd({ loadBand, factorBand, solveBand, combineVectors }, at, allocate) {
    const [band, exchanges] = [allocate(size * (3 * half + 1)), allocate(size)];
    function run() {
      loadBand(at.starts, at.columns, at.values, band, size, half, half, 0);
      factorBand(band, size, half, half, exchanges, 1);
      combineVectors(at.result, 1, at.rhs, 0, at.rhs, size);
      solveBand(band, size, half, half, exchanges, at.result, 8, 0, 0);
    }
    return { run };
  },
  entry({ result }) {
    const { solveBanded } = assembleSparse({ size, rows, columns, values });
    return () => solveBanded(rhs, result);
  },
};
