import { priceChunk } from './price-chunk';
import type { Tape } from './tape';
import { type Posted, READY } from './wire';

self.onmessage = ({ data }: MessageEvent<Tape>) => {
  const reply = priceChunk(data);
  self.postMessage({ freebound: reply } satisfies Posted, [reply.cells.buffer]);
};
self.postMessage({ freebound: READY } satisfies Posted);
