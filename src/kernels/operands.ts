// The checked arguments of the functions on sparse matrices.
import type { Bounds, RelaxationKernels } from '../wasm/relaxation/kernels';
import type { LinearMap } from '../wasm/sparse/matrix';
import { Vector } from '../wasm/vector';
import { type Allowed, checkArray, checkOut, copyInChecked, copyOutChecked, mustBe } from './checks';
import type { Workspace } from './module';
import type { BoundOptions } from './sparse-types';

export type Space = Workspace<RelaxationKernels>;

export const MOST_ROWS = 2 ** 22;

/** Keeps sums of squares finite. */
export const MODERATE: Allowed = { least: -1e100, most: 1e100, words: 'at most 1e100 in size' };
const LOWER: Allowed = { ...MODERATE, least: -Infinity, words: 'from -Infinity to 1e100' };
const UPPER: Allowed = { ...MODERATE, most: Infinity, words: 'from -1e100 to Infinity' };

export function vectorOf(space: Space, array: Float64Array, path: string, size: number, allowed?: Allowed): Vector {
  return new Vector(space, checkArray(array, path, size), copyInChecked(space, array, path, allowed));
}

/** Copies an array into a vector of its length. */
export function fillChecked(space: Space, vector: Vector, array: Float64Array, path: string, allowed?: Allowed): void {
  checkArray(array, path, vector.length);
  copyInChecked(space, array, path, allowed, vector.address);
}

export function marksOf(space: Space, marks: Float64Array, path: string, size: number): Vector {
  checkArray(marks, path, size);
  const index = marks.findIndex((mark) => mark !== 0 && mark !== 1);
  if (index >= 0) throw mustBe(`${path}[${index}]`, '0 or 1', marks[index]);
  return Vector.of(space, marks);
}

/** Fills the vectors of the bounds that are given. */
export function fillBounds(space: Space, bounds: Bounds, { lower, upper }: BoundOptions): void {
  const { lower: least, upper: most } = bounds;
  if (least) fillChecked(space, least, lower as Float64Array, 'options.lower', LOWER);
  if (most) fillChecked(space, most, upper as Float64Array, 'options.upper', UPPER);
  if (!least || !most) return;
  space.briefly(() => {
    const room = new Vector(space, least.length, space.reserve(least.length));
    room.combine(1, most, -1, least);
    const index = space.kernels.firstOutside(room.address, room.length, 0, Infinity);
    if (index >= 0)
      throw mustBe(`options.upper[${index}]`, `at least the lower bound, ${lower?.[index]}`, upper?.[index]);
  });
}

export function boundsOf(space: Space, options: BoundOptions, size: number): Bounds {
  const [lower, upper] = [options.lower, options.upper].map((bound) =>
    bound === undefined ? undefined : new Vector(space, size),
  );
  fillBounds(space, { lower, upper }, options);
  return { lower, upper };
}

/** Copies, which the caller cannot change. */
export function keptBounds(options: BoundOptions, size: number): BoundOptions {
  const [lower, upper] = (['lower', 'upper'] as const).map((side) => {
    const bound = options[side];
    if (bound !== undefined) checkArray(bound, `options.${side}`, size);
    return bound?.slice();
  });
  return { lower, upper };
}

/** The image of `x`, which has `size` entries. */
export function applied(
  space: Space,
  map: LinearMap,
  size: number,
  x: Float64Array,
  path: string,
  out?: Float64Array,
  imageSize = size,
): Float64Array {
  checkOut(out, imageSize);
  const [source, target] = [vectorOf(space, x, path, size), new Vector(space, imageSize, space.reserve(imageSize))];
  map.apply(source, target);
  return copyOutChecked(space, target.address, imageSize, out);
}
