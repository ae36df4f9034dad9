import { Reading } from '../numerics/samples';

/** An approximate solution. */
export interface Approximation {
  read(spot: number, time: number, out: Reading): void;
}

const coarseReading = new Reading();

/** Richardson's rule for a second-order error, between a level and the one with twice its cells and steps. */
export const richardson = (fine: number, coarse: number): number => fine + (fine - coarse) / 3;

export class Extrapolation implements Approximation {
  constructor(
    private readonly fine: Approximation,
    private readonly coarse: Approximation,
  ) {}

  read(spot: number, time: number, out: Reading): void {
    this.fine.read(spot, time, out);
    this.coarse.read(spot, time, coarseReading);
    // On different sides of the exercise boundary the two errors have nothing in common.
    if (out.tag !== coarseReading.tag) return;
    out.value = richardson(out.value, coarseReading.value);
    out.slope = richardson(out.slope, coarseReading.slope);
    out.curvature = richardson(out.curvature, coarseReading.curvature);
  }
}
