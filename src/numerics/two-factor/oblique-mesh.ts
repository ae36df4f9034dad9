// A lattice whose lines are not parallel to the axes, cut by a box (Clift 2007, section 3.4.3.1).
import { assemble } from '../../wasm/sparse/entries';
import type { CompressedRows } from '../../wasm/sparse/layout';
import { polynomialWeights } from '../differences';
import { clamp } from '../floats';
import { Axis } from '../samples';
import { lineWeights } from './differences';
import { type AddWeight, locate, type TwoFactorMesh } from './mesh';
import type { Box, Frame, Operator, Point } from './operator';

/** Nodes that are nearer to an edge, or to the next on an edge, than this share of a cell are left out. */
const SLIVER = 0.02;
const NONE = -1;

/** The bottom or the top of the box, with nodes where the lattice's lines meet it. */
interface Edge {
  y: number;
  axis: Axis;
  firstNode: number;
}

/** Its nodes beyond the left and the right of the box have no equation: they must be held. */
export class ObliqueMesh implements TwoFactorMesh {
  readonly x: Float64Array;
  readonly y: Float64Array;
  private readonly axes: readonly Axis[];
  /** The node at each point of the lattice, or NONE; and the point of each node that is on no edge. */
  private readonly nodeAt: Int32Array;
  private readonly places: number[] = [];
  private readonly edges: readonly Edge[];

  /** The lattice is every pair of `as` and `bs` in the frame. It must reach a line beyond the box. */
  constructor(
    private readonly frame: Frame,
    private readonly as: Float64Array,
    private readonly bs: Float64Array,
    private readonly box: Box,
  ) {
    const points: Point[] = [];
    this.axes = [new Axis(as), new Axis(bs)];
    this.nodeAt = new Int32Array(as.length * bs.length).fill(NONE);
    for (let i = 0; i < as.length; i++) {
      for (let j = 0; j < bs.length; j++) {
        const [x, y] = frame.point(as[i], bs[j]);
        if (y <= box.bottom || y >= box.top) continue;
        const [width, height] = this.cellSize(i, j);
        if (
          Math.min(y - box.bottom, box.top - y) < SLIVER * height ||
          x < box.left - 2 * width ||
          x > box.right + 2 * width
        )
          continue;
        this.nodeAt[i * bs.length + j] = points.push([x, y]) - 1;
        this.places.push(i * bs.length + j);
      }
    }
    this.edges = [box.bottom, box.top].map((y) => {
      const edge = { y, axis: new Axis(this.crossings(y)), firstNode: points.length };
      for (const x of edge.axis.nodes) points.push([x, y]);
      return edge;
    });
    [this.x, this.y] = [0, 1].map((k) => Float64Array.from(points, (point) => point[k]));
  }

  /** Bilinear. A corner that was cut off takes the value of the nearest edge. */
  interpolate(x: number, y: number, add: AddWeight): void {
    const { frame, as, bs, box } = this;
    x = clamp(x, box.left, box.right);
    if (y <= box.bottom || y >= box.top) return this.alongEdge(x, y, add);
    const [[i, first], [j, second]] = frame.coordinates(x, y).map((at, k) => locate(this.axes[k], at));
    for (let corner = 0; corner < 4; corner++) {
      const [di, dj] = [corner >> 1, corner & 1];
      const weight = (di ? first : 1 - first) * (dj ? second : 1 - second);
      const node = this.nodeAt[(i + di) * bs.length + j + dj];
      if (node !== NONE) add(node, weight);
      else this.alongEdge(...frame.point(as[i + di], bs[j + dj]), (each, share) => add(each, weight * share));
    }
  }

  /** For results: by the bicubic through the nearest sixteen nodes, unless one of them was cut off. */
  read(values: Float64Array, x: number, y: number): number {
    const { as, bs, nodeAt } = this;
    const [a, b] = this.frame.coordinates(x, y);
    const i = clamp(this.axes[0].cell(a) - 1, 0, as.length - 4);
    const j = clamp(this.axes[1].cell(b) - 1, 0, bs.length - 4);
    const [[first], [second]] = [polynomialWeights(as, i, i + 3, a), polynomialWeights(bs, j, j + 3, b)];
    let sum = 0;
    for (let k = 0; k < 16; k++)
      sum += first[k >> 2] * second[k & 3] * values[nodeAt[(i + (k >> 2)) * bs.length + j + (k & 3)]];
    if (!Number.isNaN(sum)) return sum;
    sum = 0;
    this.interpolate(x, y, (node, weight) => (sum += weight * values[node]));
    return sum;
  }

