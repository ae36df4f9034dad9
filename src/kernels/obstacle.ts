import { PricingError } from '../errors/pricing-error';
import { STAGE_FRACTION } from '../wasm/batch';
import { Bands } from '../wasm/tridiagonal';
import {
  type Allowed,
  checkArray,
  checkCount,
  checkKeys,
  checkOut,
  copyInChecked,
  copyOutChecked,
  FINITE,
  mustBe,
} from './checks';
import { copyInMatrix, type Tridiagonal } from './matrix';
import { viewOf, withKernels, type Workspace } from './module';
import { ObstacleBatch, type ObstacleKernels } from './obstacle-batch';

export interface StepOptions {
  /** The length of a step, in the operator's unit of time. */
  dt: number;
  /** How many to take. The default is 1. */
  steps?: number;
}

/** Far from the finite number that stands for no obstacle in a batch. */
const VALUES: Allowed = { least: -1e100, most: 1e100, words: 'at most 1e100 in size' };
const OBSTACLE: Allowed = { ...VALUES, least: -Infinity, words: 'at most 1e100, or -Infinity for none' };
const NOT_POSITIVE: Allowed = { ...FINITE, most: 0, words: 'finite and not positive' };
const NOT_NEGATIVE: Allowed = { ...FINITE, least: 0, words: 'finite and not negative' };
const MOST_NODE_STEPS = 1e10;

/**
 * The x with min(Ax - `values`, x - `obstacle`) = 0 in every row, in `out` or a new array.
 * It is exact for any contact set, in linear time. A must be an M-matrix.
 */
export function solveObstacle(
  matrix: Tridiagonal,
  values: Float64Array,
  obstacle: Float64Array,
  out?: Float64Array,
): Float64Array {
  return withKernels((space: Workspace<ObstacleKernels>) => {
    const bands = copyInMatrix(space, matrix, 'matrix', NOT_POSITIVE);
    const batch = batchOf(space, bands, values, obstacle, out);
    const flaw = pivotFlaw(space, bands, 0, 1);
    if (flaw) throw new PricingError('invalid-input', `matrix must be an M-matrix, but ${flaw}.`, 'matrix');
    batch.solve();
    return copyOutChecked(space, batch.values, values.length, out, VALUES);
  });
}

/**
 * Advances u' = Lu, u >= `obstacle` from `values` by TR-BDF2, into `out` or a new array. Each stage is an obstacle
 * problem, solved exactly. L must have no negative entry off its diagonal.
 */
export function stepObstacle(
  operator: Tridiagonal,
  values: Float64Array,
  obstacle: Float64Array,
  options: StepOptions,
  out?: Float64Array,
): Float64Array {
  checkKeys(options, 'options', ['dt', 'steps']);
  const { dt, steps = 1 } = options;
  if (!(Number.isFinite(dt) && dt > 0)) throw mustBe('options.dt', 'positive and finite', dt);
  checkCount(steps, 'options.steps');
  return withKernels((space: Workspace<ObstacleKernels>) => {
    const bands = copyInMatrix(space, operator, 'operator', NOT_NEGATIVE);
    const batch = batchOf(space, bands, values, obstacle, out);
    const most = Math.floor(MOST_NODE_STEPS / Math.max(values.length, 100));
    if (steps > most) {
      const message = `options.steps is ${steps}; the most in one call on ${values.length} entries is ${most}.`;
      throw new PricingError('limit-exceeded', message, 'options.steps');
    }
    const flaw = pivotFlaw(space, bands, 1, -STAGE_FRACTION * dt);
    if (flaw) {
      const message = `options.dt of ${dt} is too long for the operator's growth: in the step's matrix ${flaw}.`;
      throw new PricingError('invalid-input', message, 'options.dt');
    }
    batch.step(dt, steps);
    return copyOutChecked(space, batch.values, values.length, out, VALUES);
  });
}

function batchOf(
  space: Workspace<ObstacleKernels>,
  bands: Bands,
  values: Float64Array,
  obstacle: Float64Array,
  out?: Float64Array,
): ObstacleBatch {
  const length = checkArray(values, 'values', bands.rows * bands.systems);
  checkArray(obstacle, 'obstacle', length);
  checkOut(out, length);
  const valuesAt = copyInChecked(space, values, 'values', VALUES);
  return new ObstacleBatch(space, bands, valuesAt, copyInChecked(space, obstacle, 'obstacle', OBSTACLE));
}

/** With no positive entry off its diagonal, `shift` I + `scale` A is an M-matrix just if all its pivots are positive. */
function pivotFlaw(
  space: Workspace<ObstacleKernels>,
  { addresses, rows, systems }: Bands,
  shift: number,
  scale: number,
): string | undefined {
  const length = rows * systems;
  const [lower, diagonal, upper] = addresses.map((address, band) => {
    const copy = space.allocate(length);
    const [from, to] = [viewOf(space, address, length), viewOf(space, copy, length)];
    const added = band === 1 ? shift : 0;
    for (let i = 0; i < length; i++) to[i] = added + scale * from[i];
    return copy;
  });
  const zero = new Bands(space, [lower, diagonal, upper], rows, systems).factor();
  const index = zero ? zero.row * systems + zero.system : space.kernels.firstOutside(diagonal, length, 0, Infinity);
  if (index < 0) return undefined;
  return `the pivot in row ${Math.floor(index / systems)} of system ${index % systems} is not positive and finite`;
}
