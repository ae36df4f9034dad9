import { describe, expect, it } from 'vitest';
import { calibrateVolatility, type OptionQuote, staticHedge } from '../../src/control/index';
import { type Model, price, type Surface } from '../../src/index';
import { expectWithin } from '../support';

const market = { spot: 100, rate: { times: [0.5, 1], values: [0.03, 0.05] }, dividendYield: 0.02 };
const known = (spot: number, time: number): number => (0.2 + 0.02 * time) * (100 / spot) ** 0.6;
const spots = Array.from({ length: 41 }, (_, k) => 40 + 4 * k);
const truth = { spots, times: [0, 1], values: [0, 1].map((time) => spots.map((spot) => known(spot, time))) };

const contractOf = ({ right, strike, maturity }: Omit<OptionQuote, 'bid' | 'ask'>) =>
  ({ type: 'vanilla', right, strike, maturity }) as const;
const priceOf = (terms: Parameters<typeof contractOf>[0], volatility: Surface): number =>
  price({ contract: contractOf(terms), market, model: { type: 'local-volatility', volatility } }, { tolerance: 1e-4 })
    .price;
const quotesOf = (spread: number): OptionQuote[] =>
  [0.25, 0.5, 1].flatMap((maturity) =>
    [85, 95, 100, 105, 115].map((strike) => {
      const terms = { right: strike < 100 ? 'put' : 'call', strike, maturity } as const;
      const middle = priceOf(terms, truth);
      return { ...terms, bid: Math.max(middle - spread / 2, 0), ask: middle + spread / 2 };
    }),
  );

describe('calibrateVolatility', () => {
  const quotes = quotesOf(0.05);
  const result = calibrateVolatility({ market, quotes }, { samples: 6000 });

  it('fits the quotes, with the prices that a backward solve gives', () => {
    quotes.forEach((quote, i) => {
      expectWithin(result.prices[i], (quote.bid + quote.ask) / 2, 0.025);
      expectWithin(result.prices[i], priceOf(quote, result.bestFit), 5e-4);
    });
  });

  it('encloses the known surface, most tightly at the money', () => {
    const { min, max } = result.bounds;
    min.times.forEach((time, i) =>
      min.spots.forEach((spot, j) => {
        expect(min.values[i][j]).toBeLessThan(known(spot, time));
        expect(max.values[i][j]).toBeGreaterThan(known(spot, time));
      }),
    );
    const widths = max.values[2].map((each, j) => Math.log(each / min.values[2][j]));
    expect(widths[18]).toBeLessThan(Math.min(widths[0], widths[36]));
  });

  it('samples the prior where the quotes say nothing', () => {
    const quote = { right: 'call', strike: 100, maturity: 0.01, bid: 0, ask: 2 } as const;
    const wide = { market: { spot: 100, rate: 0 }, quotes: [quote] };
    const { min, max } = calibrateVolatility(wide, { priorDeviation: 0.1, confidence: 0.6827, samples: 6000 }).bounds;
    const deviations = max.values.flat().map((each, k) => Math.log(each / min.values.flat()[k]) / 2);
    // The spline smooths its coefficients, whose deviation is the prior's.
    expectWithin(Math.sqrt(deviations.reduce((sum, each) => sum + each * each, 0) / deviations.length), 0.1, 0.01);
  });

  it('gives bounds under which a hedge closes in on the known price', () => {
    const terms = { right: 'call', strike: 102, maturity: 1 } as const;
    const hedges = quotes.slice(12, 14).map((quote) => ({ contract: contractOf(quote), price: priceOf(quote, truth) }));
    const [lower, upper] = (['lower', 'upper'] as const).map((bound) => {
      const model: Model = { type: 'uncertain-volatility', volatility: result.bounds, bound };
      return staticHedge({ contract: contractOf(terms), market, model }, hedges, { tolerance: 5e-3 });
    });
    expect(lower.price).toBeLessThan(priceOf(terms, truth));
    expect(upper.price).toBeGreaterThan(priceOf(terms, truth));
    expect(upper.price - lower.price).toBeLessThan((upper.unhedged.price - lower.unhedged.price) / 10);
  });

  it('depends on the seed alone', () => {
    const [first, again, other] = [5, 5, 6].map(
      (seed) => calibrateVolatility({ market, quotes }, { seed, samples: 1000, knots: { spots: 5 } }).bounds,
    );
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });

  it('refuses quotes that are crossed, or that no surface fits', () => {
    const withChange = (change: object) => () =>
      calibrateVolatility({ market, quotes: quotes.map((each, i) => (i === 7 ? { ...each, ...change } : each)) });
    expect(withChange({ ask: 1 })).toThrow(expect.objectContaining({ path: 'quotes[7].ask' }));
    expect(withChange({ bid: 9, ask: 9.05 })).toThrow(expect.objectContaining({ code: 'no-solution' }));
  });
});
