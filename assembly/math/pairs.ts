// Pairs of f64 as vectors. There are no tables here, so a module without static data may import it.

/** a + b c. */
@inline
export function addProduct(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(a, f64x2.mul(b, c));
}

/** Two f64 from anywhere. */
@inline
export function loadBoth(first: usize, second: usize): v128 {
  return v128.load_lane<f64>(second, v128.load_zero<f64>(first), 1);
}


@inline
export function storeBoth(first: usize, second: usize, pair: v128): void {
  v128.store_lane<f64>(first, pair, 0);
  v128.store_lane<f64>(second, pair, 1);
}
