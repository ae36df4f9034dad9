import type { Arena, Kernel } from '../arena';
import type { SparseKernels } from '../sparse/matrix';
import type { Vector, VectorKernels } from '../vector';

/** What a module must export from assembly/relaxation/project.ts and assembly/multigrid/step.ts. */
export type BoundKernels = VectorKernels & Record<'markFree' | 'clipStep', Kernel<number>> & Record<'takeStep', Kernel>;

export type BoundArena = Arena<BoundKernels>;

/** What a module must export from assembly/relaxation, assembly/multigrid and assembly/banded/pivoted.ts. */
export type RelaxationKernels = SparseKernels &
  BoundKernels &
  Record<'factorBand' | 'addCorrection' | 'listDiagonals', Kernel<number>> &
  Record<'divideByDiagonal' | 'weightedResidual' | 'relaxSparse' | 'loadStencil' | 'relaxStencil', Kernel> &
  Record<'holdUnknowns' | 'clipValues' | 'loadBand' | 'solveBand' | 'multiplySparse', Kernel> &
  Record<'invertRowSums' | 'gapsToBound' | 'tightestGaps' | 'takeUpSlack', Kernel>;

export type RelaxationArena = Arena<RelaxationKernels>;

/** Either may be absent, and any entry infinite. */
export interface Bounds {
  readonly lower?: Vector;
  readonly upper?: Vector;
}

export const addressOf = (vector: Vector | undefined): number => vector?.address ?? 0;
