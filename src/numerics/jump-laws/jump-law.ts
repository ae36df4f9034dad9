import type { BlockArena, BlockMap } from '../../wasm/block';
import type { Complex } from '../complex';

/** The law of the logarithm Y of a jump, as the papers' schemes integrate it. */
export interface JumpDensity {
  /** Sets out[k] to the integral of exp(power Y) over edges[k] <= origin + Y < edges[k + 1]. Edges may be infinite. */
  moments(power: number, edges: Float64Array, origin: number, out: Float64Array): void;
  density(y: number): number;
  readonly mean: number;
  /** The length over which the density changes. Zero if there is none. */
  readonly scale: number;
  /** Beyond these the chance is lost in rounding, even when weighted by the jump. */
  readonly least: number;
  readonly most: number;
  /** Where the density jumps, if it does. */
  readonly step?: number;
}

/** Values at the `sources`, in `width` SIMD lanes, are wanted at the `targets`. A law may be cut at so many `deviations`. */
export interface JumpGrid {
  sources: Float64Array;
  targets: Float64Array;
  width: number;
  deviations: number;
}

export interface Draws {
  uniform(): number;
  normal(): number;
  exponential(): number;
}

/** All that any engine or scheme asks of the law of the logarithm Y of a jump. Its fields are plain data, so that two laws can be compared. */
export interface JumpLaw extends JumpDensity {
  /** The name by which a scheme accepts the law. Every other scheme refuses it. */
  readonly feature: string;
  /** The mean of exp(power Y) is finite for the powers strictly between these. */
  readonly finitePowers: { min: number; max: number };
  /** The mean of exp(Y). */
  readonly growth: number;
  /** The mean of (Y + shift)². */
  meanSquare(shift: number): number;
  /** The mean of exp(z Y). */
  transform(z: Complex): Complex;
  /** The mean over a jump of values that are straight between the nodes, in time proportional to the nodes. */
  meanOn(arena: BlockArena, grid: JumpGrid): BlockMap;
  draw(random: Draws): number;
}
