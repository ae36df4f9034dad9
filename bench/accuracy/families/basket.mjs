import { price } from 'freebound';
import { attempt, withSpot } from '../../support/pricing.mjs';
import { asOneAsset } from '../../truth/index.mjs';
import { rounded } from '../random.mjs';
import { EXERCISES, PAYOFFS, drawContract } from './contract.mjs';
import { ANY_EXERCISE, DIVIDENDS, EARLY, OBSERVED, SOMETIMES, TERM_SHEETS, menu } from './menu.mjs';
import { boundedVolatility, drawDividends, drawLargeDividends, drawModel, drawRates } from './market.mjs';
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
  if (['basket', 'spread', 'exchange'].includes(kind)) {
    const [share, sign] = kind === 'basket' ? [1 / spots.length, 1] : [1, -1 / (spots.length - 1)];
    const weights = spots.map((_, i) =>
      rounded(share * (i > 0 ? sign : 1) * (kind === 'exchange' ? 1 : random.uniform(0.6, 1.4)), 2),
    );
    const parts = weights.map((weight, i) => weight * spots[i]);
    return { underlying: { weights }, level: sum(parts), size: sum(parts.filter((part) => part > 0)) };
  }
  if (kind === 'first')
    return { underlying: { weights: spots.map((_, i) => +(i === 0)) }, level: spots[0], size: spots[0] };
  const level = kind === 'geometric' ? Math.exp(sum(spots.map(Math.log)) / spots.length) : Math[kind](...spots);
  return { underlying: kind, level, size: level };
}

const LEVELS = ['strike', 'strikes', 'spots', 'lower', 'upper'];

/** A contract with all its levels moved, as a spread's lie around zero. */
function moved(contract, by) {
  const move = (level) => (Array.isArray(level) ? level.map(move) : rounded(level + by, 15));
  return JSON.parse(JSON.stringify(contract), (key, value) => (LEVELS.includes(key) ? move(value) : value));
}

/** A list for each asset. Some fall on the contract's own dates. */
function drawDividendLists(setting, spots, { maturity, exercise, barrier }, kind) {
  const { random } = setting;
  const dates = [maturity, ...(exercise?.times ?? []), ...(barrier?.times ?? [])];
  return spots.map((spot) =>
    (kind === 'large'
      ? drawLargeDividends({ ...setting, spot }).dividends
      : drawDividends({ ...setting, spot }, kind)
    ).map((each) => (kind !== 'large' && random.chance(0.15) ? { ...each, time: random.pick(dates) } : each)),
  );
}

/** Takes the features of `drawRequest`, a number of `assets`, a kind of `underlying`, and whether they are `independent`. */
export function drawBasket(random, features) {
  const setting = drawSetting(random, features);
  const { deviation } = setting;
  const each = (draw) => Array.from({ length: features.assets }, draw);
  const spot = each(() => rounded(setting.spot * Math.exp(deviation * random.uniform(-0.7, 0.7)), 5));
  const { underlying, level, size } = drawUnderlying(random, features.underlying, spot);
  const barrierSide = features.independent && (underlying === 'min' ? 'lower' : 'upper');
  const contract = moved(drawContract({ ...setting, spot: size }, { ...features, barrierSide }), rounded(level - size));
  if (features.underlying === 'exchange') contract.strike = 0;
  const rates = each(() => drawRates(setting, features));
  const volatility = each(() => {
    const own = rounded(boundedVolatility(setting.volatility * random.logUniform(0.6, 1.5), setting), 3);
    return drawModel({ ...setting, volatility: own }, { curves: features.curves && !features.model }).volatility;
  });
  const market = {
    spot,
    rate: rates[0].rate,
    dividendYield: rates.map(({ dividendYield = 0 }) => dividendYield),
    ...(features.dividends && { dividends: drawDividendLists(setting, spot, contract, features.dividends) }),
    ...setting.clock.marketFields,
  };
  const model = {
    type: features.model || 'black-scholes',
    volatility,
    correlation: features.independent ? 0 : drawCorrelation(random, features.assets),
    ...(features.model && { jumps: PAIR_JUMPS[features.model]({ ...setting, oneSided: features.oneSided }) }),
  };
  return { request: { contract: { ...contract, underlying }, market, model }, deviation };
}

