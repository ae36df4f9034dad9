// Incomplete LU factors on a given pattern. Row k of the factors belongs to the unknown `order[k]`, and `ranks` is the
// inverse of that. Its entries are those of L in the order of elimination, the inverse pivot at `pivots[k]`, then those
// of U. Columns keep the matrix's own numbering, so no vector is ever permuted.
import { entry, gatherSum, indexAt } from './product';

/**
 * Returns the unknown whose pivot vanished or overflowed, or -1. `work` holds an f64 for each row.
 * If `modified`, the fill that is dropped goes to the pivots, so that the factors keep the matrix's row sums.
 */
export function factorIncomplete(
  matrixStarts: usize,
  matrixColumns: usize,
  matrixValues: usize,
  starts: usize,
  columns: usize,
  factors: usize,
  pivots: usize,
  order: usize,
  rows: i32,
  ranks: usize,
  work: usize,
  modified: bool,
): i32 {
  for (let k = 0; k < rows; k++) {
    const row = indexAt(order, k);
    const from = indexAt(starts, k);
    const pivot = indexAt(pivots, k);
    const to = indexAt(starts, k + 1);
    let rowSum: f64 = 0;
    for (let p = from; p < to; p++) store<f64>(entry(work, indexAt(columns, p)), 0);
    for (let p = indexAt(matrixStarts, row), end = indexAt(matrixStarts, row + 1); p < end; p++) {
      store<f64>(entry(work, indexAt(matrixColumns, p)), load<f64>(entry(matrixValues, p)));
      rowSum += load<f64>(entry(matrixValues, p));
    }
    // Fill outside the pattern lands in `work` too, and is never read.
    for (let p = from; p < pivot; p++) {
      const column = indexAt(columns, p);
      const above = indexAt(ranks, column);
      const abovePivot = indexAt(pivots, above);
      const multiple = load<f64>(entry(work, column)) * load<f64>(entry(factors, abovePivot));
      store<f64>(entry(factors, p), multiple);
      rowSum -= load<f64>(entry(work, column));
      for (let q = abovePivot + 1, end = indexAt(starts, above + 1); q < end; q++) {
        const at = entry(work, indexAt(columns, q));
        const fill = multiple * load<f64>(entry(factors, q));
        store<f64>(at, load<f64>(at) - fill);
        rowSum -= fill;
      }
    }
    for (let p = pivot + 1; modified && p < to; p++) rowSum -= load<f64>(entry(work, indexAt(columns, p)));
    const inverse = 1 / (modified ? rowSum : load<f64>(entry(work, row)));
    if (!isFinite(inverse) || inverse == 0) return row;
    store<f64>(entry(factors, pivot), inverse);
    for (let p = pivot + 1; p < to; p++) store<f64>(entry(factors, p), load<f64>(entry(work, indexAt(columns, p))));
  }
  return -1;
}

/** target = (LU)^-1 source. They may be the same. */
export function solveIncomplete(
  starts: usize,
  columns: usize,
  factors: usize,
  pivots: usize,
  order: usize,
  rows: i32,
  source: usize,
  target: usize,
): void {
  for (let k = 0; k < rows; k++) {
    const row = indexAt(order, k);
    const known = gatherSum(columns, factors, indexAt(starts, k), indexAt(pivots, k), target);
    store<f64>(entry(target, row), load<f64>(entry(source, row)) - known);
  }
  for (let k = rows - 1; k >= 0; k--) {
    const at = entry(target, indexAt(order, k));
    const pivot = indexAt(pivots, k);
    const known = gatherSum(columns, factors, pivot + 1, indexAt(starts, k + 1), target);
    store<f64>(at, (load<f64>(at) - known) * load<f64>(entry(factors, pivot)));
  }
}
