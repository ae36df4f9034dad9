// The grids of Clift (2007), section 2.5.3, in the logarithms of two spots over those at the origin.
import type { CompressedRows } from '../../wasm/sparse/layout';
import { differenceRows } from '../../numerics/two-factor/differences';
import { type TwoFactorMesh, TensorMesh } from '../../numerics/two-factor/mesh';
import { ObliqueMesh } from '../../numerics/two-factor/oblique-mesh';
import { type Box, Frame, type Operator, type Point } from '../../numerics/two-factor/operator';
import type { BasketDynamics } from '../../problem/basket';
import { type GridKind, Spread } from './log-grids';

export interface PairGrid {
  mesh: TwoFactorMesh;
  rows(operator: Operator): CompressedRows;
  /** The sides of the cell around a point. */
  cellAt(x: number, y: number): Point[];
  /** Whether a node is on an edge that has no equation. */
  isHeld(node: number): boolean;
  /** The tensor grid on which results are read, and a copy of the nodes' values on it. */
  axes: Float64Array[];
  onAxes(values: Float64Array): Float64Array;
}

/** Results are read through this many nodes of an axis, of which an asset that hardly moves might have fewer. */
const LEAST_NODES = 5;

const covering = (spread: Spread, interval: Point): Float64Array =>
  spread.over(interval, Math.max(Math.ceil((LEAST_NODES - spread.count(interval)) / 2), 0));

/** Nodes gather within about `width` of the origin. With equal cells a plain grid has the diagonal on its nodes. */
export class PairGridPlan {
  /** The spacing of a plain grid, at the origin. */
  readonly spacing: number[];
  private readonly plain: Spread[];
  private readonly spreads: Spread[];
  private readonly frame: Frame;

  constructor(
    private readonly kind: GridKind,
    private readonly box: Box,
    width: number,
    cells: readonly number[],
    { variances, correlation }: BasketDynamics,
  ) {
    const [a, b] = variances.map((variance) => Math.sqrt(variance.at(0)));
    const [larger, rho] = [Math.max(a, b), correlation[0][1]];
    const length =
      Math.asinh(Math.max(box.right, box.top) / width) - Math.asinh(Math.min(box.left, box.bottom) / width);
    this.spreads = this.plain = cells.map((count) => new Spread(width, length / count));
    this.spacing = this.plain.map(({ finest }) => finest);
    this.frame = Frame.rotated([0, 0], 0);
    if (kind === 'restricted') {
      // Equation 2.5.3 holds between any two cells if neither spacing grows by more than one over the correlation.
      this.spreads = [a, b].map(
        (each) => new Spread((width * each) / larger, length / Math.max(...cells), 1 / Math.abs(rho)),
      );
    } else if (kind === 'skewed') {
      // Equation 2.5.2.
      const norm = Math.hypot(a, b);
      this.frame = new Frame([0, 0], [a / norm, b / norm], [a / norm, -b / norm]);
    } else if (kind === 'rotated') {
      // Equation 2.5.4.
      this.frame = Frame.rotated([0, 0], Math.atan((2 * rho * a * b) / (a * a - b * b)) / 2 || 0);
    }
  }

  /** A bound. The box cuts off some of an oblique lattice. */
  get nodes(): number {
    return this.frame.spans(this.box).reduce((product, span, k) => product * this.spreads[k].count(span), 1);
  }

  build(): PairGrid {
    const { kind, box, frame, spreads } = this;
    const aligned = kind === 'plain' || kind === 'restricted';
    const [across, up] = aligned ? spreads : this.plain;
    const tensor = new TensorMesh(covering(across, [box.left, box.right]), covering(up, [box.bottom, box.top]));
    const axes = [tensor.xs, tensor.ys];
    const cellAt = (x: number, y: number): Point[] =>
      [frame.first, frame.second].map(([dx, dy], k) => {
        const length = spreads[k].spacingAt(frame.coordinates(x, y)[k]);
        return [length * dx, length * dy];
      });
    const isHigh = ({ x, y }: TwoFactorMesh, node: number): boolean => x[node] >= box.right || y[node] >= box.top;
    if (aligned) {
      const rows = (operator: Operator) => differenceRows(tensor, operator, kind === 'restricted');
      return {
        mesh: tensor,
        rows,
        cellAt,
        isHeld: (node) => isHigh(tensor, node),
        axes,
        onAxes: (values) => values.slice(),
      };
    }
    const [as, bs] = frame.spans(box).map((span, k) => spreads[k].over(span, 2));
    const mesh = new ObliqueMesh(frame, as, bs, box);
    return {
      mesh,
      rows: (operator) => mesh.rows(operator),
      cellAt,
      isHeld: (node) => isHigh(mesh, node) || mesh.x[node] <= box.left,
      axes,
      onAxes: (values) => tensor.x.map((x, node) => mesh.read(values, x, tensor.y[node])),
    };
  }
}
