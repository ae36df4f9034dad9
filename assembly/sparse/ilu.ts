// Computes the factors of factors.ts.
import { Factors, isSound } from './factors';
import { factorStrip, loadStrip, stripLength } from './ilu-strips';
import { entry, indexAt } from './layout';

/** Spreads the row out in `work`, where what falls outside the pattern is never read. Returns the inverse pivot. */
@inline
function factorRow(
  matrixStarts: usize,
  matrixColumns: usize,
  matrixValues: usize,
  f: Factors,
  k: i32,
  modified: bool,
): f64 {
  const work = f.work;
  const ranks = f.ranks;
  const lower = f.lowerColumns;
  const starts = f.upperStarts;
  const columns = f.upperColumns;
  const values = f.upperValues;
  const row = indexAt(f.order, k);
  const rowEnd = indexAt(matrixStarts, row + 1);
  const first = indexAt(f.lowerStarts, k);
  const last = indexAt(f.lowerStarts, k + 1);
  const from = indexAt(starts, k);
  const to = indexAt(starts, k + 1);
  let rowSum: f64 = 0;
  store<f64>(entry(work, k), 0);
  for (let p = first; p < last; p++) store<f64>(entry(work, indexAt(lower, p)), 0);
  for (let q = from; q < to; q++) store<f64>(entry(work, indexAt(columns, q)), 0);
  for (let p = indexAt(matrixStarts, row); p < rowEnd; p++) {
    const value = load<f64>(entry(matrixValues, p));
    store<f64>(entry(work, indexAt(ranks, indexAt(matrixColumns, p))), value);
    rowSum += value;
  }
  for (let p = first; p < last; p++) {
    const above = indexAt(lower, p);
    const own = load<f64>(entry(work, above));
    rowSum -= own;
    for (let q = indexAt(starts, above), end = indexAt(starts, above + 1); q < end; q++) {
      const at = entry(work, indexAt(columns, q));
      const fill = own * load<f64>(entry(values, q));
      store<f64>(at, load<f64>(at) - fill);
      rowSum -= fill;
    }
    store<f64>(entry(f.lowerValues, p), own * load<f64>(entry(f.inverses, above)));
  }
  for (let q = from; modified && q < to; q++) rowSum -= load<f64>(entry(work, indexAt(columns, q)));
  const inverse = 1 / (modified ? rowSum : load<f64>(entry(work, k)));
  store<f64>(entry(f.inverses, k), inverse);
  for (let q = from; q < to; q++) store<f64>(entry(values, q), inverse * load<f64>(entry(work, indexAt(columns, q))));
  return inverse;
}

/**
 * Returns the unknown whose pivot vanished or overflowed, or -1.
 * If `modified`, the fill that is dropped goes to the pivots, so that the factors keep the matrix's row sums.
 */
export function factorIncomplete(
  starts: usize,
  columns: usize,
  values: usize,
  rows: i32,
  factors: usize,
  modified: bool,
): i32 {
  const f = changetype<Factors>(factors);
  for (let k = 0; k < rows;) {
    const count = modified ? 0 : stripLength(f, k);
    const end = k + max(count, 1);
    if (count && loadStrip(starts, columns, values, f, k, count)) {
      const failed = factorStrip(f, k, count);
      if (failed >= 0) return indexAt(f.order, failed);
      k = end;
    }
    for (; k < end; k++) if (!isSound(factorRow(starts, columns, values, f, k, modified))) return indexAt(f.order, k);
  }
  return -1;
}
