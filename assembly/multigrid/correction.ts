// What follows a product in a cycle, entry by entry. Weights, marks and bounds at address zero are absent.
import { loadLanes, storeLanes } from '../banded/lanes';


@inline
function residualAt(rhs: usize, weights: usize, product: usize, at: usize, lanes: i32): void {
  const residual = f64x2.sub(loadLanes(rhs + at, lanes), loadLanes(product + at, lanes));
  storeLanes(product + at, weights ? f64x2.mul(residual, loadLanes(weights + at, lanes)) : residual, lanes);
}

/** Replaces `product` by weights (rhs - product). */
export function weightedResidual(rhs: usize, weights: usize, product: usize, count: i32): void {
  let at: usize = 0;
  for (; count > 1; count -= 2, at += 16) residualAt(rhs, weights, product, at, 2);
  if (count) residualAt(rhs, weights, product, at, 1);
}


@inline
function correctAt(x: usize, correction: usize, free: usize, lower: usize, upper: usize, at: usize, lanes: i32): v128 {
  const zero = f64x2.splat(0);
  const kept = free ? f64x2.ne(loadLanes(free + at, lanes), zero) : i64x2.splat(-1);
  const step = v128.and(loadLanes(correction + at, lanes), kept);
  const value = storeLanes(x + at, f64x2.add(loadLanes(x + at, lanes), step), lanes);
  let beyond = zero;
  if (lower) beyond = f64x2.sub(loadLanes(lower + at, lanes), value);
  if (upper) beyond = f64x2.pmax(beyond, f64x2.sub(value, loadLanes(upper + at, lanes)));
  return v128.and(beyond, kept);
}

/** x += correction where `free` is not zero, with no clipping. Returns how far that takes any beyond its bounds. */
export function addCorrection(x: usize, correction: usize, free: usize, lower: usize, upper: usize, count: i32): f64 {
  let beyond = f64x2.splat(0);
  let at: usize = 0;
  for (; count > 1; count -= 2, at += 16)
    beyond = f64x2.pmax(beyond, correctAt(x, correction, free, lower, upper, at, 2));
  if (count) beyond = f64x2.pmax(beyond, correctAt(x, correction, free, lower, upper, at, 1));
  return max(f64x2.extract_lane(beyond, 0), f64x2.extract_lane(beyond, 1));
}
