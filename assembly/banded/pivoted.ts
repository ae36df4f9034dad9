// Gaussian elimination on a band of `below` diagonals under the main one and `above` over it.
// Row i holds the columns from i - below to i + above + below, as exchanges of rows widen the band by `below`.
import { addProduct } from '../math/pairs';
import { clipped } from '../relaxation/project';
import { entry, indexAt } from '../sparse/layout';

/** The address of the entry at a row and column. */
@inline
function place(band: usize, below: i32, above: i32, row: i32, column: i32): usize {
  return entry(band, row * (2 * below + above) + below + column);
}

/** Fills a band from compressed rows. If `reversed`, the unknowns are numbered from the other end. */
export function loadBand(
  starts: usize,
  columns: usize,
  values: usize,
  band: usize,
  rows: i32,
  below: i32,
  above: i32,
  reversed: bool,
): void {
  memory.fill(band, 0, <usize>rows * (2 * below + above + 1) * 8);
  for (let row = 0, p = 0; row < rows; row++) {
    for (const end = indexAt(starts, row + 1); p < end; p++) {
      const column = indexAt(columns, p);
      const at = place(band, below, above, reversed ? rows - 1 - row : row, reversed ? rows - 1 - column : column);
      store<f64>(at, load<f64>(entry(values, p)));
    }
  }
}

/** Factors in place, and writes the row that each was exchanged with. Returns a row without a pivot, or -1. */
export function factorBand(band: usize, rows: i32, below: i32, above: i32, exchanges: usize, pivoting: bool): i32 {
  for (let k = 0, reach = 0; k < rows; k++) {
    const last = min(k + below, rows - 1);
    const own = place(band, below, above, k, k);
    let best = k;
    for (let row = k + 1; pivoting && row <= last; row++) {
      if (abs(load<f64>(place(band, below, above, row, k))) > abs(load<f64>(place(band, below, above, best, k))))
        best = row;
    }
    store<i32>(exchanges + <usize>k * 4, best);
    reach = max(reach, min(best + above, rows - 1));
    const bytes = <usize>(reach - k + 1) * 8;
    for (let offset: usize = 0, other = place(band, below, above, best, k); best != k && offset < bytes; offset += 8) {
      const kept = load<f64>(own + offset);
      store<f64>(own + offset, load<f64>(other + offset));
      store<f64>(other + offset, kept);
    }
    const inverse = 1 / load<f64>(own);
    if (!isFinite(inverse) || inverse == 0) return k;
    store<f64>(own, inverse);
    for (let row = k + 1; row <= last; row++) {
      const other = place(band, below, above, row, k);
      const multiple = -load<f64>(other) * inverse;
      store<f64>(other, multiple);
      if (multiple == 0) continue;
      let offset: usize = 8;
      for (const pair = f64x2.splat(multiple); offset + 8 < bytes; offset += 16) {
        v128.store(other + offset, addProduct(v128.load(other + offset), pair, v128.load(own + offset)));
      }
      if (offset < bytes) store<f64>(other + offset, load<f64>(other + offset) + multiple * load<f64>(own + offset));
    }
  }
  return -1;
}

/**
 * Replaces the right-hand side in `x` by the solution. With bounds, each unknown is clipped as it is found, which is
 * the sweep of Brennan and Schwartz. `stride` is 8, or -8 with the addresses of the last entries for a reversed band. /
 */
export function solveBand(
  band: usize,
  rows: i32,
  below: i32,
  above: i32,
  exchanges: usize,
  x: usize,
  stride: i32,
  lower: usize,
  upper: usize,
): void {
  for (let k = 0; k < rows; k++) {
    const other = x + indexAt(exchanges, k) * stride;
    const value = load<f64>(other);
    store<f64>(other, load<f64>(x + k * stride));
    store<f64>(x + k * stride, value);
    for (let row = k + 1, last = min(k + below, rows - 1); row <= last; row++) {
      store<f64>(x + row * stride, load<f64>(x + row * stride) + load<f64>(place(band, below, above, row, k)) * value);
    }
  }
  for (let k = rows - 1; k >= 0; k--) {
    const own = place(band, below, above, k, k);
    let sum = load<f64>(x + k * stride);
    for (let j = min(above + below, rows - 1 - k); j > 0; j--)
      sum -= load<f64>(entry(own, j)) * load<f64>(x + (k + j) * stride);
    store<f64>(x + k * stride, clipped(sum * load<f64>(own), lower, upper, <usize>(k * stride)));
  }
}
