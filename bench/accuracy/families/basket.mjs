import { price } from 'freebound';
import { attempt, withSpot } from '../../support/pricing.mjs';
import { asOneAsset } from '../../truth/index.mjs';
import { rounded } from '../random.mjs';
import { EXERCISES, PAYOFFS, drawContract } from './contract.mjs';
import { EARLY, OBSERVED, SOMETIMES, family } from './family.mjs';
import { VOLATILITY, drawModel, drawRates } from './market.mjs';
import { PAIR_JUMPS } from './models.mjs';
import { drawSetting } from './request.mjs';

const sum = (values) => values.reduce((total, each) => total + each);

function drawCorrelation(random, assets) {
  const [a, b, partial] = [0, 1, 2].map(() => rounded(random.uniform(-0.9, 0.95), 2));
  if (assets === 2) return a;
  const c = rounded(a * b + partial * Math.sqrt((1 - a * a) * (1 - b * b)), 3);
  return [
    [1, a, b],
    [a, 1, c],
    [b, c, 1],
  ];
}

/** The underlying, its `level` today, and the `size` that its moves are in proportion to. */
function drawUnderlying(random, kind, spots) {
  if (kind === 'basket' || kind === 'spread') {
    const [share, sign] = kind === 'basket' ? [1 / spots.length, 1] : [1, -1 / (spots.length - 1)];
    const weights = spots.map((_, i) => rounded(share * (i > 0 ? sign : 1) * random.uniform(0.6, 1.4), 2));
    const parts = weights.map((weight, i) => weight * spots[i]);
    return { underlying: { weights }, level: sum(parts), size: sum(parts.filter((part) => part > 0)) };
  }
  const level = kind === 'geometric' ? Math.exp(sum(spots.map(Math.log)) / spots.length) : Math[kind](...spots);
  return { underlying: kind, level, size: level };
}

const LEVELS = ['strike', 'strikes', 'spots', 'lower', 'upper'];

/** A contract with all its levels moved, as a spread's lie around zero. */
function moved(contract, by) {
  const move = (level) => (Array.isArray(level) ? level.map(move) : rounded(level + by, 15));
  return JSON.parse(JSON.stringify(contract), (key, value) => (LEVELS.includes(key) ? move(value) : value));
}

/** Takes the features of `drawRequest`, a number of `assets` and a kind of `underlying`. */
export function drawBasket(random, features) {
  const setting = drawSetting(random, features);
  const { deviation } = setting;
  const each = (draw) => Array.from({ length: features.assets }, draw);
  const spot = each(() => rounded(setting.spot * Math.exp(deviation * random.uniform(-0.7, 0.7)), 5));
  const { underlying, level, size } = drawUnderlying(random, features.underlying, spot);
  const contract = moved(drawContract({ ...setting, spot: size }, features), rounded(level - size));
  const rates = each(() => drawRates(setting, features));
  const volatility = each(() => {
    const own = rounded(Math.min(setting.volatility * random.logUniform(0.6, 1.5), VOLATILITY.max), 3);
    return drawModel({ ...setting, volatility: own }, { curves: features.curves && !features.model }).volatility;
  });
  const market = {
    spot,
    rate: rates[0].rate,
    dividendYield: rates.map(({ dividendYield = 0 }) => dividendYield),
    ...setting.clock.marketFields,
  };
  const model = {
    type: features.model ?? 'black-scholes',
    volatility,
    correlation: drawCorrelation(random, features.assets),
    ...(features.model && { jumps: PAIR_JUMPS[features.model](setting) }),
  };
  return { request: { contract: { ...contract, underlying }, market, model }, deviation };
}

/** Moves the spots under a geometric mean to just short of the exercise boundary of the one asset that it amounts to. */
function drawNearBoundary(random, features) {
  const { request, deviation } = drawBasket(random, features);
  const single = asOneAsset(request);
  const boundary = single && attempt(() => price(single)).exerciseBoundary;
  if (!(boundary > 0)) return { request, deviation };
  const offset = (request.contract.right === 'put' ? 1 : -1) * random.uniform(0, 0.2) * Math.min(deviation, 1);
  const factor = rounded((boundary / single.market.spot) * Math.exp(offset), 4);
  const spots = request.market.spot.map((spot) => rounded(spot * factor, 8));
  return { request: withSpot(request, spots), deviation };
}

export const COMMON = { assets: 2, underlying: ['min', 'max', 'geometric', 'basket', 'spread'], dates: SOMETIMES };
const JUMPS = Object.keys(PAIR_JUMPS);

const AMERICAN_MEAN = { payoff: 'vanilla', exercise: 'american', underlying: 'geometric', rates: 'positive' };

/** The number of cases, the menu, and how they are drawn. */
const MENUS = {
  'pair-european': [30, { payoff: [...PAYOFFS, 'simple-chooser'], curves: SOMETIMES }],
  'pair-american': [20, { payoff: 'vanilla', exercise: 'american', curves: SOMETIMES }],
  'pair-near-boundary': [20, AMERICAN_MEAN, drawNearBoundary],
  'pair-exercise': [20, { payoff: PAYOFFS, exercise: EARLY }],
  'pair-barrier': [10, { exercise: ['european', ...EXERCISES], barrier: OBSERVED }],
  'pair-jumps-european': [15, { model: JUMPS, payoff: PAYOFFS }],
  'pair-jumps-exercise': [10, { model: JUMPS, exercise: EARLY }],
  'triple-european': [15, { assets: 3, payoff: PAYOFFS, curves: SOMETIMES }],
  'triple-exercise': [10, { assets: 3, exercise: EARLY }],
};

export const basketFamilies = Object.entries(MENUS).map(([name, [cases, menu, draw = drawBasket]]) => ({
  ...family(name, { ...COMMON, ...menu }, draw),
  cases,
  tolerances: { min: 5e-5, max: 5e-4 },
  tightening: 12,
  truthWork: 1e8,
}));
