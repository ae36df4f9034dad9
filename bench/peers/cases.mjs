import { priceMany, solve } from 'freebound';
import { readChain, withQuarterlyDividends } from './chain.mjs';
import { byPrice, freebound, quantLibDifferences, quantLibIntegralEquation } from './contenders.mjs';
import { NONLINEAR_CASES } from './nonlinear-cases.mjs';
import { NOTE_CASES } from './note-cases.mjs';

export const ONE_YEAR_PUT = {
  contract: { type: 'vanilla', right: 'put', strike: 100, maturity: 1, exercise: 'american' },
  market: { spot: 100, rate: 0.05 },
  model: { type: 'black-scholes', volatility: 0.2 },
};

export const HESTON_PUT = {
  contract: { type: 'vanilla', right: 'put', strike: 10, maturity: 0.25, exercise: 'american' },
  market: { spot: 10, rate: 0.1 },
  model: { type: 'heston', v0: 0.0625, kappa: 5, theta: 0.16, volOfVol: 0.9, correlation: 0.1 },
};

// These two break the Feller condition, as calibrated parameters do.
const STEEP_PUT = {
  contract: { type: 'vanilla', right: 'put', strike: 105, maturity: 2, exercise: 'american' },
  market: { spot: 100, rate: 0.049, dividendYield: 0.016 },
  model: { type: 'heston', v0: 0.0624, kappa: 1.74, theta: 0.0593, volOfVol: 1.34, correlation: -0.72 },
};

const STEEP_BARRIER = {
  contract: { type: 'vanilla', right: 'call', strike: 100, maturity: 1, barrier: { type: 'out', upper: 115 } },
  market: { spot: 100, rate: 0.0411 },
  model: { type: 'heston', v0: 0.024, kappa: 0.2, theta: 0.02, volOfVol: 0.5, correlation: -0.75 },
};

// Ma (2015), Tables 2.6 and 2.7.
const UNCERTAIN_RANGE = { min: 0.3, max: 0.5 };
const UNCERTAIN_MAX_BUTTERFLY = {
  contract: { type: 'butterfly', strikes: [34, 40, 46], maturity: 0.25, underlying: 'max' },
  market: { spot: [40, 40], rate: 0.05 },
  model: {
    type: 'uncertain-volatility',
    volatility: [UNCERTAIN_RANGE, UNCERTAIN_RANGE],
    correlation: UNCERTAIN_RANGE,
    bound: 'upper',
  },
};

const BATES_CALL = {
  contract: { type: 'vanilla', right: 'call', strike: 100, maturity: 0.5, exercise: 'american' },
  market: { spot: 100, rate: 0.03, dividendYield: 0.05 },
  model: {
    type: 'bates',
    v0: 0.04,
    kappa: 2,
    theta: 0.04,
    volOfVol: 0.4,
    correlation: -0.5,
    jumps: { intensity: 5, mean: -0.005, stdDev: 0.1 },
  },
};

// The strike keeps it from being an exchange option, which has one dimension. It lowers the price by 5e-7.
const SPREAD_CALL = {
  contract: {
    type: 'vanilla',
    right: 'call',
    strike: 1e-6,
    maturity: 1,
    exercise: 'american',
    underlying: { weights: [1, -1] },
  },
  market: { spot: [100, 100], rate: 0.05, dividendYield: [0.08, 0.02] },
  model: { type: 'black-scholes', volatility: [0.3, 0.2], correlation: 0.5 },
};

const MONTH_ENDS = Array.from({ length: 12 }, (_, month) => (month + 1) / 12);

const ASIAN_CALL = {
  contract: { type: 'asian', right: 'call', strike: 100, maturity: 1, fixings: MONTH_ENDS },
  market: { spot: 100, rate: 0.05 },
  model: ONE_YEAR_PUT.model,
};

// The basket of Dang, Christara and Jackson.
const BASKET_PUT = {
  contract: { ...ONE_YEAR_PUT.contract, maturity: 0.25, underlying: { weights: [1 / 3, 1 / 3, 1 / 3] } },
  market: { spot: [100, 100, 100], rate: 0.03 },
  model: { type: 'black-scholes', volatility: 0.2, correlation: 0.5 },
};

// Case I of Zhou and Dang.
const MERTON_MIN_PUT = {
  contract: { ...ONE_YEAR_PUT.contract, underlying: 'min' },
  market: { spot: [90, 90], rate: 0.05 },
  model: {
    type: 'merton',
    volatility: [0.12, 0.15],
    correlation: 0.3,
    jumps: { intensity: 0.6, mean: [-0.1, 0.1], stdDev: [0.17, 0.13], correlation: -0.2 },
  },
};

const bySolve = freebound('solve', (requests, options) => requests.map((each) => solve(each, options).valuation));

const byPriceMany = freebound('priceMany', priceMany);

/** No outside values exist for this chain. QuantLib's small error against them is the check on ours. */
function dividendChain() {
  const requests = readChain().requests.map(withQuarterlyDividends);
  const truth = requests.map((request) => {
    const { spot } = request.market;
    const spotRange = { min: 0.9999 * spot, max: 1.0001 * spot };
    const { valuation } = solve(request, { tolerance: 1e-6, spotRange, maxWork: 1e8 });
    if (valuation.errorEstimate <= 2e-5) return valuation.price;
    throw new Error(`The truth is known only to ${valuation.errorEstimate} for ${JSON.stringify(request)}`);
  });
  return { requests, truth };
}

/**
 * In each case `ours` races every rival on one book, and is meant to be any `target` times faster.
 * One without a rival has `targetMilliseconds`.
 */
