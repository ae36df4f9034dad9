// Products with compressed rows. No target may overlap its source.
import { addProduct, loadBoth, storeBoth } from '../math/pairs';
import { entry, gatherSum, indexAt } from './layout';
import { BLOCK, Run, runAt, strideOf } from './runs';

/** Two numbers that lie a constant `shift` of one or two apart. */
@inline
export function loadShifted(at: usize, shift: i32): v128 {
  return shift == 1 ? v128.load(at) : v128.load_lane<f64>(at, v128.load_zero<f64>(at), 1, 16);
}

/** Adds to the sums of two rows two entries of each, which multiply `x` and `y`. */
@inline
export function addTwoEntries(sums: v128, values: usize, stride: usize, x: v128, y: v128): v128 {
  const first = v128.load(values);
  const second = v128.load(values + stride);
  const left = f64x2.mul(v128.shuffle<f64>(first, second, 0, 2), x);
  return f64x2.add(sums, addProduct(left, v128.shuffle<f64>(first, second, 1, 3), y));
}


@inline
function multiplyRun(
  run: Run,
  starts: usize,
  columns: usize,
  values: usize,
  x: usize,
  target: usize,
  shift: i32,
): void {
  const from = indexAt(starts, run.row);
  const first = columns + 4 * <usize>from;
  const end = columns + 4 * <usize>indexAt(starts, run.row + 1);
  const stride = strideOf(run, starts);
  const step = <usize>run.rowStep * 8;
  const half = <usize>shift * 16;
  values = entry(values, from);
  target = entry(target, run.row);
  for (let left = run.count; left > 0; left -= BLOCK, values += 4 * stride, x += 2 * half, target += 4 * step) {
    let a = f64x2.splat(0);
    let b = a;
    let value = values;
    let column = first;
    for (; column + 4 < end; column += 8, value += 16) {
      const p = entry(x, load<i32>(column));
      const q = entry(x, load<i32>(column, 4));
      a = addTwoEntries(a, value, stride, loadShifted(p, shift), loadShifted(q, shift));
      b = addTwoEntries(b, value + 2 * stride, stride, loadShifted(p + half, shift), loadShifted(q + half, shift));
    }
    if (column < end) {
      const p = entry(x, load<i32>(column));
      a = addProduct(a, loadBoth(value, value + stride), loadShifted(p, shift));
      b = addProduct(b, loadBoth(value + 2 * stride, value + 3 * stride), loadShifted(p + half, shift));
    }
    if (step == 8) {
      v128.store(target, a);
      v128.store(target, b, 16);
    } else {
      storeBoth(target, target + step, a);
      storeBoth(target + 2 * step, target + 3 * step, b);
    }
  }
}

/** target = A x, for rows of any pattern. */
export function sparseProduct(starts: usize, columns: usize, values: usize, rows: i32, x: usize, target: usize): void {
  for (let row = 0, from = indexAt(starts, 0); row < rows; row++) {
    const to = indexAt(starts, row + 1);
    store<f64>(entry(target, row), gatherSum(columns, values, from, to, x));
    from = to;
  }
}

/** target = A x, by the runs of `findRuns`. */
export function productByRuns(
  starts: usize,
  columns: usize,
  values: usize,
  runs: usize,
  runCount: i32,
  x: usize,
  target: usize,
): void {
  for (let k = 0; k < runCount; k++) {
    const run = runAt(runs, k);
    if (run.shift == 1) multiplyRun(run, starts, columns, values, x, target, 1);
    else if (run.shift == 2) multiplyRun(run, starts, columns, values, x, target, 2);
    else sparseProduct(starts + 4 * <usize>run.row, columns, values, run.count, x, entry(target, run.row));
  }
}
