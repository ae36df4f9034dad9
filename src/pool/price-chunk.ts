import { priceMany, PricingError } from '../index';
import { recipes } from '../methods/recipes/index';
import { methodNamed } from '../pricing/named-method';
import { revalueEach } from '../risk/book';
import { withFailures } from '../risk/ledger';
import { fromTape, type Tape, toTape } from './tape';
import type { Chunk, Reply, WireResult } from './wire';

/** All that a worker does, in Node, in a browser or in a cluster: turns a `Chunk` into a `Reply`. */
export function priceChunk(chunk: Tape): Tape {
  return toTape(replyTo(fromTape(chunk) as Chunk));
}

function replyTo(chunk: Chunk): Reply {
  const start = performance.now();
  try {
    const { method } = chunk.options;
    const options = { ...chunk.options, method: method === undefined ? undefined : methodNamed(method, recipes) };
    let results: WireResult[] = [];
    if ('requests' in chunk)
      results = priceMany(chunk.requests, options).map((each) => (each instanceof PricingError ? each.toJSON() : each));
    else
      revalueEach(chunk.positions, chunk.scenarios, options, (index, risk) => {
        results[index] = withFailures(risk, (error) => Object.freeze(error.toJSON()));
      });
    return { results, milliseconds: performance.now() - start };
  } catch (error) {
    if (error instanceof PricingError) return { refusal: error.toJSON() };
    throw error;
  }
}
