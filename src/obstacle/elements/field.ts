import { checkTime } from '../../errors/time-limit';
import type { Cell, Mesh } from '../mesh/mesh';
import { evaluateBasis, forEachNode, forEachPoint, gaussRule, nodesOf } from './basis';

export type TwoFactorFunction = (x: number, y: number) => number;

export const MOST_DEGREE = 8;

/** The estimator goes one degree higher. */
const [across, acrossSlopes, up, upSlopes] = [0, 1, 2, 3].map(() => new Float64Array(MOST_DEGREE + 2));

/** A polynomial on each element of a mesh, by its values at the nodes. */
export class Field {
  private recent: Cell;

  constructor(
    readonly mesh: Mesh,
    readonly values: Float64Array,
  ) {
    this.recent = mesh.cells[0];
  }

  static of(mesh: Mesh, valueAt: (x: number, y: number, weight: number, cell: Cell) => number): Field {
    const values = new Float64Array(mesh.unknowns);
    let unknown = 0;
    for (const cell of mesh.cells) {
      checkTime();
      forEachNode(cell, (x, y, weight) => (values[unknown++] = valueAt(x, y, weight, cell)));
    }
    return new Field(mesh, values);
  }

  /** This field on another mesh of the same frame: exact where that is finer. */
  on(mesh: Mesh): Field {
    let [target, source]: (Cell | undefined)[] = [];
    return Field.of(mesh, (x, y, _, cell) => {
      if (cell !== target) [target, source] = [cell, this.mesh.leafAt(cell.i, cell.j)];
      return source && source.size >= cell.size ? this.valueIn(source, x, y) : this.value(x, y);
    });
  }

  valuesOf({ index }: Cell): Float64Array {
    return this.values.subarray(this.mesh.firsts[index], this.mesh.firsts[index + 1]);
  }

  /** The value at a point of the domain. */
  value(x: number, y: number): number {
    return this.valueIn(this.locate(x, y), x, y);
  }

  gradient(x: number, y: number): [number, number] {
    const cell = this.locate(x, y);
    this.prepare(cell, x, y);
    return [this.sum(cell, acrossSlopes, up) / cell.width, this.sum(cell, across, upSlopes) / cell.height];
  }

  /** The unknown whose node is nearest, in the element that holds the point. */
  nearestUnknown(x: number, y: number): number {
    const cell = this.locate(x, y);
    const { points } = nodesOf(cell.degree);
    const nearest = (t: number): number => points.filter((point, k) => t > (point + points[k + 1]) / 2).length;
    const [a, b] = [nearest((x - cell.x) / cell.width), nearest((y - cell.y) / cell.height)];
    return this.mesh.firsts[cell.index] + a + points.length * b;
  }

  /** The integral of a function of the value. Exact up to the value's square. */
  integral(of: (value: number) => number = (value) => value): number {
    let sum = 0;
    for (const cell of this.mesh.cells)
      forEachPoint(cell, gaussRule(cell.degree + 1), (x, y, weight) => (sum += weight * of(this.valueIn(cell, x, y))));
    return sum;
  }

  private locate(x: number, y: number): Cell {
    const { recent } = this;
    if (x > recent.x && x < recent.x + recent.width && y > recent.y && y < recent.y + recent.height) return recent;
    return (this.recent = this.mesh.cellAt(x, y) ?? recent);
  }

  private valueIn(cell: Cell, x: number, y: number): number {
    this.prepare(cell, x, y);
    return this.sum(cell, across, up);
  }

  private prepare(cell: Cell, x: number, y: number): void {
    evaluateBasis(cell.degree, (x - cell.x) / cell.width, across, acrossSlopes);
    evaluateBasis(cell.degree, (y - cell.y) / cell.height, up, upSlopes);
  }

  private sum({ degree, index }: Cell, first: Float64Array, second: Float64Array): number {
    const { values } = this;
    let sum = 0;
    for (let b = 0, unknown = this.mesh.firsts[index]; b <= degree; b++) {
      let row = 0;
      for (let a = 0; a <= degree; a++) row += first[a] * values[unknown++];
      sum += second[b] * row;
    }
    return sum;
  }
}
