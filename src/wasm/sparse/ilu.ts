// ILU(k). assembly/sparse/factors.ts has the layout.
import type { Arena } from '../arena';
import { copyInIndices, Vector } from '../vector';
import type { FactorPattern } from './factor-pattern';
import { type LinearMap, type LoadedPattern, loadPattern, type SparseKernels, type SparseMatrix } from './matrix';

/** A pattern of factors in kernel memory. Several may share it. */
export class FactorShape {
  readonly size: number;
  readonly isNatural: boolean;
  readonly lower: LoadedPattern;
  readonly upper: LoadedPattern;
  readonly order: number;
  readonly ranks: number;
  readonly alike: number;
  readonly work: number;

  constructor(arena: Arena<SparseKernels>, { lower, upper, order, ranks, alike, isNatural }: FactorPattern) {
    [this.size, this.isNatural] = [order.length, isNatural];
    [this.lower, this.upper] = [lower, upper].map((part) => loadPattern(arena, part, false));
    [this.order, this.ranks, this.alike] = [order, ranks, alike].map((each) => copyInIndices(arena, each));
    this.work = arena.reserve(2 * this.size);
  }
}

/** Incomplete factors in kernel memory. They apply the inverse of their product. */
export class IncompleteLu implements LinearMap {
  /** Those of L, those of U, and the inverse pivots. */
  readonly values: Vector;
  private readonly shape: FactorShape;
  private readonly upperValues: number;
  private readonly inverses: number;
  private readonly record: number;

  constructor(
    private readonly arena: Arena<SparseKernels>,
    pattern: FactorPattern | FactorShape,
    /** Keeps the matrix's row sums. */
    private readonly modified = false,
  ) {
    this.shape = pattern instanceof FactorShape ? pattern : new FactorShape(arena, pattern);
    const { size, lower, upper, order, ranks, alike, work, isNatural } = this.shape;
    const count = lower.entries + upper.entries + size;
    this.values = new Vector(arena, count, arena.reserve(count));
    this.upperValues = this.values.address + 8 * lower.entries;
    this.inverses = this.upperValues + 8 * upper.entries;
    const factors = [lower.starts, lower.columns, this.values.address, upper.starts, upper.columns, this.upperValues];
    this.record = copyInIndices(arena, [
      ...factors,
      this.inverses,
      order,
      ranks,
      alike,
      work,
      work + 8 * size,
      +isNatural,
    ]);
  }

  /** Entries outside the factors' pattern are dropped. Returns the row whose pivot vanished, if one did. */
  factor(matrix: Pick<SparseMatrix, 'addresses'>): number | undefined {
    const row = this.arena.kernels.factorIncomplete(...matrix.addresses, this.shape.size, this.record, +this.modified);
    return row < 0 ? undefined : row;
  }

  /** They may be one vector. */
  apply(source: Vector, target: Vector): void {
    const { size, isNatural, lower, upper, order, ranks, work } = this.shape;
    const { permute, solveLower, solveUpper } = this.arena.kernels;
    const [from, to] = isNatural ? [source.address, target.address] : [work, work];
    if (!isNatural) permute(source.address, order, size, work);
    solveLower(lower.starts, lower.columns, this.values.address, lower.runs[0], lower.runs[1], from, to);
    solveUpper(upper.starts, upper.columns, this.upperValues, upper.runs[0], upper.runs[1], this.inverses, to);
    if (!isNatural) permute(work, ranks, size, target.address);
  }
}
