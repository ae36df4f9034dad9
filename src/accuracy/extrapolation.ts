import { LocalValues } from '../numerics/samples';

/** An approximate solution. */
export interface Approximation {
  /** `state` is a second factor, such as the variance. It defaults to today's. */
  read(spot: number, time: number, out: LocalValues, state?: number): void;
}

const coarseLocal = new LocalValues();

/** Richardson's rule between a level and the next, whose error is `gain` times smaller: 4 at second order. */
export const richardson = (fine: number, coarse: number, gain = 4): number => fine + (fine - coarse) / (gain - 1);

export class Extrapolation implements Approximation {
  private readonly share: number;

  constructor(
    private readonly fine: Approximation,
    private readonly coarse: Approximation,
    gain = 4,
  ) {
    this.share = 1 / (gain - 1);
  }

  read(spot: number, time: number, out: LocalValues, state?: number): void {
    const { share } = this;
    this.fine.read(spot, time, out, state);
    this.coarse.read(spot, time, coarseLocal, state);
    // On different sides of the exercise boundary the two errors have nothing in common.
    if (out.region !== coarseLocal.region) return;
    out.value += share * (out.value - coarseLocal.value);
    out.slope += share * (out.slope - coarseLocal.slope);
    out.curvature += share * (out.curvature - coarseLocal.curvature);
    out.otherTerms += share * (out.otherTerms - coarseLocal.otherTerms);
  }
}

/** Only its value means anything, and its region, which is that of `moved`. */
export const differenceOf = (moved: Approximation, base: Approximation): Approximation => ({
  read(spot, time, out) {
    base.read(spot, time, out);
    const { value } = out;
    moved.read(spot, time, out);
    out.value -= value;
  },
});
