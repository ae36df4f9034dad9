import type { MethodArena } from '../../wasm/methods';
import type { CompressedRows } from '../../wasm/sparse/layout';
import type { AddPair } from '../../numerics/pencil';
import type { Samples } from '../../numerics/samples';
import type { Dynamics } from '../../problem/problem';
import type { JumpDensity } from '../../numerics/jump-laws/jump-law';
import type { JumpTerm } from './system';

/** L u = variance S^2 u'' / 2 + drift S u' - decay u, and the terms of a second factor. */
export interface Coefficients {
  volatility: Dynamics['volatility'];
  variance: number;
  drift: number;
  decay: number;
}

/**
 * A discretisation in space. It has a row and an unknown for each spot and state, with the states innermost, and M
 * turns unknowns into the values there. At the first and last spot the unknowns are the values.
 */
export interface Space {
  readonly spots: Float64Array;
  readonly states?: Float64Array;
  /** The rows of all spots but the first and last. */
  fill(coefficients: Coefficients, add: AddPair): void;
  /** The jump term, which is zero in the rows of the first and last spot. */
  jumps(arena: MethodArena, law: JumpDensity, intensity: number): JumpTerm;
  /** The function that the unknowns of one factor stand for. */
  curve(unknowns: Float64Array): Samples;
  /** What the unknowns are, if an obstacle bounds them. If not, it bounds M times them. */
  readonly bounded?: 'values' | 'coefficients';
  /** The prolongations between multigrid's levels, finest first. */
  prolongations?(): CompressedRows[];
  /** Whether the last row drops gamma and differences the drift backwards. If not, it follows the solution's line. */
  readonly hasOneSidedTop?: boolean;
  readonly counts?: Record<string, number>;
}
