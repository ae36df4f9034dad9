// The vector work of BiCGSTAB, each in one pass over memory. Two sums go to `sums`.
import { loadLanes, storeLanes } from '../banded/lanes';
import { addProduct } from '../math/pairs';


@inline
function storeSums(sums: usize, first: v128, second: v128): void {
  v128.store(sums, f64x2.add(v128.shuffle<f64>(first, second, 0, 2), v128.shuffle<f64>(first, second, 1, 3)));
}

/** The sums of a b and of b b. */
export function dotAndSquare(a: usize, b: usize, count: i32, sums: usize): void {
  let dot = f64x2.splat(0);
  let square = dot;
  for (; count > 3; count -= 4, a += 32, b += 32) {
    const p = v128.load(b);
    const q = v128.load(b, 16);
    dot = f64x2.add(dot, addProduct(f64x2.mul(v128.load(a), p), v128.load(a, 16), q));
    square = f64x2.add(square, addProduct(f64x2.mul(p, p), q, q));
  }
  for (; count > 0; count--, a += 8, b += 8) {
    const p = v128.load_zero<f64>(b);
    dot = addProduct(dot, v128.load_zero<f64>(a), p);
    square = addProduct(square, p, p);
  }
  storeSums(sums, dot, square);
}

/** Returns the new residual. */
@inline
function moveAt(x: usize, update: usize, residual: usize, image: usize, length: v128, at: usize, lanes: i32): v128 {
  storeLanes(x + at, addProduct(loadLanes(x + at, lanes), length, loadLanes(update + at, lanes)), lanes);
  const left = f64x2.sub(loadLanes(residual + at, lanes), f64x2.mul(length, loadLanes(image + at, lanes)));
  return storeLanes(residual + at, left, lanes);
}

/** x += length update and residual -= length image. The sums are then of shadow times residual, and its square. */
export function moveIterate(
  x: usize,
  update: usize,
  residual: usize,
  image: usize,
  length: f64,
  shadow: usize,
  count: i32,
  sums: usize,
): void {
  const lengths = f64x2.splat(length);
  let dot = f64x2.splat(0);
  let square = dot;
  let at: usize = 0;
  for (; count > 1; count -= 2, at += 16) {
    const left = moveAt(x, update, residual, image, lengths, at, 2);
    dot = addProduct(dot, v128.load(shadow + at), left);
    square = addProduct(square, left, left);
  }
  if (count) {
    const left = f64x2.replace_lane(moveAt(x, update, residual, image, lengths, at, 1), 1, 0);
    dot = addProduct(dot, v128.load_zero<f64>(shadow + at), left);
    square = addProduct(square, left, left);
  }
  storeSums(sums, dot, square);
}


@inline
function turnAt(direction: usize, residual: usize, image: usize, beta: v128, omega: v128, lanes: i32): void {
  const kept = f64x2.sub(loadLanes(direction, lanes), f64x2.mul(omega, loadLanes(image, lanes)));
  storeLanes(direction, addProduct(loadLanes(residual, lanes), beta, kept), lanes);
}

/** direction = residual + beta (direction - omega image). */
export function turnDirection(
  direction: usize,
  residual: usize,
  image: usize,
  beta: f64,
  omega: f64,
  count: i32,
): void {
  const betas = f64x2.splat(beta);
  const omegas = f64x2.splat(omega);
  for (; count > 1; count -= 2, direction += 16, residual += 16, image += 16) {
    turnAt(direction, residual, image, betas, omegas, 2);
  }
  if (count) turnAt(direction, residual, image, betas, omegas, 1);
}
