// Each example is a request, with the tolerance at which it starts.

const market = { spot: 100, rate: 0.05 };
const flat = { type: 'black-scholes', volatility: 0.2 };
const call = { type: 'vanilla', right: 'call', strike: 100, maturity: 1, exercise: 'european' };
const put = { ...call, right: 'put', exercise: 'american' };
const butterfly = { type: 'butterfly', strikes: [90, 100, 110], maturity: 0.25, exercise: 'european' };
const variance = { v0: 0.04, kappa: 2, theta: 0.04, volOfVol: 0.4, correlation: -0.6 };
const normalJumps = { intensity: 0.3, mean: -0.15, stdDev: 0.2 };
const party = (hazardRate) => ({ hazardRate, recovery: 0.4 });

const convertible = {
  type: 'convertible',
  maturity: 3,
  face: 100,
  conversionRatio: 1,
  coupons: [1, 2, 3].map((time) => ({ time, amount: 4 })),
};

const note = {
  type: 'autocallable',
  face: 100,
  maturity: 2,
  initialSpot: 100,
  observations: [0.5, 1, 1.5, 2].map((time) => ({ time, callLevel: 1, coupon: 4, couponLevel: 0.7 })),
  memory: true,
  put: { strike: 1, barrier: 0.6 },
};

const example = (id, title, tolerance, parts) => ({
  title,
  tolerance,
  request: { id, contract: put, market, model: flat, ...parts },
});

