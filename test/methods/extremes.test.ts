// Valid requests at the edges of the ranges, each of a kind that fuzzing once found to fail.
import { describe, expect, it } from 'vitest';
import { price } from '../../src/index';
import { floats } from '../../src/numerics/floats';
import { expectWithin, requestOf } from '../support';

it('keeps small arrays apart after a solve has asked for one of no valid length', () => {
  floats(NaN);
  const [first, second] = [floats(2), floats(2)];
  first.fill(1);
  expect([...second]).toEqual([0, 0]);
});

describe('an American call with a vanishing yield is worth the European', () => {
  it.each([1e-300])('without volatility, at a yield of %s', (dividendYield) => {
    const contract = { right: 'call', exercise: 'american' };
    const valuation = price(requestOf({ contract, market: { dividendYield }, model: { volatility: 0 } }));
    expectWithin(valuation.price, 100 - 100 * Math.exp(-0.05), 1e-9);
  });
});

it('owns up to the error of a grid that is too coarse to be stable', () => {
  const dividends = Array.from({ length: 20 }, (_, k) => ({ time: 0.35 * (k + 1), amount: 1 }));
  const request = requestOf({
    contract: { strike: 70, maturity: 7.4 },
    market: { rate: 0.09, dividends },
    model: { type: 'merton', volatility: 0.1, jumps: { intensity: 0.4, mean: 1, stdDev: 0.12 } },
  });
  const rough = price(request, { maxWork: 1 });
  // A put is worth from nothing to its strike.
  for (const bound of [0, 70]) expectWithin(rough.price, bound, rough.errorEstimate);
});
