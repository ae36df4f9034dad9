import { PricingError } from '../errors/pricing-error';
import { Bands, type TridiagonalKernels } from '../wasm/tridiagonal';
import { checkArray, checkOut, copyInChecked, copyOutChecked, mustBe } from './checks';
import { copyInMatrix, type Tridiagonal } from './matrix';
import { copyOut, withKernels, type Workspace } from './module';
import { Resident } from './resident';

/** Factored matrices. They live in ordinary arrays, so there is nothing to free. */
export interface TridiagonalFactors {
  readonly rows: number;
  readonly systems: number;
  /**
   * The x with Ax = `values`, laid out as the bands are, in `out` or a new array.
   * A single matrix takes any number of right-hand sides, at `values[row * sides + side]`.
   */
  solve(values: Float64Array, out?: Float64Array): Float64Array;
}

/**
 * Factors tridiagonal matrices without exchanging rows, which is stable if they are diagonally dominant, symmetric
 * positive definite or M-matrices.
 * @throws {PricingError} with code `numerical-failure` at a zero pivot.
 */
export function factorTridiagonal(matrix: Tridiagonal): TridiagonalFactors {
  return withKernels((space: Workspace<TridiagonalKernels>) => {
    const bands = copyInMatrix(space, matrix, 'matrix');
    const failed = bands.factor();
    if (failed) {
      const pivot = `The pivot in row ${failed.row} of system ${failed.system} is zero or overflows`;
      throw new PricingError(
        'numerical-failure',
        `${pivot}: the matrix is singular or needs rows exchanged.`,
        'matrix',
      );
    }
    const { rows, systems } = bands;
    // One array holds all three and the gaps between them, since making an array takes longer than the factors do.
    const [first, , last] = bands.addresses;
    const factors = copyOut(space, first, (last - first) / 8 + rows * systems);
    const offsets = bands.addresses.map((address) => address - first);
    const resident = new Resident((own: Workspace<TridiagonalKernels>) => {
      const base = own.copyIn(factors);
      return new Bands(own, [base, base + offsets[1], base + offsets[2]], rows, systems);
    });
    return { rows, systems, solve: (values, out) => resident.use((own, loaded) => solve(own, loaded, values, out)) };
  });
}

function solve(space: Workspace, bands: Bands, values: Float64Array, out?: Float64Array): Float64Array {
  const { rows, systems } = bands;
  const length = checkArray(values, 'values', systems > 1 ? rows * systems : undefined);
  if (length === 0 || length % rows !== 0)
    throw mustBe('values.length', `a positive multiple of rows (${rows})`, length);
  checkOut(out, length);
  const address = copyInChecked(space, values, 'values');
  if (systems > 1) bands.solve(address);
  else bands.solveShared(address, length / rows);
  return copyOutChecked(space, address, length, out);
}
