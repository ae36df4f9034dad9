import { PricingError } from '../errors/pricing-error';
import { resolveBasket } from './resolve/basket';
import { Calendar } from './resolve/calendar';
import { resolveContract } from './resolve/contract';
import { checkCredit, resolveConvertible } from './resolve/credit';
import type { Draft } from './resolve/draft';
import { resolveMarket } from './resolve/market';
import { resolveModel } from './resolve/model';
import { request } from './schema/request';
import { isRecord } from './shapes/fields';
import { read } from './shapes/shape';
import type { BasketRequest, Curve, SpotRequest } from './types';

export type ValidRequest = SpotRequest<number> | BasketRequest<number>;

export const isBasket = <R extends { market: { spot: unknown } }>(
  request: R,
): request is Extract<R, { market: { spot: object } }> => typeof request.market.spot !== 'number';

/**
 * Validates a request and returns a private copy in which every time is in years from now, and the pillars of
 * curves and surfaces increase. No default is filled in, an absent field has no key, and dividends, exercise dates
 * and barrier observations keep their order, past ones included.
 *
 * @throws PricingError with the path of the first fault and the request's id.
 */
export function readRequest(input: unknown): ValidRequest {
  try {
    const draft = read(request, input, '') as Draft<SpotRequest> | Draft<BasketRequest>;
    const calendar = new Calendar(draft.market);
    const { contract } = draft;
    checkCredit(draft);
    const horizon =
      contract.type === 'convertible'
        ? resolveConvertible(contract, calendar)
        : resolveContract(contract, 'contract', calendar);
    if (isBasket(draft)) resolveBasket(draft, calendar, horizon);
    else {
      resolveMarket(draft.market, calendar, horizon);
      resolveModel(draft.model, draft.market.rate as Curve<number>, calendar, horizon);
    }
    return draft as ValidRequest;
  } catch (error) {
    if (error instanceof PricingError && isRecord(input) && typeof input.id === 'string') error.id = input.id;
    throw error;
  }
}

/** @throws PricingError unless `requests` is an array. Its items are read one by one. */
export function checkBook(requests: unknown): void {
  if (Array.isArray(requests)) return;
  throw new PricingError('invalid-input', 'requests must be an array. For a single request, use price.', 'requests');
}
