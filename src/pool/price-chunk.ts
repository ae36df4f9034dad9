import { priceMany, PricingError } from '../index';
import { recipes } from '../methods/recipes/index';
import { methodNamed } from '../pricing/named-method';
import { fromTape, type Tape, toTape } from './tape';
import type { Chunk, Reply } from './wire';

/** All that a worker does, in Node, in a browser or in a cluster: turns a `Chunk` into a `Reply`. */
export function priceChunk(chunk: Tape): Tape {
  return toTape(replyTo(fromTape(chunk) as Chunk));
}

function replyTo({ requests, options }: Chunk): Reply {
  const start = performance.now();
  try {
    const method = options.method === undefined ? undefined : methodNamed(options.method, recipes);
    const results = priceMany(requests, { ...options, method }).map((each) =>
      each instanceof PricingError ? each.toJSON() : each,
    );
    return { results, milliseconds: performance.now() - start };
  } catch (error) {
    if (error instanceof PricingError) return { refusal: error.toJSON() };
    throw error;
  }
}
