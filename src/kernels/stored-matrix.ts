// What stands behind a `Sparse`.
import { PricingError } from '../errors/pricing-error';
import { divideByDiagonal } from '../wasm/relaxation/rows';
import { type CompressedRows, slotOf } from '../wasm/sparse/layout';
import { SparseMatrix } from '../wasm/sparse/matrix';
import { Vector } from '../wasm/vector';
import { mustBe } from './checks';
import { MODERATE, type Space } from './operands';
import { Resident } from './resident';

export class StoredMatrix {
  readonly size: number;
  readonly resident: Resident<SparseMatrix>;

  /** `first` has the same pattern, and lends its copy of that. */
  constructor(
    readonly rows: CompressedRows,
    first?: StoredMatrix,
  ) {
    this.size = rows.starts.length - 1;
    this.resident = new Resident((space) => {
      if (!first) return new SparseMatrix(space, rows);
      const matrix = new SparseMatrix(space, first.resident.borrow());
      matrix.values.view().set(rows.values);
      return matrix;
    });
  }
}

/** For solvers that divide by it. */
export function checkDiagonal(space: Space, matrix: SparseMatrix): SparseMatrix {
  space.briefly(() => {
    const inverses = new Vector(space, matrix.rows);
    divideByDiagonal(space, matrix, 1, inverses);
    const row = space.kernels.firstOutside(inverses.address, matrix.rows, 1 / MODERATE.most, MODERATE.most);
    if (row < 0) return;
    const diagonal = matrix.values.view()[slotOf(matrix.pattern, row, row)] ?? 0;
    const message = `matrix must have a diagonal from 1e-100 to 1e100, but has ${diagonal} in row ${row}.`;
    throw new PricingError('invalid-input', message, 'matrix');
  });
  return matrix;
}

/** By the `Sparse` that users hold. */
export const storedMatrices = new WeakMap<object, StoredMatrix>();

export function storedOf(matrix: object): StoredMatrix {
  const stored = storedMatrices.get(matrix);
  if (!stored) throw mustBe('matrix', 'a result of assembleSparse', matrix);
  return stored;
}
