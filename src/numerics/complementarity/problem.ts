// Find x within its bounds such that rhs - A x is zero where x is free, and pushes it against a bound elsewhere.
import { PricingError } from '../../errors/pricing-error';
import type { Bounds } from '../../wasm/relaxation/kernels';
import type { CompressedRows } from '../../wasm/sparse/layout';
import type { SparseMatrix } from '../../wasm/sparse/matrix';
import type { Vector } from '../../wasm/vector';
import type { IterativeChoice } from './choices';

export interface Complementarity extends Bounds {
  /** With a positive diagonal. */
  readonly matrix: SparseMatrix;
  /** For multigrid: finest first, with no negative entry, and empty rows for unknowns that take no correction. */
  readonly prolongations?: readonly CompressedRows[];
  /** The size of the solution, of which the error left is a negligible share. Default: that of the iterates. */
  readonly scale?: number;
}

export interface ComplementaritySolver {
  /** Takes the matrix's present values. Needed before the first solve. The bounds may change at any time. */
  refresh(): void;
  /** Starts from `x`. Throws if it does not converge. `watch` sees each iterate. */
  solve(rhs: Vector, x: Vector, watch?: (iterate: Vector) => void): void;
  /** Totals over all solves. */
  readonly counts: Record<string, number>;
}

export const NEGLIGIBLE = 1e-11;
const ROUNDING = 2e-14;
const SLOWEST_RATE = 0.999;

export const failure = (solver: string, cause: string): PricingError =>
  new PricingError('numerical-failure', `The ${solver} solver ${cause}.`);

/** Decides when the changes of one solve have become small enough. */
export class Convergence {
  private iterations = 0;
  private last = 0;
  private largest = 0;

  constructor(
    private readonly solver: string,
    private readonly scale: number | undefined,
    private readonly x: Vector,
    private readonly choice: IterativeChoice & { maxIterations: number },
  ) {}

  /** Whether a change is small enough. Throws if the solve cannot converge. */
  isReached(change: number): boolean {
    const { solver, choice } = this;
    if (!(change < Infinity)) throw failure(solver, 'diverged');
    if (change <= (choice.tolerance ?? this.enough(change))) return true;
    this.last = change;
    if (++this.iterations < choice.maxIterations) return false;
    throw failure(solver, `did not converge in ${this.iterations} iterations: the last change was ${change}`);
  }

  /** At a rate r, the error that is left is r / (1 - r) times the change. */
  private enough(change: number): number {
    if (this.iterations < 2 || this.iterations % 32 === 0) this.largest = this.x.largest();
    const rate = change < this.last ? Math.min(change / this.last, SLOWEST_RATE) : SLOWEST_RATE;
    return Math.max(NEGLIGIBLE * (this.scale ?? this.largest) * (1 - rate), ROUNDING * this.largest);
  }
}

/** Adds one solver's counts to those of others. A factor is the latest, and an overshoot the largest. */
export function addCounts(totals: Partial<Record<string, number>>, counts: Record<string, number>): void {
  for (const [name, count] of Object.entries(counts)) {
    const total = totals[name] ?? 0;
    totals[name] = name === 'omega' ? count : name === 'overshoot' ? Math.max(total, count) : total + count;
  }
}
