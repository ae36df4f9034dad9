// The geometric mean of lognormal assets is lognormal, and so are its jumps under Merton's model.
const sum = (values) => values.reduce((total, each) => total + each);
const mean = (values) => sum(values) / values.length;

/** A value that is given for every asset or for each, as a list. */
export const perAsset = (value, { spot }) => (Array.isArray(value) ? value : spot.map(() => value));

/** Of the mean of normal variables. */
function deviationOfMean(deviations, correlation) {
  const between = (i, j) => (i === j ? 1 : (correlation[i]?.[j] ?? correlation));
  const variance = sum(deviations.flatMap((a, i) => deviations.map((b, j) => a * b * between(i, j))));
  return Math.sqrt(Math.max(variance, 0)) / deviations.length;
}

/** What the drift of the log spot falls short of the forward's by. */
const drag = (volatility, { intensity = 0, mean: size = 0, stdDev = 0 } = {}) =>
  volatility ** 2 / 2 + intensity * Math.expm1(size + stdDev ** 2 / 2);

/** Undefined unless the underlying is geometric, the yields and volatilities flat, and any jumps normal. */
export function asOneAsset({ contract: { underlying, ...contract }, market, model }) {
  if (underlying !== 'geometric' || model.type === 'marshall-olkin' || model.bound) return undefined;
  const [yields, volatilities] = [market.dividendYield ?? 0, model.volatility].map((each) => perAsset(each, market));
  if (![...yields, ...volatilities].every(Number.isFinite)) return undefined;
  const volatility = deviationOfMean(volatilities, model.correlation);
  const lawOf = (pick) => {
    const { jumps } = model;
    return jumps && { intensity: jumps.intensity, ...pick(jumps) };
  };
  const jumps = lawOf((law) => ({ mean: mean(law.mean), stdDev: deviationOfMean(law.stdDev, law.correlation) }));
  const drags = volatilities.map((each, i) =>
    drag(
      each,
      lawOf((law) => ({ mean: law.mean[i], stdDev: law.stdDev[i] })),
    ),
  );
  const dividendYield = mean(yields) + mean(drags) - drag(volatility, jumps);
  return {
    contract,
    market: { ...market, spot: Math.exp(mean(market.spot.map(Math.log))), dividendYield },
    model: { type: model.type, volatility, ...(jumps && { jumps }) },
  };
}
