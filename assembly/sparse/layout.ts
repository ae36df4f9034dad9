// Compressed rows: row r has the entries `starts[r]` up to `starts[r + 1]` of `columns` (i32) and `values` (f64).
import { loadBoth } from '../math/pairs';


@inline
export function indexAt(array: usize, at: i32): i32 {
  return load<i32>(array + ((<usize>at) << 2));
}


@inline
export function setIndex(array: usize, at: i32, index: i32): void {
  store<i32>(array + ((<usize>at) << 2), index);
}


@inline
export function entry(array: usize, at: i32): usize {
  return array + ((<usize>at) << 3);
}

/** The sum of values[k] x[columns[k]] from `from` up to `to`. */
@inline
export function gatherSum(columns: usize, values: usize, from: i32, to: i32, x: usize): f64 {
  let column = columns + ((<usize>from) << 2);
  let value = entry(values, from);
  const end = entry(values, to);
  let sums = f64x2.splat(0);
  for (; value + 8 < end; value += 16, column += 8) {
    const pair = loadBoth(entry(x, load<i32>(column)), entry(x, load<i32>(column, 4)));
    sums = f64x2.add(sums, f64x2.mul(v128.load(value), pair));
  }
  const sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  return value < end ? sum + load<f64>(value) * load<f64>(entry(x, load<i32>(column))) : sum;
}

/** Whether the row `other` has the columns of `row`, each plus `shift`. */
@inline
export function isShifted(starts: usize, columns: usize, row: i32, other: i32, shift: i32): bool {
  let p = indexAt(starts, row);
  let q = indexAt(starts, other);
  const end = indexAt(starts, row + 1);
  if (indexAt(starts, other + 1) - q != end - p) return false;
  for (; p < end && indexAt(columns, q) - indexAt(columns, p) == shift; p++) q++;
  return p == end;
}
