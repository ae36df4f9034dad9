// Between a level and the next coarser. P is the prolongation and R its transpose, both as compressed
// rows with positive entries.
// `free` marks with zero the fine unknowns that truncation leaves out. At address zero it leaves out none.
import { entry, gatherSum, indexAt } from '../sparse/product';


@inline
function isLeftOut(free: usize, row: i32): bool {
  return free != 0 && load<f64>(entry(free, row)) == 0;
}

/** C = A B without the inner indices that are left out. C's pattern is given; `work` has an f64 for each column. */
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
  for (let row = 0, p = 0; row < rows; row++) {
    const from = indexAt(starts, row);
    const to = indexAt(starts, row + 1);
    for (let q = from; q < to; q++) store<f64>(entry(work, indexAt(columns, q)), 0);
    for (const end = indexAt(aStarts, row + 1); p < end; p++) {
      const inner = indexAt(aColumns, p);
      if (isLeftOut(free, inner)) continue;
      const factor = load<f64>(entry(aValues, p));
      for (let q = indexAt(bStarts, inner), last = indexAt(bStarts, inner + 1); q < last; q++) {
        const at = entry(work, indexAt(bColumns, q));
        store<f64>(at, load<f64>(at) + factor * load<f64>(entry(bValues, q)));
      }
    }
    for (let q = from; q < to; q++) store<f64>(entry(values, q), load<f64>(entry(work, indexAt(columns, q))));
  }
}

/** x += P coarse, with no clipping. Returns how far that takes any unknown beyond its bounds. */
export function addProlonged(
  starts: usize,
  columns: usize,
  values: usize,
  rows: i32,
  free: usize,
  coarse: usize,
  x: usize,
  lower: usize,
  upper: usize,
): f64 {
  let beyond: f64 = 0;
  for (let row = 0; row < rows; row++) {
    if (isLeftOut(free, row)) continue;
    const value =
      load<f64>(entry(x, row)) + gatherSum(columns, values, indexAt(starts, row), indexAt(starts, row + 1), coarse);
    store<f64>(entry(x, row), value);
    if (lower && load<f64>(entry(lower, row)) - value > beyond) beyond = load<f64>(entry(lower, row)) - value;
    if (upper && value - load<f64>(entry(upper, row)) > beyond) beyond = value - load<f64>(entry(upper, row));
  }
  return beyond;
}

/**
 * A coarse bound whose prolongation keeps a correction of `x` within `bound` (Holtz and Kunoth 2005). `sign` is 1 for
 * a lower bound and -1 for an upper, and `sums` are those of P's rows. Each coarse entry is first the tightest gap
 * under its function. If `optimise`, each in turn then takes up the slack that its neighbours leave.
 */
export function coarsenBound(
  rStarts: usize,
  rColumns: usize,
  rValues: usize,
  coarseRows: i32,
  pStarts: usize,
  pColumns: usize,
  pValues: usize,
  sums: usize,
  free: usize,
  x: usize,
  bound: usize,
  sign: f64,
  optimise: bool,
  coarse: usize,
): void {
  for (let pass = 0; pass <= <i32>optimise; pass++) {
    for (let row = 0, p = 0; row < coarseRows; row++) {
      let tightest = -Infinity;
      for (const end = indexAt(rStarts, row + 1); p < end; p++) {
        const fine = indexAt(rColumns, p);
        const weight = load<f64>(entry(rValues, p));
        const gap = sign * (load<f64>(entry(bound, fine)) - load<f64>(entry(x, fine)));
        if (gap == -Infinity || isLeftOut(free, fine)) continue;
        let least = gap / load<f64>(entry(sums, fine));
        if (pass > 0) {
          const all = sign * gatherSum(pColumns, pValues, indexAt(pStarts, fine), indexAt(pStarts, fine + 1), coarse);
          least = sign * load<f64>(entry(coarse, row)) + min(gap - all, 0) / weight;
        }
        if (least > tightest) tightest = least;
      }
      store<f64>(entry(coarse, row), sign * min(tightest, 0));
    }
  }
}
