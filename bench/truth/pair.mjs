// Europeans on two assets. Given the first asset and the number of jumps, the second is lognormal.
import { yearsUntil } from './calendar.mjs';
import { perAsset } from './geometric.mjs';
import { normalDensity } from './normal.mjs';
import { cashPiece, confine, piecesOf, presentValue } from './payoff.mjs';
import { integrate } from './quadrature.mjs';
import { lawBetween } from './term-structure.mjs';

const DEVIATIONS = 9;
const NEGLIGIBLE_CHANCE = 1e-17;
const NO_JUMPS = { intensity: 0, mean: [0, 0], stdDev: [0, 0], correlation: 0 };

/** The payoff as pieces in the second spot, when the first is known. */
function piecesGiven(pieces, underlying, first) {
  if (underlying.weights) {
    const [known, weight] = [underlying.weights[0] * first, underlying.weights[1]];
    const moved = pieces.map(({ from, to, constant, slope }) => {
      const ends = [from, to].map((level) => (level - known) / weight);
      return {
        from: Math.min(...ends),
        to: Math.max(...ends),
        constant: constant + slope * known,
        slope: slope * weight,
      };
    });
    return confine(moved, {});
  }
  const paid = presentValue(pieces, first, { discount: 1, growth: 1, variance: 0 });
  return underlying === 'min'
    ? [...confine(pieces, { upper: first }), cashPiece(paid, first)]
    : [...confine(pieces, { lower: first }), cashPiece(paid, 0, first)];
}

/** The mean payoff on two lognormals with these forwards, variances of their logarithms and covariance. */
function meanPayoff(pieces, underlying, forwards, variances, covariance) {
  const deviation = Math.sqrt(variances[0]);
  const loading = covariance / deviation;
  const rest = { discount: 1, growth: 1, variance: Math.max(variances[1] - loading ** 2, 0) };
  const median = forwards[0] * Math.exp(-variances[0] / 2);
  const reach = DEVIATIONS + Math.max(deviation, Math.abs(loading));
  const kinks = pieces
    .flatMap(({ from, to }) => [from, to])
    .map((level) => Math.log(level / (underlying.weights?.[0] ?? 1) / median) / deviation)
    .filter((z) => Math.abs(z) < reach);
  const weighted = (z) => {
    const given = piecesGiven(pieces, underlying, median * Math.exp(deviation * z));
    return normalDensity(z) * presentValue(given, forwards[1] * Math.exp(loading * (z - loading / 2)), rest);
  };
  const largest = Math.max(...forwards);
  const scale = Math.max(...pieces.map(({ constant, slope }) => Math.abs(constant) + Math.abs(slope) * largest));
  return integrate(weighted, [-reach, 0, reach, ...kinks], scale);
}

/** Under Black-Scholes or Merton with flat volatilities. Else undefined or NaN. */
export function pairValue({ contract, market, model }) {
  const { underlying, barrier, exercise = 'european' } = contract;
  const pieces = piecesOf(contract, -Infinity);
  const volatilities = perAsset(model.volatility, market);
  const isPlain = pieces && !barrier && exercise === 'european' && underlying !== 'geometric';
  const isNormal = model.type !== 'marshall-olkin' && !model.bound && volatilities.every(Number.isFinite);
  if (!isPlain || !isNormal || market.spot.length !== 2 || underlying.weights?.[1] === 0) return undefined;

  const maturity = yearsUntil(contract.maturity, market);
  const laws = perAsset(market.dividendYield ?? 0, market).map((dividendYield, i) =>
    lawBetween(0, maturity, { market: { ...market, dividendYield }, model: { volatility: volatilities[i] } }),
  );
  const { intensity, mean, stdDev, correlation } = model.jumps ?? NO_JUMPS;
  const expected = intensity * maturity;
  const growths = mean.map((each, i) => Math.exp(each + stdDev[i] ** 2 / 2));
  const diffusive = (model.correlation[0]?.[1] ?? model.correlation) * volatilities[0] * volatilities[1] * maturity;
  let sum = 0;
  for (let count = 0, chance = Math.exp(-expected); ; chance *= expected / ++count) {
    const shifts = growths.map((growth) => growth ** count * Math.exp(expected * (1 - growth)));
    if (count > expected && !(chance * Math.max(1, ...shifts) > NEGLIGIBLE_CHANCE)) return laws[0].discount * sum;
    const forwards = laws.map(({ growth }, i) => market.spot[i] * growth * shifts[i]);
    const variances = laws.map(({ variance }, i) => variance + count * stdDev[i] ** 2);
    const covariance = diffusive + count * correlation * stdDev[0] * stdDev[1];
    sum += chance * meanPayoff(pieces, underlying, forwards, variances, covariance);
  }
}
