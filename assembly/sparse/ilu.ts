// Computes the factors of factors.ts.
import { Factors, isSound } from './factors';
import { factorStrip, loadStrip, stripLength } from './ilu-strips';
import { entry, indexAt } from './layout';

/** A row of U that is this many times longer than the row in hand is searched, and not walked. */
const LONG = 32;

/** Subtracts `own` times the entries `from` up to `to` of U from `work`, in one column, if they have it. */
function subtractAt(f: Factors, column: i32, own: f64, from: i32, to: i32): void {
  while (to - from > 1) {
    const middle = (from + to) >> 1;
    if (indexAt(f.upperColumns, middle) > column) to = middle;
    else from = middle;
  }
  if (indexAt(f.upperColumns, from) != column) return;
  store<f64>(entry(f.work, column), load<f64>(entry(f.work, column)) - own * load<f64>(entry(f.upperValues, from)));
}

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
    const start = indexAt(starts, above);
    const end = indexAt(starts, above + 1);
    if (modified) rowSum -= own * load<f64>(entry(f.upperSums, above));
    if (end - start > LONG * (last - p + to - from)) {
      for (let q = p + 1; q < last; q++) subtractAt(f, indexAt(lower, q), own, start, end);
      for (let q = from; q < to; q++) subtractAt(f, indexAt(columns, q), own, start, end);
      subtractAt(f, k, own, start, end);
    } else {
      for (let q = start; q < end; q++) {
        const at = entry(work, indexAt(columns, q));
        store<f64>(at, load<f64>(at) - own * load<f64>(entry(values, q)));
      }
    }
    store<f64>(entry(f.lowerValues, p), own * load<f64>(entry(f.inverses, above)));
  }
  let kept: f64 = 0;
  for (let q = from; modified && q < to; q++) kept += load<f64>(entry(work, indexAt(columns, q)));
  const inverse = 1 / (modified ? rowSum - kept : load<f64>(entry(work, k)));
  if (modified) store<f64>(entry(f.upperSums, k), inverse * rowSum);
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
