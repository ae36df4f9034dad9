import { priceChunk } from './price-chunk';
import type { Tape } from './tape';
import { READY } from './wire';

self.onmessage = ({ data }: MessageEvent<Tape>) => {
  const reply = priceChunk(data);
  self.postMessage(reply, [reply.cells.buffer]);
};
self.postMessage(READY);
