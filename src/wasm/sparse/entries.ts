// Compressed rows from entries in any order, and from other compressed rows.
import { type Assembler, assembler, copyInPattern, copyOutPattern, copyOutRows, type RowAddresses } from '../assembler';
import { allocateIndices, copyInIndices, reserveIndices } from '../vector';
import type { CompressedRows, Pattern } from './layout';

/** Takes the entries of a matrix in any order. Those at one place are summed. */
export type AddEntry = (row: number, column: number, value: number) => void;

/** Sorts entries whose rows, columns and values are at the addresses `triplets`. `slots` has the place of each. */
export function sortTriplets(
  arena: Assembler,
  size: number,
  count: number,
  triplets: readonly [number, number, number],
): { rows: RowAddresses; slots: number } {
  const rows = [allocateIndices(arena, size + 2), reserveIndices(arena, count), arena.reserve(count)] as const;
  const slots = reserveIndices(arena, count);
  arena.kernels.sortTriplets(...triplets, count, size, ...rows, slots);
  return { rows, slots };
}

/** Assembles a matrix from the entries that `fill` adds. */
export function assemble(size: number, fill: (add: AddEntry) => void): CompressedRows {
  let room = 4 * size + 4;
  let [rows, columns, values] = [new Int32Array(room), new Int32Array(room), new Float64Array(room)];
  let count = 0;
  fill((row, column, value) => {
    if (count === room) {
      const old = [rows, columns, values];
      room *= 2;
      [rows, columns, values] = [new Int32Array(room), new Int32Array(room), new Float64Array(room)];
      [rows, columns, values].forEach((larger, k) => larger.set(old[k]));
    }
    rows[count] = row;
    columns[count] = column;
    values[count++] = value;
  });
  return assembler.use((arena) => {
    const [rowsAt, columnsAt] = [rows, columns].map((indices) => copyInIndices(arena, indices.subarray(0, count)));
    const sorted = sortTriplets(arena, size, count, [rowsAt, columnsAt, arena.copyIn(values.subarray(0, count))]);
    return copyOutRows(arena, size, sorted.rows);
  });
}

/** `width` is the number of columns. */
export function transposed(matrix: CompressedRows, width: number): CompressedRows {
  const count = matrix.values.length;
  return assembler.use((arena) => {
    const own = [...copyInPattern(arena, matrix), arena.copyIn(matrix.values)];
    const result = [allocateIndices(arena, width + 2), reserveIndices(arena, count), arena.reserve(count)] as const;
    arena.kernels.transposeRows(...own, matrix.starts.length - 1, width, ...result);
    return copyOutRows(arena, width, result);
  });
}

/** Where the product of two matrices can have entries. `width` is the number of its columns. */
export function productPattern(a: Pattern, b: Pattern, width: number): Pattern {
  const rows = a.starts.length - 1;
  return assembler.use((arena) => {
    const factors = [...copyInPattern(arena, a), ...copyInPattern(arena, b)];
    const starts = allocateIndices(arena, rows + 1);
    const release = arena.mark();
    for (let room = 2 * (a.columns.length + b.columns.length); ; room *= 2, release()) {
      const [seen, columns] = [allocateIndices(arena, width), reserveIndices(arena, room)];
      if (arena.kernels.patternOfProduct(...factors, rows, seen, starts, columns, room))
        return copyOutPattern(arena, rows, starts, columns);
    }
  });
}
