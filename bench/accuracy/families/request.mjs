import { rounded } from '../random.mjs';
import { drawDateClock, yearClock } from './clock.mjs';
import { drawContract } from './contract.mjs';
import { VOLATILITY, drawDividends, drawModel, drawRates } from './market.mjs';

const MATURITY = { min: 1 / 365, max: 10 };
// Beyond this, levels a few deviations from the spot would lie where nobody trades.
const LARGEST_DEVIATION = 0.5;

export function drawSetting(random, { dates }) {
  const clock = dates ? drawDateClock(random) : yearClock;
  // `horizon` keeps the wish behind the moment: a clock maps earlier wishes to moments that are no later.
  const maturityAt = (horizon) => ({ horizon, ...clock.moment(horizon) });
  const shortest = random.chance(0.5) ? MATURITY.min : 0.25;
  const maturity = maturityAt(random.logUniform(shortest, MATURITY.max));
  const volatility = rounded(random.logUniform(VOLATILITY.min, VOLATILITY.max), 3);
  return {
    random,
    clock,
    maturity,
    volatility,
    spot: random.chance(0.5) ? 100 : rounded(random.logUniform(1e-3, 1e6), 4),
    deviation: Math.min(volatility * Math.sqrt(maturity.years), LARGEST_DEVIATION),
    drawMaturityAfter: ({ horizon }) => maturityAt(horizon + Math.min(horizon, 2) * random.uniform(0.1, 2)),
  };
}

/**
 * A random one-asset request, and the deviation of its log spot. All features but `payoff` are optional:
 *
 *   payoff     one of PAYOFFS, 'chooser' or 'simple-chooser'
 *   model      a key of MODEL_FIELDS; default: Black-Scholes
 *   exercise   one of EXERCISES
 *   barrier    'continuous' or 'discrete'; with `nearBarrier` it lies within a tenth of a deviation
 *   dividends  'one-cash', 'cash', 'proportional' or 'mixed'
 *   rates      'any', 'positive' or 'negative'
 *   curves, surface, dates   term structures, local volatility and calendar dates, when true
 */
export function drawRequest(random, features) {
  const setting = drawSetting(random, features);
  return requestIn(setting, drawContract(setting, features), features);
}

/** Draws a market and a model for a contract on one asset. */
export function requestIn(setting, contract, features) {
  const market = {
    spot: setting.spot,
    ...drawRates(setting, features),
    ...(features.dividends && { dividends: drawDividends(setting, features.dividends) }),
    ...setting.clock.marketFields,
  };
  return { request: { contract, market, model: drawModel(setting, features) }, deviation: setting.deviation };
}
