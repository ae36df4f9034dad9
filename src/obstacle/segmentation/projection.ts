// An element's Gauss points would read a few of its pixels, and miss thin lines. The projection weighs them all.
import { remembered } from '../elements/basis';
import type { Cell, Mesh } from '../mesh/mesh';
import type { UnitImage } from './image';

const [ROOT_3, ROOT_5] = [Math.sqrt(3), Math.sqrt(5)];

/** The means of the orthonormal Legendre polynomials of degrees 1 and 2 over each of so many pixels. */
const meansOf = remembered((count) => {
  const centres = Float64Array.from({ length: count }, (_, k) => (2 * k + 1) / count - 1);
  return [centres.map((t) => ROOT_3 * t), centres.map((t) => (ROOT_5 * (3 * t * t + 1 / count ** 2 - 1)) / 2)];
});

/** The biquadratic nearest to the image on each element, so that bilinear elements and their estimator get exact loads. */
export class Projection {
  /** For each element, the integral of the square of what is left out. */
  readonly missed: Float64Array;
  /** Nine Legendre coefficients for each element. */
  private readonly moments: Float64Array;

  constructor(image: UnitImage, { cells }: Mesh) {
    this.moments = new Float64Array(9 * cells.length);
    this.missed = Float64Array.from(cells, (cell) => this.project(image, cell));
  }

  valueIn({ i, j, size, index }: Cell, x: number, y: number): number {
    const { moments } = this;
    const s = (2 * (x - i)) / size - 1;
    const t = (2 * (y - j)) / size - 1;
    const row = (at: number): number =>
      moments[at] + moments[at + 1] * ROOT_3 * s + moments[at + 2] * ROOT_5 * (1.5 * s * s - 0.5);
    return row(9 * index) + row(9 * index + 3) * ROOT_3 * t + row(9 * index + 6) * ROOT_5 * (1.5 * t * t - 0.5);
  }

  private project({ width, values }: UnitImage, { i, j, size, index }: Cell): number {
    const count = Math.ceil(size);
    const [linear, quadratic] = meansOf(count);
    const moments = this.moments.subarray(9 * index, 9 * index + 9);
    let square = 0;
    for (let b = 0; b < count; b++) {
      const row = [0, 0, 0];
      for (let a = 0, pixel = Math.floor(i) + width * (Math.floor(j) + b); a < count; a++) {
        const value = values[pixel++];
        square += value * value;
        row[0] += value;
        row[1] += value * linear[a];
        row[2] += value * quadratic[a];
      }
      for (let k = 0; k < 3; k++) {
        const share = row[k] / count ** 2;
        moments[k] += share;
        moments[k + 3] += share * linear[b];
        moments[k + 6] += share * quadratic[b];
      }
    }
    return size ** 2 * Math.max(square / count ** 2 - moments.reduce((sum, each) => sum + each * each, 0), 0);
  }
}
