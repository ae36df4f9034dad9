// The checked entries of a sparse matrix, sorted in WebAssembly.
import { type Assembler, assembler, copyOutRows } from '../wasm/assembler';
import { sortTriplets } from '../wasm/sparse/entries';
import type { CompressedRows } from '../wasm/sparse/layout';
import { copyInIndices, copyOutIndices, reserveIndices } from '../wasm/vector';
import {
  type Allowed,
  checkArray,
  checkAttached,
  checkResult,
  copyInChecked,
  copyOutChecked,
  kindOf,
  mustBe,
} from './checks';

type Entries = { columns: ArrayLike<number>; values: Float64Array } & (
  { rows: ArrayLike<number> } | { rowStarts: ArrayLike<number> }
);

export interface Sorted {
  rows: CompressedRows;
  /** The place of each entry, in the order in which they came. Absent if that is the order of `rows`. */
  slots?: Int32Array;
}

export function assembleChecked(entries: Entries, height: number, width: number, allowed?: Allowed): Sorted {
  const { columns, values } = entries;
  const count = checkArray(values, 'entries.values');
  return assembler.use((space) => {
    const valuesAt = copyInChecked(space, values, 'entries.values', allowed);
    const rowsAt =
      'rowStarts' in entries
        ? expanded(space, entries.rowStarts, height, count)
        : indicesOf(space, entries.rows, 'entries.rows', count, height);
    const columnsAt = indicesOf(space, columns, 'entries.columns', count, width);
    const sorted = sortTriplets(space, height, count, [rowsAt, columnsAt, valuesAt]);
    const rows = copyOutRows(space, height, sorted.rows);
    if (rows.values.length < count) checkResult(space, sorted.rows[2], rows.values.length);
    return { rows, slots: copyOutIndices(space, sorted.slots, count) };
  });
}

/** The same rows with other values. */
export function withValuesChecked({ rows, slots }: Sorted, values: Float64Array): CompressedRows {
  const { length } = rows.values;
  checkArray(values, 'values', slots?.length ?? length);
  return assembler.use((space) => {
    const given = copyInChecked(space, values, 'values');
    if (!slots) return { ...rows, values: copyOutChecked(space, given, length) };
    const sums = space.allocate(length);
    space.kernels.sumAtSlots(given, copyInIndices(space, slots), slots.length, sums);
    return { ...rows, values: copyOutChecked(space, sums, length) };
  });
}

/** Returns the length. */
export function checkIndexArray(indices: ArrayLike<number>, path: string): number {
  if (!Array.isArray(indices) && !ArrayBuffer.isView(indices)) throw mustBe(path, 'an array', indices);
  return checkAttached(indices, path);
}

/** The address of a copy of `count` whole numbers below `size`. */
function indicesOf(space: Assembler, indices: ArrayLike<number>, path: string, count: number, size: number): number {
  if (checkIndexArray(indices, path) !== count) throw mustBe(`${path}.length`, String(count), indices.length);
  const address = reserveIndices(space, count);
  const copy = new Int32Array(space.floats.buffer, address, count);
  if (/^(Int|Uint)/.test(kindOf(indices))) copy.set(indices);
  else copyWhole(indices, copy);
  const k = space.kernels.firstIndexOutside(address, count, size);
  if (k >= 0) throw mustBe(`${path}[${k}]`, `a whole number from 0 to ${size - 1}`, indices[k]);
  return address;
}

/** Anything but an i32 becomes -1. */
function copyWhole(source: ArrayLike<unknown>, target: Int32Array): void {
  for (let k = 0; k < target.length; k++) {
    const index = source[k];
    target[k] = typeof index === 'number' && (index | 0) === index ? index : -1;
  }
}

/** The address of each entry's row. */
function expanded(space: Assembler, rowStarts: ArrayLike<number>, size: number, count: number): number {
  const path = 'entries.rowStarts';
  const starts = indicesOf(space, rowStarts, path, size + 1, count + 1);
  if (rowStarts[0] !== 0) throw mustBe(`${path}[0]`, '0', rowStarts[0]);
  if (rowStarts[size] !== count) throw mustBe(`${path}[${size}]`, `the count of values, ${count}`, rowStarts[size]);
  const rows = reserveIndices(space, count);
  const row = space.kernels.expandRows(starts, size, rows);
  if (row >= 0) throw mustBe(`${path}[${row + 1}]`, `at least the one before, ${rowStarts[row]}`, rowStarts[row + 1]);
  return rows;
}
