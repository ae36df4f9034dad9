const MOST_DECIMALS = 8;

/** At most `digits` significant digits, with an exponent only for the very small and the very large. */
export function significant(value, digits = 4) {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e9) ? rounded.toExponential() : String(rounded);
}

/** A price to the second digit of its error bar, and the bar widened to cover that rounding. */
export function withErrorBar(price, errorEstimate) {
  const decimals = Math.max(0, Math.min(MOST_DECIMALS, 1 - Math.floor(Math.log10(errorEstimate))));
  const rounded = Number(price.toFixed(decimals));
  const bar = Math.ceil((errorEstimate + Math.abs(rounded - price)) * 10 ** decimals) / 10 ** decimals;
  return [rounded, bar].map((each) => each.toFixed(decimals));
}

export function duration(milliseconds) {
  // Browsers round their clocks to about a tenth of a millisecond.
  if (milliseconds < 0.1) return 'under 0.1 ms';
  return milliseconds < 1000 ? `${significant(milliseconds, 2)} ms` : `${significant(milliseconds / 1000, 2)} s`;
}

export const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** Without the noise that a sum of decimals leaves. */
export const tidy = (value) => Number(value.toPrecision(12));
