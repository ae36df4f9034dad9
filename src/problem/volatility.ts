import { countUpTo, type PiecewiseLinear, valueAt } from './piecewise-linear';
import type { StepFunction } from './step-function';

/** The instantaneous volatility of the spot. */
export type Volatility = TermVolatility | LocalVolatility | StochasticVolatility;

/** The same at every spot. */
export class TermVolatility {
  readonly kind = 'term';

  constructor(readonly variance: StepFunction) {}

  /** The times at which it is not smooth. */
  get changes(): readonly number[] {
    return this.variance.changes;
  }

  at(_spot: number, time: number): number {
    return Math.sqrt(this.variance.at(time));
  }

  /** The variance that accrues between two times at one spot. */
  accrued(_spot: number, from: number, to: number): number {
    return Math.max(0, this.variance.integral(to) - this.variance.integral(from));
  }

  /** A bound on it over all spots. */
  mostAccrued(from: number, to: number): number {
    return this.accrued(0, from, to);
  }
}

/** A local volatility at one time, with its greatest value. */
export interface Slice extends PiecewiseLinear {
  peak: number;
}

/** Linear in time between slices, and constant before the first and after the last. */
export class LocalVolatility {
  readonly kind = 'local';
  /** `mostAccrued` from now to each change. */
  private readonly totals: number[] = [];

  /** `shift` is added to every slice as it is read, so that a bump copies none. */
  constructor(
    readonly changes: readonly number[],
    private readonly slices: readonly Slice[],
    private readonly shift = 0,
  ) {
    changes.forEach((time, k) => this.totals.push(this.mostSince(k - 1, time)));
  }

  slice(k: number): PiecewiseLinear {
    const { shift } = this;
    const slice = this.slices[k];
    return shift === 0 ? slice : { ...slice, intercepts: slice.intercepts.map((each) => each + shift) };
  }

  /** The slices up to the first that is later than `time`. */
  slicesUntil(time: number): PiecewiseLinear[] {
    return Array.from({ length: this.late(time) + 1 }, (_, k) => this.slice(k));
  }

  /** The greatest at any spot and time. */
  get peak(): number {
    return this.slices.reduce((most, { peak }) => Math.max(most, peak), 0) + this.shift;
  }

  /** The slices on either side of a time. */
  early(time: number): number {
    return Math.max(countUpTo(this.changes, time) - 1, 0);
  }

  late(time: number): number {
    return Math.min(countUpTo(this.changes, time), this.changes.length - 1);
  }

  lateWeight(time: number): number {
    const from = this.changes[this.early(time)];
    const to = this.changes[this.late(time)];
    return to > from ? (time - from) / (to - from) : 0;
  }

  at(spot: number, time: number): number {
    const early = valueAt(this.slices[this.early(time)], spot);
    return early + this.lateWeight(time) * (valueAt(this.slices[this.late(time)], spot) - early) + this.shift;
  }

  accrued(spot: number, from: number, to: number): number {
    const { changes, slices, shift } = this;
    // Every slice has the same knots.
    const line = countUpTo(slices[0].knots, spot);
    const valueOn = (k: number): number => slices[k].slopes[line] * spot + slices[k].intercepts[line];
    return this.sumOverPeriods(from, to, (k, time) => {
      if (k === 0 || k === changes.length) return valueOn(k && k - 1) + shift;
      const early = valueOn(k - 1);
      return early + ((time - changes[k - 1]) / (changes[k] - changes[k - 1])) * (valueOn(k) - early) + shift;
    });
  }

  mostAccrued(from: number, to: number): number {
    return from === 0
      ? this.mostSince(countUpTo(this.changes, to) - 1, to)
      : this.sumOverPeriods(from, to, (k) => this.peakBefore(k));
  }

  /** `mostAccrued` from now to a time between change k and the next. */
  private mostSince(k: number, time: number): number {
    const start = Math.max(this.changes[k] ?? 0, 0);
    return time > 0 ? (this.totals[k] ?? 0) + (time - start) * this.peakBefore(k + 1) ** 2 : 0;
  }

  /** The greatest between change k and the one before it. */
  private peakBefore(k: number): number {
    return Math.max(this.slices[k - 1]?.peak ?? 0, this.slices[k]?.peak ?? 0) + this.shift;
  }

  private sumOverPeriods(from: number, to: number, volatilityAt: (next: number, time: number) => number): number {
    let sum = 0;
    for (let k = countUpTo(this.changes, from), start = from; start < to; k++) {
      const end = Math.min(this.changes[k] ?? to, to);
      sum += (end - start) * volatilityAt(k, (start + end) / 2) ** 2;
      start = end;
    }
    return sum;
  }
}

/** Meshes that followed a greater one would be all detail. */
const MOST_DISPERSION = 6;

/** The root of a variance with dv = kappa (theta - v) dt + volOfVol sqrt(v) dW. Its methods give expected values. */
export class StochasticVolatility {
  readonly kind = 'stochastic';
  readonly changes: readonly number[] = [];

  /** `jumpInflow` is the mean rate at which jumps add to the variance. */
  constructor(
    readonly v0: number,
    readonly kappa: number,
    readonly theta: number,
    readonly volOfVol: number,
    readonly correlation: number,
    readonly jumpInflow: number,
  ) {}

  at(_spot: number, time: number): number {
    return Math.sqrt(Math.max(0, this.v0 + this.drift * fadingTime(this.kappa, time)));
  }

  accrued(_spot: number, from: number, to: number): number {
    return Math.max(0, this.integral(to) - this.integral(from));
  }

  mostAccrued(from: number, to: number): number {
    return this.accrued(0, from, to);
  }

  /** About the standard deviation of the variance up to a time, over its mean. Calibrated models have 2 to 4. */
  dispersion(time: number): number {
    const mean = this.integral(time) / time;
    return mean > 0 ? Math.min(this.volOfVol * Math.sqrt(fadingTime(this.kappa, time) / mean), MOST_DISPERSION) : 0;
  }

  get uncorrelated(): StochasticVolatility {
    return new StochasticVolatility(this.v0, this.kappa, this.theta, this.volOfVol, 0, this.jumpInflow);
  }

  private get drift(): number {
    return this.kappa * (this.theta - this.v0) + this.jumpInflow;
  }

  private integral(time: number): number {
    const { kappa } = this;
    return (
      this.v0 * time + this.drift * (kappa * time < 1e-6 ? (time * time) / 2 : (time - fadingTime(kappa, time)) / kappa)
    );
  }
}

/** The integral of exp(-speed t) up to a time. */
export const fadingTime = (speed: number, time: number): number =>
  speed === 0 ? time : -Math.expm1(-speed * time) / speed;
