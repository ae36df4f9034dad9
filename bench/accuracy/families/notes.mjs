import { rounded } from '../random.mjs';
import { yearClock } from './clock.mjs';
import { SOMETIMES, menu } from './menu.mjs';
import { requestIn } from './request.mjs';

/** Levels may step down, and the coupon's may be above the call's. */
function drawNote(random, { watch, mostDates }, initialSpot) {
  const period = random.pick([1 / 12, 0.25, 0.25, 0.5, 1]);
  const first = rounded(period * random.pick([1, random.uniform(0.1, 1)]), 3);
  const count = random.integer(2, Math.min(mostDates, 6 / period));
  const face = random.pick([1, 100, 1000]);
  const [level, fall] = [random.pick([0.95, 1, 1, 1.1]), random.pick([0, 0, 0.3 / count])];
  const couponLevel = random.pick([undefined, 0.6, 0.7, 0.8, 1]);
  const coupon = rounded(face * period * random.uniform(0.03, 0.2), 3);
  const locked = random.pick([0, 0, 1]);
  const observations = Array.from({ length: count }, (_, k) => ({
    time: first + k * period,
    coupon,
    ...(k >= locked && { callLevel: rounded(level - k * fall, 3) }),
    ...(couponLevel && { couponLevel }),
  }));
  const put =
    watch === 'none'
      ? undefined
      : {
          strike: random.pick([1, 1, 0.8]),
          ...(watch !== 'always' && { barrier: random.pick([0.5, 0.6, 0.7]), watch }),
        };
  const memory = random.chance(0.5) && { memory: true, ...(random.chance(0.3) && { unpaidCoupons: 2 * coupon }) };
  const maturity = observations.at(-1).time + (random.chance(0.2) ? period : 0);
  return {
    contract: { type: 'autocallable', face, maturity, initialSpot, observations, ...memory, ...(put && { put }) },
    first,
    period,
  };
}

const drawVolatility = (random) => rounded(random.logUniform(0.12, 0.6), 3);
const drawInitial = (random, spot) => rounded(spot / random.pick([1, random.uniform(0.6, 1.15)]), 5);

/** On observation dates or halfway between them. */
function drawDividends(random, spot, { contract, first, period }) {
  const offset = random.pick([0, period / 2]);
  const times = contract.observations.map(({ time }) => time - offset).filter((time) => time >= first / 2);
  const share = rounded(period * random.uniform(0.01, 0.05), 3);
  const isCash = random.chance(0.7);
  return times.map((time) => (isCash ? { time, amount: rounded(share * spot, 3) } : { time, fraction: share }));
}

function drawOnOne(random, features) {
  const [spot, volatility] = [rounded(random.logUniform(2, 5000), 4), drawVolatility(random)];
  const note = drawNote(random, features, drawInitial(random, spot));
  const years = note.contract.maturity;
  const deviation = Math.min(volatility * Math.sqrt(years), 0.5);
  const setting = {
    random,
    clock: yearClock,
    maturity: { horizon: years, ...yearClock.moment(years) },
    volatility,
    spot,
    deviation,
  };
  const dividends = features.dividends && drawDividends(random, spot, note);
  return requestIn({ ...setting, dividends }, note.contract, features);
}

function drawOnSeveral(random, features) {
  const each = (draw) => Array.from({ length: features.assets }, draw);
  const spot = each(() => rounded(random.logUniform(2, 5000), 4));
  const volatility = each(() => rounded(random.logUniform(0.18, 0.45), 3));
  const note = drawNote(
    random,
    features,
    spot.map((own) => drawInitial(random, own)),
  );
  const { contract } = note;
  const market = {
    spot,
    ...(features.dividends && { dividends: spot.map((own) => drawDividends(random, own, note)) }),
    rate: rounded(random.uniform(0, 0.06), 3),
    dividendYield: each(() => rounded(random.uniform(0, 0.05), 2)),
  };
  const model = { type: 'black-scholes', volatility, correlation: rounded(random.uniform(0, 0.75), 2) };
  return { request: { contract, market, model }, deviation: Math.min(...volatility) * Math.sqrt(contract.maturity) };
}

const AT_MATURITY = ['maturity', 'maturity', 'maturity', 'always', 'none'];
const SEVERAL = { tolerances: { min: 5e-5, max: 5e-4 }, withGreeks: 0 };

export const noteMenus = [
  {
    ...menu('note', { watch: AT_MATURITY, mostDates: 24, curves: SOMETIMES, dividends: SOMETIMES }, drawOnOne),
    cases: 24,
  },
  { ...menu('note-watched', { watch: 'continuous', mostDates: 20, dividends: SOMETIMES }, drawOnOne), cases: 12 },
  {
    ...menu('note-pair', { watch: AT_MATURITY, mostDates: 5, assets: 2, dividends: SOMETIMES }, drawOnSeveral),
    ...SEVERAL,
    cases: 10,
  },
  { ...menu('note-triple', { watch: AT_MATURITY, mostDates: 2, assets: 3 }, drawOnSeveral), ...SEVERAL, cases: 4 },
];
