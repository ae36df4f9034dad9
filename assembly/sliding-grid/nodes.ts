// Work on all nodes of a uniform grid in the log spot. Arrays are addressed by their node 0, and hold the nodes from
// `-reach` to `reach + 1`, with room for one more pair at either end. `growths` holds exp(node cell).
import { addProduct } from '../math/pairs';
import { exp } from '../math/scalar';


@unmanaged
export class Grid {
  values: usize;
  growths: usize;
  reach: i32;
  /** The log spot of node 0. */
  origin: f64;
  cell: f64;
  /** The payoff, as a line in the growth. */
  slope: f64;
  intercept: f64;
}


@inline
export function at(array: usize, node: i32): f64 {
  return load<f64>(array + 8 * node);
}


@inline
export function put(array: usize, node: i32, value: f64): void {
  store<f64>(array + 8 * node, value);
}

/** A loop, since `memory.fill` is a call out of WebAssembly. */
export function clear(array: usize, reach: i32): void {
  for (let offset = -8 * reach; offset <= 8 * reach; offset += 16) v128.store(array + offset, f64x2.splat(0));
}

export function fillGrowths(growths: usize, reach: i32, cell: f64): void {
  const growth = exp(cell);
  const up = f64x2.splat(growth * growth);
  const down = f64x2.splat(1 / (growth * growth));
  let above = f64x2(1, growth);
  let below = above;
  for (let node = 0; node <= reach + 2; node += 2) {
    v128.store(growths + 8 * node, above);
    v128.store(growths - 8 * node, below);
    above = f64x2.mul(above, up);
    below = f64x2.mul(below, down);
  }
}

/** Gives the nodes just outside the values of straight lines in the spot. */
@inline
export function extend(values: usize, reach: i32, growth: f64, shrinkage: f64): void {
  const low = at(values, -reach);
  const high = at(values, reach + 1);
  v128.store(values - 8 * (reach + 2), f64x2.splat(low + (low - at(values, 1 - reach)) * shrinkage));
  v128.store(values + 8 * (reach + 2), f64x2.splat(high + (high - at(values, reach)) * growth));
}

/** One explicit step, in place. `weight` is the chance to move to each neighbour. */
@inline
export function diffuse(values: usize, reach: i32, weight: f64): void {
  const side = f64x2.splat(weight);
  const own = f64x2.splat(1 - 2 * weight);
  let address = values - 8 * reach;
  const last = values + 8 * reach;
  let middle = v128.load(address);
  let left = v128.shuffle<f64>(v128.load(address - 16), middle, 1, 2);
  do {
    const next = v128.load(address, 16);
    const right = v128.shuffle<f64>(middle, next, 1, 2);
    v128.store(address, addProduct(f64x2.mul(own, middle), side, f64x2.add(left, right)));
    left = right;
    middle = next;
    address += 16;
  } while (address <= last);
}
