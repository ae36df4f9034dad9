// Projected relaxation on compressed rows, laid out as in ../sparse/layout.ts.
import { entry, gatherSum, indexAt } from '../sparse/layout';
import { changeOf, clipped } from './project';

/** Writes factor / diagonal for each row, times any `weights`. A diagonal no larger than `floor` gives zero. */
export function divideByDiagonal(
  starts: usize,
  columns: usize,
  values: usize,
  rows: i32,
  factor: f64,
  floor: f64,
  into: usize,
  weights: usize,
): void {
  for (let row = 0; row < rows; row++) {
    const end = indexAt(starts, row + 1);
    let p = indexAt(starts, row);
    while (p < end && indexAt(columns, p) != row) p++;
    const diagonal = p < end ? load<f64>(entry(values, p)) : 0;
    const weight = weights ? load<f64>(entry(weights, row)) : 1;
    store<f64>(entry(into, row), abs(diagonal) > floor ? (weight * factor) / diagonal : 0);
  }
}

/**
 * One sweep of target = clip(x + steps (rhs - A x)): Gauss-Seidel's or SOR if `target` is `x`, and else Jacobi's.
 * Writes the largest change and the sum of the squares of all to `norms`.
 */
export function relaxSparse(
  starts: usize,
  columns: usize,
  values: usize,
  rows: i32,
  steps: usize,
  rhs: usize,
  lower: usize,
  upper: usize,
  x: usize,
  target: usize,
  unclipped: usize,
  norms: usize,
): void {
  let largest: f64 = 0;
  let squares: f64 = 0;
  for (let row = 0; row < rows; row++) {
    const offset = <usize>row * 8;
    const old = load<f64>(x + offset);
    const residual =
      load<f64>(rhs + offset) - gatherSum(columns, values, indexAt(starts, row), indexAt(starts, row + 1), x);
    const free = old + load<f64>(steps + offset) * residual;
    const value = clipped(free, lower, upper, offset);
    const change = changeOf(old, value, free, unclipped, offset);
    store<f64>(target + offset, value);
    if (change > largest) largest = change;
    squares += change * change;
  }
  store<f64>(norms, largest);
  store<f64>(norms, squares, 8);
}
