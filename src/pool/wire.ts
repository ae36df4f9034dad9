// What a caller and a worker say to each other, each as a Tape. A change here needs a new JOB_NAME in src/cluster.
import { PricingError } from '../errors/pricing-error';
import type { Options, PricingRequest, Valuation } from '../index';

/** The options that travel to a worker: plain data only. */
export interface WireOptions extends Omit<Options, 'method'> {
  /** The name of one of the `recipes` of `freebound/methods`. Default: the fastest that meets the tolerance. */
  method?: string;
}

export type WireError = ReturnType<PricingError['toJSON']>;

export interface Chunk {
  requests: PricingRequest[];
  options: WireOptions;
}

/** A result for each request and the time that they took, or why the options were refused. */
export type Reply = { results: (Valuation | WireError)[]; milliseconds: number } | { refusal: WireError };

/** A worker's first message. One that fails before it could not start, which is no fault of any request. */
export const READY = 'ready';

export function reviveError({ code, message, path, id }: WireError): PricingError {
  const error = new PricingError(code, message, path);
  if (id !== undefined) error.id = id;
  return error;
}
