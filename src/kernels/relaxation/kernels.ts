import type { Arena } from '../arena';
import type { Kernel } from '../core';
import type { SparseKernels } from '../sparse/matrix';
import type { Vector } from '../vector';

/** What a module must export from assembly/relaxation, assembly/multigrid and assembly/banded/pivoted.ts. */
export type RelaxationKernels = SparseKernels &
  Record<'markFree' | 'factorBand' | 'addProlonged', Kernel<number>> &
  Record<'divideByDiagonal' | 'weightedResidual' | 'relaxSparse' | 'loadStencil' | 'relaxStencil', Kernel> &
  Record<'holdUnknowns' | 'loadBand' | 'solveBand' | 'multiplySparse' | 'coarsenBound', Kernel>;

export type RelaxationArena = Arena<RelaxationKernels>;

/** Either may be absent, and any entry infinite. */
export interface Bounds {
  readonly lower?: Vector;
  readonly upper?: Vector;
}

export const addressOf = (vector: Vector | undefined): number => vector?.address ?? 0;
