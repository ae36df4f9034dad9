import type { PricingError, PricingRequest } from '../index';
import { asPricingError } from '../pricing/pricing';
import { readRequest } from '../request/read-request';
import { request as requestShape } from '../request/schema/request';
import { read } from '../request/shapes/shape';
import { type Parts, withParts } from '../request/shared';

type Fields = Record<string, unknown>;

/** Bounds the table when every request has lists of its own. */
const MOST_KNOWN = 100_000;

/**
 * A plain copy of each request, or the error that `priceMany` gives it. So nothing that cannot be sent reaches a
 * worker, and a caller who moves a spot while the book is out does not move the prices. What requests
 * share is copied once and frozen, which has a tape carry it once.
 */
export function snapshot(requests: readonly unknown[]): (PricingRequest | PricingError)[] {
  const parts: Parts = new Map();
  const known = new Map<unknown, object>();
  return Array.from(requests, (request) => {
    try {
      const copy = withParts(parts, () => requestShape.copy(request)) ?? copyOrExplain(request);
      if (known.size > MOST_KNOWN) known.clear();
      share(request as Fields, copy as unknown as Fields, known);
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

/** Puts earlier copies in the place of lists that requests share, and of what holds them. Returns whether it saw one. */
function share(original: Fields, copy: Fields, known: Map<unknown, object>): boolean {
  let holdsList = false;
  for (const key in copy) {
    const value = copy[key];
    if (typeof value !== 'object') continue;
    if (!Object.isFrozen(value)) {
      const source = original[key];
      const earlier = known.get(source);
      if (earlier) copy[key] = Object.freeze(earlier);
      else if (Array.isArray(value) || share(source as Fields, value as Fields, known)) known.set(source, value!);
      // An object of plain numbers costs less to send than to look up.
      else continue;
    }
    holdsList = true;
  }
  return holdsList;
}
