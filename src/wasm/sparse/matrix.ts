import type { Arena, Kernel } from '../arena';
import { copyInIndices, Vector, type VectorKernels } from '../vector';
import type { CompressedRows, Pattern } from './layout';

/** What a module must export from assembly/sparse. */
export type SparseKernels = VectorKernels &
  Record<'sparseProduct' | 'productByRuns' | 'permute' | 'solveLower' | 'solveUpper', Kernel> &
  Record<'dotAndSquare' | 'moveIterate' | 'turnDirection', Kernel> &
  Record<'factorIncomplete' | 'findRuns', Kernel<number>>;

/** Writes a linear function of one vector into another. */
export interface LinearMap {
  apply(source: Vector, target: Vector): void;
}

/** The address of a pattern's runs, as assembly/sparse/runs.ts has them, and their count. */
type Runs = readonly [number, number];

export interface LoadedPattern {
  starts: number;
  columns: number;
  runs: Runs;
  entries: number;
}

const FLOATS_PER_RUN = 2;

/** Copies a pattern in, and finds its runs. */
export function loadPattern(arena: Arena<SparseKernels>, pattern: Pattern, ofTransfer: boolean): LoadedPattern {
  const rows = pattern.starts.length - 1;
  const [starts, columns] = [copyInIndices(arena, pattern.starts), copyInIndices(arena, pattern.columns)];
  const runs = arena.reserve(FLOATS_PER_RUN * Math.ceil(rows / 2 + 1));
  const count = arena.kernels.findRuns(starts, columns, rows, +ofTransfer, runs);
  arena.top = runs + 8 * FLOATS_PER_RUN * count;
  return { starts, columns, runs: [runs, count], entries: pattern.columns.length };
}

/** Compressed rows in kernel memory. The values may change; the pattern may not. */
export class SparseMatrix implements LinearMap {
  readonly rows: number;
  readonly pattern: Pattern;
  readonly values: Vector;
  /** The addresses of the starts, the columns and the values. */
  readonly addresses: readonly [number, number, number];
  readonly runs: Runs;

  /** A pattern alone gives zeros. So does another matrix, and then the two share the memory of their pattern. */
  constructor(
    private readonly arena: Arena<SparseKernels>,
    source: CompressedRows | Pattern | SparseMatrix,
  ) {
    if (source instanceof SparseMatrix) {
      this.pattern = source.pattern;
      this.values = new Vector(arena, source.values.length);
      this.addresses = [source.addresses[0], source.addresses[1], this.values.address];
      this.runs = source.runs;
    } else {
      this.pattern = { starts: source.starts, columns: source.columns };
      this.values = 'values' in source ? Vector.of(arena, source.values) : new Vector(arena, source.columns.length);
      const { starts, columns, runs } = loadPattern(arena, source, true);
      this.addresses = [starts, columns, this.values.address];
      this.runs = runs;
    }
    this.rows = this.pattern.starts.length - 1;
  }

  apply(source: Pick<Vector, 'address'>, target: Pick<Vector, 'address'>): void {
    const { addresses, runs } = this;
    this.arena.kernels.productByRuns(
      addresses[0],
      addresses[1],
      addresses[2],
      runs[0],
      runs[1],
      source.address,
      target.address,
    );
  }
}
