// What the problems and options of this entry share.
import { common } from '../request/schema/options';
import { between, wholeNumber } from '../request/shapes/settings';
import { invalid } from '../request/invalid';
import { type Entries, fields, optional } from '../request/shapes/fields';
import { list } from '../request/shapes/lists';
import { oneOf, passing } from '../request/shapes/scalars';
import type { Shape } from '../request/shapes/shape';
import { pick } from '../request/shapes/unions';
import type { Interval } from '../request/types';
import { mustBe } from '../request/wording';
import { DEFAULTS, tooLarge } from './adapt/adapt';
import { MOST_DEGREE, type TwoFactorFunction } from './elements/field';
import { Frame, SAME_PLACE, spanOf } from './mesh/frame';
import { Mesh } from './mesh/mesh';
import type { Coefficient, Domain, MeshOptions, Rectangle } from './types';

const MOST_RECTANGLES = 200;
/** Sides shorter than this share of their coordinates leave no room for nodes. */
const LEAST_SIDE = 1e3 * SAME_PLACE;
export const LARGEST = 1e100;

const coordinate = between(-1e30, 1e30);
const side = fields<Interval>({ min: coordinate, max: coordinate });
const rectangle = fields<Rectangle>({ x: side, y: side });
const rectangles = list(rectangle, `a list of 1 to ${MOST_RECTANGLES} rectangles`, 1, MOST_RECTANGLES);

export const domain = pick<Domain>((input) => (Array.isArray(input) ? rectangles : rectangle));

export const meshOptions: Entries<MeshOptions> = {
  tolerance: optional(between(1e-300, LARGEST)),
  maxUnknowns: optional(wholeNumber(16)),
  timeLimit: common.timeLimit,
  cells: optional(wholeNumber(2, 2048)),
  degree: optional(wholeNumber(1, MOST_DEGREE)),
  refinement: optional(oneOf(['hp', 'h', 'p', 'uniform', 'none'])),
};

/** A function is taken as it is, and what it returns is checked later. */
export const coefficient = <T>(constant: Shape<T>): Shape<Coefficient<T>> =>
  pick<Coefficient<T>>((input) => (typeof input === 'function' ? passing(() => true, String) : constant));

export const anyNumber = passing<number>(
  (input) => typeof input === 'number',
  (input) => mustBe('a number or a function of x and y', input),
);

export const functionOf = <T>(given: Coefficient<T>): ((x: number, y: number) => T) =>
  typeof given === 'function' ? (given as (x: number, y: number) => T) : () => given;

export const faultAt = (path: string, x: number, y: number, complaint: string): Error =>
  invalid(path, `at (${x}, ${y}) ${complaint}`);

/** Throws when it meets a value that is no number from `min` to `max`. */
export function checked(
  given: Coefficient,
  path: string,
  allowed: string,
  min = -LARGEST,
  max = LARGEST,
): TwoFactorFunction {
  const valueAt = functionOf(given);
  return (x, y) => {
    const value: unknown = valueAt(x, y);
    if (typeof value === 'number' && value >= min && value <= max) return value;
    throw faultAt(path, x, y, mustBe(allowed, value));
  };
}

export function firstMesh(given: Domain, options: MeshOptions): Mesh {
  const { cells = DEFAULTS.cells, degree = DEFAULTS.degree, maxUnknowns = DEFAULTS.maxUnknowns } = options;
  const parts = 'x' in given ? [given] : given;
  for (const axis of ['x', 'y'] as const) {
    const span = spanOf(parts.map((part) => part[axis]));
    parts.forEach(({ [axis]: { min, max } }, k) => {
      if (max - min > Math.max(LEAST_SIDE * Math.max(span, Math.abs(min)), 1e-30)) return;
      const path = `problem.domain${'x' in given ? '' : `[${k}]`}.${axis}.max`;
      throw invalid(
        path,
        `must be above min, by at least ${LEAST_SIDE.toPrecision(1)} of it and of the domain's length.`,
      );
    });
  }
  const frame = new Frame(...Frame.rulingsOf(parts, cells), parts);
  const unknowns = frame.covered(0, 0, Infinity) * (degree + 1) ** 2;
  if (unknowns > maxUnknowns) throw tooLarge(unknowns, maxUnknowns);
  return Mesh.over(frame, degree);
}
