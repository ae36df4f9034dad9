// Dupire's equation for calls in units of the forward, c_T = (sigma x)^2 c_xx / 2, for two surfaces side by side.
import { addProduct } from '../math/pairs';

/**
 * Solves (I - weight L) y = c, and moves c by `reach` times its way to y: 1 for an implicit step of `weight`, and 2 for
 * Crank and Nicolson's of twice that. `values` has a pair for each node, and `scratch` two.
 *
 * `stencil` holds, for each node, the weights in x^2 c_xx / 2 of the node below and the node above. `early` and `late`
 * are two rows of the surfaces, in pairs. `places` holds each node's place in a row, from 0 to below the last index.
 */
export function stepDupire(
  values: usize,
  scratch: usize,
  stencil: usize,
  places: usize,
  count: i32,
  early: usize,
  late: usize,
  lateWeight: f64,
  weight: f64,
  reach: f64,
): void {
  const one = f64x2.splat(1);
  const later = f64x2.splat(lateWeight);
  let backward = f64x2.splat(0);
  let partial = backward;
  for (let i: usize = 0; i < <usize>count; i++) {
    const place = load<f64>(places + 8 * i);
    const cell = <usize>(16 * <i32>place);
    const left = between(v128.load(early + cell), v128.load(late + cell), later);
    const right = between(v128.load(early + cell, 16), v128.load(late + cell, 16), later);
    const sigma = between(left, right, f64x2.splat(place - floor(place)));
    const variance = f64x2.mul(f64x2.splat(weight), f64x2.mul(sigma, sigma));
    const below = f64x2.mul(variance, v128.load_splat<f64>(stencil + 16 * i));
    const above = f64x2.mul(variance, v128.load_splat<f64>(stencil + 16 * i, 8));
    const pivot = f64x2.div(one, addProduct(f64x2.add(one, above), below, f64x2.sub(one, backward)));
    backward = f64x2.mul(above, pivot);
    partial = f64x2.mul(addProduct(v128.load(values + 16 * i), below, partial), pivot);
    v128.store(scratch + 32 * i, backward);
    v128.store(scratch + 32 * i, partial, 16);
  }
  let solved = f64x2.splat(0);
  for (let i = <usize>count; i-- > 0;) {
    solved = addProduct(v128.load(scratch + 32 * i, 16), v128.load(scratch + 32 * i), solved);
    v128.store(values + 16 * i, between(v128.load(values + 16 * i), solved, f64x2.splat(reach)));
  }
}


@inline
function between(from: v128, to: v128, share: v128): v128 {
  return addProduct(from, share, f64x2.sub(to, from));
}
