import { checkCount, checkKeys, mustBe } from './checks';
import { multigridOf } from './multigrid';
import { applied, MOST_ROWS } from './operands';
import { smootherOf } from './smoother';
import { factor, solveBanded } from './sparse-factors';
import type { CompressedEntries, Sparse, SparseEntries } from './sparse-types';
import { StoredMatrix, storedMatrices } from './stored-matrix';
import { assembleChecked, checkIndexArray, type Sorted, withValuesChecked } from './triplets';

/** Assembles a sparse matrix. It lives in ordinary arrays, so there is nothing to free. */
export function assembleSparse(entries: SparseEntries | CompressedEntries): Sparse {
  const size = sizeOf(entries);
  return sparseOf(assembleChecked(entries, size, size));
}

function sizeOf(entries: SparseEntries | CompressedEntries): number {
  const isCompressed = 'rowStarts' in Object(entries);
  checkKeys(entries, 'entries', ['size', isCompressed ? 'rowStarts' : 'rows', 'columns', 'values']);
  if (!('rowStarts' in entries)) return checkCount(entries.size, 'entries.size', MOST_ROWS);
  const length = checkIndexArray(entries.rowStarts, 'entries.rowStarts');
  if (length < 2 || length > MOST_ROWS + 1)
    throw mustBe('entries.rowStarts.length', `from 2 to ${MOST_ROWS + 1}`, length);
  const { size = length - 1 } = entries;
  if (size !== length - 1) throw mustBe('entries.size', `one less than the length of rowStarts, ${length - 1}`, size);
  return size;
}

export function sparseOf(sorted: Sorted, first?: StoredMatrix): Sparse {
  const { rows, slots } = sorted;
  const stored = new StoredMatrix(rows, first);
  const { size } = stored;
  const sparse: Sparse = {
    size,
    multiply: (x, out) => stored.resident.use((space, matrix) => applied(space, matrix, size, x, 'x', out)),
    withValues: (values) => sparseOf({ rows: withValuesChecked(sorted, values), slots }, first ?? stored),
    toCompressedRows: () => ({
      rowStarts: rows.starts.slice(),
      columns: rows.columns.slice(),
      values: rows.values.slice(),
    }),
    factor: (options = {}) => factor(stored, options),
    solveBanded: (values, out) => solveBanded(stored, values, out),
    smoother: (options = {}) => smootherOf(stored, options),
    multigrid: (options) => multigridOf(stored, options),
  };
  storedMatrices.set(sparse, stored);
  return sparse;
}
