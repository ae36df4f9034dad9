/** NaN for no values. */
export function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
}

/** The mean of the middle half. */
export function midMean(values: readonly number[]): number {
  const quarter = Math.floor((values.length + 1) / 4);
  const middle = Float64Array.from(values)
    .sort()
    .subarray(quarter, values.length - quarter);
  return middle.reduce((sum, value) => sum + value, 0) / middle.length;
}

export function rootMeanSquare(values: ArrayLike<number>, weights?: ArrayLike<number>): number {
  let [sum, total] = [0, 0];
  for (let k = 0; k < values.length; k++) {
    const weight = weights?.[k] ?? 1;
    sum += weight * values[k] ** 2;
    total += weight;
  }
  return Math.sqrt(sum / total);
}
