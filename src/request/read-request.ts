import { PricingError } from '../errors/pricing-error';
import { resolveAutocallable } from './resolve/autocallable';
import { resolveBasket } from './resolve/basket';
import { Calendar } from './resolve/calendar';
import { resolveContract } from './resolve/contract';
import { checkCredit, resolveConvertible } from './resolve/credit';
import type { Draft } from './resolve/draft';
import { checkConventions, checkMarketUntil, resolveMarket } from './resolve/market';
import { resolveModel } from './resolve/model';
import { request } from './schema/request';
import { isRecord } from './shapes/fields';
import { read } from './shapes/shape';
import type { BasketRequest, Curve, SpotRequest } from './types';

export type ValidRequest = SpotRequest<number> | BasketRequest<number>;

type DraftRequest = Draft<SpotRequest> | Draft<BasketRequest>;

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
    const draft = read(request, input, '') as DraftRequest;
    return resolveRequest(draft, new Calendar(draft.market), false);
  } catch (error) {
    throw withIdOf(input, error);
  }
}

export function withIdOf(input: unknown, error: unknown): unknown {
  if (error instanceof PricingError && isRecord(input) && typeof input.id === 'string') error.id = input.id;
  return error;
}

/** Checks how the fields bear on each other, and overwrites dates with years. */
export function resolveRequest(draft: DraftRequest, calendar: Calendar, isMarketResolved: boolean): ValidRequest {
  const { contract, market } = draft;
  checkCredit(draft);
  checkConventions(draft);
  const horizon =
    contract.type === 'convertible'
      ? resolveConvertible(contract, calendar)
      : contract.type === 'autocallable'
        ? resolveAutocallable(contract, draft, calendar)
        : resolveContract(contract, 'contract', calendar);
  if (isMarketResolved) checkMarketUntil(market as ValidRequest['market'], horizon);
  else resolveMarket(market, calendar, horizon);
  if (isBasket(draft)) resolveBasket(draft, calendar, horizon);
  else resolveModel(draft.model, market.rate as Curve<number>, calendar, horizon);
  return draft as ValidRequest;
}

/** @throws PricingError unless `requests` is an array. Its items are read one by one. */
export function checkBook(requests: unknown): void {
  if (Array.isArray(requests)) return;
  throw new PricingError('invalid-input', 'requests must be an array. For a single request, use price.', 'requests');
}