export const CASES = [
  {
    name: 'put',
    title: 'One-year American put',
    tolerance: 1e-4,
    load: () => ({ requests: [ONE_YEAR_PUT], truth: [6.0903706] }),
    ours: bySolve,
    rivals: [
      {
        target: 300,
        contender: quantLibDifferences({ scheme: 'Hundsdorfer' }, [
          [200, 600],
          [300, 800],
        ]),
      },
      {
        target: 300,
        // Coarser grids than these meet the tolerance only where errors in time and space happen to cancel.
        contender: quantLibDifferences({ scheme: 'Douglas', damping: 2 }, [
          [100, 500],
          [200, 800],
        ]),
      },
    ],
  },
  {
    name: 'chain',
    title: 'Chain of 200 American options',
    tolerance: 1e-4,
    load: readChain,
    ours: byPriceMany,
    rivals: [{ target: 10, contender: quantLibIntegralEquation([[7, 3, 7, 27]]) }],
  },
  {
    name: 'dividend-chain',
    title: 'The chain with quarterly cash dividends',
    tolerance: 1e-3,
    load: dividendChain,
    ours: byPriceMany,
    rivals: [
      {
        target: 100,
        contender: quantLibDifferences({ scheme: 'Douglas', damping: 1, maturityPower: 0.5 }, [
          [60, 600],
          [60, 650],
          [60, 700],
          [110, 800],
        ]),
      },
    ],
  },
  {
    name: 'heston',
    title: 'American put under Heston',
    tolerance: 1e-4,
    load: () => ({ requests: [HESTON_PUT], truth: [0.520033] }),
    ours: byPrice,
    rivals: [
      {
        target: 100,
        contender: quantLibDifferences({ scheme: 'Douglas' }, [
          [50, 200, 60],
          [100, 300, 60],
        ]),
      },
    ],
  },
  {
    name: 'steep-put',
    title: 'American put under Heston, with the Feller condition broken',
    tolerance: 1e-2,
    // Here and in the next case the truth is that of a separate Craig-Sneyd solver, good to 1e-3.
    load: () => ({ requests: [STEEP_PUT], truth: [10.2244] }),
    ours: byPrice,
    rivals: [
      {
        contender: quantLibDifferences({ scheme: 'Hundsdorfer' }, [
          [50, 200, 50],
          [50, 300, 75],
          [50, 400, 100],
          [100, 400, 100],
        ]),
      },
    ],
  },
  {
    name: 'steep-barrier',
    title: 'Up-and-out call under Heston, with the Feller condition broken',
    tolerance: 1e-2,
    load: () => ({ requests: [STEEP_BARRIER], truth: [5.1206] }),
    ours: byPrice,
    rivals: [
      {
        contender: quantLibDifferences({ scheme: 'Hundsdorfer', damping: 2, extrapolated: false }, [
          [50, 400, 50],
          [100, 400, 100],
          [100, 600, 75],
          [150, 600, 100],
          [200, 800, 100],
        ]),
      },
    ],
  },
  {
    name: 'bates',
    title: 'American call under Bates',
    tolerance: 1e-3,
    load: () => ({ requests: [BATES_CALL], truth: [7.59811] }),
    ours: byPrice,
    rivals: [
      {
        target: 30,
        // The first grid is the coarsest found that also meets the tolerance at spots from 90 to 110.
        contender: quantLibDifferences({ scheme: 'Hundsdorfer', extrapolated: false }, [
          [35, 141, 11],
          [50, 200, 15],
          [100, 300, 25],
        ]),
      },
    ],
  },
  {
    name: 'spread',
    title: 'American spread call',
    tolerance: 1e-3,
    load: () => ({ requests: [SPREAD_CALL], truth: [8.110936] }),
    ours: byPrice,
    rivals: [
      {
        target: 200,
        contender: quantLibDifferences({ scheme: 'CraigSneyd', extrapolated: false }, [
          [600, 70, 70],
          [800, 100, 100],
        ]),
      },
      {
        target: 200,
        contender: quantLibDifferences({ scheme: 'CraigSneyd' }, [
          [25, 50, 50],
          [25, 70, 70],
          [50, 50, 50],
          [50, 70, 70],
        ]),
      },
    ],
  },
  {
    name: 'asian',
    title: 'Asian call on twelve fixings',
    tolerance: 1e-3,
    load: () => ({ requests: [ASIAN_CALL], truth: [6.156041] }),
    ours: byPrice,
    rivals: [
      {
        target: 200,
        contender: quantLibDifferences({ scheme: 'Douglas', extrapolated: false }, [
          [48, 200, 250],
          [96, 300, 300],
        ]),
      },
    ],
  },
  {
    name: 'basket',
    title: 'American put on a basket of three',
    tolerance: 1e-3,
    load: () => ({ requests: [BASKET_PUT], truth: [2.944276] }),
    ours: byPrice,
    targetMilliseconds: 300,
  },
  {
    name: 'two-asset-uncertain',
    title: 'Butterfly on the greater of two assets with uncertain volatilities',
    tolerance: 2e-3,
    load: () => ({ requests: [UNCERTAIN_MAX_BUTTERFLY], truth: [2.6837] }),
    ours: byPrice,
    targetMilliseconds: 500,
  },
  {
    name: 'two-asset-merton',
    title: 'American put on the lesser of two assets under Merton',
    tolerance: 1e-3,
    load: () => ({ requests: [MERTON_MIN_PUT], truth: [16.39088] }),
    ours: byPrice,
    targetMilliseconds: 300,
  },
  ...NONLINEAR_CASES,
  ...NOTE_CASES,
];
