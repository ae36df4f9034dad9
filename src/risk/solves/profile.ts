// What is asked of a solve, and what it gives: a contract's value at multiples of its spot.
import { clamp } from '../../numerics/floats';
import type { Quote } from '../../pricing/quoter';
import type { ValidRequest } from '../../request/read-request';
import type { Spectrum } from '../../solver/fourier/spectrum';
import type { Range, Solver } from '../../solver/method';

/** One request, to be valued at its spots times each of the `factors`. */
export interface Sweep<Request = ValidRequest> {
  request: Request;
  factors: readonly number[];
  /** The share of an Asian's accrued average that was taken at the spot, and so moves with it. */
  freshShare?: number;
}

export interface Demand {
  tolerance: number;
  maxWork: number;
  solver: Solver | undefined;
  spectra: Spectrum[];
  /** Whether small differences will be taken between this solve and others. */
  isDifferenced: boolean;
  /** Whether some volatilities are so close that second differences may be taken. */
  isDense: boolean;
}

export interface Profile {
  /** For each factor. */
  values: number[];
  /** The change in a year, at that spot. Undefined if the values are exact enough for any difference. */
  thetas: number[] | undefined;
  /** Of a continuous average that has aged: the part of each value that is due to its change, which theta leaves out. */
  accruals?: number[];
  /** Of any of the values. */
  errorEstimate: number;
}

/** A solve that others lean on is made to this share of the tolerance, which leaves them room. */
const LEANED_ON = 0.6;

/** In standard deviations. Up to this shift of the spot a value is its Taylor series, and from twice this the grid's own. */
const TINY_SHIFT = 0.005;
/** The most that the series may move a value, as a share of the estimate. Beyond it, the spot has crossed a kink. */
const MOST_SMOOTHING = 0.05;

export function rangeOf(sweeps: readonly Sweep<unknown>[]): Range {
  let [min, max] = [Infinity, 0];
  for (const { factors } of sweeps) {
    for (const factor of factors) {
      if (factor < min) min = factor;
      if (factor > max) max = factor;
    }
  }
  return { min, max };
}

/**
 * Reads a grid's solution. Its interpolant bends at each node, often at the spot itself, which would swamp the gamma of
 * tiny shifts. Those follow the derivatives at the unshifted spot, which `quoteAt` takes by a variable that is `unit` there.
 */
export function profileOf(
  quoteAt: (factor: number) => Quote,
  factors: readonly number[],
  unit: number,
  deviation: number,
  errorEstimate: number,
): Profile {
  const values: number[] = [];
  const thetas: number[] = [];
  const reach = TINY_SHIFT * Math.min(deviation, 1);
  let centre: Quote | undefined;
  for (const factor of factors) {
    const { price, theta } = quoteAt(factor);
    const weight = Math.min(2 - Math.abs(factor - 1) / reach, 1);
    let smoothing = 0;
    if (weight > 0 && factor !== 1) {
      centre ??= quoteAt(1);
      const step = unit * (factor - 1);
      const series = centre.price + step * (centre.delta + (step * centre.gamma) / 2);
      smoothing = weight * clamp(series - price, -MOST_SMOOTHING * errorEstimate, MOST_SMOOTHING * errorEstimate);
    }
    values.push(price + smoothing);
    thetas.push(theta);
  }
  return { values, thetas, errorEstimate: (centre ? 1 + MOST_SMOOTHING : 1) * errorEstimate };
}

/** The tolerance that leaves room for what follows a solve. */
export function aimOf(sweeps: readonly Sweep<unknown>[], { tolerance, isDifferenced }: Demand): number {
  if (isDifferenced || sweeps.length > 1) return LEANED_ON * tolerance;
  const hasTinyShift = sweeps[0].factors.some((factor) => factor !== 1 && Math.abs(factor - 1) < 2 * TINY_SHIFT);
  return hasTinyShift ? tolerance / (1 + MOST_SMOOTHING) : tolerance;
}
