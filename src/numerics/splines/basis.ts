import { Axis } from '../samples';

/** The functions that do not vanish at a point, from the `first` on: `weights[n]` holds their n-th derivatives. */
export interface LocalWeights {
  first: number;
  weights: readonly ArrayLike<number>[];
}

/** Clamped B-splines of an order (the degree plus one), or with `weights` the rational ones, NURBS. */
export class SplineBasis {
  readonly size: number;
  /** The knots, each once. */
  readonly breaks: Float64Array;
  /** The knots, with each end `order` times. */
  private readonly clamped: Float64Array;
  /** For each cell, the last of the clamped knots at its start. */
  private readonly spans: number[] = [];
  private readonly axis: Axis;

  /** `knots` has each end once, and no other knot more than `order - 1` times. */
  constructor(
    readonly order: number,
    readonly knots: readonly number[],
    readonly weights?: ArrayLike<number>,
  ) {
    const repeated = (knot: number): number[] => new Array<number>(order - 1).fill(knot);
    const clamped = (this.clamped = Float64Array.from([
      ...repeated(knots[0]),
      ...knots,
      ...repeated(knots[knots.length - 1]),
    ]));
    this.size = clamped.length - order;
    for (let k = 0; k < this.size; k++) if (clamped[k] < clamped[k + 1]) this.spans.push(k);
    this.breaks = Float64Array.from(new Set(knots));
    this.axis = new Axis(this.breaks);
  }

  /** Greville's abscissae. Without weights, a line's coefficients are its values there. */
  centres(): Float64Array {
    const { clamped, order } = this;
    return Float64Array.from({ length: this.size }, (_, i) => {
      const [first, ...others] = clamped.subarray(i + 1, i + order);
      return others.reduce((mean, knot) => mean + (knot - first) / (order - 1), first);
    });
  }

  /** Values and up to two derivatives. At a knot they are those from the right. */
  at(x: number, derivatives = 2): LocalWeights {
    const { order, weights } = this;
    const span = this.spans[this.axis.cell(x)];
    const rows: number[][] = [];
    for (let n = 0; n <= derivatives; n++) {
      const row = [n < order ? 1 : 0];
      for (let degree = 1; degree < order; degree++) this.raise(row, span, degree < order - n ? x : undefined);
      rows.push(row);
    }
    const first = span - order + 1;
    return { first, weights: weights ? rational(rows, (k) => weights[first + k]) : rows };
  }

  /** What each B-spline here contributes to B-spline `index` of a basis with more knots, by the Oslo algorithm. */
  sharesIn({ clamped }: SplineBasis, index: number): { first: number; shares: number[] } {
    const span = this.spans[this.axis.cell(clamped[index])];
    const shares = [1];
    for (let degree = 1; degree < this.order; degree++) this.raise(shares, span, clamped[index + degree]);
    return { first: span - this.order + 1, shares };
  }

  /** One degree of Cox and de Boor's recurrence, in place. Without a point it differentiates. */
  private raise(row: number[], span: number, x: number | undefined): void {
    const degree = row.length;
    let carried = 0;
    for (let k = 0; k < degree; k++) {
      const left = this.clamped[span + 1 + k - degree];
      const right = this.clamped[span + 1 + k];
      const share = row[k] / (right - left);
      row[k] = carried + share * (x === undefined ? -degree : right - x);
      carried = share * (x === undefined ? degree : x - left);
    }
    row.push(carried);
  }
}

/** R = w N / W, where W is the sum of w N. Derivatives follow from Leibniz's rule for R W. */
function rational(rows: number[][], weightOf: (k: number) => number): number[][] {
  const sums = rows.map((row) => row.reduce((sum, each, k) => sum + weightOf(k) * each, 0));
  rows.forEach((row, n) =>
    row.forEach((each, k) => {
      const lower = (n > 0 ? n * sums[1] * rows[n - 1][k] : 0) + (n > 1 ? sums[2] * rows[0][k] : 0);
      row[k] = (weightOf(k) * each - lower) / sums[0];
    }),
  );
  return rows;
}

/** The n-th derivative of the function whose coefficients start at `offset`. */
export function combined(
  { first, weights }: LocalWeights,
  n: number,
  coefficients: ArrayLike<number>,
  offset = 0,
): number {
  let sum = 0;
  for (let k = 0; k < weights[n].length; k++) sum += weights[n][k] * coefficients[offset + first + k];
  return sum;
}
