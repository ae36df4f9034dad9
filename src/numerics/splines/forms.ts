// Integrals along one axis, by Gauss's rule on each cell.
import { assemble } from '../../wasm/sparse/entries';
import type { CompressedRows } from '../../wasm/sparse/layout';
import { gaussLegendre, timesPower } from '../quadrature';
import { combined, type LocalWeights, type SplineBasis } from './basis';

export type Coefficient = (x: number) => number;

/** The integral of `value` u w + `slope` u' w + `flux` u' w', for a trial function u and a test function w. */
export interface Form {
  value?: Coefficient;
  slope?: Coefficient;
  flux?: Coefficient;
}

export const MASS: Form = { value: () => 1 };

/** A function that is smooth within each cell. */
export type Known = (x: number) => { value: number; slope: number };

export const splineOf =
  (basis: SplineBasis, coefficients: ArrayLike<number>): Known =>
  (x) => {
    const local = basis.at(x, 1);
    return { value: combined(local, 0, coefficients), slope: combined(local, 1, coefficients) };
  };

export interface GaussPoint extends LocalWeights {
  x: number;
  weight: number;
}

/**
 * For each cell. They are exact for two B-splines times a cubic, and rational functions get more. With a `power` above
 * -1, for a basis that starts at zero, they integrate against x^power.
 */
export function gaussPoints(basis: SplineBasis, power = 0): GaussPoint[][] {
  const { breaks, order } = basis;
  const rule = gaussLegendre(basis.weights || power ? 2 * order + 2 : order + 1);
  const atZero = timesPower(rule, power).weights;
  return Array.from(breaks.subarray(1), (end, cell) =>
    rule.points.map((point, k) => {
      const length = end - breaks[cell];
      const x = breaks[cell] + point * length;
      const weight = length * (cell === 0 ? atZero[k] * length ** power : rule.weights[k] * x ** power);
      const local = basis.at(x, 1);
      return { x, weight, first: local.first, weights: local.weights };
    }),
  );
}

/** Integrates forms over one basis. All its matrices have the same pattern, with a row for each test function. */
export class Integrals {
  private readonly cells: GaussPoint[][];

  constructor(
    private readonly basis: SplineBasis,
    power?: number,
  ) {
    this.cells = gaussPoints(basis, power);
  }

  matrix({ value, slope, flux }: Form): CompressedRows {
    const { order, size } = this.basis;
    const blocks = new Float64Array(this.cells.length * order * order);
    this.cells.forEach((points, cell) => {
      for (const { x, weight, weights } of points) {
        const [values, slopes] = weights;
        const [a, b, c] = [value?.(x) ?? 0, slope?.(x) ?? 0, flux?.(x) ?? 0];
        for (let i = 0, at = cell * order * order; i < order; i++)
          for (let j = 0; j < order; j++)
            blocks[at++] += weight * ((a * values[j] + b * slopes[j]) * values[i] + c * slopes[j] * slopes[i]);
      }
    });
    return assemble(size, (add) =>
      this.cells.forEach(([{ first }], cell) => {
        for (let i = 0, at = cell * order * order; i < order; i++)
          for (let j = 0; j < order; j++) add(first + i, first + j, blocks[at++]);
      }),
    );
  }

  /** The form with a known function in the place of u. */
  load({ value, slope, flux }: Form, known: Known): Float64Array {
    const load = new Float64Array(this.basis.size);
    for (const { x, weight, first, weights } of this.cells.flat()) {
      const u = known(x);
      const plain = (value?.(x) ?? 0) * u.value + (slope?.(x) ?? 0) * u.slope;
      const derived = (flux?.(x) ?? 0) * u.slope;
      for (let i = 0; i < this.basis.order; i++)
        load[first + i] += weight * (plain * weights[0][i] + derived * weights[1][i]);
    }
    return load;
  }
}
