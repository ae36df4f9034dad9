import { dotProduct } from '../dense/vectors';
import { entry } from '../sparse/layout';
import { gather, rowAt } from './layout';

/** target += a b, for dense matrices. `aRow` and `aInner` are the strides of a, and the others are those of rows. */
export function addProduct(
  target: usize,
  targetRow: i32,
  a: usize,
  aRow: i32,
  aInner: i32,
  b: usize,
  bRow: i32,
  rows: i32,
  inner: i32,
  columns: i32,
): void {
  const aStep = <usize>aInner * 8;
  const bStep = <usize>bRow * 8;
  for (let i = 0; i < rows; i++, target += <usize>targetRow * 8, a += <usize>aRow * 8) {
    let j = 0;
    for (; j + 8 <= columns; j += 8) {
      const at = entry(target, j);
      let s0 = v128.load(at);
      let s1 = v128.load(at, 16);
      let s2 = v128.load(at, 32);
      let s3 = v128.load(at, 48);
      for (let k = 0, p = a, q = entry(b, j); k < inner; k++, p += aStep, q += bStep) {
        const factor = v128.load64_splat(p);
        s0 = f64x2.add(s0, f64x2.mul(factor, v128.load(q)));
        s1 = f64x2.add(s1, f64x2.mul(factor, v128.load(q, 16)));
        s2 = f64x2.add(s2, f64x2.mul(factor, v128.load(q, 32)));
        s3 = f64x2.add(s3, f64x2.mul(factor, v128.load(q, 48)));
      }
      v128.store(at, s0);
      v128.store(at, s1, 16);
      v128.store(at, s2, 32);
      v128.store(at, s3, 48);
    }
    for (; j + 4 <= columns; j += 4) {
      const at = entry(target, j);
      let s0 = v128.load(at);
      let s1 = v128.load(at, 16);
      for (let k = 0, p = a, q = entry(b, j); k < inner; k++, p += aStep, q += bStep) {
        const factor = v128.load64_splat(p);
        s0 = f64x2.add(s0, f64x2.mul(factor, v128.load(q)));
        s1 = f64x2.add(s1, f64x2.mul(factor, v128.load(q, 16)));
      }
      v128.store(at, s0);
      v128.store(at, s1, 16);
    }
    for (; j < columns; j++) {
      let sum = load<f64>(entry(target, j));
      for (let k = 0, p = a, q = entry(b, j); k < inner; k++, p += aStep, q += bStep)
        sum += load<f64>(p) * load<f64>(q);
      store<f64>(entry(target, j), sum);
    }
  }
}

/** target = (A + shift) x. A diagonal `shift` at address zero is absent. `work` holds the widest block row's width. */
export function blockProduct(rows: usize, blocks: i32, work: usize, shift: usize, x: usize, target: usize): void {
  for (let block = 0; block < blocks; block++) {
    const row = rowAt(rows, block);
    gather(rows, row, x, x, 0, blocks, work);
    for (let i = 0; i < row.size; i++) {
      let sum = dotProduct(entry(row.values, i * row.width), work, row.width);
      if (shift) sum += load<f64>(entry(shift, row.first + i)) * load<f64>(entry(work, i));
      store<f64>(entry(target, row.first + i), sum);
    }
  }
}
