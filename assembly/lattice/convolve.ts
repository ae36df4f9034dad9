// Sums of `taps` weights times the entries from `first` places further on, over `lines` runs of `length` f64 that
// start `stride` bytes apart. The length is a multiple of 8. Values go on level beyond the ends.
import { addProduct } from '../math/pairs';

/** Convolves along each line. The target may be the source. `scratch` has length + taps + 2 f64. */
export function convolveLines(
  source: usize,
  target: usize,
  lines: i32,
  length: i32,
  stride: i32,
  weights: usize,
  taps: i32,
  first: i32,
  scratch: usize,
): void {
  const bytes = <usize>length * 8;
  const end = weights + <usize>taps * 8;
  const before = min(max(-first, 0), length + taps);
  const inside = max(min(length - first, length + taps) - before, 0);
  for (; lines > 0; lines--, source += stride, target += stride) {
    for (let k = 0; k < before; k++) store<f64>(scratch + <usize>k * 8, load<f64>(source));
    const from = source + <usize>max(first, 0) * 8;
    const to = scratch + <usize>before * 8;
    for (let k: usize = 0; k < <usize>inside * 8; k += 16) v128.store(to + k, v128.load(from + k));
    for (let k = before + inside; k < length + taps; k++)
      store<f64>(scratch + <usize>k * 8, load<f64>(source + bytes - 8));
    for (let offset: usize = 0; offset < bytes; offset += 64) {
      let a = f64x2.splat(0);
      let b = a;
      let c = a;
      let d = a;
      // Two taps on, three of the four vectors are already in registers.
      for (let parity: usize = 0; parity < 16; parity += 8) {
        let at = scratch + offset + parity;
        let p = v128.load(at);
        let q = v128.load(at, 16);
        let r = v128.load(at, 32);
        for (let entry = weights + parity; entry < end; entry += 16, at += 16) {
          const weight = v128.load_splat<f64>(entry);
          const s = v128.load(at, 48);
          a = addProduct(a, weight, p);
          b = addProduct(b, weight, q);
          c = addProduct(c, weight, r);
          d = addProduct(d, weight, s);
          p = q;
          q = r;
          r = s;
        }
      }
      v128.store(target + offset, a);
      v128.store(target + offset, b, 16);
      v128.store(target + offset, c, 32);
      v128.store(target + offset, d, 48);
    }
  }
}

/** Convolves across the lines. The target is apart from the source. `scratch` has lines + taps i32. */
export function convolveAcross(
  source: usize,
  target: usize,
  lines: i32,
  length: i32,
  stride: i32,
  weights: usize,
  taps: i32,
  first: i32,
  scratch: usize,
): void {
  const end = weights + <usize>taps * 8;
  for (let k = 0; k < lines + taps; k++)
    store<usize>(scratch + <usize>k * 4, source + <usize>(stride * min(max(first + k, 0), lines - 1)));
  for (; lines > 0; lines--, target += stride, scratch += 4) {
    for (let offset: usize = 0; offset < <usize>length * 8; offset += 64) {
      let a = f64x2.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let entry = weights, line = scratch; entry < end; entry += 8, line += 4) {
        const weight = v128.load_splat<f64>(entry);
        const at = load<usize>(line) + offset;
        a = addProduct(a, weight, v128.load(at));
        b = addProduct(b, weight, v128.load(at, 16));
        c = addProduct(c, weight, v128.load(at, 32));
        d = addProduct(d, weight, v128.load(at, 48));
      }
      v128.store(target + offset, a);
      v128.store(target + offset, b, 16);
      v128.store(target + offset, c, 32);
      v128.store(target + offset, d, 48);
    }
  }
}
