import { PricingError } from '../errors/pricing-error';
import { BandLu, bandwidthsOf } from '../wasm/relaxation/band';
import { FreeSet, holdUnknowns } from '../wasm/relaxation/rows';
import { BiCgStab } from '../wasm/sparse/bicgstab';
import type { Pattern } from '../wasm/sparse/layout';
import { Gmres } from '../wasm/sparse/gmres';
import { factorPattern } from '../wasm/sparse/factor-pattern';
import { FactorShape, IncompleteLu } from '../wasm/sparse/ilu';
import { SparseMatrix } from '../wasm/sparse/matrix';
import { Vector } from '../wasm/vector';
import {
  checkArray,
  checkCount,
  checkFlag,
  checkKeys,
  checkResult,
  copyOutChecked,
  MOST_ENTRIES,
  mustBe,
} from './checks';
import { applied, marksOf, type Space, vectorOf } from './operands';
import { Resident } from './resident';
import type { IluOptions, IterationOptions, IterationResult, SparseFactors } from './sparse-types';
import { type StoredMatrix, storedOf } from './stored-matrix';

const MOST_RESTART = 200;

export function factor(stored: StoredMatrix, options: IluOptions): SparseFactors {
  checkKeys(options, 'options', ['fill', 'ordering', 'modified', 'free']);
  const { fill = 1, ordering = 'rcm', modified = false, free } = options;
  if (!Number.isSafeInteger(fill) || fill < 0) throw mustBe('options.fill', 'a whole number from 0 up', fill);
  if (ordering !== 'rcm' && ordering !== 'natural') throw mustBe('options.ordering', '"natural" or "rcm"', ordering);
  checkFlag(modified, 'options.modified');
  const { size, rows } = stored;
  if (free !== undefined) checkArray(free, 'options.free', size);
  const marks = free?.slice();
  const pattern = factorPattern(rows, fill, ordering);
  const shape = new Resident((space) => new FactorShape(space, pattern));

  function factorsOf(own: StoredMatrix): SparseFactors {
    const resident = new Resident((space) => {
      const whole = own.resident.borrow();
      const matrix = marks ? onSubset(space, whole, marks) : whole;
      const factors = new IncompleteLu(space, shape.borrow(), modified);
      const row = factors.factor(matrix);
      if (row !== undefined) {
        const cause = 'the matrix is singular, or needs rows exchanged or more fill';
        throw new PricingError('numerical-failure', `The pivot in row ${row} is zero or overflows: ${cause}.`);
      }
      checkResult(space, factors.values.address, factors.values.length);
      return { matrix, factors };
    });
    return {
      entries: resident.use((_, { factors }) => factors.values.length),
      precondition: (rhs, out) =>
        resident.use((space, { factors }) => applied(space, factors, size, rhs, 'values', out)),
      solve: (rhs, settings = {}) =>
        resident.use((space, { matrix, factors }) => iterate(space, matrix, factors, rhs, settings)),
      refactor: (matrix) => factorsOf(withPattern(storedOf(matrix), rows)),
    };
  }
  return factorsOf(stored);
}

function withPattern(stored: StoredMatrix, { starts, columns }: Pattern): StoredMatrix {
  const areSame = (a: Int32Array, b: Int32Array): boolean =>
    a === b || (a.length === b.length && a.every((index, k) => index === b[k]));
  if (areSame(stored.rows.starts, starts) && areSame(stored.rows.columns, columns)) return stored;
  const message = 'matrix must have the pattern of the one that was factored, as withValues gives it.';
  throw new PricingError('invalid-input', message, 'matrix');
}

function iterate(
  space: Space,
  matrix: SparseMatrix,
  factors: IncompleteLu,
  values: Float64Array,
  options: IterationOptions,
): IterationResult {
  checkKeys(options, 'options', ['tolerance', 'maxIterations', 'guess', 'restart']);
  const { tolerance = 1e-10, maxIterations = 1000, guess, restart } = options;
  if (typeof tolerance !== 'number' || !(tolerance > 0 && tolerance < 1)) {
    throw mustBe('options.tolerance', 'between 0 and 1', tolerance);
  }
  checkCount(maxIterations, 'options.maxIterations');
  if (restart !== undefined) checkCount(restart, 'options.restart', MOST_RESTART);
  const { rows } = matrix;
  const rhs = vectorOf(space, values, 'values', rows);
  const x = guess === undefined ? new Vector(space, rows) : vectorOf(space, guess, 'options.guess', rows);
  const largest = rhs.largest();
  if (largest === 0) return { x: new Float64Array(rows), status: 'converged', iterations: 0 };
  // Scaled by a power of two, so that squares of the entries neither overflow nor vanish.
  const scale = 2 ** Math.max(Math.floor(Math.log2(largest)) - 1, -1022);
  for (const vector of [rhs, x]) vector.combine(1 / scale, vector, 0, vector);
  const krylov = restart === undefined ? new BiCgStab(space, rows) : new Gmres(space, rows, restart);
  const outcome = krylov.solve(matrix, factors, rhs, x, { tolerance, maxIterations });
  x.combine(scale, x, 0, x);
  return { x: copyOutChecked(space, x.address, rows), ...outcome };
}

export function solveBanded(
  { rows, size, resident }: StoredMatrix,
  values: Float64Array,
  out?: Float64Array,
): Float64Array {
  const [below, above] = bandwidthsOf(rows);
  const entries = size * (2 * below + above + 1);
  if (entries > MOST_ENTRIES)
    throw new PricingError(
      'limit-exceeded',
      `The band's factors have ${entries} entries; the most is ${MOST_ENTRIES}.`,
    );
  return resident.use((space, matrix) => {
    const factors = new BandLu(space, rows);
    const column = factors.factor(matrix);
    if (column === undefined) return applied(space, factors, size, values, 'values', out);
    throw new PricingError('numerical-failure', `Column ${column} has no pivot: the matrix is singular.`);
  });
}

/** With the rows and columns of an identity for the unknowns that are not free. */
function onSubset(space: Space, matrix: SparseMatrix, free: Float64Array): SparseMatrix {
  const held = new SparseMatrix(space, matrix);
  space.briefly(() => {
    const [subset, rhs] = [new FreeSet(space, matrix.rows, {}), new Vector(space, matrix.rows)];
    subset.marks.copy(marksOf(space, free, 'options.free', matrix.rows));
    holdUnknowns(space, subset, matrix, rhs, held, rhs);
  });
  return held;
}
