// A band, a stencil or a transfer between grids repeats itself: a row has the columns of an earlier one, all shifted
// alike. Such rows form a run, in which SIMD lanes take a row each and no index is read twice.
import { indexAt, isShifted } from './layout';

/** The rows that are worked on at once. A run has a multiple of them. */
export const BLOCK = 4;

/** The rows `row + k rowStep` for k up to `count`. A `shift` of zero marks rows that have nothing in common. */
@unmanaged
export class Run {
  row: i32;
  count: i32;
  rowStep: i32;
  shift: i32;
}


@inline
export function runAt(runs: usize, index: i32): Run {
  return changetype<Run>(runs + offsetof<Run>() * index);
}

function setRun(run: Run, row: i32, count: i32, rowStep: i32, shift: i32): void {
  run.row = row;
  run.count = count;
  run.rowStep = rowStep;
  run.shift = shift;
}

/** How many rows from `first` on repeat with a period and a shift, in whole blocks. */
function lengthOfRun(starts: usize, columns: usize, rows: i32, first: i32, period: i32, shift: i32): i32 {
  let end = first + period;
  while (end < rows && isShifted(starts, columns, end - period, end, shift)) end++;
  return (end - first) & -(BLOCK * period);
}

/**
 * Covers the rows with runs, in their order, and returns how many there are: at most `rows / 2 + 1`. Unless
 * `ofTransfer`, only those of consecutive rows and a shift of one count.
 */
export function findRuns(starts: usize, columns: usize, rows: i32, ofTransfer: bool, runs: usize): i32 {
  let count = 0;
  let loose = 0;
  for (let row = 0; row < rows;) {
    let period = 1;
    let shift = 1;
    let length = lengthOfRun(starts, columns, rows, row, 1, 1);
    // A restriction skips every other column, and a prolongation has two kinds of row.
    if (!length && ofTransfer) length = lengthOfRun(starts, columns, rows, row, 1, (shift = 2));
    if (!length && ofTransfer) length = lengthOfRun(starts, columns, rows, row, (period = 2), (shift = 1));
    if (!length) {
      row++;
      continue;
    }
    if (loose < row) setRun(runAt(runs, count++), loose, row - loose, 1, 0);
    for (let k = 0; k < period; k++) setRun(runAt(runs, count++), row + k, length / period, period, shift);
    loose = row += length;
  }
  if (loose < rows) setRun(runAt(runs, count++), loose, rows - loose, 1, 0);
  return count;
}

/** The bytes from the values of a run's row to those of its next. */
@inline
export function strideOf(run: Run, starts: usize): usize {
  return (<usize>(indexAt(starts, run.row + run.rowStep) - indexAt(starts, run.row))) << 3;
}
