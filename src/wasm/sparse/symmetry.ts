import { type CompressedRows, slotOf } from './layout';

/** A difference of this share of the two diagonal entries' geometric mean is rounding. */
const ROUNDING = 1e-10;

export interface Asymmetry {
  row: number;
  column: number;
  entry: number;
  mirrored: number;
}

/**
 * A row with nothing off its diagonal holds its unknown. Its column then belongs to the right-hand side, and may be
 * anything.
 */
export function firstAsymmetry(rows: CompressedRows): Asymmetry | undefined {
  const { starts, columns, values } = rows;
  const size = starts.length - 1;
  const entryAt = (row: number, column: number): number => {
    const slot = slotOf(rows, row, column);
    return slot < 0 ? 0 : values[slot];
  };
  const isHeld = (row: number): boolean => {
    for (let p = starts[row]; p < starts[row + 1]; p++) if (columns[p] !== row && values[p] !== 0) return false;
    return true;
  };
  const roots = new Float64Array(size).map((_, row) => Math.sqrt(Math.abs(entryAt(row, row))));
  for (let row = 0, p = 0; row < size; row++) {
    for (; p < starts[row + 1]; p++) {
      const [column, entry] = [columns[p], values[p]];
      if (entry === 0 || column === row) continue;
      const mirrored = entryAt(column, row);
      if (Math.abs(entry - mirrored) > ROUNDING * roots[row] * roots[column] && !isHeld(column))
        return { row, column, entry, mirrored };
    }
  }
  return undefined;
}
