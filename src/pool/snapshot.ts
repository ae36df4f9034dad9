import type { PricingError, PricingRequest } from '../index';
import { asPricingError } from '../pricing/pricing';
import { readRequest } from '../request/read-request';
import { request as requestShape } from '../request/schema/request';
import { read } from '../request/shapes/shape';

type Fields = Record<string, unknown>;

/** Bounds the table when every request has lists of its own. */
const MOST_SHARED_LISTS = 100_000;

/**
 * A plain copy of each request, or the error that `priceMany` gives it. So nothing that cannot be sent reaches a
 * worker, and a caller who moves a spot while the book is out does not move the prices.
 */
export function snapshot(requests: readonly unknown[]): (PricingRequest | PricingError)[] {
  const lists = new Map<unknown, unknown>();
  return Array.from(requests, (request) => {
    try {
      const copy = requestShape.copy(request) ?? copyOrExplain(request);
      shareLists(request as Fields, copy as unknown as Fields, lists);
      return copy;
    } catch (error) {
      return asPricingError(error, undefined);
    }
  });
}

/** Dates stay as they were written, for the worker to resolve, so the result of `readRequest` is of no use here. */
function copyOrExplain(request: unknown): PricingRequest {
  readRequest(request);
  return read(requestShape, request, '');
}

/** Keeps one copy of a list that requests share, or a surface would take up its memory once for each of them. */
function shareLists(original: Fields, copy: Fields, lists: Map<unknown, unknown>): void {
  for (const key in copy) {
    const value = copy[key];
    if (typeof value !== 'object') continue;
    const source = original[key];
    if (!Array.isArray(value)) shareLists(source as Fields, value as Fields, lists);
    else if (lists.has(source)) copy[key] = lists.get(source);
    else if (lists.size < MOST_SHARED_LISTS) lists.set(source, value);
  }
}
