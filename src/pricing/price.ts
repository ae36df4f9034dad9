import { runTasks, type Task } from '../accuracy/task';
import { PricingError } from '../errors/pricing-error';
import type { Options } from '../request/options';
import { readOptions } from '../request/read-options';
import { readRequest } from '../request/read-request';
import type { PricingRequest } from '../request/types';
import { asPricingError, NOW, pricingOf } from './pricing';
import type { Valuation } from './results';

/** Requests in hand at once: enough to fill lanes with alike grids, few enough to keep memory flat and in cache. */
const WINDOW = 64;

/**
 * Prices one request to a tolerance.
 * @throws {PricingError} if the request or the options are invalid, unsupported or beyond a limit.
 */
export function price(request: PricingRequest, options?: Options): Valuation {
  const [result] = priceWindow([request], readOptions(options));
  if (result instanceof PricingError) throw result;
  return result;
}

/**
 * Prices a book, sharing SIMD lanes between its requests. Each result is the one that `price` gives, and a request
 * that cannot be priced has its `PricingError` in its place.
 * @throws {PricingError} only if the options are invalid or `requests` is not an array.
 */
export function priceMany(requests: readonly PricingRequest[], options?: Options): (Valuation | PricingError)[] {
  const valid = readOptions(options);
  if (!Array.isArray(requests)) {
    throw new PricingError('invalid-input', 'requests must be an array. For a single request, use price.', 'requests');
  }
  const results: (Valuation | PricingError)[] = [];
  for (let first = 0; first < requests.length; first += WINDOW) {
    results.push(...priceWindow(Array.from(requests.slice(first, first + WINDOW)), valid));
  }
  return results;
}

function priceWindow(requests: readonly unknown[], options: Options): (Valuation | PricingError)[] {
  const ids: (string | undefined)[] = [];
  function* valuationOf(input: unknown, index: number): Task<Valuation> {
    const request = readRequest(input);
    const { spot } = request.market;
    ids[index] = request.id;
    return (yield* pricingOf(request, options, { min: spot, max: spot }, NOW)).valuation;
  }
  return runTasks(requests.map(valuationOf), (error, index) => asPricingError(error, ids[index]));
}
