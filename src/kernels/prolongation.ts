import { type GridAxis, linearProlongations } from '../numerics/complementarity/linear-prolongations';
import { Transfer } from '../wasm/relaxation/transfer';
import type { CompressedRows } from '../wasm/sparse/layout';
import { SparseMatrix } from '../wasm/sparse/matrix';
import { Vector } from '../wasm/vector';
import { type Allowed, checkCount, checkKeys, copyOutChecked, mustBe } from './checks';
import { checkGrid } from './grid';
import { applied, boundsOf, marksOf, MODERATE, MOST_ROWS, type Space, vectorOf } from './operands';
import { storedProlongations } from './prolongation-chain';
import { Resident } from './resident';
import { sparseOf } from './sparse';
import type { BoundOptions, CoarseBoundOptions, Prolongation, Sparse, SparseEntries } from './sparse-types';
import { storedOf } from './stored-matrix';
import { assembleChecked } from './triplets';

export type { GridAxis };

/** A matrix P with `size` rows, `coarseSize` columns and no negative entry. */
export interface ProlongationEntries extends SparseEntries {
  coarseSize: number;
}

const WEIGHT: Allowed = { ...MODERATE, least: 0, words: 'from 0 to 1e100' };

/** Assembles the map from a coarse level of a multigrid to the next finer. */
export function assembleProlongation(entries: ProlongationEntries): Prolongation {
  checkKeys(entries, 'entries', ['size', 'coarseSize', 'rows', 'columns', 'values']);
  const { size, coarseSize } = entries;
  checkCount(size, 'entries.size', MOST_ROWS);
  checkCount(coarseSize, 'entries.coarseSize', size);
  return prolongationOf(assembleChecked(entries, size, coarseSize, WEIGHT).rows, coarseSize);
}

/** Linear interpolation from every other node of a tensor grid, the last axis fastest, and so on down. Finest first. */
export function gridProlongations(axes: readonly GridAxis[]): Prolongation[] {
  checkGrid(axes, 'axes');
  const levels = linearProlongations(axes);
  return levels.map((rows, k) => {
    const used = rows.columns.reduce((most, column) => Math.max(most, column + 1), 1);
    return prolongationOf(rows, k + 1 < levels.length ? levels[k + 1].starts.length - 1 : used);
  });
}

function prolongationOf(rows: CompressedRows, coarseSize: number): Prolongation {
  const size = rows.starts.length - 1;
  const resident = new Resident((space) => new Transfer(space, rows, coarseSize));
  const marks = (space: Space, free: Float64Array | undefined, path: string): Vector | undefined =>
    free === undefined ? undefined : marksOf(space, free, path, size);

  function coarsen(space: Space, transfer: Transfer, matrix: Sparse, free?: Float64Array): Sparse {
    const fine = new SparseMatrix(space, storedOf(matrix).rows);
    if (fine.rows !== size) throw mustBe('matrix.size', String(size), fine.rows);
    const { matrix: coarse, update } = transfer.coarsening(fine);
    update(marks(space, free, 'free'));
    const values = copyOutChecked(space, coarse.values.address, coarse.values.length);
    return sparseOf({ rows: { ...coarse.pattern, values } });
  }

  function coarsenBounds(space: Space, transfer: Transfer, x: Float64Array, options: CoarseBoundOptions): BoundOptions {
    checkKeys(options, 'options', ['lower', 'upper', 'free', 'coarseObstacle']);
    const { coarseObstacle = 'optimised' } = options;
    if (coarseObstacle !== 'optimised' && coarseObstacle !== 'quasi-optimal')
      throw mustBe('options.coarseObstacle', '"optimised" or "quasi-optimal"', coarseObstacle);
    const [values, fine] = [vectorOf(space, x, 'x', size, MODERATE), boundsOf(space, options, size)];
    const index = x.findIndex((each, i) => each < (options.lower?.[i] ?? each) || each > (options.upper?.[i] ?? each));
    if (index >= 0) throw mustBe(`x[${index}]`, 'within its bounds', x[index]);
    const [lower, upper] = [fine.lower, fine.upper].map((bound) => bound && new Vector(space, coarseSize));
    const free = marks(space, options.free, 'options.free');
    transfer.coarsenBounds(values, fine, { lower, upper }, coarseObstacle === 'optimised', free);
    return { lower: lower?.view().slice(), upper: upper?.view().slice() };
  }

  const prolongation: Prolongation = {
    size,
    coarseSize,
    prolong: (coarse, out) =>
      resident.use((space, transfer) => applied(space, transfer.prolongation, coarseSize, coarse, 'coarse', out, size)),
    restrict: (fine, out) =>
      resident.use((space, transfer) => applied(space, transfer.restriction, size, fine, 'fine', out, coarseSize)),
    coarsen: (matrix, free) => resident.use((space, transfer) => coarsen(space, transfer, matrix, free)),
    coarsenBounds: (x, options) => resident.use((space, transfer) => coarsenBounds(space, transfer, x, options)),
  };
  storedProlongations.set(prolongation, rows);
  return prolongation;
}
