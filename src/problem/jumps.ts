import { Complex } from '../numerics/complex';
import type { JumpLaw } from '../numerics/jump-laws/jump-law';

const MANY = 5;

/** Poisson jumps. The variance may jump with the spot, by an exponential Z; the log jump then gains `slope` Z. */
export class Jumps {
  /** The mean rate at which jumps move the spot, which the drift gives back. */
  readonly compensator: number;

  constructor(
    readonly intensity: number,
    readonly law: JumpLaw,
    readonly varianceMean = 0,
    readonly slope = 0,
  ) {
    this.compensator = intensity * (law.growth / (1 - slope * varianceMean) - 1);
  }

  /** Whether so many come within a time, and so small, that they act much as a diffusion does. */
  areMany(time: number): boolean {
    return this.intensity * time > MANY && !this.varianceMean;
  }

  /** What the law's jumps add to the variance of the spot's returns in a year. */
  get spotVariance(): number {
    const { law } = this;
    return this.intensity * Math.max(law.transform(new Complex(2, 0)).re - 2 * law.growth + 1, 0);
  }

  /** What jumps add to the variance of the log spot in a year. */
  get variance(): number {
    const shift = this.slope * this.varianceMean;
    return this.intensity * (this.law.meanSquare(shift) + shift ** 2);
  }
}
