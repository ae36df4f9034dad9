// Values and integrals of a field of degree 1 on a mesh over pixels.
import { checkTime } from '../../errors/time-limit';
import { gaussRule } from '../elements/basis';
import { DEFAULT_PENALTY } from '../elements/equation';
import { faceOf } from '../elements/face-terms';
import type { Field } from '../elements/field';
import { type Axis, forEachFace } from '../mesh/faces';
import type { Cell } from '../mesh/mesh';

export function valueIn({ values }: Field, { i, j, size, index }: Cell, x: number, y: number): number {
  const s = (x - i) / size;
  const t = (y - j) / size;
  const at = 4 * index;
  return (1 - t) * ((1 - s) * values[at] + s * values[at + 1]) + t * ((1 - s) * values[at + 2] + s * values[at + 3]);
}

function slopeIn(field: Field, cell: Cell, x: number, y: number, axis: Axis): number {
  return valueIn(field, cell, x + 1 - axis, y + axis) - valueIn(field, cell, x, y);
}

/** Of a function of the value and the point, over an element. Exact up to degree 5 along each axis. */
export function meanIn(field: Field, cell: Cell, of: (value: number, x: number, y: number) => number): number {
  const { points, weights } = gaussRule(3);
  let mean = 0;
  for (let b = 0; b < 3; b++) {
    for (let a = 0; a < 3; a++) {
      const x = cell.i + cell.size * points[a];
      const y = cell.j + cell.size * points[b];
      mean += weights[a] * weights[b] * of(valueIn(field, cell, x, y), x, y);
    }
  }
  return mean;
}

/** For each element, the integral of |∇u|² with its own side's flux and half the penalty on each face. Never negative. */
export function roughnessOf(field: Field): Float64Array {
  const { mesh, values } = field;
  const along = (first: number, second: number): number => (first * first + first * second + second * second) / 3;
  const roughness = Float64Array.from(mesh.cells, ({ index }) => {
    const [a, b, c, d] = [values[4 * index], values[4 * index + 1], values[4 * index + 2], values[4 * index + 3]];
    return along(b - a, d - c) + along(c - a, d - b);
  });
  forEachFace(mesh, (before, after, axis) => {
    if (!before || !after) return;
    const small = before.size <= after.size ? before : after;
    const { xs, ys, weights } = faceOf(small, axis, small === before, 2);
    xs.forEach((x, q) => {
      const jump = valueIn(field, before, x, ys[q]) - valueIn(field, after, x, ys[q]);
      const penalty = (DEFAULT_PENALTY * jump) / (2 * small.size);
      roughness[before.index] += weights[q] * jump * (penalty - slopeIn(field, before, x, ys[q], axis));
      roughness[after.index] += weights[q] * jump * (penalty - slopeIn(field, after, x, ys[q], axis));
    });
  });
  return roughness;
}

export function atPixels(field: Field, width: number, height: number): Float64Array {
  const pixels = new Float64Array(width * height);
  for (const cell of field.mesh.cells)
    for (let row = Math.ceil(cell.j - 0.5); row + 0.5 < cell.j + cell.size; row++, checkTime())
      for (let column = Math.ceil(cell.i - 0.5); column + 0.5 < cell.i + cell.size; column++)
        pixels[column + width * row] = valueIn(field, cell, column + 0.5, row + 0.5);
  return pixels;
}
