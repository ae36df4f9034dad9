// The factors for tridiagonal.ts, which has the layout.
import { loadLanes, storeLanes } from './lanes';

/** Returns the entries of `backward`. `above` are those of the row before. */
@inline
function factorEntry(
  lower: usize,
  diagonal: usize,
  upper: usize,
  forward: usize,
  inverse: usize,
  backward: usize,
  at: usize,
  above: v128,
  isFirst: bool,
  isLast: bool,
  lanes: i32,
): v128 {
  const a = isFirst ? f64x2.splat(0) : loadLanes(lower + at, lanes);
  const c = isLast ? f64x2.splat(0) : loadLanes(upper + at, lanes);
  const scale = f64x2.div(f64x2.splat(1), f64x2.sub(loadLanes(diagonal + at, lanes), f64x2.mul(a, above)));
  storeLanes(forward + at, f64x2.mul(a, scale), lanes);
  storeLanes(inverse + at, scale, lanes);
  return storeLanes(backward + at, f64x2.mul(c, scale), lanes);
}

/** A mask of the lanes that are finite and not zero. x + x = x for zero and infinity alone, and NaN is in no order. */
@inline
function areSound(inverses: v128): v128 {
  const size = f64x2.abs(inverses);
  return f64x2.lt(size, f64x2.add(size, size));
}

/**
 * A constant 1, 2, 4 or 8 systems from the byte `at` on, through the rows from `row` up to `end` of `rows`. The chain
 * from row to row stays in registers. Returns whether all pivots are sound.
 */
@inline
function factorStrip(
  lower: usize,
  diagonal: usize,
  upper: usize,
  forward: usize,
  inverse: usize,
  backward: usize,
  at: usize,
  stride: usize,
  row: i32,
  end: i32,
  rows: i32,
  systems: i32,
): bool {
  const lanes = min(systems, 2);
  let a = row ? loadLanes(backward + at - stride, lanes) : f64x2.splat(0);
  let b = row && systems > 2 ? v128.load(backward + at - stride, 16) : f64x2.splat(0);
  let c = row && systems > 4 ? v128.load(backward + at - stride, 32) : f64x2.splat(0);
  let d = row && systems > 4 ? v128.load(backward + at - stride, 48) : f64x2.splat(0);
  let sound = i64x2.splat(-1);
  for (; row < end; row++, at += stride) {
    const first = row == 0;
    const last = row == rows - 1;
    a = factorEntry(lower, diagonal, upper, forward, inverse, backward, at, a, first, last, lanes);
    sound = v128.and(sound, areSound(loadLanes(inverse + at, lanes)));
    if (systems <= 2) continue;
    b = factorEntry(lower, diagonal, upper, forward, inverse, backward, at + 16, b, first, last, 2);
    sound = v128.and(sound, areSound(v128.load(inverse + at, 16)));
    if (systems <= 4) continue;
    c = factorEntry(lower, diagonal, upper, forward, inverse, backward, at + 32, c, first, last, 2);
    d = factorEntry(lower, diagonal, upper, forward, inverse, backward, at + 48, d, first, last, 2);
    sound = v128.and(sound, v128.and(areSound(v128.load(inverse + at, 32)), areSound(v128.load(inverse + at, 48))));
  }
  return i64x2.all_true(sound);
}

/** Many systems take so many rows at a time, so that memory is read nearly in order. */
const ROWS_AT_ONCE = 4;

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
  let sound = true;
  const height = systems > 8 ? ROWS_AT_ONCE : rows;
  for (let row = 0; row < rows; row += height) {
    const end = min(row + height, rows);
    for (let left = systems, width = 8; left > 0; left -= width) {
      const at = stride * row + 8 * <usize>(systems - left);
      while (width > left) width >>= 1;
      let own: bool;
      if (width == 8)
        own = factorStrip(lower, diagonal, upper, forward, inverse, backward, at, stride, row, end, rows, 8);
      else if (width == 4)
        own = factorStrip(lower, diagonal, upper, forward, inverse, backward, at, stride, row, end, rows, 4);
      else if (width == 2)
        own = factorStrip(lower, diagonal, upper, forward, inverse, backward, at, stride, row, end, rows, 2);
      else own = factorStrip(lower, diagonal, upper, forward, inverse, backward, at, stride, row, end, rows, 1);
      sound = sound && own;
    }
  }
  for (let k = 0; !sound && k < rows * systems; k++) {
    if (!i64x2.all_true(areSound(v128.load_splat<f64>(inverse + stride * (k / systems) + 8 * (k % systems))))) return k;
  }
  return -1;
}
