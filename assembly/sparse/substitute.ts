// Solves with the factors of factors.ts: L downwards, and U `upwards`. A target may be its source.
import { addProduct, loadBoth } from '../math/pairs';
import { entry, gatherSum, indexAt } from './layout';
import { addTwoEntries } from './product';
import { BLOCK, Run, runAt, strideOf } from './runs';


@inline
function known(source: usize, scales: usize, offset: usize, upwards: bool): v128 {
  return upwards ? f64x2.mul(v128.load(source + offset), v128.load(scales + offset)) : v128.load(source + offset);
}

/**
 * Two unknowns that are each their sum less `near` times the one found before. The later is written in terms of the
 * pair `before`, which halves the chain of dependent operations.
 */
@inline
function nextPair(sums: v128, near: v128, before: v128, upwards: bool): v128 {
  const zero = f64x2.splat(0);
  const minusOne = f64x2.splat(-1);
  const earlier = upwards ? v128.shuffle<f64>(sums, zero, 1, 3) : v128.shuffle<f64>(zero, sums, 0, 2);
  const factors = upwards ? v128.shuffle<f64>(near, minusOne, 1, 3) : v128.shuffle<f64>(minusOne, near, 0, 2);
  const last = upwards ? v128.shuffle<f64>(before, before, 0, 0) : v128.shuffle<f64>(before, before, 1, 1);
  return addProduct(f64x2.sub(sums, f64x2.mul(near, earlier)), f64x2.mul(near, factors), last);
}

/** Returns false, having done nothing, if a row needs an unknown of its own block besides its neighbour. */
@inline
function substituteRun(
  run: Run,
  starts: usize,
  columns: usize,
  values: usize,
  source: usize,
  scales: usize,
  target: usize,
  upwards: bool,
): bool {
  const row = run.row;
  const start = indexAt(starts, row);
  let from = start;
  let to = indexAt(starts, row + 1);
  const hasNear = from < to && indexAt(columns, upwards ? from : to - 1) == (upwards ? row + 1 : row - 1);
  if (upwards) from += <i32>hasNear;
  else to -= <i32>hasNear;
  if (from < to && abs(indexAt(columns, upwards ? from : to - 1) - row) < BLOCK) return false;

  const first = columns + 4 * <usize>from;
  const end = columns + 4 * <usize>to;
  const stride = strideOf(run, starts);
  const skipped = upwards ? run.count - BLOCK : 0;
  const toNear = upwards ? <usize>-8 : 8 * <usize>(to - from);
  let offset = <usize>(row + skipped) * 8;
  let x = entry(target, skipped);
  let latest = hasNear ? v128.load_splat<f64>(entry(target, upwards ? row + run.count : row - 1)) : f64x2.splat(0);
  values = entry(values, from) + stride * skipped;
  for (let left = run.count; left > 0; left -= BLOCK) {
    let a = f64x2.splat(0);
    let b = a;
    let value = values;
    let column = first;
    for (; column + 4 < end; column += 8, value += 16) {
      const p = entry(x, load<i32>(column));
      const q = entry(x, load<i32>(column, 4));
      a = addTwoEntries(a, value, stride, v128.load(p), v128.load(q));
      b = addTwoEntries(b, value + 2 * stride, stride, v128.load(p, 16), v128.load(q, 16));
    }
    if (column < end) {
      const p = entry(x, load<i32>(column));
      a = addProduct(a, loadBoth(value, value + stride), v128.load(p));
      b = addProduct(b, loadBoth(value + 2 * stride, value + 3 * stride), v128.load(p, 16));
    }
    a = f64x2.sub(known(source, scales, offset, upwards), a);
    b = f64x2.sub(known(source, scales, offset + 16, upwards), b);
    if (hasNear) {
      const near = values + toNear;
      const nearA = loadBoth(near, near + stride);
      const nearB = loadBoth(near + 2 * stride, near + 3 * stride);
      if (upwards) latest = a = nextPair(a, nearA, (b = nextPair(b, nearB, latest, true)), true);
      else latest = b = nextPair(b, nearB, (a = nextPair(a, nearA, latest, false)), false);
    }
    v128.store(target + offset, a);
    v128.store(target + offset, b, 16);
    offset += upwards ? <usize>-32 : 32;
    x += upwards ? <usize>-32 : 32;
    values = upwards ? values - 4 * stride : values + 4 * stride;
  }
  return true;
}


@inline
function substitute(
  starts: usize,
  columns: usize,
  values: usize,
  runs: usize,
  runCount: i32,
  source: usize,
  scales: usize,
  target: usize,
  upwards: bool,
): void {
  for (let k = 0; k < runCount; k++) {
    const run = runAt(runs, upwards ? runCount - 1 - k : k);
    if (run.shift && substituteRun(run, starts, columns, values, source, scales, target, upwards)) continue;
    let row = upwards ? run.row + run.count - 1 : run.row;
    for (let left = run.count; left > 0; left--, row += upwards ? -1 : 1) {
      let value = load<f64>(entry(source, row));
      if (upwards) value *= load<f64>(entry(scales, row));
      value -= gatherSum(columns, values, indexAt(starts, row), indexAt(starts, row + 1), target);
      store<f64>(entry(target, row), value);
    }
  }
}

export function solveLower(
  starts: usize,
  columns: usize,
  values: usize,
  runs: usize,
  runCount: i32,
  source: usize,
  target: usize,
): void {
  substitute(starts, columns, values, runs, runCount, source, 0, target, false);
}

/** Multiplies `x` by the inverse pivots, and solves in place. */
export function solveUpper(
  starts: usize,
  columns: usize,
  values: usize,
  runs: usize,
  runCount: i32,
  inverses: usize,
  x: usize,
): void {
  substitute(starts, columns, values, runs, runCount, x, inverses, x, true);
}

/** target[k] = source[order[k]]. */
export function permute(source: usize, order: usize, count: i32, target: usize): void {
  for (let k = 0; k < count; k++) store<f64>(entry(target, k), load<f64>(entry(source, indexAt(order, k))));
}
