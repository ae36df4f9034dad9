// Projected relaxation on a matrix of few diagonals: a band, or a stencil on a tensor grid.
// Rows go in runs that are no longer than a line of the grid. Within a run only the `near` diagonals just below the
// main one see new values, so all the others are summed first, in SIMD. The result is that of the natural order.
// `far` holds, for each eight rows, eight entries of each far diagonal; `near` holds each row's, nearest first.
// Both are scaled by the rows' steps. `x` has zeros on either side, as far as any diagonal reaches.
import { addProduct } from '../math/elementary';
import { entry, indexAt } from '../sparse/product';
import { changeOf, clipped } from './project';

/** Copies compressed rows, each times minus its step, to the places that `slots` gives. */
export function loadStencil(starts: usize, values: usize, rows: i32, steps: usize, slots: usize, into: usize): void {
  for (let row = 0, p = 0; row < rows; row++) {
    const step = -load<f64>(entry(steps, row));
    for (const end = indexAt(starts, row + 1); p < end; p++) {
      store<f64>(entry(into, indexAt(slots, p)), step * load<f64>(entry(values, p)));
    }
  }
}


@inline
function start(x: usize, steps: usize, side: usize, offset: usize): v128 {
  return addProduct(v128.load(x + offset), v128.load(steps + offset), v128.load(side + offset));
}

/** As `relaxSparse`. `offsets` are the far diagonals' in bytes, `run` is a multiple of 8, and `sums` has as many f64. */
export function relaxStencil(
  far: usize,
  offsets: usize,
  farCount: i32,
  near: usize,
  nearCount: i32,
  run: i32,
  sums: usize,
  rows: i32,
  steps: usize,
  side: usize,
  lower: usize,
  upper: usize,
  x: usize,
  target: usize,
  unclipped: usize,
  norms: usize,
): void {
  const bytes = <usize>rows * 8;
  const lastOffset = offsets + <usize>farCount * 4;
  let largest: f64 = 0;
  let squares: f64 = 0;
  let previous: f64 = 0;
  for (let first: usize = 0; first < bytes; first += <usize>run * 8) {
    const end = min(first + <usize>run * 8, bytes);
    for (let offset = first, sum = sums; offset < end; offset += 64, sum += 64) {
      let a = start(x, steps, side, offset);
      let b = start(x, steps, side, offset + 16);
      let c = start(x, steps, side, offset + 32);
      let d = start(x, steps, side, offset + 48);
      for (let k = offsets; k < lastOffset; k += 4, far += 64) {
        const at = x + offset + load<i32>(k);
        a = addProduct(a, v128.load(far), v128.load(at));
        b = addProduct(b, v128.load(far, 16), v128.load(at, 16));
        c = addProduct(c, v128.load(far, 32), v128.load(at, 32));
        d = addProduct(d, v128.load(far, 48), v128.load(at, 48));
      }
      v128.store(sum, a);
      v128.store(sum, b, 16);
      v128.store(sum, c, 32);
      v128.store(sum, d, 48);
    }
    for (let offset = first, sum = sums; offset < end; offset += 8, sum += 8, near += <usize>nearCount * 8) {
      let free = load<f64>(sum);
      for (let k = <usize>nearCount * 8; k > 8; k -= 8) free += load<f64>(near + k - 8) * load<f64>(x + offset - k);
      if (nearCount > 0) free += load<f64>(near) * previous;
      previous = clipped(free, lower, upper, offset);
      const change = changeOf(load<f64>(x + offset), previous, free, unclipped, offset);
      store<f64>(target + offset, previous);
      if (change > largest) largest = change;
      squares += change * change;
    }
  }
  store<f64>(norms, largest);
  store<f64>(norms, squares, 8);
}
