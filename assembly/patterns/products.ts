// The patterns that follow from others.
import { entry, indexAt, setIndex } from '../sparse/layout';
import { sortKeys } from './sort';
import { countIndices, takePlace } from './triplets';

/** `newStarts` has `width + 2` zeros at first. */
export function transposeRows(
  starts: usize,
  columns: usize,
  values: usize,
  rows: i32,
  width: i32,
  newStarts: usize,
  newColumns: usize,
  newValues: usize,
): void {
  countIndices(columns, indexAt(starts, rows), width, newStarts);
  for (let row = 0, p = 0; row < rows; row++) {
    for (const end = indexAt(starts, row + 1); p < end; p++) {
      const place = takePlace(newStarts, indexAt(columns, p));
      setIndex(newColumns, place, row);
      store<f64>(entry(newValues, place), load<f64>(entry(values, p)));
    }
  }
}

/**
 * Where A B can have entries. `seen` has an i32 for each of its columns, zero at first. Returns false if there is not
 * `room` for them all.
 */
export function patternOfProduct(
  aStarts: usize,
  aColumns: usize,
  bStarts: usize,
  bColumns: usize,
  rows: i32,
  seen: usize,
  starts: usize,
  columns: usize,
  room: i32,
): bool {
  for (let row = 1, p = 0, count = 0; row <= rows; row++) {
    const first = count;
    for (const end = indexAt(aStarts, row); p < end; p++) {
      const inner = indexAt(aColumns, p);
      for (let q = indexAt(bStarts, inner), last = indexAt(bStarts, inner + 1); q < last; q++) {
        const column = indexAt(bColumns, q);
        if (indexAt(seen, column) == row) continue;
        if (count == room) return false;
        setIndex(seen, column, row);
        setIndex(columns, count++, column);
      }
    }
    sortKeys<i32>(columns + 4 * <usize>first, count - first);
    setIndex(starts, row, count);
  }
  return true;
}
