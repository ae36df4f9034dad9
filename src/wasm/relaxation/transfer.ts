import { assemble, productPattern, transposed } from '../sparse/entries';
import type { CompressedRows } from '../sparse/layout';
import { SparseMatrix } from '../sparse/matrix';
import { Vector } from '../vector';
import { addressOf, type Bounds, type RelaxationArena } from './kernels';
import { residualOf } from './rows';

/** A stored zero times an infinite coarse bound would be NaN. */
const withoutZeros = ({ starts, columns, values }: CompressedRows): CompressedRows =>
  assemble(starts.length - 1, (add) => {
    for (let row = 0, p = 0; row + 1 < starts.length; row++)
      for (; p < starts[row + 1]; p++) if (values[p] !== 0) add(row, columns[p], values[p]);
  });

/** A prolongation P with no negative entry, and what follows from it. `free` marks the fine unknowns that it keeps. */
export class Transfer {
  readonly coarseSize: number;
  readonly prolongation: SparseMatrix;
  /** The transpose of P. */
  readonly restriction: SparseMatrix;
  /** One over the sums of P's rows. */
  private readonly scales: Vector;
  private readonly gaps: Vector;
  private readonly work: Vector;

  /** By default the last coarse unknown is the last that P uses. */
  constructor(
    private readonly arena: RelaxationArena,
    rows: CompressedRows,
    coarseSize = rows.columns.reduce((most, column) => Math.max(most, column + 1), 0),
  ) {
    this.coarseSize = coarseSize;
    if (rows.values.includes(0)) rows = withoutZeros(rows);
    const prolongation = (this.prolongation = new SparseMatrix(arena, rows));
    this.restriction = new SparseMatrix(arena, transposed(rows, coarseSize));
    [this.scales, this.gaps, this.work] = [0, 1, 2].map(() => new Vector(arena, prolongation.rows));
    arena.kernels.invertRowSums(
      prolongation.addresses[0],
      prolongation.addresses[2],
      prolongation.rows,
      this.scales.address,
    );
  }

  /** Galerkin's coarse matrix, and the function that computes it from the fine one's present values. */
  coarsening(fine: SparseMatrix): { matrix: SparseMatrix; update: (free?: Vector) => void } {
    const { arena, prolongation, restriction, coarseSize } = this;
    const productOf = (a: SparseMatrix, b: SparseMatrix): SparseMatrix =>
      new SparseMatrix(arena, productPattern(a.pattern, b.pattern, coarseSize));
    const half = productOf(fine, prolongation);
    const matrix = productOf(restriction, half);
    const work = arena.reserve(2 * coarseSize);
    const multiply = (a: SparseMatrix, b: SparseMatrix, into: SparseMatrix, free?: Vector): void =>
      arena.kernels.multiplySparse(...a.addresses, ...b.addresses, ...into.addresses, into.rows, addressOf(free), work);
    return {
      matrix,
      update(free) {
        multiply(fine, prolongation, half, free);
        multiply(restriction, half, matrix, free);
      },
    };
  }

  /** Writes the restriction of rhs - A x to `coarse`. */
  restrictResidual(matrix: SparseMatrix, rhs: Vector, x: Vector, coarse: Vector, free?: Vector): void {
    residualOf(this.arena, matrix, rhs, x, this.work, free);
    this.restriction.apply(this.work, coarse);
  }

  /** Returns how far the correction takes any unknown beyond its bounds. */
  addProlonged(coarse: Vector, x: Vector, { lower, upper }: Bounds = {}, free?: Vector): number {
    const { work } = this;
    this.prolongation.apply(coarse, work);
    const { addCorrection } = this.arena.kernels;
    return addCorrection(x.address, work.address, addressOf(free), addressOf(lower), addressOf(upper), x.length);
  }

  /**
   * Sets coarse bounds within which any correction leaves `x` within the fine ones. Each is the tightest gap under its
   * function. To `optimise`, each in turn then takes up the slack that its neighbours leave.
   */
  coarsenBounds(x: Vector, fine: Bounds, coarse: Bounds, optimise: boolean, free?: Vector): void {
    const { arena, scales, gaps, work } = this;
    const { addresses, runs } = this.restriction;
    const coarsen = (sign: number, bound?: Vector, into?: Vector): void => {
      if (!bound || !into) return;
      const { gapsToBound, tightestGaps, takeUpSlack } = arena.kernels;
      gapsToBound(
        x.address,
        bound.address,
        addressOf(free),
        sign,
        scales.address,
        gaps.address,
        work.address,
        x.length,
      );
      tightestGaps(addresses[0], addresses[1], runs[0], runs[1], work.address, into.address);
      if (optimise) {
        residualOf(arena, this.prolongation, gaps, into, work);
        takeUpSlack(addresses[0], addresses[1], addresses[2], into.length, work.address, into.address);
      }
      if (sign < 0) into.combine(-0.5, into, -0.5, into);
    };
    coarsen(1, fine.lower, coarse.lower);
    coarsen(-1, fine.upper, coarse.upper);
  }
}
