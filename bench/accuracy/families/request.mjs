import { rounded } from '../random.mjs';
import { drawDateClock, yearClock } from './clock.mjs';
import { drawContract } from './contract.mjs';
import { VOLATILITY, drawDividends, drawLargeDividends, drawModel, drawRates } from './market.mjs';

const MATURITY = { min: 1 / 365, max: 10 };
// Beyond this, levels a few deviations from the spot would lie where nobody trades.
const LARGEST_DEVIATION = 0.5;

/** The years to maturity, the volatility, and any `carry`, which is the rate less the yield. */
const REGIMES = {
  usual: (random) => ({
    years: random.logUniform(random.chance(0.5) ? MATURITY.min : 0.25, MATURITY.max),
    volatility: random.logUniform(VOLATILITY.min, VOLATILITY.max),
  }),
  carry(random) {
    const years = random.logUniform(0.25, 8);
    const carry = random.pick([-1, 1]) * Math.min(random.logUniform(0.05, 0.45), 1.5 / years);
    return { years, volatility: random.logUniform(0.005, 0.06), carry };
  },
  wide(random) {
    const years = random.logUniform(1, MATURITY.max);
    return { years, volatility: random.uniform(1.5, 5) / Math.sqrt(years) };
  },
};

export function drawSetting(random, { dates, corner, dividends, mostDates }) {
  const clock = dates ? drawDateClock(random) : yearClock;
  // `horizon` keeps the wish behind the moment: a clock maps earlier wishes to moments that are no later.
  const maturityAt = (horizon) => ({ horizon, ...clock.moment(horizon) });
  const { years, volatility, carry } = REGIMES[corner || 'usual'](random);
  const maturity = maturityAt(years);
  const setting = {
    random,
    clock,
    maturity,
    carry,
    mostDates,
    volatility: rounded(volatility, 3),
    spot: random.chance(0.5) ? 100 : rounded(random.logUniform(1e-3, 1e6), 4),
    deviation: Math.min(volatility * Math.sqrt(maturity.years), LARGEST_DEVIATION),
    drawMaturityAfter: ({ horizon }) => maturityAt(horizon + Math.min(horizon, 2) * random.uniform(0.1, 2)),
  };
  const large = dividends === 'large' ? drawLargeDividends(setting) : undefined;
  const travel = (carry ?? 0) * maturity.years + Math.log(large?.kept ?? 1);
  // Where the forward is far from the spot, strikes lie around either or between them.
  return {
    ...setting,
    dividends: large?.dividends,
    strikeShift: travel && travel * random.pick([0, random.uniform(0, 1), 1, 1]),
  };
}

/**
 * A random one-asset request, and the deviation of its log spot. All features but `payoff` are optional:
 *
 *   payoff     one of PAYOFFS, 'asset-digital', 'chooser' or 'simple-chooser'
 *   model      a key of MODEL_FIELDS; default: Black-Scholes
 *   exercise   one of EXERCISES
 *   barrier    'continuous', 'window' or 'discrete'; with `nearBarrier` it lies within a tenth of a deviation
 *   dividends  'one-cash', 'cash', 'proportional', 'mixed' or 'large'
 *   corner     'carry' for a low volatility with a strong carry, or 'wide' for a deviation of 1.5 to 5
 *   mostDates  of exercise, observation or fixing; default: 60
 *   oneSided   whether all jumps go one way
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
    ...(features.dividends && { dividends: setting.dividends ?? drawDividends(setting, features.dividends) }),
    ...setting.clock.marketFields,
  };
  // Without a yield the holder of an asset digital is indifferent to exercise, and yieldRho has two values.
  if (contract.pays) market.dividendYield ||= 0.01;
  return { request: { contract, market, model: drawModel(setting, features) }, deviation: setting.deviation };
}
