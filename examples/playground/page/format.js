/** At most `digits` significant digits, with an exponent only for the very small and the very large. */
export function significant(value, digits = 4) {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e9) ? rounded.toExponential() : String(rounded);
}

/** To one decimal beyond the tolerance. */
export const toTolerance = (value, tolerance) => value.toFixed(1 - Math.round(Math.log10(tolerance)));

export function duration(milliseconds) {
  // Browsers round their clocks to about a tenth of a millisecond.
  if (milliseconds < 0.1) return 'under 0.1 ms';
  return milliseconds < 1000 ? `${significant(milliseconds, 2)} ms` : `${significant(milliseconds / 1000, 2)} s`;
}
