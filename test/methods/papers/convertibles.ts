import { type Method, price, type PricingRequest } from '../../../src/index';
import { bondScheme, type BondSchemeOptions } from '../../../src/methods/index';
import { expect } from 'vitest';
import { expectWithin } from '../../support';

export const TF = { type: 'tsiveriotis-fernandes', spread: 0.02 };
export const AFV = { type: 'ayache-forsyth-vetzal', hazardRate: 0.02, recovery: 0, stockDrop: 0 };
export const RECOVERING = { ...AFV, recovery: 0.4, stockDrop: 0.3 };
export const FULL = {
  coupons: Array.from({ length: 10 }, (_, k) => ({ time: (k + 1) / 2, amount: 4 })),
  calls: [{ from: 2, to: 5, cleanPrice: 110 }],
  puts: [{ from: 3, to: 3, cleanPrice: 105 }],
};

/** The papers' five-year bond, with changes. */
export const convertible = (credit: object, terms?: object, market?: object) =>
  ({
    contract: { type: 'convertible', maturity: 5, face: 100, conversionRatio: 1, ...terms },
    market: { spot: 100, rate: 0.05, ...market },
    model: { type: 'black-scholes', volatility: 0.2 },
    credit,
  }) as PricingRequest;

export const onGrid = (request: PricingRequest, options: BondSchemeOptions, cells: number, steps = cells) =>
  price(request, { method: bondScheme({ ...options, grid: { cells: [cells], steps } }) });

/** On the benchmark, whose limits a moving grid gave, and with a yield and a dividend against the default method. */
export function expectConvertiblesBy(method: Method): void {
  const paying = convertible(RECOVERING, FULL, { dividendYield: 0.03, dividends: [{ time: 1.2, amount: 5 }] });
  const truth = price(paying, { tolerance: 2e-3 });
  const cases = [
    [convertible(TF, FULL), 123.96386],
    [convertible(RECOVERING, FULL), 124.25778],
    [paying, truth.price],
  ] as const;
  const results = cases.map(([request, limit]) => {
    const result = price(request, { method, tolerance: 0.2 });
    expect([result.converged, result.diagnostics.method]).toEqual([true, method.name]);
    expectWithin(result.price, limit, result.errorEstimate);
    return result;
  });
  expectWithin(results[2].bondPart ?? NaN, truth.bondPart ?? NaN, 0.1);
  expectWithin(results[2].delta, truth.delta, 3e-3);
  expectWithin(results[2].theta, truth.theta, 0.05);
}
