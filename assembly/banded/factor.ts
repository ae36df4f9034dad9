// The factors for tridiagonal.ts, which has the layout.
import { loadLanes, storeLanes } from './lanes';

/** Returns a bit for each lane whose pivot has no finite, non-zero inverse. */
@inline
function factorEntry(
  a: v128,
  b: v128,
  c: v128,
  above: v128,
  forward: usize,
  inverse: usize,
  backward: usize,
  lanes: i32,
): i32 {
  const scale = f64x2.div(f64x2.splat(1), f64x2.sub(b, f64x2.mul(a, above)));
  storeLanes(forward, f64x2.mul(a, scale), lanes);
  storeLanes(inverse, scale, lanes);
  storeLanes(backward, f64x2.mul(c, scale), lanes);
  // x + x = x for zero and infinity alone, and NaN is in no order.
  const size = f64x2.abs(scale);
  return i64x2.bitmask(f64x2.lt(size, f64x2.add(size, size))) ^ 3;
}

/**
 * Eliminates without exchanging rows. The factors may overwrite the bands, in the same order.
 * The first row of `lower` and the last of `upper` are not read.
 * Returns -1, or `row * systems + system` for the first pivot that is zero, not finite or too small to invert.
 */
export function factorTridiagonal(
  lower: usize,
  diagonal: usize,
  upper: usize,
  forward: usize,
  inverse: usize,
  backward: usize,
  rows: i32,
  systems: i32,
  stride: usize,
): i32 {
  const zero = f64x2.splat(0);
  for (let row = 0; row < rows; row++) {
    const first = row == 0;
    const last = row == rows - 1;
    let at = stride * row;
    let system = 0;
    for (; system + 1 < systems; system += 2, at += 16) {
      const a = first ? zero : v128.load(lower + at);
      const above = first ? zero : v128.load(backward + at - stride);
      const c = last ? zero : v128.load(upper + at);
      const failed = factorEntry(a, v128.load(diagonal + at), c, above, forward + at, inverse + at, backward + at, 2);
      if (failed) return row * systems + system + ctz(failed);
    }
    if (system == systems) continue;
    const a = first ? zero : loadLanes(lower + at, 1);
    const above = first ? zero : loadLanes(backward + at - stride, 1);
    const c = last ? zero : loadLanes(upper + at, 1);
    if (factorEntry(a, loadLanes(diagonal + at, 1), c, above, forward + at, inverse + at, backward + at, 1)) {
      return row * systems + system;
    }
  }
  return -1;
}
