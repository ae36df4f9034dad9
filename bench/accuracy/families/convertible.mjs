import { rounded } from '../random.mjs';
import { yearClock } from './clock.mjs';
import { DIVIDENDS, SOMETIMES, menu } from './menu.mjs';
import { requestIn } from './request.mjs';

const FACE = 100;

function drawCoupons(random, maturity) {
  const period = random.pick([0.25, 0.5, 0.5, 1]);
  const amount = rounded(FACE * period * random.uniform(0.005, 0.09), 3);
  // One is past, so the bond is seasoned.
  return Array.from({ length: Math.ceil(maturity / period) + 1 }, (_, k) => ({ time: maturity - k * period, amount }));
}

function drawCalls(random, maturity) {
  const from = rounded(maturity * random.uniform(-0.2, 0.8), 3);
  const cleanPrice = rounded(FACE * random.uniform(1.03, 1.4), 3);
  const middle = (Math.max(from, 0) + maturity) / 2;
  return random.pick([
    [{ from, to: maturity, cleanPrice }],
    [
      { from, to: middle, cleanPrice },
      { from: middle, to: maturity, cleanPrice: cleanPrice - 2 },
    ],
    [from, middle].map((time) => ({ from: time, to: time, cleanPrice })),
  ]);
}

function drawPuts(random, maturity) {
  const to = rounded(maturity * random.uniform(0.2, 0.9), 3);
  return [{ from: random.chance(0.6) ? to : to / 2, to, cleanPrice: rounded(FACE * random.uniform(0.9, 1.01), 3) }];
}

/** Triggers lie above the call price, below it, where its interest passes them, and just above the spot. */
function drawTerms(random, { maturity, conversionRatio, calls = [] }, { spot, dividends = [] }) {
  const share = (low, high) => rounded(maturity * random.uniform(low, high), 3);
  const trigger = () =>
    rounded(
      random.pick([
        random.uniform(1.15, 1.6),
        random.uniform(1.15, 1.6),
        random.uniform(0.9, 1.1),
        ((conversionRatio * spot) / FACE) * (1 + random.logUniform(1e-3, 0.05)),
      ]),
      5,
    );
  const from = random.chance(0.4) ? 0 : share(0.05, 0.6);
  const soft = [
    {
      from,
      to: random.pick([maturity, maturity, share(0.65, 0.95), from]),
      cleanPrice: random.pick([100, 101, 103]),
      trigger: trigger(),
    },
  ];
  if (random.chance(0.3)) soft.push({ from: share(0, 0.6), to: maturity, cleanPrice: 104, trigger: trigger() });
  return {
    ...(random.chance(0.8) && { calls: [...soft, ...(random.chance(0.4) ? calls : [])] }),
    ...(random.chance(0.4) && {
      conversion: random.pick([
        { from: share(0.1, 0.9) },
        { to: share(0.5, 0.95) },
        { from: share(0.1, 0.4), to: share(0.6, 0.9) },
      ]),
    }),
    ...(random.chance(0.3) && { redemption: rounded(FACE * random.uniform(0.95, 1.2), 3) }),
    ...(dividends[0]?.amount && {
      dividendPassThrough: { threshold: rounded(dividends[0].amount * random.uniform(0, 0.9), 3) },
    }),
  };
}

const CREDITS = {
  none: () => undefined,
  spread: (random) => ({ type: 'tsiveriotis-fernandes', spread: rounded(random.logUniform(0.003, 0.08), 3) }),
  hazard: (random) => ({
    type: 'ayache-forsyth-vetzal',
    hazardRate: rounded(random.logUniform(0.003, 0.12), 3),
    recovery: random.pick([0, 0.3, 0.6]),
    stockDrop: random.pick([0, 0.5, 1]),
  }),
};

function drawConvertible(random, features) {
  const years = rounded(random.logUniform(0.2, 12), 3);
  const volatility = rounded(random.logUniform(0.12, 0.7), 3);
  const spot = rounded(random.logUniform(2, 500), 3);
  const deviation = Math.min(volatility * Math.sqrt(years), 0.5);
  const maturity = { horizon: years, ...yearClock.moment(years) };
  const contract = {
    type: 'convertible',
    maturity: maturity.years,
    face: FACE,
    conversionRatio: rounded((FACE / spot) * random.logUniform(0.5, 1.4), 4),
    ...(random.chance(0.8) && { coupons: drawCoupons(random, maturity.years) }),
    ...(random.chance(0.7) && { calls: drawCalls(random, maturity.years) }),
    ...(random.chance(0.5) && { puts: drawPuts(random, maturity.years) }),
  };
  const { request } = requestIn(
    { random, clock: yearClock, maturity, volatility, spot, deviation },
    contract,
    features,
  );
  if (features.terms) request.contract = { ...request.contract, ...drawTerms(random, contract, request.market) };
  const credit = CREDITS[features.credit](random);
  return { request: { ...request, ...(credit && { credit }) }, deviation };
}

const MARKETS = {
  rates: 'positive',
  curves: SOMETIMES,
  surface: [true, ...Array(7).fill(false)],
  dividends: [...DIVIDENDS, ...Array(8).fill(false)],
};

export const convertibleMenus = Object.entries({
  'bond-spread': { credit: ['spread', 'spread', 'none'] },
  'bond-hazard': { credit: 'hazard' },
  'bond-jumps': { credit: Object.keys(CREDITS), model: ['merton', 'kou'] },
  'bond-terms': { credit: Object.keys(CREDITS), terms: true, model: [false, false, false, 'merton'] },
}).map(([name, offers]) => ({
  ...menu(name, { ...MARKETS, ...offers }, drawConvertible),
  cases: 20,
  greekTolerances: { min: 3e-3, max: 3e-2 },
  tolerances: { min: 1e-5, max: 1e-4 },
}));
