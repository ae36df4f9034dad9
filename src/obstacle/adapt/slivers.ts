// Errors in strips along an element's edges that are too thin for its points, and so for a higher degree, to see.
import { gaussRule, nodesOf } from '../elements/basis';
import { pointsFor } from '../elements/element-terms';
import type { Equation } from '../elements/equation';
import { faceOf, INSIDE } from '../elements/face-terms';
import type { Field } from '../elements/field';
import { type Axis, forEachFace } from '../mesh/faces';
import type { Cell } from '../mesh/mesh';
import type { Estimate } from './estimate';

/** Each strip's energy is that of a problem in one dimension, which leaves out how the rest responds. */
const SAFETY = 2;
const HALVINGS = 20;

/** The last place before `valueAt` jumps, from an edge to `far`. A jump keeps most of the change as its bracket shrinks. */
function jumpOf(valueAt: (t: number) => number, far: number): number | undefined {
  const gap = (a: number, b: number): number => (a === b ? 0 : Math.abs(a - b));
  let [from, to, first, last] = [INSIDE, far, valueAt(INSIDE), valueAt(far)];
  const whole = gap(first, last);
  for (let k = 0; k < HALVINGS; k++) {
    if (!(gap(first, last) > 0 && gap(first, last) >= whole / 2)) return undefined;
    const middle = (from + to) / 2;
    const value = valueAt(middle);
    if (gap(first, value) < gap(value, last)) [from, first] = [middle, value];
    else [to, last] = [middle, value];
  }
  return from;
}

/** The squared error from a jump of the diffusion or of a bound between an edge and the points nearest to it. */
function jumpsAt(
  cell: Cell,
  axis: Axis,
  isFarEdge: boolean,
  { diffusion, lower, upper }: Equation,
  field: Field,
): number {
  const { x, y, width, height, degree } = cell;
  const [depth, length] = axis === 0 ? [width, height] : [height, width];
  const pointAt = (t: number): [number, number] => {
    const share = isFarEdge ? 1 - t : t;
    return axis === 0 ? [x + share * width, y + height / 2] : [x + width / 2, y + share * height];
  };
  const diffusionAt = (t: number): number => diffusion(...pointAt(t))[2 * axis];
  let square = 0;
  const firstPoint = gaussRule(pointsFor(degree)).points[0];
  const share = jumpOf(diffusionAt, firstPoint);
  if (share !== undefined) {
    // The flux across the strip is continuous, and so is the slope along it.
    const [own, assumed, slopes] = [diffusionAt(share), diffusionAt(firstPoint), field.gradient(...pointAt(share))];
    const density = (slopes[axis] ** 2 / own + slopes[1 - axis] ** 2 / Math.max(own, assumed)) * (own - assumed) ** 2;
    square += density * share * depth * length;
  }
  [lower, upper].forEach((bound, isUpper) => {
    const end = bound && jumpOf((t) => bound(...pointAt(t)), nodesOf(degree).points[1]);
    if (!bound || end === undefined) return;
    const excess = (isUpper ? -1 : 1) * (bound(...pointAt(end)) - field.value(...pointAt(end)));
    if (excess > 0) square += (diffusionAt(end) * excess ** 2 * length) / (end * depth);
  });
  return square;
}

/** Boundary values hold weakly, so a strong reaction can leave them unmet. This is the layer that would meet them. */
function layerAt(cell: Cell, axis: Axis, isFarEdge: boolean, equation: Equation, field: Field): number {
  const { xs, ys, weights } = faceOf(cell, axis, isFarEdge, pointsFor(cell.degree));
  return weights.reduce((sum, weight, q) => {
    const condition = equation.boundary(xs[q], ys[q]);
    if (!('value' in condition)) return sum;
    const inwards = (isFarEdge ? -INSIDE : INSIDE) * (axis === 0 ? cell.width : cell.height);
    const [x, y] = axis === 0 ? [xs[q] + inwards, ys[q]] : [xs[q], ys[q] + inwards];
    const stiffness = Math.sqrt(equation.diffusion(x, y)[2 * axis] * equation.reaction(x, y));
    return sum + weight * stiffness * (condition.value - field.value(xs[q], ys[q])) ** 2;
  }, 0);
}

/** Raises each indicator to the error of its element's strips. */
export function withSlivers(estimate: Estimate, equation: Equation, field: Field): Estimate {
  const squares = Float64Array.from(field.mesh.cells, (cell) => {
    let square = 0;
    for (const axis of [0, 1] as const)
      for (const isFarEdge of [false, true]) square += jumpsAt(cell, axis, isFarEdge, equation, field);
    return square;
  });
  forEachFace(field.mesh, (before, after, axis) => {
    if (before && after) return;
    const cell = (before ?? after) as Cell;
    squares[cell.index] += layerAt(cell, axis, cell === before, equation, field);
  });
  const indicators = estimate.indicators.map((each, k) => Math.max(each, SAFETY * Math.sqrt(squares[k])));
  return { ...estimate, indicators, error: Math.sqrt(indicators.reduce((sum, each) => sum + each * each, 0)) };
}
