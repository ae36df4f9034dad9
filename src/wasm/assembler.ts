import { type Arena, type Kernel, KernelModule, RETAINED_FOR_LOOPS } from './arena';
import { assemblerBinary } from './generated/assembler';
import type { CompressedRows, Pattern } from './sparse/layout';
import { copyInIndices, copyOutIndices } from './vector';

/** The exports of assembly/assembler.ts, where each is documented. */
type AssemblerKernels = Record<
  'firstOutside' | 'firstIndexOutside' | 'sortTriplets' | 'expandRows' | 'patternOfProduct' | 'patternOfFactors',
  Kernel<number>
> &
  Record<'assembleOperator' | 'weighAxis' | 'rankUnknowns' | 'reverseCuthillMcKee', Kernel> &
  Record<'transposeRows' | 'sumAtSlots' | 'combineVectors', Kernel>;

export type Assembler = Arena<AssemblerKernels>;

/** Its results are ordinary arrays, which any other module can load. */
export const assembler = new KernelModule<AssemblerKernels>(assemblerBinary, RETAINED_FOR_LOOPS);

/** The addresses of the starts, the columns and the values. */
export type RowAddresses = readonly [number, number, number];

export const copyInPattern = <Kernels>(arena: Arena<Kernels>, { starts, columns }: Pattern): [number, number] => [
  copyInIndices(arena, starts),
  copyInIndices(arena, columns),
];

export function copyOutPattern(arena: Assembler, rows: number, startsAt: number, columnsAt: number): Pattern {
  const starts = copyOutIndices(arena, startsAt, rows + 1);
  return { starts, columns: copyOutIndices(arena, columnsAt, starts[rows]) };
}

export function copyOutRows(arena: Assembler, rows: number, [starts, columns, values]: RowAddresses): CompressedRows {
  const pattern = copyOutPattern(arena, rows, starts, columns);
  return { ...pattern, values: arena.floats.slice(values / 8, values / 8 + pattern.columns.length) };
}
