import type { Bounds, RelaxationArena } from '../../kernels/relaxation/kernels';
import { Relaxation } from '../../kernels/relaxation/relaxation';
import { residualOf } from '../../kernels/relaxation/rows';
import { Transfer } from '../../kernels/relaxation/transfer';
import type { CompressedRows } from '../../kernels/sparse/entries';
import type { SparseMatrix } from '../../kernels/sparse/matrix';
import { Vector } from '../../kernels/vector';

/** The coarsest level is swept until its changes have fallen to this share, or this often. */
const COARSEST = { reduction: 1e-3, sweeps: 100 };

export interface Cycling {
  smoothing: readonly [before: number, after: number];
  optimisesBounds: boolean;
}

/** One level of a multigrid with Galerkin's matrices, and through `coarser` all below it. Linear if it has no bounds. */
export class Hierarchy {
  readonly relaxation: Relaxation;
  /** How far any coarse correction, on this level, has taken an unknown beyond its bounds. */
  overshoot = 0;
  private readonly coarser:
    { level: Hierarchy; transfer: Transfer; update: (free?: Vector) => void; residual: Vector } | undefined;

  constructor(
    private readonly arena: RelaxationArena,
    private readonly matrix: SparseMatrix,
    private readonly bounds: Bounds,
    prolongations: readonly CompressedRows[],
    private readonly cycling: Cycling,
  ) {
    this.relaxation = new Relaxation(arena, matrix, bounds);
    if (prolongations.length === 0) return;
    const [own, ...others] = prolongations;
    const transfer = new Transfer(arena, own, others.length > 0 ? others[0].starts.length - 1 : undefined);
    const { matrix: coarse, update } = transfer.coarsening(matrix);
    const [lower, upper] = [bounds.lower, bounds.upper].map((bound) => bound && new Vector(arena, coarse.rows));
    const level = new Hierarchy(arena, coarse, { lower, upper }, others, cycling);
    this.coarser = { level, transfer, update, residual: new Vector(arena, matrix.rows) };
  }

  /** Computes the matrices below this one, from the unknowns that `free` marks. */
  coarsen(free?: Vector): void {
    const { coarser } = this;
    coarser?.update(free);
    coarser?.level.relaxation.refresh();
    coarser?.level.coarsen();
  }

  /** One V-cycle. `truncate` is called between the first sweeps and the correction, for the unknowns that take part. */
  cycle(truncate?: () => Vector): void {
    const { relaxation, coarser } = this;
    const [before, after] = this.cycling.smoothing;
    if (!coarser) {
      const enough = COARSEST.reduction * relaxation.sweep();
      for (let sweep = 1; sweep < COARSEST.sweeps && relaxation.sweep() > enough;) sweep++;
      return;
    }
    for (let sweep = 0; sweep < before; sweep++) relaxation.sweep();
    this.correct((level) => level.cycle(), truncate?.());
    for (let sweep = 0; sweep < after; sweep++) relaxation.sweep();
  }

  /** Nested iteration: a cycle on each coarser level, from the coarsest up. */
  startFromBelow(): void {
    this.correct((level) => {
      level.startFromBelow();
      level.cycle();
    });
  }

  private correct(solve: (level: Hierarchy) => void, free?: Vector): void {
    if (!this.coarser) return;
    const { level, transfer, residual } = this.coarser;
    const { x, side } = this.relaxation;
    residualOf(this.arena, this.matrix, side, x, residual, free);
    transfer.restriction.apply(residual, level.relaxation.side);
    transfer.coarsenBounds(x, this.bounds, level.bounds, this.cycling.optimisesBounds, free);
    level.relaxation.x.view().fill(0);
    solve(level);
    const beyond = transfer.addProlonged(level.relaxation.x, x, this.bounds, free);
    this.overshoot = Math.max(this.overshoot, level.overshoot, beyond);
  }
}
