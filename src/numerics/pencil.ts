import { PricingError } from '../errors/pricing-error';
import type { MethodArena } from '../wasm/methods';
import { BiCgStab } from '../wasm/sparse/bicgstab';
import { slotOf } from '../wasm/sparse/layout';
import { factorPattern } from '../wasm/sparse/factor-pattern';
import { IncompleteLu } from '../wasm/sparse/ilu';
import { SparseMatrix } from '../wasm/sparse/matrix';
import { type AddPair, assemblePair } from '../wasm/sparse/pairs';
import type { Vector } from '../wasm/vector';

export type { AddPair };

/** A full band is solved directly. Anything else takes BiCGSTAB, until updates are small beside the entries or `floor`. */
export type Sparsity = { kind: 'band' } | { kind: 'general'; floor: number };

const FILL_LEVEL = 2;
const KRYLOV_TOLERANCE = 1e-11;
const MOST_ITERATIONS = 1000;

/** Sparse matrices M and L of one pattern, and solves with M - weight L. */
export class Pencil {
  readonly mass: SparseMatrix;
  readonly local: SparseMatrix;
  /** Counts the changes to L. */
  revision = 0;
  private readonly matrix: SparseMatrix;
  /** Made by the first solve, since a constraint may bring its own. */
  private solver: { factors: IncompleteLu; krylov: BiCgStab | undefined } | undefined;
  /** The weight that `factors` are for, unless the matrix was altered. */
  private factored: number | undefined;

  constructor(
    private readonly arena: MethodArena,
    readonly size: number,
    private readonly fill: (add: AddPair) => void,
    private readonly sparsity: Sparsity,
  ) {
    const [mass, local] = assemblePair(size, fill);
    this.mass = new SparseMatrix(arena, mass);
    this.local = this.blank();
    this.local.values.view().set(local.values);
    this.matrix = this.blank();
  }

  /** The pencil of I (x) M and A (x) L, for the stages of a Runge-Kutta step one after another. */
  staged(a: readonly (readonly number[])[], floor: number): Pencil {
    const { size } = this;
    const fill = (add: AddPair): void =>
      a.forEach((weights, i) =>
        weights.forEach((weight, j) =>
          this.fill((row, column, mass, local) =>
            add(i * size + row, j * size + column, i === j ? mass : 0, weight * local),
          ),
        ),
      );
    return new Pencil(this.arena, a.length * size, fill, { kind: 'general', floor });
  }

  /** Must be called after a change to the values of L. */
  revise(): void {
    this.revision++;
    this.factored = undefined;
  }

  /** A matrix of zeros with the pattern of M and L. */
  blank(): SparseMatrix {
    return new SparseMatrix(this.arena, this.mass);
  }

  /** The entries of the L that another `fill` gives, which must keep to this pattern. */
  localOf(fill: (add: AddPair) => void): Float64Array {
    const { pattern } = this.mass;
    const values = new Float64Array(pattern.columns.length);
    fill((row, column, _, local) => void (values[slotOf(pattern, row, column)] += local));
    return values;
  }

  /** Solves (M - weight L) x = rhs, from the first guess in `x`. `alter` may change the matrix, and `rhs` with it. */
  solve(weight: number, rhs: Vector, x: Vector, alter?: (matrix: SparseMatrix) => void): void {
    const { arena, matrix, sparsity } = this;
    const isBand = sparsity.kind === 'band';
    const { factors, krylov } = (this.solver ??= {
      factors: new IncompleteLu(
        arena,
        factorPattern(matrix.pattern, isBand ? 0 : FILL_LEVEL, isBand ? 'natural' : 'rcm'),
      ),
      krylov: isBand ? undefined : new BiCgStab(arena, this.size),
    });
    if (alter || weight !== this.factored) {
      matrix.values.combine(1, this.mass.values, -weight, this.local.values);
      alter?.(matrix);
      if (factors.factor(matrix) !== undefined) throw failure('has a zero pivot');
      this.factored = alter ? undefined : weight;
    }
    if (!krylov || sparsity.kind === 'band') return factors.apply(rhs, x);
    const stopping = { tolerance: KRYLOV_TOLERANCE, floor: sparsity.floor, maxIterations: MOST_ITERATIONS };
    const { status } = krylov.solve(matrix, factors, rhs, x, stopping);
    if (status !== 'converged') throw failure(`was not solved by BiCGSTAB (${status})`);
  }
}

const failure = (what: string): PricingError =>
  new PricingError('numerical-failure', `The linear system of a time step ${what}.`);
