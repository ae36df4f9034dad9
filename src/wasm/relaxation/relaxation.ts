import type { SparseMatrix } from '../sparse/matrix';
import { Vector } from '../vector';
import { addressOf, type Bounds, type RelaxationArena } from './kernels';
import { divideByDiagonal } from './rows';
import { type Stencil, stencilOf, wholeBlocks } from './stencil';

export interface SweepKind {
  /** Jacobi's sweep, which uses no value that it has changed. */
  simultaneous?: boolean;
  /** Measures changes before clipping, as the fixed-point iteration of Shi, Yang and Huang does. */
  keepsUnclipped?: boolean;
  /** Sweeps the compressed rows as they are, even if they form a stencil. */
  compressed?: boolean;
}

/** Projected sweeps over A x = rhs, in SIMD where the matrix is a band or a stencil. */
export class Relaxation {
  readonly x: Vector;
  readonly rhs: Vector;
  readonly unclipped: Vector | undefined;
  private readonly steps: Vector;
  private readonly target: Vector;
  private readonly norms: Vector;
  private readonly stencil: Stencil | undefined;

  constructor(
    private readonly arena: RelaxationArena,
    private readonly matrix: SparseMatrix,
    private readonly bounds: Bounds,
    { simultaneous = false, keepsUnclipped, compressed }: SweepKind = {},
  ) {
    const { rows } = matrix;
    this.stencil = compressed ? undefined : stencilOf(arena, matrix, simultaneous);
    const padded = (margin = 0): Vector => new Vector(arena, wholeBlocks(rows) + 2 * margin).part(margin, rows);
    this.x = padded(this.stencil?.reach);
    [this.rhs, this.steps] = [padded(), padded()];
    this.target = simultaneous ? padded() : this.x;
    this.unclipped = keepsUnclipped ? padded() : undefined;
    this.norms = new Vector(arena, 2);
  }

  /** Takes the matrix's present values. Each `free` row moves by `omega` times the step that would satisfy it. */
  refresh(omega = 1, free?: Vector): void {
    divideByDiagonal(this.arena, this.matrix, omega, this.steps, free);
    this.stencil?.load(this.steps.address);
  }

  /** Returns the largest change, or NaN if any overflowed. */
  sweep(): number {
    const { matrix, stencil, x, target, bounds, norms } = this;
    const { kernels } = this.arena;
    (stencil ? kernels.relaxStencil : kernels.relaxSparse)(
      ...(stencil?.layout ?? matrix.addresses),
      matrix.rows,
      this.steps.address,
      this.rhs.address,
      addressOf(bounds.lower),
      addressOf(bounds.upper),
      x.address,
      target.address,
      addressOf(this.unclipped),
      norms.address,
    );
    if (target !== x) x.copy(target);
    return this.euclideanChange < Infinity ? this.arena.floats[norms.address / 8] : NaN;
  }

  /** The Euclidean norm of the last sweep's change. */
  get euclideanChange(): number {
    return Math.sqrt(this.arena.floats[this.norms.address / 8 + 1]);
  }
}
