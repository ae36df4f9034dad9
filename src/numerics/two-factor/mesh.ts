import { polynomialWeights } from '../differences';
import { clamp } from '../floats';
import { Axis } from '../samples';

export type AddWeight = (node: number, weight: number) => void;

/** Nodes in a plane. */
export interface TwoFactorMesh {
  /** The coordinates of each node. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Gives weights that sum to 1, for the nearest point of the mesh's domain. If bilinear, none is negative. */
  interpolate(x: number, y: number, add: AddWeight): void;
}

/** The cell that holds x, and how far across it x lies. Beyond the ends, the end. */
export function locate(axis: Axis, x: number): [cell: number, share: number] {
  const cell = axis.cell(x);
  return [cell, clamp((x - axis.nodes[cell]) / (axis.nodes[cell + 1] - axis.nodes[cell]), 0, 1)];
}

/** Every pair of nodes of two axes. Node `i * ys.length + j` is at `xs[i]` and `ys[j]`. */
export class TensorMesh implements TwoFactorMesh {
  readonly x: Float64Array;
  readonly y: Float64Array;
  private readonly axes: readonly Axis[];

  constructor(
    readonly xs: Float64Array,
    readonly ys: Float64Array,
  ) {
    this.x = new Float64Array(xs.length * ys.length).map((_, node) => xs[Math.floor(node / ys.length)]);
    this.y = this.x.map((_, node) => ys[node % ys.length]);
    this.axes = [new Axis(xs), new Axis(ys)];
  }

  interpolate(x: number, y: number, add: AddWeight): void {
    const [i, right] = locate(this.axes[0], x);
    const [j, up] = locate(this.axes[1], y);
    const width = this.ys.length;
    add(i * width + j, (1 - right) * (1 - up));
    add(i * width + j + 1, (1 - right) * up);
    add((i + 1) * width + j, right * (1 - up));
    add((i + 1) * width + j + 1, right * up);
  }

  /** The same nodes, read by the biquadratic through the nearest nine. Some weights are then negative. */
  byParabolas(): TwoFactorMesh {
    const along = (axis: Axis, at: number): [first: number, weights: number[]] => {
      const { nodes } = axis;
      const [cell, share] = locate(axis, at);
      const first = clamp(cell + Math.round(share) - 1, 0, nodes.length - 3);
      return [first, polynomialWeights(nodes, first, first + 2, clamp(at, nodes[0], nodes[nodes.length - 1]))[0]];
    };
    const interpolate = (x: number, y: number, add: AddWeight): void => {
      const [[i, across], [j, up]] = [along(this.axes[0], x), along(this.axes[1], y)];
      for (let a = 0; a < 3; a++) for (let b = 0; b < 3; b++) add((i + a) * this.ys.length + j + b, across[a] * up[b]);
    };
    return { x: this.x, y: this.y, interpolate };
  }
}
