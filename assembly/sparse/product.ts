// Compressed rows: row r has the entries `starts[r]` up to `starts[r + 1]` of `columns` (i32) and `values` (f64).

@inline
export function indexAt(array: usize, at: i32): i32 {
  return load<i32>(array + ((<usize>at) << 2));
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
    const first = v128.load_zero<f64>(entry(x, load<i32>(column)));
    const pair = v128.load_lane<f64>(entry(x, load<i32>(column, 4)), first, 1);
    sums = f64x2.add(sums, f64x2.mul(v128.load(value), pair));
  }
  const sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  return value < end ? sum + load<f64>(value) * load<f64>(entry(x, load<i32>(column))) : sum;
}

/** target = A x. They must not overlap. */
export function sparseProduct(starts: usize, columns: usize, values: usize, rows: i32, x: usize, target: usize): void {
  for (let row = 0, from = 0; row < rows; row++) {
    const to = indexAt(starts, row + 1);
    store<f64>(entry(target, row), gatherSum(columns, values, from, to, x));
    from = to;
  }
}
