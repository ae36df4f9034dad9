/** Row r has the entries `starts[r]` up to `starts[r + 1]`, with increasing columns. */
export interface Pattern {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
}

export interface CompressedRows extends Pattern {
  readonly values: Float64Array;
}

/** Where a pattern keeps an entry, or -1. */
export function slotOf({ starts, columns }: Pattern, row: number, column: number): number {
  for (let p = starts[row]; p < starts[row + 1]; p++) if (columns[p] === column) return p;
  return -1;
}
