// Products with a matrix whose rows are each one run of weights. `rows` holds two i32 for each: its first column and
// its length, which is even. The weights follow one another.
import { addProduct } from '../math/pairs';

/** The product with one vector. It is read, and must be finite, up to the end of every run. */
export function bandsProduct(rows: usize, count: i32, weights: usize, source: usize, target: usize): void {
  for (; count > 0; count--, rows += 8, target += 8) {
    let at = source + <usize>load<i32>(rows) * 8;
    const end = weights + <usize>load<i32>(rows, 4) * 8;
    let even = f64x2.splat(0);
    let odd = even;
    for (; weights + 16 < end; weights += 32, at += 32) {
      even = addProduct(even, v128.load(weights), v128.load(at));
      odd = addProduct(odd, v128.load(weights, 16), v128.load(at, 16));
    }
    if (weights < end) even = addProduct(even, v128.load(weights), v128.load(at));
    weights = end;
    even = f64x2.add(even, odd);
    store<f64>(target, f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1));
  }
}

/** The product with an even number `width` of vectors, which are the columns of row-major blocks. */
export function bandsProductWide(
  rows: usize,
  count: i32,
  weights: usize,
  source: usize,
  target: usize,
  width: i32,
): void {
  const stride = <usize>width * 8;
  for (; count > 0; count--, rows += 8, target += stride) {
    const first = source + stride * load<i32>(rows);
    const end = weights + <usize>load<i32>(rows, 4) * 8;
    let column: usize = 0;
    for (; column + 64 <= stride; column += 64) {
      let a = f64x2.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let entry = weights, at = first + column; entry < end; entry += 8, at += stride) {
        const weight = v128.load_splat<f64>(entry);
        a = addProduct(a, weight, v128.load(at));
        b = addProduct(b, weight, v128.load(at, 16));
        c = addProduct(c, weight, v128.load(at, 32));
        d = addProduct(d, weight, v128.load(at, 48));
      }
      v128.store(target + column, a);
      v128.store(target + column, b, 16);
      v128.store(target + column, c, 32);
      v128.store(target + column, d, 48);
    }
    for (; column < stride; column += 16) {
      let even = f64x2.splat(0);
      let odd = even;
      for (let entry = weights, at = first + column; entry < end; entry += 16, at += stride * 2) {
        even = addProduct(even, v128.load_splat<f64>(entry), v128.load(at));
        odd = addProduct(odd, v128.load_splat<f64>(entry, 8), v128.load(at + stride));
      }
      v128.store(target + column, f64x2.add(even, odd));
    }
    weights = end;
  }
}
