// Europeans on two or three assets. Given the first asset and the number of jumps, the others are lognormal.
import { yearsUntil } from './calendar.mjs';
import { marketsOf, paysCash } from './geometric.mjs';
import { normalDensity } from './normal.mjs';
import { cashPiece, confine, piecesOf, presentValue } from './payoff.mjs';
import { integrate } from './quadrature.mjs';
import { covariancesOf, lawBetween } from './term-structure.mjs';

const DEVIATIONS = 9;
const NEGLIGIBLE_CHANCE = 1e-17;
/** The integral over two of three assets stops at this share of the payoff's size. */
export const TRIPLE_ACCURACY = 1e-8;

/** Pieces in x, for pieces in known + weight × x. */
function substituted(pieces, known, weight) {
  return pieces.map(({ from, to, constant, slope }) => {
    const ends = [(from - known) / weight, (to - known) / weight];
    return {
      from: Math.min(...ends),
      to: Math.max(...ends),
      constant: constant + slope * known,
      slope: slope * weight,
    };
  });
}

/** The payoff as pieces in the underlying of the other spots, when the first is known. */
function piecesGiven(pieces, underlying, first) {
  if (underlying.weights) return substituted(pieces, underlying.weights[0] * first, 1);
  const paid = presentValue(pieces, first, { discount: 1, growth: 1, variance: 0 });
  return underlying === 'min'
    ? [...confine(pieces, { upper: first }), cashPiece(paid, first)]
    : [...confine(pieces, { lower: first }), cashPiece(paid, 0, first)];
}

/** The mean payoff on lognormals with these forwards and covariances of their logarithms. */
function meanPayoff(pieces, underlying, forwards, covariances, accuracy) {
  if (forwards.length === 1) {
    const own = underlying.weights ? confine(substituted(pieces, 0, underlying.weights[0]), {}) : pieces;
    return presentValue(own, forwards[0], { discount: 1, growth: 1, variance: Math.max(covariances[0][0], 0) });
  }
  const deviation = Math.sqrt(covariances[0][0]);
  const loadings = covariances[0].slice(1).map((covariance) => covariance / deviation);
  const rest = loadings.map((a, i) => loadings.map((b, j) => covariances[i + 1][j + 1] - a * b));
  const others = underlying.weights ? { weights: underlying.weights.slice(1) } : underlying;
  const median = forwards[0] * Math.exp(-(deviation ** 2) / 2);
  const reach = (accuracy ? 6.5 : DEVIATIONS) + Math.max(deviation, ...loadings.map(Math.abs));
  const kinks = pieces
    .flatMap(({ from, to }) => [from, to])
    .map((level) => Math.log(level / (underlying.weights?.[0] ?? 1) / median) / deviation)
    .filter((z) => Math.abs(z) < reach);
  const weighted = (z) => {
    const given = piecesGiven(pieces, underlying, median * Math.exp(deviation * z));
    const moved = loadings.map((loading, i) => forwards[i + 1] * Math.exp(loading * (z - loading / 2)));
    return normalDensity(z) * meanPayoff(given, others, moved, rest, accuracy);
  };
  const largest = Math.max(...forwards);
  const scale = Math.max(...pieces.map(({ constant, slope }) => Math.abs(constant) + Math.abs(slope) * largest));
  return integrate(weighted, [-reach, 0, reach, ...kinks], scale, accuracy);
}

/** Under Black-Scholes or Merton, without cash dividends. Else undefined or NaN. */
export function severalAssetsValue({ contract, market, model }) {
  const { underlying, barrier, exercise = 'european' } = contract;
  const pieces = piecesOf(contract, -Infinity);
  const isPlain = pieces && !barrier && exercise === 'european' && underlying !== 'geometric' && !paysCash(market);
  if (!isPlain || model.type === 'marshall-olkin' || model.bound || underlying.weights?.includes(0)) return undefined;

  const maturity = yearsUntil(contract.maturity, market);
  const laws = marketsOf(market).map((own) => lawBetween(0, maturity, { market: own, model: { volatility: 0 } }));
  const forwards = laws.map(({ growth }, i) => market.spot[i] * growth);
  const diffusive = covariancesOf({ market, model })(maturity);
  const accuracy = forwards.length > 2 ? TRIPLE_ACCURACY : undefined;
  if (!model.jumps) return laws[0].discount * meanPayoff(pieces, underlying, forwards, diffusive, accuracy);

  const { intensity, mean, stdDev, correlation } = model.jumps;
  const expected = intensity * maturity;
  const growths = mean.map((each, i) => Math.exp(each + stdDev[i] ** 2 / 2));
  let sum = 0;
  for (let count = 0, chance = Math.exp(-expected); ; chance *= expected / ++count) {
    const shifts = growths.map((growth) => growth ** count * Math.exp(expected * (1 - growth)));
    const counts = chance * Math.max(1, ...shifts) > NEGLIGIBLE_CHANCE;
    if (!counts && count > expected) return laws[0].discount * sum;
    const covariances = diffusive.map((row, i) =>
      row.map((each, j) => each + count * (i === j ? 1 : correlation) * stdDev[i] * stdDev[j]),
    );
    if (counts)
      sum +=
        chance *
        meanPayoff(
          pieces,
          underlying,
          forwards.map((forward, i) => forward * shifts[i]),
          covariances,
        );
  }
}
