// Lagrange polynomials on the Gauss-Lobatto nodes of [0, 1]. An element's unknown a + (degree + 1) b is at node (a, b).
import { gaussLegendre, type Quadrature } from '../../numerics/quadrature';
import type { Cell } from '../mesh/mesh';

/** Keeps what `make` returns for each key. */
export function remembered<T>(make: (key: number) => T): (key: number) => T {
  const made: T[] = [];
  return (key) => (made[key] ??= make(key));
}

export const gaussRule = remembered(gaussLegendre);

/** The Legendre polynomials up to a degree, at x in [-1, 1]. */
export function legendre(degree: number, x: number): number[] {
  const values = [1, x];
  for (let k = 2; k <= degree; k++) values.push(((2 * k - 1) * x * values[k - 1] - (k - 1) * values[k - 2]) / k);
  return values;
}

/** The ends, and the turning points of the Legendre polynomial of this degree. */
export const nodesOf = remembered((degree): Quadrature => {
  const rule: Quadrature = { points: [], weights: [] };
  for (let k = 0; k <= degree; k++) {
    let x = -Math.cos((Math.PI * k) / degree);
    for (let iteration = 0; iteration < 8; iteration++) {
      const [previous, last] = legendre(degree, x).slice(-2);
      x -= (x * last - previous) / ((degree + 1) * last);
    }
    rule.points.push((1 + x) / 2);
    rule.weights.push(1 / (degree * (degree + 1) * legendre(degree, x)[degree] ** 2));
  }
  return rule;
});

/** Writes each polynomial's value at t, and its slope. */
export function evaluateBasis(degree: number, t: number, values: Float64Array, slopes: Float64Array): void {
  const { points } = nodesOf(degree);
  for (let a = 0; a <= degree; a++) {
    let [value, slope, scale] = [1, 0, 1];
    for (let b = 0; b <= degree; b++) {
      if (b === a) continue;
      slope = slope * (t - points[b]) + value;
      value *= t - points[b];
      scale *= points[a] - points[b];
    }
    values[a] = value / scale;
    slopes[a] = slope / scale;
  }
}

/** Of each polynomial at one point. */
export interface BasisAt {
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

export function basisAt(degree: number, t: number): BasisAt {
  const [values, slopes] = [0, 1].map(() => new Float64Array(degree + 1));
  evaluateBasis(degree, t, values, slopes);
  return { values, slopes };
}

/** Visits an element's nodes in the order of its unknowns. The weights sum to its area. */
export function forEachNode(cell: Cell, visit: (x: number, y: number, weight: number) => void): void {
  forEachPoint(cell, nodesOf(cell.degree), visit);
}

export type Box = Pick<Cell, 'x' | 'y' | 'width' | 'height'>;

export function forEachPoint(
  { x, y, width, height }: Box,
  { points, weights }: Quadrature,
  visit: (x: number, y: number, weight: number) => void,
): void {
  for (let b = 0; b < points.length; b++)
    for (let a = 0; a < points.length; a++)
      visit(x + points[a] * width, y + points[b] * height, weights[a] * weights[b] * width * height);
}

/** The matrix that takes an element's unknowns to values on a tensor grid of points, row by row. */
export function tensorTable(across: readonly Float64Array[], up: readonly Float64Array[]): Float64Array {
  return Float64Array.from(
    up.flatMap((second) => across.flatMap((first) => [...second].flatMap((b) => [...first].map((a) => a * b)))),
  );
}
