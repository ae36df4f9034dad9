import { PricingError } from '../errors/pricing-error';
import type { GridAxis } from '../numerics/complementarity/linear-prolongations';
import { type Assembler, assembler, copyOutRows } from '../wasm/assembler';
import { operatorRows } from '../wasm/sparse/operator';
import {
  type Allowed,
  checkArray,
  checkKeys,
  checkResult,
  copyInChecked,
  isList,
  MOST_ENTRIES,
  mustBe,
} from './checks';
import { checkGrid } from './grid';
import { MODERATE } from './operands';
import { sparseOf } from './sparse';
import type { Sparse } from './sparse-types';

/** One number for all nodes, or one for each, the last axis fastest. */
export type Coefficient = number | Float64Array;

/** L u = the sum of diffusion[a][b] d2u / dxa dxb, plus that of drift[a] du / dxa, plus reaction u. */
export interface OperatorCoefficients {
  /** One to three, as their nodes or as `gridProlongations` takes them. The rows of held ends are an identity's. */
  axes: readonly (Float64Array | GridAxis)[];
  /** A square of coefficients, or its diagonal, or one for all of its diagonal. Default: 0. */
  diffusion?: Coefficient | readonly Coefficient[] | readonly (readonly Coefficient[])[];
  /** For each axis; with one axis it needs no array. Default: 0. */
  drift?: Coefficient | readonly Coefficient[];
  /** Default: 0. */
  reaction?: Coefficient;
  /** `'upwind'` avoids negative weights where the spacing allows it. Default: `'central'`. */
  differences?: 'central' | 'upwind';
  /** Gives I - dt L, the matrix of an implicit step, in place of L. */
  dt?: number;
}

const NOT_NEGATIVE: Allowed = { ...MODERATE, least: 0, words: 'from 0 to 1e100, for upwind differences' };

/** The matrix of a second-order operator on a tensor grid, by differences over three nodes along each axis. */
export function assembleOperator(operator: OperatorCoefficients): Sparse {
  checkKeys(operator, 'operator', ['axes', 'diffusion', 'drift', 'reaction', 'differences', 'dt']);
  const { axes: given, diffusion = 0, drift, reaction = 0, differences = 'central', dt } = operator;
  if (!isList(given)) throw mustBe('operator.axes', 'an array', given);
  if (given.length < 1 || given.length > 3) throw mustBe('operator.axes.length', 'from 1 to 3', given.length);
  const grid = Array.from(given, (axis) =>
    ArrayBuffer.isView(axis) || isList(axis) ? { nodes: axis as Float64Array } : axis,
  );
  const size = checkGrid(grid, 'operator.axes');
  if (differences !== 'central' && differences !== 'upwind')
    throw mustBe('operator.differences', '"central" or "upwind"', differences);
  if (dt !== undefined && !(typeof dt === 'number' && dt >= 0 && dt <= MODERATE.most))
    throw mustBe('operator.dt', 'from 0 to 1e100', dt);

  const count = grid.length;
  const square = squareOf(diffusion, count);
  const drifts =
    drift === undefined || (count === 1 && !isList(drift)) ? undefined : listOf(drift, 'operator.drift', count);
  return assembler.use((space) => {
    const load = loaderOf(space, size);
    const axes = grid.map((axis, a) => ({
      ...axis,
      diffusion: load(square[a][a], differences === 'upwind' ? NOT_NEGATIVE : MODERATE),
      drift: load(drifts?.[a] ?? [drift === undefined ? 0 : drift, 'operator.drift']),
    }));
    const pairs = grid.flatMap((_, b) => grid.slice(0, b).map((_, a) => [a, b] as const));
    const crosses = pairs.flatMap(([a, b]) => {
      if (square[a][b][0] === 0 && square[b][a][0] === 0) return [];
      const coefficient = space.reserve(size);
      space.kernels.combineVectors(coefficient, 1, load(square[a][b]), 1, load(square[b][a]), size);
      return { axes: [a, b] as const, coefficient };
    });
    const { rows, entries, write } = operatorRows(space, {
      axes,
      crosses,
      reaction: load([reaction, 'operator.reaction']),
      differences: differences === 'upwind' ? 'monotone' : 'central',
      dt,
    });
    if (entries > MOST_ENTRIES)
      throw new PricingError(
        'limit-exceeded',
        `The operator has ${entries} entries; the most is ${MOST_ENTRIES}.`,
        'operator.axes',
      );
    write();
    const result = copyOutRows(space, size, rows);
    checkResult(space, rows[2], result.values.length);
    return sparseOf({ rows: result });
  });
}

type Named = readonly [value: unknown, path: string];

function listOf(list: unknown, path: string, count: number): Named[] {
  if (!Array.isArray(list)) throw mustBe(path, 'an array with an entry for each axis', list);
  if (list.length !== count) throw mustBe(`${path}.length`, `the number of axes, ${count}`, list.length);
  return Array.from(list, (each: unknown, k) => [each, `${path}[${k}]`]);
}

function squareOf(diffusion: unknown, count: number): Named[][] {
  const path = 'operator.diffusion';
  const rows = isList(diffusion) ? listOf(diffusion, path, count) : Array<Named>(count).fill([diffusion, path]);
  if (isList(rows[0][0])) return rows.map((row) => listOf(...row, count));
  return rows.map((own, a) => rows.map((_, b) => (a === b ? own : [0, path])));
}

/** Gives the address of a coefficient at each node. One that comes twice is copied once. */
function loaderOf(space: Assembler, size: number): (coefficient: Named, allowed?: Allowed) => number {
  const loaded = new Map<unknown, number>();
  return ([value, path], allowed = MODERATE) => {
    const known = allowed === MODERATE ? loaded.get(value) : undefined;
    if (known !== undefined) return known;
    let address: number;
    if (ArrayBuffer.isView(value)) {
      checkArray(value as Float64Array, path, size);
      address = copyInChecked(space, value as Float64Array, path, allowed);
    } else {
      if (typeof value !== 'number') throw mustBe(path, 'a number or a Float64Array', value);
      if (!(value >= allowed.least && value <= allowed.most)) throw mustBe(path, allowed.words, value);
      address = space.reserve(size);
      space.floats.fill(value, address / 8, address / 8 + size);
    }
    loaded.set(value, address);
    return address;
  };
}
