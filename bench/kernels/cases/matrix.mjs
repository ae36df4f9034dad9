// What the cases on a sparse matrix share.
import { assembleSparse } from 'freebound/kernels';
import { filled, uniform } from '../data.mjs';

export const SIDE = 255;

/** A long implicit step of diffusion and drift on a square grid, by columns as Matrix Market files come. */
export function fivePointEntries() {
  const size = SIDE * SIDE;
  const weights = uniform(4 * size, 20, 25);
  const [rows, columns, values] = [[], [], []];
  for (let column = 0; column < size; column++) {
    for (const [k, offset] of [-SIDE, -1, 0, 1, SIDE].entries()) {
      const row = column + offset;
      if (row < 0 || row >= size || Math.abs((row % SIDE) - (column % SIDE)) > 1) continue;
      const own = weights.subarray(4 * row, 4 * row + 4);
      rows.push(row);
      columns.push(column);
      values.push(offset === 0 ? own.reduce((sum, each) => sum + each, 1) : -own[k < 2 ? k : k - 1]);
    }
  }
  return { size, rows: Int32Array.from(rows), columns: Int32Array.from(columns), values: Float64Array.from(values) };
}

/** The matrix, its compressed rows, and a right-hand side whose solution is `x`: smooth, and from -1 to 1. */
export function problemOf(entries) {
  const matrix = assembleSparse(entries);
  const { size } = matrix;
  const { rowStarts: starts, columns, values } = matrix.toCompressedRows();
  const x = filled(size, (row) => Math.sin((7 * row) / size));
  const roots = Float64Array.from(diagonalOf({ starts, columns }), (place) => Math.sqrt(Math.abs(values[place] ?? 0)));
  const largest = roots.reduce((most, root) => Math.max(most, root), Number.MIN_VALUE);
  /** Unknowns by their share of the energy. In a badly scaled matrix, rounding moves those of small rows far more. */
  const weighted = (unknowns) => roots.map((root, row) => (root / largest) * unknowns[row]);
  return { matrix, size, rows: { starts, columns, values }, x, rhs: matrix.multiply(x), weighted };
}

/** Where each row has its diagonal entry, or -1. */
export const diagonalOf = ({ starts, columns }) =>
  starts.subarray(1).map((end, row) => {
    const place = columns.subarray(starts[row], end).indexOf(row);
    return place < 0 ? place : starts[row] + place;
  });

/** An arena with the matrix in it, and a function that puts a vector there. */
export function loaded({ kernelsModule, SparseMatrix, Vector }, rows) {
  const arena = kernelsModule.instantiate();
  return { arena, matrix: new SparseMatrix(arena, rows), vector: (values) => Vector.of(arena, values) };
}
