// `freebound/pool` outside Node. Its types are those of index.ts.
import { readPoolOptions } from './options';
import { poolOver } from './pool';
import { type Spawn, Threads } from './threads';
import type { Pool, PoolOptions } from './types';

const NOT_LOADED = "web-worker.js did not load. It must come from the page's origin, and pass its security policy.";

const spawn: Spawn = (onMessage, onDeath) => {
  // Bundlers find the file by this exact form.
  const worker = new Worker(new URL('./web-worker.js', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }) => onMessage(data);
  worker.onerror = (event) => {
    event.preventDefault();
    onDeath(event.message || NOT_LOADED);
  };
  return { send: (chunk) => worker.postMessage(chunk, [chunk.cells.buffer]), terminate: () => worker.terminate() };
};

export function createPool(options?: PoolOptions): Pool {
  const { size = navigator.hardwareConcurrency || 1 } = readPoolOptions(options);
  return poolOver(new Threads(spawn, size), 'pool');
}
