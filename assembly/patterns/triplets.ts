// From entries in any order to the compressed rows of ../sparse/layout.ts.
import { entry, indexAt, setIndex } from '../sparse/layout';
import { keyOf, sortKeys } from './sort';

/** The place of the first index that is not from 0 up to `size`, or -1. */
export function firstIndexOutside(indices: usize, count: i32, size: i32): i32 {
  const sizes = i32x4.splat(size);
  let k = 0;
  while (k + 3 < count && i32x4.all_true(i32x4.lt_u(v128.load(indices + 4 * <usize>k), sizes))) k += 4;
  for (; k < count; k++) if (<u32>indexAt(indices, k) >= <u32>size) return k;
  return -1;
}

/** Leaves at `ends[r + 1]` where the entries with index r start. `ends` has `size + 2` zeros at first. */
export function countIndices(indices: usize, count: i32, size: i32, ends: usize): void {
  for (let k = 0; k < count; k++) {
    const at = indexAt(indices, k) + 2;
    setIndex(ends, at, indexAt(ends, at) + 1);
  }
  for (let r = 2, sum = 0; r < size + 2; r++) setIndex(ends, r, (sum += indexAt(ends, r)));
}

/** The next place for an entry with this index. Once all are taken, `ends` are the starts of the rows. */
@inline
export function takePlace(ends: usize, index: i32): i32 {
  const place = indexAt(ends, index + 1);
  setIndex(ends, index + 1, place + 1);
  return place;
}

/**
 * Sorts by counting the rows, and then each row by column. Entries at one place are summed in their order, and `slots`
 * gets the place of each. `starts` has `size + 2` zeros at first. The keys of the sort lie in `sums` until each row's
 * sums replace them. Returns how many places there are.
 */
export function sortTriplets(
  rows: usize,
  columns: usize,
  values: usize,
  count: i32,
  size: i32,
  starts: usize,
  sorted: usize,
  sums: usize,
  slots: usize,
): i32 {
  countIndices(rows, count, size, starts);
  for (let k = 0; k < count; k++)
    store<u64>(entry(sums, takePlace(starts, indexAt(rows, k))), keyOf(indexAt(columns, k), k));
  let place = -1;
  for (let row = 1, p = 0; row <= size; row++) {
    const end = indexAt(starts, row);
    sortKeys<u64>(entry(sums, p), end - p);
    for (let last = -1; p < end; p++) {
      const k = load<i32>(entry(sums, p));
      const column = load<i32>(entry(sums, p), 4);
      let value = load<f64>(entry(values, k));
      if (column == last) value += load<f64>(entry(sums, place));
      else setIndex(sorted, ++place, (last = column));
      store<f64>(entry(sums, place), value);
      setIndex(slots, k, place);
    }
    setIndex(starts, row, place + 1);
  }
  return place + 1;
}

/** Adds each of `count` values to the sum at its slot. */
export function sumAtSlots(values: usize, slots: usize, count: i32, sums: usize): void {
  for (let k = 0; k < count; k++) {
    const at = entry(sums, indexAt(slots, k));
    store<f64>(at, load<f64>(at) + load<f64>(entry(values, k)));
  }
}

/** Writes the row of each entry. Returns the first row that ends before it starts, or -1. */
export function expandRows(starts: usize, size: i32, rows: usize): i32 {
  for (let row = 0, p = 0; row < size; row++) {
    const end = indexAt(starts, row + 1);
    if (end < p) return row;
    for (; p < end; p++) setIndex(rows, p, row);
  }
  return -1;
}
