import { rounded } from '../random.mjs';
import { COMMON, drawBasket } from './basket.mjs';
import { PAYOFFS } from './contract.mjs';
import { EARLY, OBSERVED, family } from './family.mjs';

const between = (min, max) => ({ min: rounded(min, 3), max: rounded(max, 3) });

function drawCorrelations(random, middle) {
  const width = random.uniform(0, 0.25);
  return between(Math.max(middle - width, -0.95), Math.min(middle + width, 0.95));
}

/** Higher at low spots, and falling with time. */
function skewed(volatility, spot, deviation) {
  const spots = [-2, 0, 2].map((distance) => rounded(spot * Math.exp(distance * deviation), 8));
  const values = [1, 0.9].map((level) => [1.3, 1, 0.9].map((skew) => rounded(volatility * level * skew, 3)));
  return { spots, times: [0, 1], values };
}

function uncertainVolatility(random, { market, model }, deviation, surfaces) {
  const volatility = model.volatility.map((own, i) => {
    const { min, max } = between(own * random.uniform(0.6, 0.95), own);
    const limit = (level) => (surfaces ? skewed(level, market.spot[i], deviation) : level);
    return { min: limit(min), max: limit(max) };
  });
  return { type: 'uncertain-volatility', volatility, correlation: drawCorrelations(random, model.correlation) };
}

/** The intensity and one other parameter are uncertain. */
function uncertainJumps(random, { model }) {
  const { intensity, mean, stdDev, correlation } = model.jumps;
  const other = random.pick([
    { mean: [between(mean[0] - stdDev[0] / 3, mean[0] + stdDev[0] / 3), mean[1]] },
    { stdDev: [stdDev[0], between(0.7 * stdDev[1], stdDev[1])] },
    { correlation: drawCorrelations(random, correlation) },
  ]);
  const jumps = { ...model.jumps, intensity: between(intensity * random.uniform(0.5, 0.9), intensity), ...other };
  return { ...model, type: 'uncertain-jumps', jumps };
}

function drawUncertainPair(random, features) {
  const { request, deviation } = drawBasket(random, features);
  const model = (features.model ? uncertainJumps : uncertainVolatility)(random, request, deviation, features.surfaces);
  return { request: { ...request, model: { ...model, bound: random.pick(['lower', 'upper']) } }, deviation };
}

/** The number of cases, and the menu. */
const MENUS = {
  'pair-uncertain-european': [12, { payoff: [...PAYOFFS, 'simple-chooser'] }],
  'pair-uncertain-surface': [6, { surfaces: true }],
  'pair-uncertain-exercise': [8, { exercise: EARLY }],
  'pair-uncertain-barrier': [6, { barrier: OBSERVED }],
  'pair-uncertain-jumps': [8, { model: 'merton', exercise: ['european', 'american'] }],
};

export const uncertainPairFamilies = Object.entries(MENUS).map(([name, [cases, menu]]) => ({
  ...family(name, { ...COMMON, ...menu }, drawUncertainPair),
  cases,
  tolerances: { min: 1e-4, max: 1e-3 },
  tightening: 12,
  truthWork: 1e8,
}));
