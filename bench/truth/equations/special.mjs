const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188];

/** Euler's gamma function, off its poles. */
export function gamma(x) {
  if (x < 15) return gamma(x + 1) / x;
  const series = STIRLING.reduce((sum, coefficient, k) => sum + coefficient / x ** (2 * k + 1), 0);
  return Math.sqrt((2 * Math.PI) / x) * x ** x * Math.exp(series - x);
}

/** 1 + ratio(1) + ratio(1) ratio(2) + …, until the terms are negligible. */
function sumByRatios(ratio) {
  let sum = 1;
  for (let k = 1, term = 1; Math.abs(term) > 1e-17 * Math.abs(sum); k++) sum += term *= ratio(k);
  return sum;
}

/** The noncentral chi-square density with 2 + 2 × `order` degrees of freedom, by its Bessel function. */
export function chiSquareDensity(y, noncentrality, order) {
  const square = y * noncentrality;
  if (square < (50 + order ** 2) ** 2) {
    const series = sumByRatios((k) => square / (4 * k * (k + order)));
    return (Math.exp(-(y + noncentrality) / 2) * (y / 2) ** order * series) / (2 * gamma(order + 1));
  }
  const z = Math.sqrt(square);
  const hankel = sumByRatios((k) => ((2 * k - 1) ** 2 - 4 * order ** 2) / (8 * k * z));
  const gap = Math.sqrt(y) - Math.sqrt(noncentrality);
  return (Math.exp(-(gap ** 2) / 2) * (y / noncentrality) ** (order / 2) * hankel) / Math.sqrt(8 * Math.PI * z);
}
