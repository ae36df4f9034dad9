// The choices that a request combines. Among variations, the first leaves it as it is and the last asks the most.
const MATURITY = 1;
const HALF_TIME = 0.4;
/** The end of a `timeRange`, before every other date. */
export const LATER = 0.1;
const VALUATION_DATE = '2027-01-01';

const NORMAL_JUMPS = { intensity: 0.5, mean: -0.1, stdDev: 0.15 };
const VARIANCE = { v0: 0.06, kappa: 2, theta: 0.05, volOfVol: 0.4, correlation: -0.6 };
const surface = (time) => ({
  spots: [70, 130],
  times: [0.2, MATURITY].map(time),
  values: [
    [0.35, 0.2],
    [0.3, 0.22],
  ],
});

/** For one asset the value itself, and else a list. */
const each = (assets, value) => (assets === 1 ? value : Array(assets).fill(value));
const diffusion = (assets, volatility = 0.25) => ({
  volatility: each(assets, volatility),
  ...(assets > 1 && { correlation: 0.3 }),
});
const jointJumps = (assets, intensity) => ({
  intensity,
  mean: each(assets, NORMAL_JUMPS.mean),
  stdDev: each(assets, NORMAL_JUMPS.stdDev),
  ...(assets > 1 && { correlation: 0.4 }),
});

/** The fields of each model, for a number of assets and a way to write times. */
export const MODELS = {
  'black-scholes': (assets) => diffusion(assets),
  'local-volatility': (_, time) => ({ volatility: surface(time) }),
  merton: (assets) => ({ ...diffusion(assets), jumps: jointJumps(assets, 0.5) }),
  kou: (assets) => ({ ...diffusion(assets), jumps: { intensity: 1, upProbability: 0.4, upRate: 12, downRate: 8 } }),
  'marshall-olkin': (assets) => ({
    ...diffusion(assets),
    jumps: {
      intensity: 0.5,
      upProbability: each(assets, 0.4),
      upRate: each(assets, 12),
      downRate: each(assets, 8),
      commonRate: { upUp: 4, upDown: 2, downUp: 2, downDown: 4 },
    },
  }),
  heston: () => VARIANCE,
  bates: () => ({ ...VARIANCE, jumps: NORMAL_JUMPS }),
  svcj: () => ({ ...VARIANCE, jumps: { ...NORMAL_JUMPS, varianceMean: 0.03, slope: -0.4 } }),
  'uncertain-volatility': (assets) => ({ ...diffusion(assets, { min: 0.2, max: 0.3 }), bound: 'lower' }),
  'uncertain-jumps': (assets) => ({
    ...diffusion(assets),
    jumps: jointJumps(assets, { min: 0.3, max: 0.7 }),
    bound: 'upper',
  }),
  'borrow-lend': () => ({ volatility: 0.25, borrowRate: 0.08, stockBorrowFee: 0.01, bound: 'upper' }),
  leland: () => ({ volatility: 0.25, lelandNumber: 0.3 }),
};

export const NONLINEAR_MODELS = ['uncertain-volatility', 'uncertain-jumps', 'borrow-lend', 'leland'];

const put = (strike, maturity) => ({ type: 'vanilla', right: 'put', strike, maturity });
const asian = (strike, terms) => ({ type: 'asian', right: 'put', strike, ...terms });
const chooser = (earlyExercise) => (time) => ({
  type: 'chooser',
  earlyExercise,
  choices: [put(108, time(1.2)), { ...put(125, time(1.2)), right: 'call' }],
});
const fixings = (time) => ({ fixings: [0.2, 0.6, 0.8, 1].map(time), accrued: { average: 102, fixings: 1 } });

/**
 * Each has its column in the table, its `terms` for a way to write times, and the `range` of what it can be worth.
 * They are chosen so that early exercise pays, but not at once.
 */
export const CONTRACTS = {
  vanilla: { column: 'Payoffs', range: [0, 105], terms: () => put(105) },
  digital: { column: 'Payoffs', range: [0, 50], terms: () => ({ ...put(92), type: 'digital', cash: 50 }) },
  'asset digital': { column: 'Payoffs', range: [0, 92], terms: () => ({ ...put(92), type: 'digital', pays: 'asset' }) },
  butterfly: { column: 'Payoffs', range: [0, 25], terms: () => ({ type: 'butterfly', strikes: [65, 90, 115] }) },
  straddle: { column: 'Payoffs', range: [0, 205], terms: () => ({ type: 'straddle', strike: 105 }) },
  forward: {
    column: 'Payoffs',
    range: [-100, 100],
    dividendYield: 0.07,
    terms: () => ({ type: 'forward', strike: 100 }),
  },
  'piecewise-linear': {
    column: 'Payoffs',
    range: [0, 30],
    terms: () => ({ type: 'piecewise-linear', spots: [60, 80, 110, 120], payoffs: [30, 30, 0, 0] }),
  },
  chooser: { column: 'Choosers', range: [0, 208], terms: chooser('current-value') },
  'chooser on its payoff': { column: 'Choosers', range: [0, 208], terms: chooser('maturity-payoff') },
  'continuous Asian': { column: 'Fixed-strike Asians', range: [0, 103], terms: () => asian(103) },
  'discrete Asian': { column: 'Fixed-strike Asians', range: [0, 103], terms: (time) => asian(103, fixings(time)) },
  'continuous floating Asian': { column: 'Floating Asians', range: [0, 105], terms: () => asian('floating') },
  'discrete floating Asian': {
    column: 'Floating Asians',
    range: [0, 105],
    terms: (time) => asian('floating', fixings(time)),
  },
  convertible: {
    column: 'Convertibles',
    range: [90, 200],
    terms: (time) => ({
      type: 'convertible',
      face: 100,
      conversionRatio: 0.9,
      coupons: [-0.2, 0.6, 1].map((years) => ({ time: time(years), amount: 3 })),
      calls: [{ from: time(0.6), to: time(1), cleanPrice: 115 }],
      puts: [{ from: time(0.8), to: time(0.8), cleanPrice: 100 }],
    }),
  },
  'convertible with a soft call': {
    column: 'Convertibles',
    range: [80, 200],
    terms: (time) => ({
      type: 'convertible',
      face: 100,
      redemption: 104,
      conversionRatio: 0.9,
      conversion: { from: time(0.2), to: time(0.8) },
      dividendPassThrough: { threshold: 5 },
      calls: [{ from: time(0.6), to: time(1), cleanPrice: 100, trigger: 1.2 }],
    }),
  },
  autocallable: {
    column: 'Autocallables',
    range: [0, 112],
    terms: (time, assets) => ({
      type: 'autocallable',
      face: 100,
      initialSpot: each(assets, 105),
      observations: [0.6, 1].map((years) => ({ time: time(years), callLevel: 1, coupon: 6, couponLevel: 0.8 })),
      memory: true,
      put: { strike: 1, barrier: 0.7 },
    }),
  },
};

