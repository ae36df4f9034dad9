import type { BlockArena, BlockMap } from '../../wasm/block';
import { density as bell, normal } from '../../wasm/normal';
import type { Complex } from '../complex';
import { normalMean } from '../jump-mean';
import type { Draws, JumpGrid, JumpLaw } from './jump-law';

const DEVIATIONS = 8.5;

/** Merton's (1976) law. */
export class NormalLaw implements JumpLaw {
  readonly feature = 'normal jumps';
  readonly finitePowers = { min: -Infinity, max: Infinity };
  readonly growth: number;
  readonly scale: number;
  readonly least: number;
  readonly most: number;

  constructor(
    readonly mean: number,
    readonly stdDev: number,
  ) {
    this.growth = Math.exp(mean + (stdDev * stdDev) / 2);
    this.scale = stdDev;
    this.least = mean - DEVIATIONS * stdDev;
    this.most = mean + (DEVIATIONS + stdDev) * stdDev;
  }

  meanSquare(shift: number): number {
    return (this.mean + shift) ** 2 + this.stdDev ** 2;
  }

  transform(z: Complex): Complex {
    return z.times(z.scaled(this.stdDev ** 2 / 2, this.mean)).exp();
  }

  density(y: number): number {
    return bell((y - this.mean) / this.stdDev) / this.stdDev;
  }

  moments(power: number, edges: Float64Array, origin: number, out: Float64Array): void {
    const { mean, stdDev } = this;
    const whole = Math.exp(power * mean + (power * stdDev) ** 2 / 2);
    const centre = origin + mean + power * stdDev * stdDev;
    // The distribution function as 0 or 1 plus a tail, so that differences keep their digits on both sides.
    for (let k = 0, side = 0, tail = 0; k < edges.length; k++) {
      const deviations = Math.abs(edges[k] - centre) / stdDev;
      const nextSide = edges[k] > centre ? 1 : 0;
      const nextTail = deviations < 4 * DEVIATIONS ? (1 - 2 * nextSide) * normal(-deviations) : 0;
      if (k > 0) out[k - 1] = whole * (nextSide - side + (nextTail - tail));
      [side, tail] = [nextSide, nextTail];
    }
  }

  meanOn(arena: BlockArena, { sources, targets, width, deviations }: JumpGrid): BlockMap {
    return normalMean(arena, sources, targets, width, this.mean, this.stdDev, deviations);
  }

  draw(random: Draws): number {
    return this.mean + this.stdDev * random.normal();
  }
}
