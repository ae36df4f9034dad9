import { normalDensity } from './normal.mjs';
import { presentValue } from './payoff.mjs';
import { integrate } from './quadrature.mjs';
import { dividendsUntil, lawBetween } from './term-structure.mjs';

const DEVIATIONS = 9;

/** Integrates the value just after the ex-date, which is in closed form, over the spot just before it. */
function acrossCashDividend(pieces, maturity, { time, amount }, request) {
  const { spot } = request.market;
  const [before, after] = [lawBetween(0, time, request), lawBetween(time, maturity, request)];
  const valueFrom = (cumDividend) => presentValue(pieces, Math.max(cumDividend - amount, 0), after);
  const median = spot * before.growth * Math.exp(-before.variance / 2);
  if (before.variance === 0) return before.discount * valueFrom(median);

  const deviation = Math.sqrt(before.variance);
  const [lowest, highest] = [-DEVIATIONS, DEVIATIONS + deviation];
  const kinks = [0, ...pieces.flatMap(({ from, to }) => [from, to])]
    .map((level) => Math.log((amount + level / after.growth) / median) / deviation)
    .filter((z) => z > lowest && z < highest);
  const scale = Math.max(...pieces.map(({ constant, slope }) => Math.abs(constant) + Math.abs(slope) * spot));
  const weighted = (z) => normalDensity(z) * valueFrom(median * Math.exp(deviation * z));
  return before.discount * integrate(weighted, [lowest, 0, highest, ...kinks], scale);
}

/** A European payoff under curves, proportional dividends and at most one cash dividend. */
export function europeanValue(pieces, maturity, request) {
  const dividends = dividendsUntil(maturity, request.market);
  const cash = dividends.find((dividend) => 'amount' in dividend);
  if (!cash) return presentValue(pieces, request.market.spot, lawBetween(0, maturity, request));
  // A proportional dividend on the same date would make the answer depend on which is paid first.
  const interferes = (other) => other !== cash && ('amount' in other || other.time === cash.time);
  return dividends.some(interferes) ? undefined : acrossCashDividend(pieces, maturity, cash, request);
}
