// The grids of Clift (2007), section 3.4.3, in the logarithm of the spot and the variance.
import type { CompressedRows } from '../../wasm/sparse/layout';
import { LocalValues } from '../../numerics/samples';
import { differenceRows } from '../../numerics/two-factor/differences';
import { type TwoFactorMesh, TensorMesh } from '../../numerics/two-factor/mesh';
import { ObliqueMesh } from '../../numerics/two-factor/oblique-mesh';
import { type Box, Frame, type Operator, type Point } from '../../numerics/two-factor/operator';
import type { StochasticVolatility } from '../../problem/volatility';
import { Layout, type Lines } from './layout';

export type GridKind = 'plain' | 'restricted' | 'skewed' | 'rotated';

export interface GridDesign {
  kind: GridKind;
  /** The domain, in the logarithm of the spot over `level`, and the variance. */
  box: Box;
  /** A spot that is on a node. Nodes gather within about `widths` of it and of zero variance. */
  level: number;
  widths: Point;
  volatility: StochasticVolatility;
}

export interface LogGrid {
  mesh: TwoFactorMesh;
  layout: Layout;
  rows(operator: Operator): CompressedRows;
}

/** The points width sinh(k step), whose spacing stops growing at `growth` times the least. */
export class Spread {
  private readonly bend: number;

  constructor(
    private readonly width: number,
    private readonly step: number,
    private readonly growth = Infinity,
  ) {
    this.bend = Math.acosh(growth);
  }

  get finest(): number {
    return this.width * this.step;
  }

  spacingAt(x: number): number {
    return this.step * Math.min(Math.hypot(this.width, x), this.growth * this.width);
  }

  count([from, to]: Point): number {
    return Math.ceil(this.indexAt(to)) - Math.floor(this.indexAt(from)) + 1;
  }

  /** As few as cover an interval, and so many more at each end. */
  over(interval: Point, spare = 0): Float64Array {
    const { width, step, bend, growth } = this;
    const first = Math.floor(this.indexAt(interval[0])) - spare;
    return new Float64Array(this.count(interval) + 2 * spare).map((_, k) => {
      const u = Math.abs((first + k) * step);
      return Math.sign(first + k) * width * (u <= bend ? Math.sinh(u) : Math.sinh(bend) + growth * (u - bend));
    });
  }

  private indexAt(x: number): number {
    const { bend } = this;
    const [distance, straight] = [Math.abs(x) / this.width, Math.sinh(bend)];
    const u = distance <= straight ? Math.asinh(distance) : bend + (distance - straight) / this.growth;
    return (Math.sign(x) * u * (1 - 1e-12)) / this.step;
  }
}

/**
 * One grid of a design. Every kind has the spacing in the spot, near the level, of a plain grid with the given cells.
 */
export class LogGridPlan {
  /** The spacing of a plain grid, at the level and at zero variance. */
  readonly spacing: Point;
  private readonly plain: readonly [Spread, Spread];
  private readonly spreads: readonly [Spread, Spread];
  private readonly frame: Frame;

  constructor(
    private readonly design: GridDesign,
    cells: readonly number[],
  ) {
    const { kind, box, widths, volatility } = design;
    const { v0, volOfVol, correlation } = volatility;
    const step = (Math.asinh(box.right / widths[0]) - Math.asinh(box.left / widths[0])) / cells[0];
    const [spots] =
      (this.spreads =
      this.plain =
        [new Spread(widths[0], step), new Spread(widths[1], Math.asinh(box.top / widths[1]) / cells[1])]);
    this.spacing = [spots.finest, this.plain[1].finest];
    this.frame = Frame.rotated([0, 0], 0);
    if (kind === 'restricted') {
      // Equation 3.4.8 holds between any two cells if neither spacing grows by more than this.
      const growth = 1 / Math.abs(correlation);
      this.spreads = [new Spread(widths[0], step, growth), new Spread(volOfVol * widths[0], step, growth)];
    } else if (kind === 'skewed') {
      // Equation 3.4.7, scaled so that the two families of lines meet on the plain nodes of zero variance.
      this.frame = new Frame([0, 0], [0.5, volOfVol / 2], [0.5, -volOfVol / 2]);
      this.spreads = [spots, spots];
    } else if (kind === 'rotated') {
      // Equation 3.4.9. The variance comes first, so that nodes are numbered along the spot: that saves iterations.
      const angle = Math.atan((2 * correlation * volOfVol) / (1 - volOfVol * volOfVol)) / 2 || 0;
      const { origin, first, second } = Frame.rotated([0, v0], angle);
      this.frame = new Frame(origin, second, first);
      this.spreads = [this.plain[1], spots];
    }
  }

  /** A bound. The box cuts off much of an oblique lattice. */
  get nodes(): number {
    return this.frame.spans(this.design.box).reduce((product, span, k) => product * this.spreads[k].count(span), 1);
  }

  build(): LogGrid {
    const { frame, design } = this;
    const { kind, box, level } = design;
    const aligned = kind === 'plain' || kind === 'restricted';
    const [across, up] = aligned ? this.spreads : this.plain;
    const tensor = new TensorMesh(across.over([box.left, box.right]), up.over([0, box.top]));
    const axes = [tensor.xs.map((x) => level * Math.exp(x)), tensor.ys] as const;
    if (aligned) {
      return {
        mesh: tensor,
        layout: new Layout(axes, true),
        rows: (operator) => differenceRows(tensor, operator, kind === 'restricted'),
      };
    }
    const [as, bs] = frame.spans(box).map((span, k) => this.spreads[k].over(span, 2));
    const mesh = new ObliqueMesh(frame, as, bs, box);
    const layout = new ObliqueLayout(axes, tensor, mesh, design);
    // The rotated lattice misses a barrier, which then takes the nodes that are nearest to it.
    if (kind === 'rotated') layout.barrierSlack = Math.exp(this.spacing[0] / 2);
    return { mesh, layout, rows: (operator) => mesh.rows(operator) };
  }
}

/** Loads only what is the same at every variance, so it serves no date but the maturity. */
class ObliqueLayout extends Layout {
  constructor(
    axes: Layout['axes'],
    private readonly tensor: TensorMesh,
    private readonly mesh: ObliqueMesh,
    { box, level }: GridDesign,
  ) {
    super(axes, false);
    this.spots = mesh.x.map((x) => level * Math.exp(x));
    this.ends = { min: level * Math.exp(box.left), max: level * Math.exp(box.right) };
  }

  override load(lines: Lines): Float64Array {
    const [piecewise, local] = [lines(0), new LocalValues()];
    return this.spots.map((spot) => {
      piecewise.read(spot, local);
      return local.value;
    });
  }

  override onAxes(values: Float64Array): Float64Array {
    const { x, y } = this.tensor;
    return x.map((_, node) => this.mesh.read(values, x[node], y[node]));
  }
}
