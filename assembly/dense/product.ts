// Row-major matrices with no gaps between rows.
import { loadLanes, storeLanes } from '../banded/lanes';


@inline
function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** A constant 1 or 4 rows by 1, 2 or 4 columns of the product, summed in registers. */
@inline
function tile(target: usize, a: usize, b: usize, aStride: usize, stride: usize, rows: i32, columns: i32): void {
  const lanes = min(columns, 2);
  let left0 = f64x2.splat(0);
  let left1 = left0,
    left2 = left0,
    left3 = left0;
  let right0 = left0,
    right1 = left0,
    right2 = left0,
    right3 = left0;
  for (const end = a + aStride; a < end; a += 8, b += stride) {
    const left = loadLanes(b, lanes);
    const right = columns > 2 ? v128.load(b, 16) : left;
    let factor = v128.load_splat<f64>(a);
    left0 = addProduct(left0, factor, left);
    right0 = addProduct(right0, factor, right);
    if (rows == 1) continue;
    factor = v128.load_splat<f64>(a + aStride);
    left1 = addProduct(left1, factor, left);
    right1 = addProduct(right1, factor, right);
    factor = v128.load_splat<f64>(a + 2 * aStride);
    left2 = addProduct(left2, factor, left);
    right2 = addProduct(right2, factor, right);
    factor = v128.load_splat<f64>(a + 3 * aStride);
    left3 = addProduct(left3, factor, left);
    right3 = addProduct(right3, factor, right);
  }
  storeRow(target, left0, right0, columns);
  if (rows == 1) return;
  storeRow(target + stride, left1, right1, columns);
  storeRow(target + 2 * stride, left2, right2, columns);
  storeRow(target + 3 * stride, left3, right3, columns);
}


@inline
function storeRow(target: usize, left: v128, right: v128, columns: i32): void {
  storeLanes(target, left, min(columns, 2));
  if (columns > 2) v128.store(target, right, 16);
}

/** Some columns of the product. Those of `b` stay in the cache while the rows of `a` pass. */
@inline
function strip(target: usize, a: usize, b: usize, rows: i32, aStride: usize, stride: usize, columns: i32): void {
  for (; rows > 3; rows -= 4, target += 4 * stride, a += 4 * aStride) tile(target, a, b, aStride, stride, 4, columns);
  for (; rows > 0; rows--, target += stride, a += aStride) tile(target, a, b, aStride, stride, 1, columns);
}

/** target = a b, where `a` is rows by inner and `b` inner by columns. The target overlaps neither. */
export function denseProduct(target: usize, a: usize, b: usize, rows: i32, inner: i32, columns: i32): void {
  const aStride = (<usize>inner) << 3;
  const stride = (<usize>columns) << 3;
  for (; columns > 3; columns -= 4, target += 32, b += 32) strip(target, a, b, rows, aStride, stride, 4);
  if (columns > 1) strip(target, a, b, rows, aStride, stride, 2);
  const last = (<usize>(columns & 2)) << 3;
  if (columns & 1) strip(target + last, a, b + last, rows, aStride, stride, 1);
}
