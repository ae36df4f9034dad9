import type { Constraint } from '../../../numerics/complementarity/choices';
import { invalid } from '../../../request/invalid';
import { common } from '../../../request/schema/options';
import { fields, optional } from '../../../request/shapes/fields';
import { list } from '../../../request/shapes/lists';
import { constraint } from '../../../solver/options/constraint-shape';
import { between, callable, flag, wholeNumber } from '../../../request/shapes/settings';
import { readBuilderOptions } from '../../../solver/options/builder-options';

/** An axis, and the operator's part along it: -(diffusion u')' + drift u' + decay u. */
export interface SplineObstacleAxis {
  /** From one end to the other. A knot between them may repeat, up to `order - 1` times, where the spline can kink. */
  knots: readonly number[];
  /** Default: 1. */
  diffusion?: (x: number) => number;
  /** Default: 0. */
  drift?: (x: number) => number;
  /** Default: 0. */
  decay?: (x: number) => number;
}

/** Of as many variables as there are axes. */
type Field = (x: number, y: number) => number;

export interface SplineObstacleOptions {
  /** The degree plus one: 2, 3 or 4. */
  order: number;
  /** One or two. The operator is the sum of their parts. */
  axes: readonly SplineObstacleAxis[];
  /** What the operator gives where the solution is free. Default: 0. */
  load?: Field;
  /** The values on the edge. Default: 0. */
  boundary?: Field;
  /** The coefficients stay at or above those of this function's interpolant. */
  lower?: Field;
  /** Likewise from above. */
  upper?: Field;
  /** The first iterate. Default: 0. */
  start?: Field;
  /** Default: policy iteration. */
  constraint?: Constraint;
  /** Whether to fill `errors`, which takes a second solve. Default: false. */
  history?: boolean;
  /** In milliseconds, after which the call fails. Default: none. */
  timeLimit?: number;
}

const PATH = 'splineObstacle';
const MOST_ENTRIES = 8e6;

const axis = fields<SplineObstacleAxis>({
  knots: list(between(-1e100, 1e100), 'a list of three or more numbers', 3),
  diffusion: callable(),
  drift: callable(),
  decay: callable(),
});

/** A copy whose functions throw unless they give a finite number. */
function guarded<T extends object>(path: string, options: T): T {
  const guard =
    (key: string, given: (...point: number[]) => number) =>
    (...point: number[]): number => {
      const value = given(...point);
      if (Number.isFinite(value)) return value;
      throw invalid(`${path}.${key}`, `must give a finite number, but gives ${String(value)} at ${point.join(', ')}.`);
    };
  const entries = Object.entries(options).map(([key, each]: [string, unknown]) => [
    key,
    typeof each === 'function' ? guard(key, each as (...point: number[]) => number) : each,
  ]);
  return Object.fromEntries(entries) as T;
}

export function readObstacleOptions(input: unknown): SplineObstacleOptions {
  const options = readBuilderOptions<SplineObstacleOptions>(
    PATH,
    {
      order: wholeNumber(2, 4),
      axes: list(axis, 'a list of one or two axes', 1, 2),
      load: callable(),
      boundary: callable(),
      lower: callable(),
      upper: callable(),
      start: callable(),
      constraint: optional(constraint),
      history: optional(flag),
      timeLimit: common.timeLimit,
    },
    input,
  );
  const { order, axes } = options;
  axes.forEach(({ knots }, a) => {
    const path = `${PATH}.axes[${a}].knots`;
    if (knots.some((knot, k) => knot < knots[k - 1])) throw invalid(path, 'must not decrease.');
    if (knots[0] === knots[1] || knots.at(-1) === knots.at(-2)) throw invalid(path, 'must have each end once.');
    if (knots.some((knot, k) => knot === knots[k + order - 1]))
      throw invalid(path, `must have no knot ${order} times, where the spline would jump.`);
  });
  if (axes.reduce((entries, { knots }) => entries * knots.length * (2 * order - 1), 1) > MOST_ENTRIES)
    throw invalid(`${PATH}.axes`, `must have fewer knots: the matrix would have over ${MOST_ENTRIES} entries.`);
  return guarded(PATH, { ...options, axes: axes.map((each, a) => guarded(`${PATH}.axes[${a}]`, each)) });
}
