import { type Method, price, type PricingRequest } from '../../../src/index';
import { optionUnder } from './support';

export const uncertain = (contract: object, bound = 'lower', min = 0.15) =>
  ({
    contract: { maturity: 0.25, ...contract },
    market: { spot: 100, rate: 0.1 },
    model: { type: 'uncertain-volatility', volatility: { min, max: 0.25 }, bound },
  }) as PricingRequest;

export const BUTTERFLY = uncertain({ type: 'butterfly', strikes: [90, 100, 110] });
/** Extrapolated from an independent code's 8000 nodes. */
export const BUTTERFLY_VALUE = 2.2976838;

export const lelandCall = (lelandNumber: number): PricingRequest =>
  optionUnder({ type: 'leland', volatility: 0.2, lelandNumber }, { right: 'call', maturity: 1 }, { rate: 0.1 });

export function solvedBy(
  request: PricingRequest,
  method: Method,
): { price: number; errorEstimate: number; solves: number } {
  const valuation = price(request, { method, maxWork: 1e12 });
  return { ...valuation, solves: valuation.diagnostics.iterations / valuation.diagnostics.steps };
}
