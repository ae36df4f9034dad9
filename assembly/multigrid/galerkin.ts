// Products of matrices in compressed rows, for Galerkin's coarse matrices.
import { addProduct, loadBoth, storeBoth } from '../math/pairs';
import { entry, indexAt } from '../sparse/layout';

/** A mask of the lanes that take part. */
@inline
function keptOf(free: usize, first: i32, second: i32): v128 {
  return f64x2.ne(loadBoth(entry(free, first), entry(free, second)), f64x2.splat(0));
}

/** Two rows of A B, in a lane each. Returns false unless all that they need is alike but for a shift of the columns. */
@inline
function multiplyRows(
  aStarts: usize,
  aColumns: usize,
  aValues: usize,
  bStarts: usize,
  bColumns: usize,
  bValues: usize,
  starts: usize,
  columns: usize,
  values: usize,
  free: usize,
  work: usize,
  row: i32,
  other: i32,
): bool {
  const from = indexAt(starts, row);
  const to = indexAt(starts, row + 1);
  const apart = indexAt(starts, other) - from;
  const end = indexAt(aStarts, row + 1);
  const aApart = indexAt(aStarts, other) - indexAt(aStarts, row);
  if (indexAt(starts, other + 1) != to + apart || indexAt(aStarts, other + 1) != end + aApart) return false;
  if (from == to) return true;
  const shift = indexAt(columns, from + apart) - indexAt(columns, from);
  for (let q = from; q < to; q++) v128.store(entry(work, 2 * indexAt(columns, q)), f64x2.splat(0));
  for (let p = indexAt(aStarts, row); p < end; p++) {
    const first = indexAt(aColumns, p);
    const second = indexAt(aColumns, p + aApart);
    let factors = loadBoth(entry(aValues, p), entry(aValues, p + aApart));
    if (free) factors = v128.and(factors, keptOf(free, first, second));
    let q = indexAt(bStarts, first);
    const last = indexAt(bStarts, first + 1);
    const bApart = indexAt(bStarts, second) - q;
    if (indexAt(bStarts, second + 1) != last + bApart) return false;
    for (; q < last; q++) {
      const column = indexAt(bColumns, q);
      if (indexAt(bColumns, q + bApart) != column + shift) return false;
      const at = entry(work, 2 * column);
      v128.store(at, addProduct(v128.load(at), factors, loadBoth(entry(bValues, q), entry(bValues, q + bApart))));
    }
  }
  for (let q = from; q < to; q++) {
    storeBoth(entry(values, q), entry(values, q + apart), v128.load(entry(work, 2 * indexAt(columns, q))));
  }
  return true;
}

/**
 * C = A B without the inner indices that have a zero in `free`, unless that is at address zero. C's pattern is that of
 * the whole product, and `work` has two f64 for each of its columns. On a grid that is coarsened by two, each row is
 * like the next but one, so those are tried together.
 */
export function multiplySparse(
  aStarts: usize,
  aColumns: usize,
  aValues: usize,
  bStarts: usize,
  bColumns: usize,
  bValues: usize,
  starts: usize,
  columns: usize,
  values: usize,
  rows: i32,
  free: usize,
  work: usize,
): void {
  // The lowest bit is for `row`, and the others for those after it.
  for (let row = 0, done = 0; row < rows; row++, done >>= 1) {
    if (done & 1) continue;
    let other = row + 2 < rows ? row + 2 : row;
    while (
      !multiplyRows(
        aStarts,
        aColumns,
        aValues,
        bStarts,
        bColumns,
        bValues,
        starts,
        columns,
        values,
        free,
        work,
        row,
        other,
      )
    ) {
      other = row;
    }
    done |= 1 << (other - row);
  }
}
