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

/** Puts on one surface and one curve, whose lists are made by `listOf`. Odd ones have a market and a model of their own. */
export function surfaceBook(count: number, listOf = (numbers: number[]): any => numbers): PricingRequest[] {
  const steps = (length: number, first: number, step: number) => Array.from({ length }, (_, i) => first + i * step);
  const volatility = {
    spots: listOf(steps(400, 20, 1)),
    times: listOf(steps(250, 0.01, 0.01)),
    values: steps(250, 0.3, 1e-5).map((first) => listOf(steps(400, first, -2e-4))),
  };
  const market = { spot: 100, rate: { times: listOf([1, 2]), values: listOf([0.04, 0.05]) } };
  const model = { type: 'local-volatility', volatility } as const;
  return Array.from({ length: count }, (_, i) => ({
    contract: { type: 'vanilla', right: 'put', strike: 90 + i / 10, maturity: 0.1 },
    market: i % 2 ? { ...market, spot: 101 } : market,
    model: i % 2 ? { ...model } : model,
  }));
}

/** Whether `timeLimit` cut a request of `endlessBook` short. */
export const wasCutShort = (result: any) => result.converged === false || result.code === 'limit-exceeded';

/** Contracts and shares, and scenarios of which one fails for the contracts. */
export const riskJob = () =>
  [
    [...mixedBook(40).map((request, k) => ({ request, quantity: k - 20 })), { spot: 100, quantity: 5 }],
    [
      {},
      { spotReturn: -0.1, volatilityShift: 0.001 },
      { days: 30, rateShift: 0.01, window: { min: 0, max: Infinity } },
      { spotReturn: -1 },
    ],
  ] as const;
