import type { Bounds, RelaxationArena } from '../../wasm/relaxation/kernels';
import { Relaxation } from '../../wasm/relaxation/relaxation';
import { Transfer } from '../../wasm/relaxation/transfer';
import type { CompressedRows } from '../../wasm/sparse/layout';
import type { SparseMatrix } from '../../wasm/sparse/matrix';
import { Vector } from '../../wasm/vector';
import { type Descent, MultigridLevel, type Smoothing } from './multigrid-level';

export interface Cycling {
  smoothing: Smoothing;
  optimisesBounds: boolean;
}

/** Multigrid on compressed rows: monotone if it has bounds, and otherwise linear. */
export class Hierarchy extends MultigridLevel {
  readonly relaxation: Relaxation;
  /** How far any coarse correction, on this level, has taken an unknown beyond its bounds. */
  overshoot = 0;
  protected readonly coarser: Descent | undefined;

  constructor(
    arena: RelaxationArena,
    matrix: SparseMatrix,
    bounds: Bounds,
    prolongations: readonly CompressedRows[],
    cycling: Cycling,
  ) {
    super(cycling.smoothing);
    this.relaxation = new Relaxation(arena, matrix, bounds);
    if (prolongations.length === 0) return;
    const { x, rhs } = this.relaxation;
    const [own, ...others] = prolongations;
    const transfer = new Transfer(arena, own, others.length > 0 ? others[0].starts.length - 1 : undefined);
    const { matrix: coarse, update } = transfer.coarsening(matrix);
    const [lower, upper] = [bounds.lower, bounds.upper].map((bound) => bound && new Vector(arena, coarse.rows));
    const level = new Hierarchy(arena, coarse, { lower, upper }, others, cycling);
    this.coarser = {
      level,
      coarsen: update,
      restrict(free) {
        transfer.restrictResidual(matrix, rhs, x, level.relaxation.rhs, free);
        transfer.coarsenBounds(x, bounds, { lower, upper }, cycling.optimisesBounds, free);
      },
      addCorrection: (free) => {
        const beyond = transfer.addProlonged(level.relaxation.x, x, bounds, free);
        this.overshoot = Math.max(this.overshoot, level.overshoot, beyond);
      },
    };
  }

  refresh(free?: Vector): void {
    this.relaxation.refresh(1, free);
  }
}
