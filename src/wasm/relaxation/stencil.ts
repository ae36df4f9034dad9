// The layout of assembly/relaxation/stencil.ts.
import type { SparseMatrix } from '../sparse/matrix';
import { allocateIndices, copyInIndices, copyOutIndices, reserveIndices } from '../vector';
import type { RelaxationArena } from './kernels';

const BLOCK = 8;
/** Storing whole diagonals pays while they hold no more than this many times the entries. */
const MOST_PADDING = 2;
const MOST_DIAGONALS = 200;

export interface Stencil {
  /** The distance of the furthest diagonal from the main one. */
  reach: number;
  /** What `relaxStencil` takes first. */
  layout: readonly number[];
  /** Takes the matrix's present values, and the steps at an address. */
  load(steps: number): void;
}

export const wholeBlocks = (rows: number): number => BLOCK * Math.ceil(rows / BLOCK);

/** Undefined if the entries lie on too many diagonals. A `simultaneous` sweep sees no new value. */
export function stencilOf(arena: RelaxationArena, matrix: SparseMatrix, simultaneous: boolean): Stencil | undefined {
  const { rows, addresses } = matrix;
  const most = Math.min(MOST_DIAGONALS, Math.floor((MOST_PADDING * matrix.values.length) / rows));
  const release = arena.mark();
  const [places, list] = [allocateIndices(arena, 2 * rows) + 4 * rows, reserveIndices(arena, most)];
  const count = arena.kernels.listDiagonals(addresses[0], addresses[1], rows, places, list, most);
  if (count < 0) return void release();

  const offsets = [...copyOutIndices(arena, list, count)];
  const isNear = (offset: number): boolean => !simultaneous && offset < 0 && offset > -BLOCK;
  const far = offsets.filter((offset) => !isNear(offset)).sort((a, b) => a - b);
  const nearCount = -Math.min(0, ...offsets.filter(isNear));
  const numbers = new Int32Array(arena.floats.buffer, places - 4 * rows, 2 * rows);
  for (const offset of offsets) numbers[rows + offset] = far.indexOf(offset);
  const [farAt, nearAt] = [wholeBlocks(rows) * far.length, rows * nearCount].map((length) => arena.allocate(length));
  const bytes = far.map((offset) => 8 * offset);
  return {
    reach: Math.max(0, ...offsets.map(Math.abs)),
    layout: [farAt, copyInIndices(arena, bytes), far.length, nearAt, nearCount, arena.allocate(BLOCK)],
    load: (steps) => arena.kernels.loadStencil(...addresses, rows, steps, places, farAt, far.length, nearAt, nearCount),
  };
}