  /** The rows of an operator that has no cross term in the frame. No weight off the diagonal is negative. */
  rows(operator: Operator): CompressedRows {
    const { x, y, box, places } = this;
    return assemble(x.length, (add) => {
      for (let node = 0; node < x.length; node++) {
        add(node, node, 0);
        if (x[node] <= box.left || x[node] >= box.right) continue;
        const link: AddWeight = (other, weight) => {
          add(node, other, weight);
          add(node, node, -weight);
        };
        const terms = operator(x[node], y[node]);
        add(node, node, -terms.decay);
        if (node < places.length) {
          const { xx, yy, x: first, y: second } = this.frame.transform(terms);
          this.alongLine(node, 0, Math.max(xx, 0), first, link);
          this.alongLine(node, 1, Math.max(yy, 0), second, link);
          continue;
        }
        const weights = lineWeights(terms.xx, terms.x, x[node] - x[node - 1], x[node + 1] - x[node]);
        weights.forEach((weight, side) => link(node + 2 * side - 1, weight));
        const inwards = y[node] === box.bottom ? 1 : -1;
        if (terms.y * inwards <= 0) continue;
        const [i, j] = this.frame.coordinates(x[node], y[node]).map((at, k) => this.axes[k].cell(at));
        const depth = this.cellSize(i, j)[1];
        this.interpolate(x[node], y[node] + inwards * depth, (other, share) =>
          link(other, (share * Math.abs(terms.y)) / depth),
        );
      }
    });
  }

  /** Three points, of which one that was cut off moves to where the line meets the edge. */
  private alongLine(node: number, axis: 0 | 1, diffusion: number, drift: number, link: AddWeight): void {
    const { frame, bs, box } = this;
    const place = this.places[node];
    const [index, stride] = axis === 0 ? [Math.floor(place / bs.length), bs.length] : [place % bs.length, 1];
    const { nodes } = this.axes[axis];
    const [dx, dy] = axis === 0 ? frame.first : frame.second;
    const [x, y] = [this.x[node], this.y[node]];
    const distances = [-1, 1].map((step) => {
      const whole = Math.abs(nodes[index + step] - nodes[index]);
      if (this.nodeAt[place + step * stride] !== NONE) return whole;
      return Math.min(Math.abs(((step * dy < 0 ? box.bottom : box.top) - y) / dy), 2 * whole);
    });
    lineWeights(diffusion, drift, distances[0], distances[1]).forEach((weight, side) => {
      const step = 2 * side - 1;
      const other = this.nodeAt[place + step * stride];
      if (other !== NONE) link(other, weight);
      else
        this.alongEdge(x + step * distances[side] * dx, y + step * distances[side] * dy, (each, share) =>
          link(each, weight * share),
        );
    });
  }

  private alongEdge(x: number, y: number, add: AddWeight): void {
    const [bottom, top] = this.edges;
    const { axis, firstNode } = y - bottom.y < top.y - y ? bottom : top;
    const [cell, share] = locate(axis, x);
    add(firstNode + cell, 1 - share);
    add(firstNode + cell + 1, share);
  }

  /** About the extent in x and in y of a cell at a point of the lattice. */
  private cellSize(i: number, j: number): Point {
    const { first, second } = this.frame;
    const [a, b] = [spacingAt(this.as, i), spacingAt(this.bs, j)];
    return [Math.abs(a * first[0]) + Math.abs(b * second[0]), Math.abs(a * first[1]) + Math.abs(b * second[1])];
  }

  private crossings(y: number): Float64Array {
    const { frame, box } = this;
    const meet = ([startX, startY]: Point, [dx, dy]: Point): number => startX + ((y - startY) * dx) / dy;
    const found = [
      ...this.as.map((a) => meet(frame.point(a, 0), frame.second)),
      ...this.bs.map((b) => meet(frame.point(0, b), frame.first)),
    ].filter((x) => x > box.left && x < box.right);
    const all = [box.left, ...found.sort((p, q) => p - q), box.right];
    const isApart = (x: number, k: number): boolean => !(x - all[k - 1] < SLIVER * (all[k + 1] - all[k - 1]));
    return Float64Array.from(all.filter(isApart));
  }
}

/** The longer of the cells beside a node. */
const spacingAt = (nodes: Float64Array, i: number): number =>
  Math.max(nodes[i] - nodes[Math.max(i - 1, 0)], nodes[Math.min(i + 1, nodes.length - 1)] - nodes[i]);