const isConvertible = (contract) => CONTRACTS[contract].column === 'Convertibles';

/** These have no exercise, barrier or underlying. */
const hasOwnTerms = (contract) => isConvertible(contract) || contract === 'autocallable';

/** Each allows all that the one before does. */
const EXERCISES = {
  european: () => undefined,
  bermudan: (time) => ({ type: 'bermudan', times: [0.6, 0.8].map(time) }),
  'american later': (time) => ({ type: 'american', from: time(0.6) }),
  american: () => 'american',
};

const barrier = (type, times) => (time) => ({ type, lower: 75, upper: 115, times: times?.map(time) });
const inWindow = (type) => (time) => ({ ...barrier(type)(time), from: time(0.2), to: time(0.8) });
const BARRIERS = {
  'no barrier': () => undefined,
  out: barrier('out'),
  in: barrier('in'),
  'out in a window': inWindow('out'),
  'in in a window': inWindow('in'),
  'out on dates': barrier('out', [0.2, 0.8]),
  'in on dates': barrier('in', [0.2, 0.8]),
};

const curve = (time, values) => ({ times: [HALF_TIME, MATURITY].map(time), values });
const dividend = (size) => (time, assets) => ({
  market: { dividends: each(assets, [{ time: time(HALF_TIME), ...size }]) },
});
const MARKETS = {
  flat: () => ({}),
  'rate curve': (time) => ({ market: { rate: curve(time, [0.04, 0.045]) } }),
  'yield curve': (time) => ({ market: { dividendYield: curve(time, [0.06, 0.09]) } }),
  'volatility curve': (time) => ({ model: { volatility: curve(time, [0.4, 0.35]) } }),
  'proportional dividend': dividend({ fraction: 0.06 }),
  dates: () => ({ market: { valuationDate: VALUATION_DATE } }),
  'cash dividend': dividend({ amount: 6 }),
};

const party = (hazardRate) => ({ hazardRate, recovery: 0.4 });
const CREDITS = {
  'no credit': undefined,
  xva: { type: 'xva', own: party(0.05), counterparty: party(0.2), fundingSpread: 0.03 },
  spread: { type: 'tsiveriotis-fernandes', spread: 0.05 },
  hazard: { type: 'ayache-forsyth-vetzal', ...party(0.1), stockDrop: 0.5 },
};

/** The names on each further axis that the types of a request allow beside a model and a contract. */
export function variationsOf({ model, contract }) {
  const isBond = isConvertible(contract);
  const terms = (axis) => Object.keys(axis).slice(0, hasOwnTerms(contract) ? 1 : undefined);
  return {
    exercise: terms(EXERCISES),
    barrier: terms(BARRIERS),
    market: Object.keys(MARKETS).filter((name) => name !== 'volatility curve' || model === 'black-scholes'),
    credit: isBond ? ['no credit', 'spread', 'hazard'] : ['no credit', 'xva'],
    call: ['price', 'solve', 'solve over time'],
  };
}

const asDate = (years) =>
  new Date(Date.parse(VALUATION_DATE) + Math.round(365 * years) * 86400e3).toISOString().slice(0, 10);

/** As it stands once some years have `elapsed`, unless it has dates or curves. */
export function requestOf({ assets, model, contract, exercise, barrier, market, credit }, elapsed = 0) {
  const time = market === 'dates' ? asDate : (years) => years - elapsed;
  const changes = MARKETS[market](time, assets);
  return {
    contract: {
      ...CONTRACTS[contract].terms(time, assets),
      maturity: time(MATURITY),
      ...(!hasOwnTerms(contract) && {
        exercise: EXERCISES[exercise](time),
        barrier: BARRIERS[barrier](time),
        underlying: assets > 1 ? { weights: each(assets, 1 / assets) } : undefined,
      }),
    },
    market: {
      spot: each(assets, 100),
      rate: 0.07,
      dividendYield: CONTRACTS[contract].dividendYield ?? 0.03,
      ...changes.market,
    },
    model: { type: model, ...MODELS[model](assets, time), ...changes.model },
    credit: CREDITS[credit],
  };
}
