import { rounded } from '../random.mjs';
import { BASKET_TERMS, COMMON, EXCHANGE, drawBasket } from './basket.mjs';
import { PAYOFFS } from './contract.mjs';
import { EARLY, OBSERVED, TERM_SHEETS, menu } from './menu.mjs';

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

/** The intensity is uncertain, and sometimes one other parameter. */
function uncertainJumps(random, { model }) {
  const { intensity, mean, stdDev, correlation } = model.jumps;
  const other = random.pick([
    ...Array(6).fill({}),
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

/** Only the geometric mean has a sharp truth for every payoff. */
const MEANS = [...COMMON.underlying, ...Array(15).fill('geometric')];

/** The number of cases, and the features on offer. */
const OFFERS = {
  'pair-uncertain-european': [6, { payoff: [...PAYOFFS, 'simple-chooser'], underlying: MEANS }],
  'pair-uncertain-exchange': [5, { ...EXCHANGE, exercise: ['european', 'european', ...EARLY] }],
  'pair-uncertain-surface': [1, { surfaces: true }],
  'pair-uncertain-exercise': [3, { exercise: EARLY, underlying: MEANS }],
  'pair-uncertain-barrier': [2, { barrier: OBSERVED, underlying: MEANS }],
  'pair-uncertain-terms': [1, { ...TERM_SHEETS, underlying: MEANS }],
  'pair-uncertain-jumps': [
    3,
    {
      model: 'merton',
      payoff: 'vanilla',
      underlying: ['basket', 'spread', 'exchange', 'max'],
      exercise: ['european', 'european', 'american'],
    },
  ],
};

export const uncertainPairMenus = Object.entries(OFFERS).map(([name, [cases, offers]]) => ({
  ...menu(name, { ...COMMON, ...offers }, drawUncertainPair),
  ...BASKET_TERMS,
  cases,
  tolerances: { min: 1e-4, max: 1e-3 },
}));
