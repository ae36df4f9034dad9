import { price, priceMany, solve } from 'freebound';
import { readChain, withQuarterlyDividends } from './chain.mjs';
import { freebound, quantLibDifferences, quantLibIntegralEquation } from './contenders.mjs';

const ONE_YEAR_PUT = {
  contract: { type: 'vanilla', right: 'put', strike: 100, maturity: 1, exercise: 'american' },
  market: { spot: 100, rate: 0.05 },
  model: { type: 'black-scholes', volatility: 0.2 },
};

// Under act/360 these maturities are whole days, as QuantLib needs.
const HESTON_PUT = {
  contract: { type: 'vanilla', right: 'put', strike: 10, maturity: 0.25, exercise: 'american' },
  market: { spot: 10, rate: 0.1, dayCount: 'act/360' },
  model: { type: 'heston', v0: 0.0625, kappa: 5, theta: 0.16, volOfVol: 0.9, correlation: 0.1 },
};

const BATES_CALL = {
  contract: { type: 'vanilla', right: 'call', strike: 100, maturity: 0.5, exercise: 'american' },
  market: { spot: 100, rate: 0.03, dividendYield: 0.05, dayCount: 'act/360' },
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

const bySolve = freebound('solve', (requests, options) => requests.map((each) => solve(each, options).valuation));
const byPrice = freebound('price, one at a time', (requests, options) => requests.map((each) => price(each, options)));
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

/** In each case `ours` races every rival on one book, and is meant to be `target` times faster. */
export const CASES = [
  {
    name: 'put',
    title: 'One-year American put',
    tolerance: 1e-4,
    load: () => ({ requests: [ONE_YEAR_PUT], truth: [6.0903706] }),
    ours: bySolve,
    rivals: [
      {
        target: 100,
        contender: quantLibDifferences({ scheme: 'Hundsdorfer' }, [
          [200, 600],
          [300, 800],
        ]),
      },
      {
        target: 100,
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
    rivals: [{ target: 3, contender: quantLibIntegralEquation([[7, 3, 7, 27]]) }],
  },
  {
    name: 'dividend-chain',
    title: 'The chain with quarterly cash dividends',
    tolerance: 1e-3,
    load: dividendChain,
    ours: byPriceMany,
    rivals: [
      { target: 2.5, contender: byPrice },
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
        target: 10,
        contender: quantLibDifferences({ scheme: 'Douglas' }, [
          [50, 200, 60],
          [100, 300, 60],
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
        target: 5,
        contender: quantLibDifferences({ scheme: 'Hundsdorfer', extrapolated: false }, [
          [50, 200, 15],
          [100, 300, 25],
        ]),
      },
    ],
  },
];
