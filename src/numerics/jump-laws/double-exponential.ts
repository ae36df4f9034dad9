import type { BlockArena, BlockMap } from '../../wasm/block';
import { Complex } from '../complex';
import { exponentialMean } from '../jump-mean';
import type { Draws, JumpGrid, JumpLaw } from './jump-law';

const DECAY_LENGTHS = 36;

/** The integral of exp(-rate y), for 0 <= from. */
function decayBetween(rate: number, from: number, to: number): number {
  if (!(from < to)) return 0;
  return rate === 0 ? to - from : (-Math.exp(-rate * from) * Math.expm1(rate * (from - to))) / rate;
}

/** Kou's (2002) law. */
export class DoubleExponentialLaw implements JumpLaw {
  readonly feature = 'double-exponential jumps';
  readonly step = 0;
  readonly finitePowers: JumpLaw['finitePowers'];
  readonly growth: number;
  readonly mean: number;
  readonly scale: number;
  readonly least: number;
  readonly most: number;
  /** The density just above and just below zero. */
  private readonly up: number;
  private readonly down: number;

  constructor(
    private readonly upProbability: number,
    private readonly upRate: number,
    private readonly downRate: number,
  ) {
    this.up = upProbability * upRate;
    this.down = (1 - upProbability) * downRate;
    this.finitePowers = { min: -downRate, max: upRate };
    this.growth = this.up / (upRate - 1) + this.down / (downRate + 1);
    this.mean = upProbability / upRate - (1 - upProbability) / downRate;
    this.scale = 1 / Math.max(upRate, downRate);
    this.least = -DECAY_LENGTHS / downRate;
    this.most = DECAY_LENGTHS / (upRate - 1);
  }

  meanSquare(shift: number): number {
    const { upProbability, upRate, downRate } = this;
    return 2 * (upProbability / upRate ** 2 + (1 - upProbability) / downRate ** 2) + shift * (2 * this.mean + shift);
  }

  transform(z: Complex): Complex {
    const upwards = new Complex(this.up).over(z.scaled(-1, this.upRate));
    return upwards.plus(new Complex(this.down).over(z.scaled(1, this.downRate)));
  }

  density(y: number): number {
    return y >= 0 ? this.up * Math.exp(-this.upRate * y) : this.down * Math.exp(this.downRate * y);
  }

  moments(power: number, edges: Float64Array, origin: number, out: Float64Array): void {
    for (let k = 0; k < edges.length - 1; k++) {
      const from = edges[k] - origin;
      const to = edges[k + 1] - origin;
      out[k] =
        this.up * decayBetween(this.upRate - power, Math.max(from, 0), to) +
        this.down * decayBetween(this.downRate + power, Math.max(-to, 0), -from);
    }
  }

  meanOn(arena: BlockArena, { sources }: JumpGrid): BlockMap {
    return exponentialMean(arena, sources, this.upProbability, this.upRate, this.downRate);
  }

  draw(random: Draws): number {
    return random.exponential() / (random.uniform() < this.upProbability ? this.upRate : -this.downRate);
  }
}
