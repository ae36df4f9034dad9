import type { Bounds } from '../wasm/relaxation/kernels';
import { Relaxation } from '../wasm/relaxation/relaxation';
import { Vector } from '../wasm/vector';
import { checkCount, checkFlag, checkKeys, checkOut, copyOutChecked, mustBe } from './checks';
import { boundsOf, fillBounds, fillChecked, keptBounds, MODERATE, type Space } from './operands';
import { Resident } from './resident';
import type { Smoother, SmootherOptions, Sparse } from './sparse-types';
import { checkDiagonal, type StoredMatrix, storedOf } from './stored-matrix';

export interface RelaxOptions extends SmootherOptions {
  /** Default: 1. */
  sweeps?: number;
}

const KEYS = ['lower', 'upper', 'omega', 'simultaneous'];

/** Of sweeps times entries. */
const MOST_WORK = 1e10;

function kindOf({ omega = 1, simultaneous = false }: SmootherOptions): { omega: number; simultaneous: boolean } {
  if (typeof omega !== 'number' || !(omega > 0 && omega < 2)) throw mustBe('options.omega', 'between 0 and 2', omega);
  checkFlag(simultaneous, 'options.simultaneous');
  return { omega, simultaneous };
}

const checkSweeps = ({ rows }: StoredMatrix, sweeps: number, path: string): number =>
  checkCount(sweeps, path, Math.floor(MOST_WORK / Math.max(rows.values.length, 100)));

function relaxationOf(space: Space, stored: StoredMatrix, bounds: Bounds, kind: SmootherOptions): Relaxation {
  const relaxation = new Relaxation(space, checkDiagonal(space, stored.resident.borrow()), bounds, kind);
  relaxation.refresh(kind.omega);
  return relaxation;
}

function swept(
  space: Space,
  relaxation: Relaxation,
  values: Float64Array,
  x: Float64Array,
  sweeps: number,
  out?: Float64Array,
): Float64Array {
  checkOut(out, relaxation.x.length);
  fillChecked(space, relaxation.rhs, values, 'values', MODERATE);
  fillChecked(space, relaxation.x, x, 'x', MODERATE);
  for (let sweep = 0; sweep < sweeps; sweep++) relaxation.sweep();
  return copyOutChecked(space, relaxation.x.address, relaxation.x.length, out);
}

export function smootherOf(stored: StoredMatrix, options: SmootherOptions): Smoother {
  checkKeys(options, 'options', KEYS);
  const [kind, bounds] = [kindOf(options), keptBounds(options, stored.size)];
  const resident = new Resident((space) => relaxationOf(space, stored, boundsOf(space, bounds, stored.size), kind));
  resident.prepare();
  return {
    sweep(values, x, sweeps = 1, out) {
      checkSweeps(stored, sweeps, 'sweeps');
      return resident.use((space, relaxation) => swept(space, relaxation, values, x, sweeps, out));
    },
  };
}

/** What `relax` last made of each matrix, and for which kind of sweep. */
const lastRelaxed = new WeakMap<
  StoredMatrix,
  { key: string; resident: Resident<{ bounds: Bounds; relaxation: Relaxation }> }
>();

/** Projected sweeps over Ax = `values` from `x`, in the order of the rows. The result is in `out` or a new array. */
export function relax(
  matrix: Sparse,
  values: Float64Array,
  x: Float64Array,
  options: RelaxOptions = {},
  out?: Float64Array,
): Float64Array {
  const stored = storedOf(matrix);
  checkKeys(options, 'options', [...KEYS, 'sweeps']);
  const { sweeps = 1, lower, upper } = options;
  checkSweeps(stored, sweeps, 'options.sweeps');
  const [kind, sides] = [kindOf(options), [lower !== undefined, upper !== undefined]];
  const key = [kind.omega, kind.simultaneous, sides].join();
  let last = lastRelaxed.get(stored);
  if (last?.key !== key) {
    const resident = new Resident((space) => {
      const [least, most] = sides.map((isBounded) => (isBounded ? new Vector(space, stored.size) : undefined));
      const bounds = { lower: least, upper: most };
      return { bounds, relaxation: relaxationOf(space, stored, bounds, kind) };
    });
    lastRelaxed.set(stored, (last = { key, resident }));
  }
  return last.resident.use((space, { bounds, relaxation }) => {
    fillBounds(space, bounds, { lower, upper });
    return swept(space, relaxation, values, x, sweeps, out);
  });
}
