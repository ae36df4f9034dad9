// The geometric mean of lognormal assets is lognormal, and so are its jumps under Merton's model.
import { jointTransform } from './characteristic.mjs';
import { accumulated, covariancesOf, curveThrough } from './term-structure.mjs';

const mean = (values) => values.reduce((total, each) => total + each) / values.length;

export const geometricMean = (spots) => Math.exp(mean(spots.map(Math.log)));

/** A value that is given for every asset or for each, as a list. */
export const perAsset = (value, { spot }) => (Array.isArray(value) ? value : spot.map(() => value));

/** The market of each of several assets. */
export const marketsOf = (market) =>
  market.spot.map((spot, i) => ({
    ...market,
    spot,
    dividendYield: perAsset(market.dividendYield ?? 0, market)[i],
    dividends: market.dividends?.[i],
  }));

export const paysCash = ({ dividends = [] }) => dividends.flat().some(({ amount }) => amount > 0);

/** The jumps of the mean of two assets, and by how much more its drift makes up for them than theirs do. */
function jumpsOfMean({ type, jumps }) {
  if (!jumps) return { excess: 0 };
  const { intensity, mean: means, stdDev, correlation } = jumps;
  const growth = (a, b) => jointTransform(jumps, [a, 0], [b, 0])[0];
  const excess = intensity * (growth(0.5, 0.5) - (growth(1, 0) + growth(0, 1)) / 2);
  if (type !== 'merton') return { excess, jumps: { intensity, ofMean: jumps } };
  const variance = (stdDev[0] ** 2 + stdDev[1] ** 2 + 2 * correlation * stdDev[0] * stdDev[1]) / 4;
  return { excess, jumps: { intensity, mean: mean(means), stdDev: Math.sqrt(Math.max(variance, 0)) } };
}

/**
 * Undefined unless the underlying is geometric, the model linear and no dividend in cash. The package lacks the mean of
 * Marshall-Olkin jumps.
 */
export function asOneAsset({ contract: { underlying, ...contract }, market, model }) {
  if (underlying !== 'geometric' || model.bound || paysCash(market)) return undefined;
  const [yields, volatilities] = [market.dividendYield ?? 0, model.volatility].map((each) => perAsset(each, market));
  const covariances = covariancesOf({ market, model });
  const { excess, jumps } = jumpsOfMean(model);
  const variance = (time) => Math.max(mean(covariances(time).flat()), 0);
  const payout = (time) =>
    mean(yields.map((curve) => accumulated(curve, market, 1)(time))) +
    (mean(covariances(time).map((row, i) => row[i])) - variance(time)) / 2 -
    excess * time;
  const dividendYield = curveThrough([...yields, ...volatilities], market, payout);
  const dividends = market.dividends
    ?.flat()
    .map(({ time, fraction = 0 }) => ({ time, fraction: 1 - (1 - fraction) ** (1 / market.spot.length) }));
  return {
    contract,
    market: { ...market, spot: geometricMean(market.spot), dividendYield, ...(dividends && { dividends }) },
    model: { type: model.type, volatility: curveThrough(volatilities, market, variance, 2), ...(jumps && { jumps }) },
  };
}
