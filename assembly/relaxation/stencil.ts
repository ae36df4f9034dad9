// Projected relaxation on a matrix of few diagonals: a band, or a stencil on a tensor grid.
// Rows go in blocks of eight. Only the `near` diagonals, fewer than eight below the main one, see new values of the
// same block, so all the others are summed first, in SIMD. The result is that of the natural order.
// `far` holds, for each eight rows, eight entries of each far diagonal; `near` holds each row's, nearest first.
// Both are scaled by the rows' steps. `x` has zeros on either side, as far as any diagonal reaches.
import { addProduct } from '../math/pairs';
import { entry, indexAt, setIndex } from '../sparse/layout';
import { changeOf, clipped } from './project';

/**
 * Lists the diagonals that have entries, as column less row, and returns their count; or -1 if there are over `most`.
 * `places` points to the middle of 2 `rows` i32, which are zero at first.
 */
export function listDiagonals(starts: usize, columns: usize, rows: i32, places: usize, list: usize, most: i32): i32 {
  let count = 0;
  for (let row = 0, p = 0; row < rows; row++) {
    for (const end = indexAt(starts, row + 1); p < end; p++) {
      const offset = indexAt(columns, p) - row;
      if (indexAt(places, offset)) continue;
      if (count == most) return -1;
      setIndex(places, offset, 1);
      setIndex(list, count++, offset);
    }
  }
  return count;
}

/** Copies compressed rows, each times minus its step. `places` has each far diagonal's number, and -1 for a near one. */
export function loadStencil(
  starts: usize,
  columns: usize,
  values: usize,
  rows: i32,
  steps: usize,
  places: usize,
  far: usize,
  farCount: i32,
  near: usize,
  nearCount: i32,
): void {
  for (let row = 0, p = 0; row < rows; row++, near += 8 * <usize>nearCount) {
    const step = -load<f64>(entry(steps, row));
    const own = entry(far, (row & ~7) * farCount + (row & 7));
    for (const end = indexAt(starts, row + 1); p < end; p++) {
      const offset = indexAt(columns, p) - row;
      const place = indexAt(places, offset);
      store<f64>(place < 0 ? entry(near, -offset - 1) : entry(own, 8 * place), step * load<f64>(entry(values, p)));
    }
  }
}


@inline
function start(x: usize, steps: usize, rhs: usize, offset: usize): v128 {
  return addProduct(v128.load(x + offset), v128.load(steps + offset), v128.load(rhs + offset));
}

/**
 * The new values of two rows with one near diagonal. The second is written in terms of the row before both, which
 * halves the chain of dependent operations. That holds unless a bound binds.
 */
@inline
function nextPair(sums: v128, near: v128, before: v128, lower: usize, upper: usize, offset: usize): v128 {
  const known = addProduct(sums, near, v128.shuffle<f64>(f64x2.splat(0), sums, 0, 2));
  const factors = f64x2.mul(near, v128.shuffle<f64>(f64x2.splat(1), near, 0, 2));
  let pair = addProduct(known, factors, v128.shuffle<f64>(before, before, 1, 1));
  if (
    (lower && v128.any_true(f64x2.lt(pair, v128.load(lower + offset)))) ||
    (upper && v128.any_true(f64x2.gt(pair, v128.load(upper + offset))))
  ) {
    const first = clipped(f64x2.extract_lane(pair, 0), lower, upper, offset);
    const second = f64x2.extract_lane(sums, 1) + f64x2.extract_lane(near, 1) * first;
    pair = f64x2(first, clipped(second, lower, upper, offset + 8));
  }
  return pair;
}

/** Returns the sizes of the changes. */
@inline
function storePair(pair: v128, x: usize, target: usize, offset: usize): v128 {
  const changes = f64x2.abs(f64x2.sub(pair, v128.load(x + offset)));
  v128.store(target + offset, pair);
  return changes;
}

/** As `relaxSparse`. `offsets` are the far diagonals' in bytes, and `sums` has room for eight f64. */
export function relaxStencil(
  far: usize,
  offsets: usize,
  farCount: i32,
  near: usize,
  nearCount: i32,
  sums: usize,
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
  const bytes = <usize>rows * 8;
  const nearBytes = <usize>nearCount * 8;
  const inPairs: usize = nearCount == 1 && !unclipped ? bytes & ~63 : 0;
  const lastOffset = offsets + <usize>farCount * 4;
  let largest = f64x2.splat(0);
  let squares = largest;
  let latest = largest;
  for (let first: usize = 0; first < bytes; first += 64) {
    let a = start(x, steps, rhs, first);
    let b = start(x, steps, rhs, first + 16);
    let c = start(x, steps, rhs, first + 32);
    let d = start(x, steps, rhs, first + 48);
    for (let k = offsets; k < lastOffset; k += 4, far += 64) {
      const at = x + first + load<i32>(k);
      a = addProduct(a, v128.load(far), v128.load(at));
      b = addProduct(b, v128.load(far, 16), v128.load(at, 16));
      c = addProduct(c, v128.load(far, 32), v128.load(at, 32));
      d = addProduct(d, v128.load(far, 48), v128.load(at, 48));
    }
    if (first < inPairs) {
      a = nextPair(a, v128.load(near), latest, lower, upper, first);
      b = nextPair(b, v128.load(near, 16), a, lower, upper, first + 16);
      c = nextPair(c, v128.load(near, 32), b, lower, upper, first + 32);
      latest = nextPair(d, v128.load(near, 48), c, lower, upper, first + 48);
      near += 64;
      a = storePair(a, x, target, first);
      b = storePair(b, x, target, first + 16);
      c = storePair(c, x, target, first + 32);
      d = storePair(latest, x, target, first + 48);
      largest = f64x2.pmax(largest, f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d)));
      squares = f64x2.add(squares, addProduct(addProduct(addProduct(f64x2.mul(a, a), b, b), c, c), d, d));
      continue;
    }
    v128.store(sums, a);
    v128.store(sums, b, 16);
    v128.store(sums, c, 32);
    v128.store(sums, d, 48);
    let previous = f64x2.extract_lane(latest, 1);
    for (let offset = first, end = min(first + 64, bytes); offset < end; offset += 8, near += nearBytes) {
      let free = load<f64>(sums + offset - first);
      for (let k = nearBytes; k > 8; k -= 8) free += load<f64>(near + k - 8) * load<f64>(x + offset - k);
      if (nearCount > 0) free += load<f64>(near) * previous;
      previous = clipped(free, lower, upper, offset);
      const change = f64x2(changeOf(load<f64>(x + offset), previous, free, unclipped, offset), 0);
      store<f64>(target + offset, previous);
      largest = f64x2.pmax(largest, change);
      squares = addProduct(squares, change, change);
    }
    latest = f64x2.splat(previous);
  }
  store<f64>(norms, max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)));
  store<f64>(norms, f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1), 8);
}
