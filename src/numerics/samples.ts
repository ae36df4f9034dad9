/**
 * A function's value and derivatives at one point, with the region of the piece that holds it. Reused between reads.
 */
export class LocalValues {
  value = NaN;
  slope = NaN;
  curvature = NaN;
  /**
   * The terms of the pricing equation that `slope` and `curvature` do not give, such as those of jumps. Theta needs
   * them.
   */
  otherTerms = 0;
  region = 0;

  /** A reader that has no use for theta spares the work on `otherTerms`. */
  constructor(readonly wantsTheta = true) {}
}

/** Increasing nodes, with a search that is quick when calls are near one another. */
export class Axis {
  private lastCell = 0;

  constructor(readonly nodes: Float64Array) {}

  /** The i with nodes[i] <= x < nodes[i + 1], or the nearest cell. */
  cell(x: number): number {
    const { nodes } = this;
    let low = this.lastCell;
    let high = nodes.length - 1;
    if (x >= nodes[low]) {
      if (x < nodes[low + 1]) return low;
      if (low + 2 <= high && x < nodes[low + 2]) return (this.lastCell = low + 1);
    } else {
      high = low;
      low = 0;
    }
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (x >= nodes[middle]) low = middle;
      else high = middle;
    }
    return (this.lastCell = low);
  }

  nearest(x: number): number {
    const cell = this.cell(x);
    return x - this.nodes[cell] <= this.nodes[cell + 1] - x ? cell : cell + 1;
  }
}

/** A smooth function known at the nodes `first` to `last`, read by the cubic through the nearest four. */
export class Samples {
  constructor(
    readonly axis: Axis,
    readonly values: Float64Array,
    readonly first: number,
    readonly last: number,
    readonly otherTermsByNode?: Float64Array,
  ) {}

  /** The length of the cell in which `x` is read. */
  cellAt(x: number): number {
    const cell = Math.max(this.first, Math.min(this.axis.cell(x), this.last - 1));
    return this.axis.nodes[cell + 1] - this.axis.nodes[cell];
  }

  read(x: number, out: LocalValues): void {
    const { values, last } = this;
    const i = Math.max(this.first, Math.min(this.axis.cell(x) - 1, last - 3));
    const terms = out.wantsTheta && this.otherTermsByNode;
    if (terms) readCubic(this.axis.nodes, i, terms, i, last - i + 1, x, out);
    out.otherTerms = terms ? out.value : 0;
    readCubic(this.axis.nodes, i, values, i, last - i + 1, x, out);
  }
}

/**
 * Interpolates by Newton's divided differences, through up to four of the `count` nodes from i on, with the values from
 * j on.
 */
export function readCubic(
  nodes: Float64Array,
  i: number,
  values: Float64Array,
  j: number,
  count: number,
  x: number,
  out: LocalValues,
): void {
  const x0 = nodes[i];
  const x1 = nodes[i + 1];
  let x2 = x1;
  const linear = (values[j + 1] - values[j]) / (x1 - x0);
  let quadratic = 0;
  let cubic = 0;
  if (count > 2) {
    x2 = nodes[i + 2];
    const nextLinear = (values[j + 2] - values[j + 1]) / (x2 - x1);
    quadratic = (nextLinear - linear) / (x2 - x0);
    if (count > 3) {
      const x3 = nodes[i + 3];
      const nextQuadratic = ((values[j + 3] - values[j + 2]) / (x3 - x2) - nextLinear) / (x3 - x1);
      cubic = (nextQuadratic - quadratic) / (x3 - x0);
    }
  }
  const inner = quadratic + (x - x2) * cubic;
  const outer = linear + (x - x1) * inner;
  const outerSlope = inner + (x - x1) * cubic;
  out.value = values[j] + (x - x0) * outer;
  out.slope = outer + (x - x0) * outerSlope;
  out.curvature = 2 * (outerSlope + (x - x0) * cubic);
}
