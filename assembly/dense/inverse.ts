import { combineVectors } from './vectors';

function swap(a: usize, b: usize, count: i32, stride: usize): void {
  for (; count > 0; count--, a += stride, b += stride) {
    const kept = load<f64>(a);
    store<f64>(a, load<f64>(b));
    store<f64>(b, kept);
  }
}

function flush(values: usize, count: i32, negligible: f64): void {
  for (; count > 0; count--, values += 8) if (abs(load<f64>(values)) < negligible) store<f64>(values, 0);
}

/**
 * Inverts a row-major matrix in place, by Gauss-Jordan elimination with row exchanges. Entries smaller than
 * `negligible` become zero, which keeps subnormal numbers out. `exchanges` holds an i32 for each row.
 * Returns the column that has no pivot, or -1.
 */
export function invertDense(matrix: usize, size: i32, negligible: f64, exchanges: usize): i32 {
  const stride = (<usize>size) << 3;
  for (let k = 0; k < size; k++) {
    const column = matrix + ((<usize>k) << 3);
    const pivotRow = matrix + stride * k;
    let best = k;
    for (let i = k + 1; i < size; i++) {
      if (abs(load<f64>(column + stride * i)) > abs(load<f64>(column + stride * best))) best = i;
    }
    store<i32>(exchanges + ((<usize>k) << 2), best);
    swap(pivotRow, matrix + stride * best, size, 8);
    const inverse = 1 / load<f64>(column + stride * k);
    if (!isFinite(inverse) || inverse == 0) return k;
    store<f64>(column + stride * k, 1);
    combineVectors(pivotRow, inverse, pivotRow, 0, pivotRow, size);
    flush(pivotRow, size, negligible);
    for (let i = 0; i < size; i++) {
      if (i == k) continue;
      const multiple = load<f64>(column + stride * i);
      const row = matrix + stride * i;
      store<f64>(column + stride * i, 0);
      if (abs(multiple) > negligible) combineVectors(row, 1, row, -multiple, pivotRow, size);
    }
  }
  for (let k = size - 1; k >= 0; k--) {
    swap(matrix + ((<usize>k) << 3), matrix + ((<usize>load<i32>(exchanges + ((<usize>k) << 2))) << 3), size, stride);
  }
  flush(matrix, size * size, negligible);
  return -1;
}
