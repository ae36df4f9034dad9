import { PricingError } from '../../errors/pricing-error';
import { BiCgStab } from '../sparse/bicgstab';
import { assemble, type CompressedRows } from '../sparse/entries';
import { factorPattern, IncompleteLu } from '../sparse/ilu';
import { type SparseKernels, SparseMatrix } from '../sparse/matrix';
import { Vector } from '../vector';
import { checkArray, checkCount, checkKeys, checkOut, copyInChecked, copyOutChecked, mustBe } from './checks';
import { withKernels, type Workspace } from './module';

type Space = Workspace<SparseKernels>;

/** A square matrix with `values[k]` at `rows[k]` and `columns[k]`, in any order. Entries at one place are summed. */
export interface SparseEntries {
  size: number;
  rows: ArrayLike<number>;
  columns: ArrayLike<number>;
  values: Float64Array;
}

export interface Sparse {
  readonly size: number;
  /** The product with `x`, in `out` or a new array. */
  multiply(x: Float64Array, out?: Float64Array): Float64Array;
  /**
   * Incomplete LU factors, without exchanging rows.
   * @throws {PricingError} with code `numerical-failure` at a zero pivot.
   */
  factor(options?: IluOptions): SparseFactors;
}

export interface IluOptions {
  /** The level of fill that is kept: the k of ILU(k). Default: 1. */
  fill?: number;
  /** The order of elimination: as numbered, or by default reverse Cuthill-McKee. */
  ordering?: 'natural' | 'rcm';
}

export interface SparseFactors {
  /** How many entries the two factors hold. */
  readonly entries: number;
  /** The x with LUx = `values`, in `out` or a new array. */
  precondition(values: Float64Array, out?: Float64Array): Float64Array;
  /** Solves Ax = `values` by BiCGSTAB, preconditioned by these factors. Check the result's `status`. */
  solve(values: Float64Array, options?: IterationOptions): IterationResult;
}

export interface IterationOptions {
  /** On the residual's Euclidean norm, as a share of that of `values`. Default: 1e-10. */
  tolerance?: number;
  /** Default: 1000. */
  maxIterations?: number;
  /** Default: zeros. */
  guess?: Float64Array;
}

export interface IterationResult {
  /** The last iterate. */
  x: Float64Array;
  /** At a breakdown a divisor of the recurrence vanished or overflowed, and a restart did not help. */
  status: 'converged' | 'breakdown' | 'iteration-limit';
  iterations: number;
}

const MOST_ROWS = 2 ** 22;

/** Assembles a sparse matrix. It lives in ordinary arrays, so there is nothing to free. */
export function assembleSparse(entries: SparseEntries): Sparse {
  checkKeys(entries, 'entries', ['size', 'rows', 'columns', 'values']);
  const { size, rows, columns, values } = entries;
  checkCount(size, 'entries.size');
  if (size > MOST_ROWS) throw mustBe('entries.size', `at most ${MOST_ROWS}`, size);
  const count = checkArray(values, 'entries.values');
  withKernels((space: Space) => copyInChecked(space, values, 'entries.values'));
  checkIndices(rows, 'entries.rows', count, size);
  checkIndices(columns, 'entries.columns', count, size);
  const matrix = assemble(size, (add) => values.forEach((value, k) => add(rows[k], columns[k], value)));
  return {
    size,
    multiply: (x, out) => applied((space) => new SparseMatrix(space, matrix), size, x, 'x', out),
    factor: (options = {}) => factor(matrix, size, options),
  };
}

function checkIndices(indices: ArrayLike<number>, path: string, count: number, size: number): void {
  if (!Array.isArray(indices) && !ArrayBuffer.isView(indices)) throw mustBe(path, 'an array', indices);
  if (indices.length !== count) throw mustBe(`${path}.length`, String(count), indices.length);
  for (let k = 0; k < count; k++) {
    const index = indices[k] as number;
    if (Number.isInteger(index) && index >= 0 && index < size) continue;
    throw mustBe(`${path}[${k}]`, `a whole number from 0 to ${size - 1}`, index);
  }
}

function vectorOf(space: Space, array: Float64Array, path: string, size: number): Vector {
  return new Vector(space, checkArray(array, path, size), copyInChecked(space, array, path));
}

function applied(
  map: (space: Space) => SparseMatrix | IncompleteLu,
  size: number,
  x: Float64Array,
  path: string,
  out?: Float64Array,
): Float64Array {
  checkOut(out, size);
  return withKernels((space: Space) => {
    const target = new Vector(space, size);
    map(space).apply(vectorOf(space, x, path, size), target);
    return copyOutChecked(space, target.address, size, out);
  });
}

function factor(matrix: CompressedRows, size: number, options: IluOptions): SparseFactors {
  checkKeys(options, 'options', ['fill', 'ordering']);
  const { fill = 1, ordering = 'rcm' } = options;
  if (!Number.isSafeInteger(fill) || fill < 0) throw mustBe('options.fill', 'a whole number from 0 up', fill);
  if (ordering !== 'rcm' && ordering !== 'natural') throw mustBe('options.ordering', '"natural" or "rcm"', ordering);
  const pattern = factorPattern(matrix, fill, ordering);
  const values = withKernels((space: Space) => {
    const factors = new IncompleteLu(space, pattern);
    const row = factors.factor(new SparseMatrix(space, matrix));
    if (row === undefined) return copyOutChecked(space, factors.values.address, factors.values.length);
    const cause = 'the matrix is singular, or needs rows exchanged or more fill';
    throw new PricingError('numerical-failure', `The pivot in row ${row} is zero or overflows: ${cause}.`);
  });
  const load = (space: Space): IncompleteLu => {
    const factors = new IncompleteLu(space, pattern);
    factors.values.view().set(values);
    return factors;
  };
  return {
    entries: values.length,
    precondition: (side, out) => applied(load, size, side, 'values', out),
    solve: (side, settings = {}) =>
      withKernels((space: Space) => iterate(space, new SparseMatrix(space, matrix), load(space), side, settings)),
  };
}

function iterate(
  space: Space,
  matrix: SparseMatrix,
  factors: IncompleteLu,
  values: Float64Array,
  options: IterationOptions,
): IterationResult {
  checkKeys(options, 'options', ['tolerance', 'maxIterations', 'guess']);
  const { tolerance = 1e-10, maxIterations = 1000, guess } = options;
  if (typeof tolerance !== 'number' || !(tolerance > 0 && tolerance < 1)) {
    throw mustBe('options.tolerance', 'between 0 and 1', tolerance);
  }
  checkCount(maxIterations, 'options.maxIterations');
  const { rows } = matrix;
  const side = vectorOf(space, values, 'values', rows);
  const x = guess === undefined ? new Vector(space, rows) : vectorOf(space, guess, 'options.guess', rows);
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (largest === 0) return { x: new Float64Array(rows), status: 'converged', iterations: 0 };
  // Scaled by a power of two, so that squares of the entries neither overflow nor vanish.
  const scale = 2 ** Math.max(Math.floor(Math.log2(largest)) - 1, -1022);
  for (const vector of [side, x]) vector.combine(1 / scale, vector, 0, vector);
  const outcome = new BiCgStab(space, rows).solve(matrix, factors, side, x, { tolerance, maxIterations });
  x.combine(scale, x, 0, x);
  return { x: outcome.status === 'converged' ? copyOutChecked(space, x.address, rows) : x.view().slice(), ...outcome };
}
