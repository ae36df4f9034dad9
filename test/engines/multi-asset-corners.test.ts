import { describe, expect, it } from 'vitest';
import { price } from '../../src/index';
import { exactly, expectWithin, requestOf } from '../support';

const market = { spot: [100, 95], rate: 0.03, dividendYield: [0.064, 0.044] };
const volatility = [0.3, 0.2];

function expectPrice(contract, correlation, tolerance, truth): void {
  const request = {
    contract: { ...contract, maturity: 2, underlying: 'max' },
    market,
    model: { type: 'black-scholes', volatility, correlation },
  };
  const valuation = price(request, { tolerance });
  expect(valuation.converged).toBe(true);
  expectWithin(valuation.price, truth, valuation.errorEstimate);
}

describe('a strike beside the level at which two assets tie', () => {
  // The true value is an integral over the one normal that moves both assets.
  it.each([1e-2, 3e-3])('is seen by a put that pays only there, at a tolerance of %d', (tolerance) => {
    expectPrice({ type: 'vanilla', right: 'put', strike: 90 }, -1, tolerance, 0.08522985);
  });

  it.each([100, 102, 104, 106, 108, 110, 112])('leaves a digital at %d the better of two on one asset', (strike) => {
    const contract = { type: 'digital', right: 'call', strike, cash: 10, maturity: 2 };
    const [first, second] = [0, 1].map((i) =>
      exactly(
        requestOf({
          contract,
          market: { spot: market.spot[i], rate: market.rate, dividendYield: market.dividendYield[i] },
          model: { type: 'black-scholes', volatility: volatility[i] },
        }),
      ),
    );
    expectPrice(contract, 1, 1e-2, Math.max(first, second));
  });
});
