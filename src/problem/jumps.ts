/** The law of the logarithm of a jump in the spot. */
export type JumpSize =
  | { kind: 'normal'; mean: number; stdDev: number }
  | { kind: 'exponential'; upProbability: number; upRate: number; downRate: number };

/** Poisson jumps. The variance may jump with the spot, by an exponential Z; the log jump then gains `slope` Z. */
export class Jumps {
  /** The mean rate at which jumps move the spot, which the drift gives back. */
  readonly compensator: number;

  constructor(
    readonly intensity: number,
    readonly size: JumpSize,
    readonly varianceMean = 0,
    readonly slope = 0,
  ) {
    const growth =
      size.kind === 'normal'
        ? Math.exp(size.mean + (size.stdDev * size.stdDev) / 2)
        : (size.upProbability * size.upRate) / (size.upRate - 1) +
          ((1 - size.upProbability) * size.downRate) / (size.downRate + 1);
    this.compensator = intensity * (growth / (1 - slope * varianceMean) - 1);
  }

  /** What jumps add to the variance of the log spot in a year. */
  get variance(): number {
    const { size, intensity } = this;
    const shift = this.slope * this.varianceMean;
    if (size.kind === 'normal') return intensity * ((size.mean + shift) ** 2 + size.stdDev ** 2 + shift ** 2);
    return 2 * intensity * (size.upProbability / size.upRate ** 2 + (1 - size.upProbability) / size.downRate ** 2);
  }
}
