// The call of assembly/spectrum/sums.ts, where the table and the sums are documented.
import { core } from './core';

/** A table's numbers for each frequency. Those of two frequencies alternate. */
export const COLUMNS = 6;

/** Adds one knot of a payoff to the five `sums`: value, slope, curvature, and the derivatives by time and volatility. */
export function sumSpectrum(
  rows: Float64Array,
  step: number,
  moneyness: number,
  kink: number,
  jump: number,
  sums: number[],
): void {
  // These kernels do not read the clock: one sum is brief, and a formula has no coarser answer to fall back on.
  const { kernels } = core;
  core.use((arena) => {
    const table = arena.copyIn(rows);
    const out = arena.reserve(sums.length);
    const angle = step * moneyness;
    kernels.sumSpectrum(table, rows.length / (2 * COLUMNS), step, Math.cos(angle), Math.sin(angle), kink, jump, out);
    for (let k = 0; k < sums.length; k++) sums[k] += arena.floats[out / 8 + k];
  });
}
