import { BandLu, bandwidthsOf } from '../../wasm/relaxation/band';
import type { RelaxationArena } from '../../wasm/relaxation/kernels';
import { FreeSet, holdUnknowns } from '../../wasm/relaxation/rows';
import { Gmres } from '../../wasm/sparse/gmres';
import { factorPattern } from '../../wasm/sparse/factor-pattern';
import { IncompleteLu } from '../../wasm/sparse/ilu';
import { SparseMatrix } from '../../wasm/sparse/matrix';
import { Vector } from '../../wasm/vector';
import type { TwoPhaseChoice } from './choices';
import { type Complementarity, failure } from './problem';

/** Up to this many diagonals on either side of the main one, complete LU factors are cheaper than GMRES. */
export const NARROW_BAND = 8;
const ROUNDING = 1e-14;
const MOST_ITERATIONS = 5000;

export interface FreeSolving {
  /** The solver's name, for messages. */
  solver: string;
  preconditioner: NonNullable<TwoPhaseChoice['preconditioner']>;
  restart: number;
  /** The factor by which GMRES must reduce the residual. */
  reduction: number;
  /** Holds by a penalty of this many times the diagonal. Default: exactly. */
  large?: number;
}

/** Solves for the unknowns of a free set, with the others held on their bounds. */
export class FreeSolver {
  readonly free: FreeSet;
  readonly counts = { solves: 0, krylovIterations: 0 };
  private readonly matrix: SparseMatrix;
  private readonly rhs: Vector;
  private readonly factors: BandLu | IncompleteLu | undefined;
  private readonly krylov: Gmres | undefined;

  constructor(
    private readonly arena: RelaxationArena,
    private readonly problem: Complementarity,
    private readonly settings: FreeSolving,
  ) {
    const { pattern, rows } = problem.matrix;
    const { preconditioner, restart } = settings;
    this.free = new FreeSet(arena, rows, problem);
    this.matrix = new SparseMatrix(arena, pattern);
    this.rhs = new Vector(arena, rows);
    if (Math.max(...bandwidthsOf(pattern)) <= NARROW_BAND) this.factors = new BandLu(arena, pattern);
    else {
      this.krylov = new Gmres(arena, rows, restart);
      if (preconditioner !== 'none')
        this.factors = new IncompleteLu(arena, factorPattern(pattern, 0, 'natural'), preconditioner === 'modified-ilu');
    }
  }

  /** Solves with the free set and the values that `free` last marked. */
  solve(fullRhs: Vector, x: Vector): void {
    const { matrix, rhs, factors, krylov, free, counts } = this;
    const { solver, reduction, large } = this.settings;
    holdUnknowns(this.arena, free, this.problem.matrix, fullRhs, matrix, rhs, large);
    if (factors?.factor(matrix) !== undefined) throw failure(solver, 'met a matrix with a zero pivot');
    counts.solves++;
    if (!krylov) return factors?.apply(rhs, x);
    x.copy(free.nearest);
    const outcome = krylov.solve(matrix, factors, rhs, x, {
      tolerance: ROUNDING,
      reduction,
      maxIterations: MOST_ITERATIONS,
    });
    counts.krylovIterations += outcome.iterations;
    if (outcome.status !== 'converged')
      throw failure(solver, `met equations that GMRES did not solve (${outcome.status})`);
  }
}
