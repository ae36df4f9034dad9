import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { Threads } from './threads';

export function nodeThreads(size = availableParallelism(), file = new URL('./node-worker.js', import.meta.url)) {
  return new Threads((onMessage, onDeath) => {
    // The caller's flags are not for this file: --input-type, for one, would stop it from loading.
    const worker = new Worker(file, { execArgv: [] })
      .on('message', onMessage)
      .on('error', (error) => onDeath(String(error)))
      .on('exit', (status) => onDeath(`it exited with status ${status}`));
    return {
      send: (chunk) => worker.postMessage(chunk, [chunk.cells.buffer as ArrayBuffer]),
      keepAlive: (busy) => (busy ? worker.ref() : worker.unref()),
      terminate: () => worker.terminate(),
    };
  }, size);
}
