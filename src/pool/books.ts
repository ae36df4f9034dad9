// What each call of a pool sends to workers, and what it makes of their replies.
import { PricingError } from '../errors/pricing-error';
import type { PricingRequest, Valuation } from '../index';
import { asPricingError } from '../pricing/pricing';
import { failedPosition, Ledger, type PositionRisk, withFailures } from '../risk/ledger';
import { readPosition } from '../risk/read';
import type { Position, Revaluation, Scenario } from '../risk/types';
import type { Book } from './book-run';
import { snapshot } from './snapshot';
import { reviveError, type WireError, type WireOptions } from './wire';

type Priced = Valuation | PricingError;

const sendable = (items: readonly unknown[]): number[] =>
  [...items.keys()].filter((index) => !(items[index] instanceof PricingError));

const lost = (message: string, id: string | undefined): PricingError =>
  reviveError({ code: 'limit-exceeded', message, id });

export function requestBook(
  requests: readonly PricingRequest[],
  options: WireOptions,
): Book<Valuation | WireError, Priced[]> {
  // Each request is replaced by its result.
  const items: (PricingRequest | Priced)[] = snapshot(requests);
  return {
    size: items.length,
    open: sendable(items),
    chunkOf: (indices) => ({ requests: indices.map((index) => items[index] as PricingRequest), options }),
    accept: (index, sent) => void (items[index] = 'code' in sent ? reviveError(sent) : sent),
    fail: (index, message) => void (items[index] = lost(message, items[index].id)),
    result: () => items as Priced[],
  };
}

export function positionBook(
  positions: readonly Position[],
  scenarios: Scenario[],
  options: WireOptions,
): Book<PositionRisk<WireError>, Revaluation> {
  const items = copiesOf(positions);
  const ledger = new Ledger(items.length, scenarios.length);
  items.forEach((item, index) => item instanceof PricingError && ledger.record(index, failedPosition(item)));
  return {
    size: items.length,
    open: sendable(items),
    chunkOf: (indices) => ({ positions: indices.map((index) => items[index] as Position), scenarios, options }),
    accept: (index, sent) => ledger.record(index, withFailures(sent, reviveError)),
    fail(index, message) {
      const item = items[index];
      const id = item.id ?? ('request' in item ? item.request.id : undefined);
      ledger.record(index, failedPosition(lost(message, id)));
    },
    result: () => ledger.close(),
  };
}

/** A plain copy of each position, or the error that `revalue` gives it. */
function copiesOf(positions: readonly Position[]): (Position | PricingError)[] {
  const items = Array.from(positions, (position, index) => {
    try {
      return readPosition(position, index);
    } catch (error) {
      return asPricingError(error, undefined);
    }
  });
  const requests = snapshot(items.flatMap((item) => ('request' in item ? [item.request] : [])));
  let next = 0;
  return items.map((item) => {
    if (!('request' in item)) return item;
    const request = requests[next++];
    return request instanceof PricingError ? asPricingError(request, item.id) : { ...item, request };
  });
}
