// The elimination of ilu.ts on a strip of rows that are alike, as those of a stencil are. Each of its steps is then the
// same for all the rows, and is made along the strip in SIMD. Only the pivots wait for each other.
import { Factors, isSound } from './factors';
import { loadBoth, storeBoth } from '../math/pairs';
import { entry, indexAt } from './layout';

/** Shorter strips do not repay their set-up, and longer ones leave the cache. */
const SHORTEST = 4;
const LONGEST = 128;


@inline
function strideAt(starts: usize, k: i32): usize {
  return <usize>(indexAt(starts, k + 1) - indexAt(starts, k)) * 8;
}

/** The even number of rows from k on that form a strip, or zero. They may need no row of the strip but the one before. */
export function stripLength(f: Factors, k: i32): i32 {
  let count = min<i32>(load<u8>(f.alike + k), LONGEST);
  for (let p = indexAt(f.lowerStarts, k), end = indexAt(f.lowerStarts, k + 1); p < end && count >= SHORTEST; p++) {
    const above = indexAt(f.lowerColumns, p);
    count = min<i32>(count, load<u8>(f.alike + above));
    if (above < k - 1) count = min(count, k - above);
  }
  if (count < SHORTEST) return 0;
  // An entry two places right of the diagonal would be a second link in the chain of pivots.
  const second = indexAt(f.upperStarts, k) + 1;
  return second < indexAt(f.upperStarts, k + 1) && indexAt(f.upperColumns, second) == k + 2 ? 0 : count & ~1;
}

/** Where row k keeps a column, or zero. */
function addressOf(f: Factors, k: i32, column: i32): usize {
  if (column == k) return entry(f.inverses, k);
  const starts = column < k ? f.lowerStarts : f.upperStarts;
  const columns = column < k ? f.lowerColumns : f.upperColumns;
  for (let p = indexAt(starts, k), end = indexAt(starts, k + 1); p < end; p++) {
    if (indexAt(columns, p) == column) return entry(column < k ? f.lowerValues : f.upperValues, p);
  }
  return 0;
}


@inline
function strideOf(f: Factors, k: i32, column: i32): usize {
  return column == k ? 8 : strideAt(column < k ? f.lowerStarts : f.upperStarts, k);
}


@inline
function clear(at: usize, bytes: usize): void {
  for (const end = at + bytes; at < end; at += 16) v128.store(at, f64x2.splat(0));
}

/** Whether each of `count` indices is one less than that which is `length` further on. */
@inline
function areShifted(indices: usize, count: i32, length: i32): bool {
  let p = 0;
  for (; p + 3 < count; p += 4) {
    const at = indices + 4 * <usize>p;
    const steps = i32x4.sub(v128.load(at + 4 * <usize>length), v128.load(at));
    if (!i32x4.all_true(i32x4.eq(steps, i32x4.splat(1)))) return false;
  }
  while (p < count && indexAt(indices, p + length) == indexAt(indices, p) + 1) p++;
  return p == count;
}

/** Copies the matrix's rows into a strip. Returns false unless they too are alike, and within the pattern. */
export function loadStrip(starts: usize, columns: usize, values: usize, f: Factors, k: i32, count: i32): bool {
  const ranks = f.ranks;
  const order = f.order + 4 * <usize>k;
  const firsts = f.work;
  const from = indexAt(starts, load<i32>(order));
  const length = indexAt(starts, load<i32>(order) + 1) - from;
  for (let r = 0; r < count; r++) {
    const row = indexAt(order, r);
    if (indexAt(starts, row + 1) - indexAt(starts, row) != length) return false;
    store<i32>(entry(firsts, r), indexAt(starts, row));
  }
  if (f.isNatural && !areShifted(columns + 4 * <usize>from, (count - 1) * length, length)) return false;
  clear(entry(f.lowerValues, indexAt(f.lowerStarts, k)), strideAt(f.lowerStarts, k) * count);
  clear(entry(f.upperValues, indexAt(f.upperStarts, k)), strideAt(f.upperStarts, k) * count);
  clear(entry(f.inverses, k), <usize>count * 8);
  for (let e = 0; e < length; e++) {
    const column = indexAt(ranks, indexAt(columns, from + e));
    const stride = strideOf(f, k, column);
    let at = addressOf(f, k, column);
    if (!at) return false;
    if (f.isNatural) {
      const step = <usize>length * 8;
      for (
        let source = entry(values, from + e), left = count;
        left > 0;
        left -= 2, source += 2 * step, at += 2 * stride
      ) {
        storeBoth(at, at + stride, loadBoth(source, source + step));
      }
      continue;
    }
    for (let r = 0; r < count; r++, at += stride) {
      const p = load<i32>(entry(firsts, r)) + e;
      if (indexAt(ranks, indexAt(columns, p)) != column + r) return false;
      store<f64>(at, load<f64>(entry(values, p)));
    }
  }
  return true;
}

