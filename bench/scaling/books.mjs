import { withSpot } from '../support/pricing.mjs';

/** Requests `start` onwards of `chain` repeated for ever, each repeat at a spot of its own, as on successive ticks. */
export function ticks(chain, count, start = 0) {
  return Array.from({ length: count }, (_, offset) => {
    const index = start + offset;
    const request = chain[index % chain.length];
    return withSpot(request, request.market.spot * (1 + 0.01 * Math.sin(Math.floor(index / chain.length))));
  });
}
