import { price, priceMany, solve } from 'freebound';
import { readChain, withQuarterlyDividends } from './chain.mjs';
import { freebound, quantLibDifferences, quantLibIntegralEquation } from './contenders.mjs';

const ONE_YEAR_PUT = {
  contract: { type: 'vanilla', right: 'put', strike: 100, maturity: 1, exercise: 'american' },
  market: { spot: 100, rate: 0.05 },
  model: { type: 'black-scholes', volatility: 0.2 },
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
];
