import { PricingError, type PricingRequest } from '../../src/index';
import { asianOf, basketOf, requestOf } from '../support';

/** Closed forms, integral equations and grids in turn, each with its own id and strike. */
export function mixedBook(count: number): PricingRequest[] {
  return Array.from({ length: count }, (_, i) => ({
    id: `r${i}`,
    contract: {
      type: 'vanilla',
      right: 'put',
      strike: 80 + (40 * i) / count,
      maturity: 1,
      exercise: i % 3 ? 'american' : 'european',
    },
    market: { spot: 100, rate: 0.05, ...(i % 3 === 2 && { dividends: [{ time: 0.4, amount: 1 }] }) },
    model: { type: 'black-scholes', volatility: 0.2 },
  }));
}

/** Requests that JSON or `structuredClone` would refuse or alter, and others that fail, among good ones. */
export function awkwardBook(): PricingRequest[] {
  const good = requestOf();
  const cycle: any = { type: 'chooser', maturity: 0.5, choices: [] };
  cycle.choices.push(cycle, cycle);
  class Market {
    rate = 0.05;
    get spot() {
      return 101;
    }
  }
  const book: unknown[] = [
    good,
    { ...good, id: 'function', market: { spot: () => 100, rate: 0 } },
    { ...good, id: 'cycle', contract: cycle },
    { ...good, id: 'nan', market: { spot: NaN, rate: 0 } },
    { ...good, market: { spot: 100n, rate: Symbol() } },
    { ...good, market: new Market() },
    { ...good, market: new Proxy(good.market, {}) },
    { ...good, id: 'late', contract: { ...good.contract, maturity: '2027-01-01' } },
    {
      ...good,
      contract: { ...good.contract, maturity: '2027-01-01' },
      market: { ...good.market, valuationDate: '2026-01-01' },
    },
    { ...good, id: '\ud800', contract: { ...good.contract, maturity: 0, exercise: undefined } },
    Object.defineProperty({ ...good }, 'model', { get: () => JSON.parse('{'), enumerable: true }),
    { ...basketOf({ contract: { exercise: 'american' } }), id: 'basket' },
    basketOf({
      model: {
        correlation: [
          [1, 0.5],
          [0.4, 1],
        ],
      },
    }),
    asianOf({ contract: { fixings: [0.5, 1], accrued: { average: 95, fixings: 2 } } }),
    null,
  ];
  // Leaves a hole.
  book[book.length + 1] = good;
  return book as PricingRequest[];
}

/** Errors by their fields, since two are never equal in their stacks. */
export const comparable = (results: unknown[], errorClass = PricingError) =>
  results.map((result) => (result instanceof errorClass ? { error: result.toJSON() } : result));

/** Minutes of work under `endlessOptions`, for tests that stop it. */
export const endlessBook = Array.from({ length: 64 }, () => mixedBook(3)[2]);
export const endlessOptions = { tolerance: 1e-13, maxWork: 1e12 };
