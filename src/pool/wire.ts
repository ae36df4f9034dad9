// What a caller and a worker say to each other, each as a Tape.
import { PricingError } from '../errors/pricing-error';
import type { Options, PricingRequest, Valuation } from '../index';
import type { PositionRisk } from '../risk/ledger';
import type { Position, Scenario } from '../risk/types';
import type { Tape } from './tape';

/** The options that travel to a worker: plain data only. */
export interface WireOptions extends Omit<Options, 'method'> {
  /** The name of one of the `recipes` of `freebound/methods`. Default: the fastest that meets the tolerance. */
  method?: string;
}

export type WireError = ReturnType<PricingError['toJSON']>;

/** A part of a call of `priceMany`, or of `revalue`. */
export type Chunk = { options: WireOptions } & (
  { requests: PricingRequest[] } | { positions: Position[]; scenarios: Scenario[] }
);

export type WireResult = Valuation | WireError | PositionRisk<WireError>;

/** A result for each request or position and the time that they took, or why the options were refused. */
export type Reply<Result = WireResult> = { results: Result[]; milliseconds: number } | { refusal: WireError };

/** A worker's first message. One that fails before it could not start, which is no fault of any request. */
export const READY = 'ready';

/** What a thread posts. The key sets it apart from what loaders and preloaded modules post on the same port. */
export interface Posted {
  freebound: Tape | typeof READY;
}

export function reviveError({ code, message, path, id }: WireError): PricingError {
  const error = new PricingError(code, message, path);
  if (id !== undefined) error.id = id;
  return error;
}