/** target -= a b, along a strip. */
function subtractProducts(
  target: usize,
  stride: usize,
  a: usize,
  aStride: usize,
  b: usize,
  bStride: usize,
  count: i32,
): void {
  for (; count > 0; count -= 2, target += 2 * stride, a += 2 * aStride, b += 2 * bStride) {
    const fill = f64x2.mul(loadBoth(a, a + aStride), loadBoth(b, b + bStride));
    storeBoth(target, target + stride, f64x2.sub(loadBoth(target, target + stride), fill));
  }
}

function scale(target: usize, stride: usize, inverses: usize, count: i32): void {
  for (; count > 0; count -= 2, target += 2 * stride, inverses += 16) {
    storeBoth(target, target + stride, f64x2.mul(loadBoth(target, target + stride), v128.load(inverses)));
  }
}

/** Factors a loaded strip. Returns the first row whose pivot is not sound, or -1. */
export function factorStrip(f: Factors, k: i32, count: i32): i32 {
  const lowerStride = strideAt(f.lowerStarts, k);
  const upperStride = strideAt(f.upperStarts, k);
  let near: usize = 0;
  for (let p = indexAt(f.lowerStarts, k), end = indexAt(f.lowerStarts, k + 1); p < end; p++) {
    const above = indexAt(f.lowerColumns, p);
    const own = entry(f.lowerValues, p);
    if (above == k - 1) near = own;
    if (near) break;
    const stride = strideAt(f.upperStarts, above);
    for (let q = indexAt(f.upperStarts, above), last = indexAt(f.upperStarts, above + 1); q < last; q++) {
      const column = indexAt(f.upperColumns, q);
      const at = addressOf(f, k, column);
      if (at) subtractProducts(at, strideOf(f, k, column), own, lowerStride, entry(f.upperValues, q), stride, count);
    }
    scale(own, lowerStride, entry(f.inverses, above), count);
  }

  const from = indexAt(f.upperStarts, k);
  const to = indexAt(f.upperStarts, k + 1);
  const inverses = entry(f.inverses, k);
  const next = entry(f.upperValues, from);
  const isChain = near && from < to && indexAt(f.upperColumns, from) == k + 1;
  let before = isChain ? load<f64>(next - upperStride) : 0;
  for (let r = 0; r < count; r++) {
    let pivot = load<f64>(entry(inverses, r));
    if (isChain) pivot -= load<f64>(near + lowerStride * r) * before;
    const inverse = 1 / pivot;
    if (!isSound(inverse)) return k + r;
    store<f64>(entry(inverses, r), inverse);
    if (isChain) before = inverse * load<f64>(next + upperStride * r);
  }

  // The row before fills each entry from its own next one, so that is finished first.
  for (let q = to - 1; q >= from; q--) {
    const at = entry(f.upperValues, q);
    if (near && q + 1 < to && indexAt(f.upperColumns, q + 1) == indexAt(f.upperColumns, q) + 1) {
      subtractProducts(at, upperStride, near, lowerStride, at + 8 - upperStride, upperStride, count);
    }
    scale(at, upperStride, inverses, count);
  }
  if (near) scale(near, lowerStride, inverses - 8, count);
  return -1;
}