export const FAMILIES = {
  'One asset': [
    example('american-put', 'American put', 1e-4, { market: { ...market, dividendYield: 0 } }),
    example('bermudan-put', 'Bermudan put', 1e-4, {
      contract: { ...put, exercise: { type: 'bermudan', times: [0.25, 0.5, 0.75] } },
    }),
    example('digital-call', 'Digital call', 1e-4, { contract: { ...call, type: 'digital', maturity: 0.25, cash: 10 } }),
    example('asset-digital', 'Digital put that pays the asset', 1e-3, {
      contract: { ...call, type: 'digital', right: 'put', pays: 'asset' },
    }),
    example('american-butterfly', 'American butterfly', 1e-3, {
      contract: { ...butterfly, exercise: 'american' },
      market: { ...market, spot: 106 },
    }),
    example('chooser', 'Chooser between a call and a put', 1e-3, {
      contract: { type: 'chooser', maturity: 0.25, choices: [call, put] },
    }),
  ],
  'Barriers and dividends': [
    example('knock-out-call', 'Up-and-out call with a rebate', 1e-4, {
      contract: { ...call, barrier: { type: 'out', upper: 130, rebate: 1 } },
    }),
    example('window-barrier', 'Down-and-out call, watched in a window', 1e-4, {
      contract: { ...call, barrier: { type: 'out', lower: 90, from: 0.25, to: 0.75 } },
    }),
    example('put-with-dividends', 'American put with cash dividends', 1e-3, {
      market: { ...market, dividends: [0.3, 0.8].map((time) => ({ time, amount: 0.8 })) },
    }),
  ],
  'Local volatility': [
    example('local-volatility-put', 'American put on a skewed surface', 1e-3, {
      model: {
        type: 'local-volatility',
        volatility: {
          spots: [70, 100, 130],
          times: [0.25, 1],
          values: [
            [0.32, 0.22, 0.18],
            [0.28, 0.21, 0.19],
          ],
        },
      },
    }),
  ],
  Jumps: [
    example('merton-put', 'American put under Merton', 1e-3, {
      model: { type: 'merton', volatility: 0.15, jumps: normalJumps },
    }),
    example('kou-call', 'European call under Kou', 1e-4, {
      contract: call,
      model: { type: 'kou', volatility: 0.15, jumps: { intensity: 1, upProbability: 0.35, upRate: 10, downRate: 5 } },
    }),
  ],
  'Stochastic volatility': [
    example('heston-put', 'American put under Heston', 1e-3, { model: { type: 'heston', ...variance } }),
    example('bates-call', 'European call under Bates', 1e-4, {
      contract: call,
      model: { type: 'bates', ...variance, jumps: normalJumps },
    }),
  ],
  'Several assets': [
    example('american-spread', 'American spread call', 1e-2, {
      contract: { ...call, strike: 5, exercise: 'american', underlying: { weights: [1, -1] } },
      market: { spot: [100, 92], rate: 0.05, dividendYield: [0.1, 0.02] },
      model: { type: 'black-scholes', volatility: [0.25, 0.2], correlation: 0.5 },
    }),
    example('worst-of-put', 'European put on the worse of two', 1e-2, {
      contract: { ...put, exercise: 'european', underlying: 'min' },
      market: { ...market, spot: [100, 105] },
      model: { type: 'black-scholes', volatility: [0.2, 0.3], correlation: 0.4 },
    }),
    example('dividend-best-of', 'American call on the better of two, with dividends', 1e-2, {
      contract: { ...call, exercise: 'american', underlying: 'max' },
      market: { ...market, spot: [100, 98], dividends: [[{ time: 0.7, amount: 6 }], [{ time: 0.4, fraction: 0.05 }]] },
      model: { type: 'black-scholes', volatility: [0.25, 0.3], correlation: 0.5 },
    }),
    example('basket-call', 'European call on a basket of three', 1e-2, {
      contract: { ...call, underlying: { weights: [0.4, 0.3, 0.3] } },
      market: { ...market, spot: [100, 95, 105] },
      model: { type: 'black-scholes', volatility: [0.2, 0.25, 0.3], correlation: 0.5 },
    }),
  ],
  Asians: [
    example('asian-call', 'Asian call on a continuous average', 1e-3, { contract: { ...call, type: 'asian' } }),
    example('american-asian', 'Seasoned American Asian put', 1e-2, {
      contract: { ...put, type: 'asian', maturity: 0.5, accrued: { average: 95, years: 0.5 } },
    }),
  ],
  Nonlinear: [
    example('uncertain-butterfly', 'Butterfly under uncertain volatility', 1e-3, {
      contract: butterfly,
      model: { type: 'uncertain-volatility', volatility: { min: 0.15, max: 0.25 }, bound: 'lower' },
    }),
    example('funded-straddle', 'Straddle with unequal funding rates', 1e-3, {
      contract: { type: 'straddle', strike: 100, maturity: 1, exercise: 'european' },
      model: { type: 'borrow-lend', volatility: 0.3, borrowRate: 0.08, stockBorrowFee: 0.004, bound: 'upper' },
    }),
    example('leland-call', 'Call with transaction costs (Leland)', 1e-3, {
      contract: call,
      model: { type: 'leland', volatility: 0.2, lelandNumber: 0.3 },
    }),
  ],
  Credit: [
    example('xva-forward', 'Forward with bilateral credit (XVA)', 1e-3, {
      contract: { type: 'forward', strike: 105, maturity: 2 },
      credit: { type: 'xva', own: party(0.02), counterparty: party(0.05), fundingSpread: 0.012 },
    }),
  ],
  Autocallables: [
    example('autocallable', 'Autocallable with memory', 1e-3, { contract: note }),
    example('worst-of-autocallable', 'Autocallable on the worse of two', 1e-2, {
      contract: { ...note, initialSpot: [100, 100] },
      market: { ...market, spot: [100, 95] },
      model: { type: 'black-scholes', volatility: [0.25, 0.3], correlation: 0.6 },
    }),
  ],
  Convertibles: [
    example('callable-convertible', 'Callable convertible with a credit spread', 1e-2, {
      contract: { ...convertible, calls: [{ from: 1.5, to: 3, cleanPrice: 115 }] },
      credit: { type: 'tsiveriotis-fernandes', spread: 0.02 },
    }),
    example('soft-call-convertible', 'Convertible with a soft call and dividend protection', 1e-2, {
      contract: {
        ...convertible,
        redemption: 104,
        conversion: { from: 0.25 },
        calls: [{ from: 1, to: 3, cleanPrice: 100, trigger: 1.3 }],
        dividendPassThrough: { threshold: 1 },
      },
      market: { ...market, dividends: [0.5, 1.5, 2.5].map((time) => ({ time, amount: 2.5 })) },
      credit: { type: 'tsiveriotis-fernandes', spread: 0.02 },
    }),
    example('defaultable-convertible', 'Convertible that can default', 1e-2, {
      contract: convertible,
      market: { ...market, dividendYield: 0.06 },
      credit: { type: 'ayache-forsyth-vetzal', ...party(0.03), stockDrop: 0.5 },
    }),
  ],
};

export const EXAMPLES = Object.values(FAMILIES).flat();

export const exampleOf = (id) => EXAMPLES.find(({ request }) => request.id === id);