/** Moves the spots under a geometric mean to just either side of the exercise boundary of the one asset that it amounts to. */
function drawNearBoundary(random, features) {
  const { request, deviation } = drawBasket(random, features);
  const single = asOneAsset(request);
  const boundary = single && attempt(() => price(single)).exerciseBoundary;
  if (!(boundary > 0)) return { request, deviation };
  const offset =
    (request.contract.right === 'put' ? 1 : -1) * random.pick([-1, 1, 1, 1]) * random.logUniform(3e-3, 0.3) * deviation;
  const factor = rounded((boundary / single.market.spot) * Math.exp(offset), 5);
  const spots = request.market.spot.map((spot) => rounded(spot * factor, 8));
  return { request: withSpot(request, spots), deviation };
}

export const COMMON = {
  assets: 2,
  mostDates: 24,
  underlying: ['min', 'max', 'geometric', 'basket', 'spread'],
  dates: SOMETIMES,
};
export const BASKET_TERMS = {
  tolerances: { min: 5e-5, max: 5e-4 },
  greekTolerances: { min: 5e-3, max: 3e-2 },
  greekWork: 3e7,
  truthWork: 5e6,
};
const JUMPS = Object.keys(PAIR_JUMPS);

const AMERICAN_MEAN = { payoff: 'vanilla', exercise: 'american', underlying: 'geometric', rates: 'positive' };

export const EXCHANGE = { underlying: 'exchange', payoff: 'vanilla' };
const EXTREMES = { underlying: ['min', 'max'], assets: [2, 3] };
/** These have a truth under any model and on any number of assets. */
const MOSTLY_MEANS = [...COMMON.underlying, ...Array(7).fill('geometric')];

/** The number of cases, the features on offer, and how they are drawn. */
const OFFERS = {
  'pair-european': [20, { payoff: [...PAYOFFS, 'simple-chooser'], curves: SOMETIMES }],
  'pair-american': [8, { payoff: 'vanilla', exercise: 'american', curves: SOMETIMES }],
  'pair-exercise': [6, { payoff: PAYOFFS, exercise: EARLY }],
  'pair-exchange': [7, { ...EXCHANGE, exercise: EARLY, model: [false, false, 'merton'] }],
  'pair-barrier': [
    6,
    { underlying: MOSTLY_MEANS, exercise: ['european', ...EXERCISES], barrier: OBSERVED, nearBarrier: SOMETIMES },
  ],
  'pair-terms': [4, { ...TERM_SHEETS, underlying: MOSTLY_MEANS }],
  'pair-jumps-european': [8, { model: JUMPS, payoff: PAYOFFS, underlying: MOSTLY_MEANS, oneSided: SOMETIMES }],
  'pair-jumps-exercise': [
    3,
    { model: ['merton', ...JUMPS], exercise: EARLY, underlying: MOSTLY_MEANS, oneSided: SOMETIMES },
  ],
  'triple-european': [6, { assets: 3, payoff: PAYOFFS, curves: SOMETIMES }],
  'triple-exercise': [3, { assets: 3, exercise: EARLY, underlying: MOSTLY_MEANS }],
  'pair-dividends': [3, { dividends: [...DIVIDENDS, 'large'], payoff: [...PAYOFFS, 'simple-chooser'] }],
  'pair-dividends-exercise': [3, { dividends: DIVIDENDS, payoff: 'vanilla', exercise: EARLY }],
  'pair-dividends-barrier': [1, { dividends: DIVIDENDS, underlying: ['min', 'max', 'first'], barrier: OBSERVED }],
  'pair-jumps-dividends': [1, { dividends: DIVIDENDS, model: 'merton', underlying: 'first', exercise: ANY_EXERCISE }],
  'triple-dividends': [1, { assets: 3, dividends: 'proportional', payoff: 'vanilla' }],
  'triple-cash-dividends': [1, { assets: 3, dividends: 'cash', underlying: 'first', payoff: 'vanilla' }],
  'basket-near-boundary': [8, { ...AMERICAN_MEAN, assets: [2, 2, 2, 3] }, drawNearBoundary],
  'basket-independent-barrier': [
    5,
    { ...EXTREMES, independent: true, barrier: 'continuous', nearBarrier: [true, false] },
  ],
  'basket-corners': [
    10,
    { corner: ['wide', 'wide', 'carry'], assets: [2, 2, 2, 3], underlying: MOSTLY_MEANS, exercise: ANY_EXERCISE },
  ],
};

export const basketMenus = Object.entries(OFFERS).map(([name, [cases, offers, draw = drawBasket]]) => ({
  ...menu(name, { ...COMMON, ...offers }, draw),
  ...BASKET_TERMS,
  cases,
}));
