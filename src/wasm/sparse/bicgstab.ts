// H. A. van der Vorst, SIAM J. Sci. Stat. Comput. 13 (1992), preconditioned on the right.
import type { Arena } from '../arena';
import { Vector } from '../vector';
import type { LinearMap, SparseKernels } from './matrix';

export interface Stopping {
  /** On the residual's norm as a share of that of the right-hand side. */
  tolerance: number;
  /** If given, the tolerance is instead on both updates of each entry, as a share of it or at least of this. */
  floor?: number;
  maxIterations: number;
}

export interface KrylovOutcome {
  /** At a breakdown a divisor of the recurrence vanished or overflowed, and a restart did not help. */
  status: 'converged' | 'breakdown' | 'iteration-limit';
  iterations: number;
}

/** Two vectors count as orthogonal if the cosine between them is below this. */
const ORTHOGONAL = 1e-15;
/** A residual of this share of the right-hand side is lost in the rounding of any of its entries. */
const VANISHED = 1e-30;

export class BiCgStab {
  private readonly vectors: Vector[];
  private readonly sums: number;

  constructor(
    private readonly arena: Arena<SparseKernels>,
    size: number,
  ) {
    this.vectors = Array.from({ length: 6 }, () => new Vector(arena, size));
    this.sums = arena.reserve(2);
  }

  /** Improves `x` in place. */
  solve(
    matrix: LinearMap,
    preconditioner: LinearMap | undefined,
    rhs: Vector,
    x: Vector,
    stopping: Stopping,
  ): KrylovOutcome {
    const [residual, shadow, direction, image, update, updateImage] = this.vectors;
    const { tolerance, floor, maxIterations } = stopping;
    const enough = (floor === undefined ? tolerance : VANISHED) ** 2 * rhs.dot(rhs);
    const { arena, sums } = this;
    const { dotAndSquare, moveIterate, turnDirection } = arena.kernels;
    const sum = (k: number): number => arena.floats[sums / 8 + k];
    /** Leaves as sums the target's product with `other`, and its square. */
    const precondition = (source: Vector, target: Vector, other: Vector): void => {
      if (preconditioner) preconditioner.apply(source, update);
      else update.copy(source);
      matrix.apply(update, target);
      dotAndSquare(other.address, target.address, x.length, sums);
    };
    /** Moves along `update`, and returns whether by little. Leaves the residual's product with `shadow`, and its square. */
    const move = (length: number, along: Vector): boolean => {
      moveIterate(x.address, update.address, residual.address, along.address, length, shadow.address, x.length, sums);
      return floor !== undefined && Math.abs(length) * update.largestRelativeTo(x, floor) <= tolerance;
    };

    // Each pass starts from the true residual, from which the recurrence's own can drift.
    for (let iterations = 0; ;) {
      matrix.apply(x, residual);
      residual.combine(1, rhs, -1, residual);
      const start = residual.dot(residual);
      if (!(start < Infinity)) return { status: 'breakdown', iterations };
      if (start <= enough) return { status: 'converged', iterations };
      if (iterations >= maxIterations) return { status: 'iteration-limit', iterations };
      shadow.copy(residual);
      direction.copy(residual);
      for (let rho = start, fresh = true; iterations < maxIterations; fresh = false) {
        precondition(direction, image, shadow);
        const reach = sum(0);
        if (!(Math.abs(reach) > ORTHOGONAL * Math.sqrt(start) * Math.sqrt(sum(1)))) {
          if (fresh) return { status: 'breakdown', iterations };
          break;
        }
        iterations++;
        const alpha = rho / reach;
        const settled = move(alpha, image);
        if (sum(1) <= enough) {
          if (floor === undefined) break;
          return { status: 'converged', iterations };
        }
        precondition(residual, updateImage, residual);
        const omega = sum(0) / sum(1);
        if (!(Math.abs(omega) > 0 && Math.abs(omega) < Infinity)) break;
        if (move(omega, updateImage) && settled) return { status: 'converged', iterations };
        const [nextRho, left] = [sum(0), sum(1)];
        if (left <= enough || !(Math.abs(nextRho) > ORTHOGONAL * Math.sqrt(start) * Math.sqrt(left))) break;
        const beta = (nextRho / rho) * (alpha / omega);
        turnDirection(direction.address, residual.address, image.address, beta, omega, x.length);
        rho = nextRho;
      }
    }
  }
}
