import { parentPort } from 'node:worker_threads';
import { priceChunk } from './price-chunk';
import type { Tape } from './tape';
import { type Posted, READY } from './wire';

const port = parentPort!;
port.on('message', (chunk: Tape) => {
  const reply = priceChunk(chunk);
  port.postMessage({ freebound: reply } satisfies Posted, [reply.cells.buffer as ArrayBuffer]);
});
port.postMessage({ freebound: READY } satisfies Posted);
