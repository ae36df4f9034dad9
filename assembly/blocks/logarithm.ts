// The potential ((1 + x) ln(1 + x) + (1 - x) ln(1 - x)) / 2, whose slope is atanh(x), with a weight for each unknown.
import { entry } from '../sparse/layout';

/** An unknown whose curvature is this many times its diagonal is left to the sweeps, which all but solve for it. */
const STIFF: f64 = 30;

/** The root of diagonal x + weight atanh(x) = rhs. In t = atanh(x) that is concave, so Newton's steps only rise. */
export function solveLogarithm(diagonal: f64, weight: f64, rhs: f64): f64 {
  const size = abs(rhs);
  let t = max(size / (diagonal + weight), (size - diagonal) / weight);
  let x = Math.tanh(t);
  for (let iteration = 0; iteration < 60 && x < 1; iteration++) {
    const slope = 1 - x * x;
    const step = (size - diagonal * x - weight * t) / (diagonal * slope + weight);
    if (step < 1e-8) return copysign(min(x + slope * step, 1), rhs);
    t += step;
    x = Math.tanh(t);
  }
  return copysign(x, rhs);
}

/** Takes the slopes off the residual, and writes the curvatures. Unknowns too stiff for that are no longer `free`. */
export function lineariseLogarithm(
  x: usize,
  weights: usize,
  diagonal: usize,
  free: usize,
  residual: usize,
  curvatures: usize,
  count: i32,
): void {
  for (let i = 0; i < count; i++) {
    const value = load<f64>(entry(x, i));
    const weight = load<f64>(entry(weights, i));
    const room = (1 - value) * (1 + value);
    const isFree = weight < STIFF * load<f64>(entry(diagonal, i)) * room;
    store<f64>(entry(free, i), isFree ? 1 : 0);
    store<f64>(entry(curvatures, i), isFree ? weight / room : 0);
    if (isFree) store<f64>(entry(residual, i), load<f64>(entry(residual, i)) - weight * Math.atanh(value));
  }
}

/** The derivative of the weighted sum along `direction`, at x + length direction. */
export function slopeOfLogarithm(x: usize, weights: usize, direction: usize, length: f64, count: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) {
    const step = load<f64>(entry(direction, i));
    if (step == 0) continue;
    const value = max<f64>(-1, min(load<f64>(entry(x, i)) + length * step, 1));
    sum += load<f64>(entry(weights, i)) * step * Math.atanh(value);
  }
  return sum;
}

export function sumOfLogarithm(x: usize, weights: usize, count: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) {
    const size = abs(load<f64>(entry(x, i)));
    const twice = (1 + size) * Math.log1p(size) + (size < 1 ? (1 - size) * Math.log1p(-size) : 0);
    sum += (load<f64>(entry(weights, i)) * twice) / 2;
  }
  return sum;
}
