// The pattern of ILU(k), as ../sparse/factors.ts has it.
import { indexAt, isShifted, setIndex } from '../sparse/layout';
import { sortKeys } from './sort';

/** Writes the inverse of `order` to `ranks`. If `isNatural`, both become the numbers from zero up. */
export function rankUnknowns(order: usize, ranks: usize, rows: i32, isNatural: bool): void {
  for (let k = 0; k < rows; k++) {
    if (isNatural) setIndex(order, k, k);
    setIndex(ranks, indexAt(order, k), k);
  }
}

/**
 * Keeps the fill of up to `level`: entries have level 0, and fill one more than the sum of the two that cause it.
 * `work` has 3 `rows` + 2 i32, zero at first. Each factor's columns and the `levels` of U have `room`; returns false
 * if that is too little.
 */
export function patternOfFactors(
  starts: usize,
  columns: usize,
  rows: i32,
  order: usize,
  ranks: usize,
  level: i32,
  lowerStarts: usize,
  lowerColumns: usize,
  upperStarts: usize,
  upperColumns: usize,
  levels: usize,
  room: i32,
  alike: usize,
  work: usize,
): bool {
  // The row in hand is a linked list that starts at `next[rows]` and ends with `rows`. Each of its entries has its
  // level plus one in `marks`.
  const next = work;
  const marks = next + 4 * <usize>(rows + 1);
  const own = marks + 4 * <usize>rows;
  for (let k = 0, below = 0, above = 0; k < rows; k++) {
    const row = indexAt(order, k);
    let count = 0;
    for (let p = indexAt(starts, row), end = indexAt(starts, row + 1); p < end; p++) {
      setIndex(own, count++, indexAt(ranks, indexAt(columns, p)));
    }
    setIndex(own, count++, k);
    sortKeys<i32>(own, count);
    let last = rows;
    for (let p = 0; p < count; p++) {
      setIndex(next, last, indexAt(own, p));
      setIndex(marks, (last = indexAt(own, p)), 1);
    }
    setIndex(next, last, rows);

    for (let column = indexAt(next, rows); column < rows; column = indexAt(next, column)) {
      const mark = indexAt(marks, column);
      setIndex(marks, column, 0);
      if (below == room || above == room) return false;
      if (column > k) {
        setIndex(upperColumns, above, column);
        setIndex(levels, above++, mark - 1);
      }
      if (column >= k) continue;
      setIndex(lowerColumns, below++, column);
      if (mark > level) continue;
      for (let q = indexAt(upperStarts, column), end = indexAt(upperStarts, column + 1), after = column; q < end; q++) {
        const fill = mark + indexAt(levels, q);
        if (fill > level) continue;
        const filled = indexAt(upperColumns, q);
        const old = indexAt(marks, filled);
        if (!old) {
          while (indexAt(next, after) < filled) after = indexAt(next, after);
          setIndex(next, filled, indexAt(next, after));
          setIndex(next, after, filled);
        }
        if (!old || old > fill) setIndex(marks, filled, fill + 1);
        after = filled;
      }
    }
    setIndex(lowerStarts, k + 1, below);
    setIndex(upperStarts, k + 1, above);
  }
  for (let k = rows - 1, count = 0; k >= 0; k--) {
    const isAlike =
      count > 0 &&
      isShifted(lowerStarts, lowerColumns, k, k + 1, 1) &&
      isShifted(upperStarts, upperColumns, k, k + 1, 1);
    store<u8>(alike + k, (count = isAlike ? min(count + 1, 255) : 1));
  }
  return true;
}
