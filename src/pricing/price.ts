import { runTogether, type Task } from '../accuracy/task';
import type { PricingError } from '../errors/pricing-error';
import { timed, unconverge } from '../errors/time-limit';
import type { Problem } from '../problem/problem';
import { pillarsOf } from '../problem/timeline';
import type { Spectrum } from '../solver/fourier/spectrum';
import { BookReader } from '../request/book-reader';
import type { Greek, Options } from '../request/options';
import { readOptions } from '../request/read-options';
import type { PricingRequest, Spots } from '../request/public-types';
import { checkBook, isBasket, readRequest, type ValidRequest } from '../request/read-request';
import { BasketPricing } from './basket-pricing';
import { asPricingError, Pricing } from './pricing';
import type { Valuation, ValuationWith } from './results';

/**
 * The most grid solves that wait at once: enough to fill lanes with similar grids, few enough to keep memory flat and
 * in cache.
 */
const WINDOW = 256;

/** A waiting solve holds a record for each pillar and dividend, so one with many counts as several. */
const loadOf = ({ dynamics }: Problem): number => 1 + ((pillarsOf(dynamics).length + dynamics.dividends.length) >> 6);

/** Prices one request, with the Greeks that `options.greeks` lists. */
export function price<Spot extends Spots, const Greeks extends readonly Greek[]>(
  request: PricingRequest<Spot>,
  options: Options & { greeks: Greeks },
): ValuationWith<Spot, Greeks>;
/**
 * Prices one request to a tolerance.
 * @throws {PricingError} if the request or the options are invalid, unsupported or beyond a limit.
 */
export function price<Spot extends Spots>(request: PricingRequest<Spot>, options?: Options): Valuation<Spot>;
export function price(request: PricingRequest, options?: Options): Valuation {
  const validOptions = readOptions(options);
  const { timeLimit } = validOptions;
  if (timeLimit) return timed(timeLimit, () => priceAlone(readRequest(request), validOptions), unconverge);
  return priceAlone(readRequest(request), validOptions);
}

function priceAlone(request: ValidRequest, options: Options, spectra?: Spectrum[]): Valuation {
  try {
    return isBasket(request)
      ? new BasketPricing(request, options).valuation
      : new Pricing(request, options, undefined, spectra).alone();
  } catch (error) {
    throw asPricingError(error, request.id);
  }
}

/** Prices a book, with the Greeks that `options.greeks` lists. */
export function priceMany<Spot extends Spots, const Greeks extends readonly Greek[]>(
  requests: readonly PricingRequest<Spot>[],
  options: Options & { greeks: Greeks },
): (ValuationWith<Spot, Greeks> | PricingError)[];
/**
 * Prices a book, sharing SIMD lanes between its requests. Each result is the one that `price` gives, and a request
 * that cannot be priced has its `PricingError` in its place.
 * @throws {PricingError} only if the options are invalid or `requests` is not an array.
 */
export function priceMany<Spot extends Spots>(
  requests: readonly PricingRequest<Spot>[],
  options?: Options,
): (Valuation<Spot> | PricingError)[];
/** A book that mixes requests on one asset and on several. */
export function priceMany(requests: readonly PricingRequest[], options?: Options): (Valuation | PricingError)[];
export function priceMany(requests: readonly PricingRequest[], options?: Options): (Valuation | PricingError)[] {
  const valid = readOptions(options);
  checkBook(requests);
  const results = new Array<Valuation | PricingError>(requests.length);
  const reader = new BookReader();
  const spectra: Spectrum[] = [];
  const waiting: Task<void>[] = [];
  let load = 0;
  function* onGrid(pricing: Pricing, index: number): Task<void> {
    try {
      results[index] = yield* pricing.byEngine();
    } catch (error) {
      results[index] = asPricingError(error, pricing.id);
    }
  }
  for (let index = 0; index < requests.length; index++) {
    let id: string | undefined;
    try {
      const request = reader.read(requests[index]);
      id = request.id;
      // Requests that share lanes would share their time too.
      if (isBasket(request) || valid.timeLimit) {
        results[index] = timed(valid.timeLimit, () => priceAlone(request, valid, spectra), unconverge);
        continue;
      }
      const pricing = new Pricing(request, valid, undefined, spectra);
      const valuation = pricing.byFormula();
      if (valuation) results[index] = valuation;
      else if (pricing.sharesLanes) {
        waiting.push(onGrid(pricing, index));
        load += loadOf(pricing.problem);
      } else runTogether([onGrid(pricing, index)]);
    } catch (error) {
      results[index] = asPricingError(error, id);
    }
    if (load < WINDOW) continue;
    runTogether(waiting.splice(0));
    load = 0;
  }
  runTogether(waiting);
  return results;
}
