import { addProduct } from '../math/elementary';

/**
 * Replaces each of `lines` runs of `length` f64, a multiple of 8, by the sums of `taps` weights times its entries
 * from `first` places further on. A line goes on level beyond its ends. `scratch` has length + taps f64.
 */
export function convolveLines(
  values: usize,
  lines: i32,
  length: i32,
  weights: usize,
  taps: i32,
  first: i32,
  scratch: usize,
): void {
  const bytes = <usize>length * 8;
  const end = weights + <usize>taps * 8;
  const before = min(max(-first, 0), length + taps);
  const inside = max(min(length - first, length + taps) - before, 0);
  for (; lines > 0; lines--, values += bytes) {
    for (let k = 0; k < before; k++) store<f64>(scratch + <usize>k * 8, load<f64>(values));
    const from = values + <usize>max(first, 0) * 8;
    const to = scratch + <usize>before * 8;
    for (let k: usize = 0; k < <usize>inside * 8; k += 8) store<f64>(to + k, load<f64>(from + k));
    for (let k = before + inside; k < length + taps; k++)
      store<f64>(scratch + <usize>k * 8, load<f64>(values + bytes - 8));
    for (let offset: usize = 0; offset < bytes; offset += 64) {
      let a = f64x2.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let entry = weights, at = scratch + offset; entry < end; entry += 8, at += 8) {
        const weight = v128.load_splat<f64>(entry);
        a = addProduct(a, weight, v128.load(at));
        b = addProduct(b, weight, v128.load(at, 16));
        c = addProduct(c, weight, v128.load(at, 32));
        d = addProduct(d, weight, v128.load(at, 48));
      }
      v128.store(values + offset, a);
      v128.store(values + offset, b, 16);
      v128.store(values + offset, c, 32);
      v128.store(values + offset, d, 48);
    }
  }
}
