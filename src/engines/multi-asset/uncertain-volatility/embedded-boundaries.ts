// Curves on which a claim's value is known and has a kink: continuous barriers, and ridges of a reward that can be taken.
import { checkTime } from '../../../errors/time-limit';
import type { BoundaryNode } from '../../../wasm/monotone-lattice';
import type { Vector } from '../../../numerics/matrices';
import type { BasketProblem } from '../../../problem/basket';
import type { UniformAxis } from '../lattice-plan';
import { levelOf, type Ridge } from '../ridges';

const HALVINGS = 24;
/** The layers of nodes beyond an embedded boundary that the reader's stencil can reach. */
const LAYERS = 7;

export interface EmbeddedBoundary {
  ridge: Ridge;
  /** The value on the boundary at these spots. */
  cash: (spots: Vector) => number;
  /** Whether the boundary's value is only a lower bound. */
  raises: boolean;
}

/** Splits a lattice into subdomains: the nodes on the same side of every embedded boundary. */
export class Subdomains {
  private readonly subdomains: Int32Array;
  private readonly columns: number;

  constructor(
    private readonly problem: BasketProblem,
    private readonly uniformAxes: readonly UniformAxis[],
    private readonly embeddedBoundaries: readonly EmbeddedBoundary[],
  ) {
    this.columns = uniformAxes[0].count;
    const subdomains = (this.subdomains = new Int32Array(this.columns * uniformAxes[1].count));
    if (embeddedBoundaries.length > 0)
      for (let k = 0; k < subdomains.length; k++) subdomains[k] = this.subdomainAt(this.spotsAt(k, 0, 0));
  }

  subdomainAt(spots: Vector): number {
    return this.embeddedBoundaries.reduce(
      (subdomain, { ridge }) => subdomain + (this.isAbove(ridge, spots) ? weightOf(ridge) : 0),
      0,
    );
  }

  /**
   * The nodes whose stencil crosses a boundary, each with its nearest crossing; those nearest to the boundary come
   * last.
   */
  nodesBeside({ ridge, cash, raises }: EmbeddedBoundary): BoundaryNode[] {
    checkTime();
    const { subdomains, columns } = this;
    const found: BoundaryNode[] = [];
    const moves = [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((x) => ({ x, y, step: x + y * columns })));
    // A subdomain counts the levels below it, so it tells which side of a level it is on.
    const rank = this.embeddedBoundaries.filter(
      (each) => 'peak' in each.ridge && 'peak' in ridge && each.ridge.peak < ridge.peak,
    ).length;
    const sideOf = (node: number): number => ('peak' in ridge ? +(subdomains[node] >> 1 > rank) : subdomains[node] & 1);
    this.forInner(2, (node) => {
      let nearest: BoundaryNode | undefined;
      for (const { x, y, step } of moves) {
        if (sideOf(node + step) === sideOf(node)) continue;
        const along = (share: number): Vector => this.spotsAt(node, share * x, share * y);
        const side = this.isAbove(ridge, along(0));
        let distance = 0.5;
        for (let k = 2; k < HALVINGS; k++)
          distance += (this.isAbove(ridge, along(distance)) === side ? 1 : -1) / 2 ** k;
        if (nearest && nearest.distance <= distance) continue;
        const depth =
          subdomains[node - step] !== subdomains[node] ? 0 : subdomains[node - 2 * step] !== subdomains[node] ? 1 : 2;
        if (raises && depth === 0) continue;
        nearest = { node, step, distance, cash: cash(along(distance)), weights: weightsOf(distance, depth) };
      }
      if (nearest) found.push(nearest);
    });
    return found.sort((a, b) => b.distance - a.distance);
  }

  /**
   * One subdomain's values, continued smoothly through its boundaries by parabolas, so that they can be interpolated.
   */
  continued(field: Float64Array, subdomain: number): Float64Array {
    if (this.embeddedBoundaries.length === 0) return field;
    const values = field.slice();
    const layers = this.subdomains.map((each) => (each === subdomain ? 0 : LAYERS + 1));
    const steps = [1, -1, this.columns, -this.columns];
    for (let layer = 1; layer <= LAYERS; layer++) {
      this.forInner(3, (node) => {
        if (layers[node] < layer) return;
        let [sum, count] = [0, 0];
        for (const step of steps) {
          if (Math.max(layers[node + step], layers[node + 2 * step], layers[node + 3 * step]) >= layer) continue;
          sum += 3 * (values[node + step] - values[node + 2 * step]) + values[node + 3 * step];
          count++;
        }
        if (count > 0) [values[node], layers[node]] = [sum / count, layer];
      });
    }
    return values;
  }

  private isAbove(ridge: Ridge, spots: Vector): boolean {
    return levelOf(this.problem, ridge, spots) > 0;
  }

  private forInner(margin: number, visit: (node: number) => void): void {
    const { columns } = this;
    for (let row = margin; row < this.uniformAxes[1].count - margin; row++)
      for (let column = margin; column < columns - margin; column++) visit(row * columns + column);
  }

  private spotsAt(node: number, x: number, y: number): Vector {
    const places = [(node % this.columns) + x, Math.floor(node / this.columns) + y];
    return this.uniformAxes.map(
      ({ start, spacing }, a) => this.problem.spots[a] * Math.exp(start + places[a] * spacing),
    );
  }
}

/** Levels of the aggregate are nested, so that counting those below a node tells its subdomain. */
const weightOf = (ridge: Ridge): number => ('peak' in ridge ? 2 : 1);

/** Lagrange's weights at a node, of a boundary at `distance` and of up to two nodes on the other side. */
function weightsOf(distance: number, depth: number): number[] {
  const [first, second] = [1 + distance, 2 + distance];
  if (depth === 2) return [2 / (first * second), (2 * distance) / first, -distance / second];
  return depth === 1 ? [1 / first, distance / first, 0] : [1, 0, 0];
}
