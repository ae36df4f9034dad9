// The second solve of a step of step.ts, across the lanes. B has five points and is the same on every row. `bands` holds
// the weights of the lanes j - 2 to j + 2 in lane j, as five runs of `width` f64; those that would leave the row are zero.
import { addProduct } from '../math/pairs';

/** LU factors of I - weight B, five f64 for each column: two of -L, the inverse pivot, and two of -U over the pivot. */
function factor(bands: usize, width: i32, weight: f64, factors: usize): void {
  const bytes = <usize>width * 8;
  let nearUpper: f64 = 0;
  let farUpper: f64 = 0;
  let earlierNear: f64 = 0;
  let earlierFar: f64 = 0;
  for (let at = bands; at < bands + bytes; at += 8, factors += 40) {
    const farLower = weight * load<f64>(at);
    const nearLower = weight * load<f64>(at + bytes) + farLower * earlierNear;
    const inverse = 1 / (1 - weight * load<f64>(at + bytes * 2) - farLower * earlierFar - nearLower * nearUpper);
    earlierNear = nearUpper;
    earlierFar = farUpper;
    nearUpper = (weight * load<f64>(at + bytes * 3) + nearLower * farUpper) * inverse;
    farUpper = weight * load<f64>(at + bytes * 4) * inverse;
    store<f64>(factors, farLower * inverse);
    store<f64>(factors, nearLower * inverse, 8);
    store<f64>(factors, inverse, 16);
    store<f64>(factors, nearUpper, 24);
    store<f64>(factors, farUpper, 32);
  }
}


@inline
function lows(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}


@inline
function highs(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}


@inline
function eliminated(entry: usize, rhs: v128, near: v128, far: v128): v128 {
  const scaled = f64x2.mul(rhs, v128.load_splat<f64>(entry, 16));
  return addProduct(addProduct(scaled, v128.load_splat<f64>(entry), far), v128.load_splat<f64>(entry, 8), near);
}


@inline
function substituted(entry: usize, partial: v128, near: v128, far: v128): v128 {
  return addProduct(addProduct(partial, v128.load_splat<f64>(entry, 32), far), v128.load_splat<f64>(entry, 24), near);
}

/**
 * Sets the rows `first` to `last` of `solved` to u, and of `carry` to B u. On the others u is y. `stages` points to y
 * at node 0, lane 0. `scratch` has room for 13 width f64.
 *
 * A vector holds one lane of two rows, and two such chains of dependent operations run side by side.
 */
export function solveAcross(
  stages: usize,
  stride: i32,
  count: i32,
  first: i32,
  last: i32,
  width: i32,
  bands: usize,
  weight: f64,
  solved: usize,
  carry: usize,
  scratch: usize,
): void {
  const bytes = <usize>width * 8;
  const factors = scratch + bytes * 8;
  const scale = f64x2.splat(-weight);
  const inverse = f64x2.splat(1 / weight);
  if (first <= last) factor(bands, width, weight, factors);
  for (let i = 0; i < count; i++) {
    const stage = stages + stride * i;
    const row = bytes * i;
    if (i < first || i > last) {
      for (let at: usize = 0; at < bytes; at += 16) v128.store(solved + row + at, v128.load(stage + at));
      continue;
    }
    // In a last, short group some rows are solved twice.
    const second = min(last - i, 1);
    const third = min(last - i, 2);
    const fourth = min(last - i, 3);
    i += fourth;
    let near = f64x2.splat(0);
    let far = near;
    let otherNear = near;
    let otherFar = near;
    let entry = factors;
    let kept = scratch;
    for (let at: usize = 0; at < bytes; at += 16, entry += 80, kept += 128) {
      const y = stage + at;
      const old = carry + row + at;
      const a = addProduct(v128.load(y), scale, v128.load(old));
      const b = addProduct(v128.load(y + stride * second), scale, v128.load(old + bytes * second));
      const c = addProduct(v128.load(y + stride * third), scale, v128.load(old + bytes * third));
      const d = addProduct(v128.load(y + stride * fourth), scale, v128.load(old + bytes * fourth));
      far = eliminated(entry, lows(a, b), near, far);
      otherFar = eliminated(entry, lows(c, d), otherNear, otherFar);
      near = eliminated(entry + 40, highs(a, b), far, near);
      otherNear = eliminated(entry + 40, highs(c, d), otherFar, otherNear);
      v128.store(kept, far);
      v128.store(kept, otherFar, 16);
      v128.store(kept, near, 32);
      v128.store(kept, otherNear, 48);
      v128.store(kept, a, 64);
      v128.store(kept, b, 80);
      v128.store(kept, c, 96);
      v128.store(kept, d, 112);
    }
    for (let at = row + bytes; at > row;) {
      at -= 16;
      entry -= 80;
      kept -= 128;
      far = substituted(entry + 40, v128.load(kept, 32), near, far);
      otherFar = substituted(entry + 40, v128.load(kept, 48), otherNear, otherFar);
      near = substituted(entry, v128.load(kept), far, near);
      otherNear = substituted(entry, v128.load(kept, 16), otherFar, otherNear);
      accept(solved, carry, at, lows(near, far), v128.load(kept, 64), inverse);
      accept(solved, carry, at + bytes * second, highs(near, far), v128.load(kept, 80), inverse);
      accept(solved, carry, at + bytes * third, lows(otherNear, otherFar), v128.load(kept, 96), inverse);
      accept(solved, carry, at + bytes * fourth, highs(otherNear, otherFar), v128.load(kept, 112), inverse);
    }
  }
}


@inline
function accept(solved: usize, carry: usize, at: usize, value: v128, rhs: v128, inverseWeight: v128): void {
  v128.store(solved + at, value);
  v128.store(carry + at, f64x2.mul(f64x2.sub(value, rhs), inverseWeight));
}
