// What solvers with bounds do to all the rows of a matrix at once.
import type { SparseMatrix } from '../sparse/matrix';
import { Vector } from '../vector';
import { addressOf, type BoundArena, type Bounds, type RelaxationArena } from './kernels';

/** target = rhs - A x, times any weights. */
export function residualOf(
  arena: RelaxationArena,
  matrix: SparseMatrix,
  rhs: Vector,
  x: Vector,
  target: Vector,
  weights?: Vector,
): void {
  matrix.apply(x, target);
  arena.kernels.weightedResidual(rhs.address, addressOf(weights), target.address, matrix.rows);
}

/** Writes `factor` over each entry of the diagonal, times any weights, and zero for one that vanishes. */
export function divideByDiagonal(
  arena: RelaxationArena,
  matrix: SparseMatrix,
  factor: number,
  into: Vector,
  weights?: Vector,
): void {
  arena.kernels.divideByDiagonal(...matrix.addresses, into.length, factor, 1e-290, into.address, addressOf(weights));
}

export function clip(arena: RelaxationArena, x: Vector, { lower, upper }: Bounds): void {
  arena.kernels.clipValues(x.address, addressOf(lower), addressOf(upper), x.length);
}

/** Which unknowns lie strictly between their bounds. */
export class FreeSet {
  /** One for those that do, and zero for the others. */
  readonly marks: Vector;
  /** The values last marked, clipped. */
  readonly nearest: Vector;

  constructor(
    private readonly arena: BoundArena,
    size: number,
    private readonly bounds: Bounds,
  ) {
    [this.marks, this.nearest] = [0, 1].map(() => new Vector(arena, size));
  }

  /** Returns how many marks changed. */
  mark(values: Vector): number {
    const { bounds, marks, nearest } = this;
    return this.arena.kernels.markFree(
      values.address,
      addressOf(bounds.lower),
      addressOf(bounds.upper),
      marks.address,
      nearest.address,
      marks.length,
    );
  }
}

/** Copies equations into others of the same pattern that hold all but the free unknowns: exactly, or by a penalty. */
export function holdUnknowns(
  arena: RelaxationArena,
  { marks, nearest }: FreeSet,
  matrix: SparseMatrix,
  rhs: Vector,
  newMatrix: SparseMatrix,
  newRhs: Vector,
  large = 0,
): void {
  arena.kernels.holdUnknowns(
    ...matrix.addresses,
    matrix.rows,
    rhs.address,
    marks.address,
    nearest.address,
    large,
    newMatrix.values.address,
    newRhs.address,
  );
}
