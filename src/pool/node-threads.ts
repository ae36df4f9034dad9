import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { cannotStart, Threads } from './threads';

const UNBUNDLE =
  'When bundling for Node, leave freebound external (esbuild: --external:freebound) and install it beside the bundle.';

/**
 * V8 lets garbage pile up in proportion to these limits, and each chunk leaves its own reading of a surface behind.
 * Grids lie outside the heap, in WebAssembly's memory.
 */
const resourceLimits = { maxYoungGenerationSizeMb: 12, maxOldGenerationSizeMb: 1024 };

function workerFile(): URL {
  try {
    return new URL('./node-worker.js', import.meta.url);
  } catch {
    // A bundle may have neither import.meta nor __filename.
    throw cannotStart(`node-worker.js cannot be found from a bundle. ${UNBUNDLE}`);
  }
}

const causeOf = (error: NodeJS.ErrnoException | undefined) =>
  /MODULE_NOT_FOUND$/.test(error?.code ?? '') ? `${String(error)}. ${UNBUNDLE}` : String(error);

export function nodeThreads(size = availableParallelism(), file = workerFile()) {
  return new Threads((onMessage, onDeath) => {
    // The caller's flags are not for this file: --input-type, for one, would stop it from loading.
    const worker = new Worker(file, { execArgv: [], resourceLimits })
      .on('message', onMessage)
      .on('error', (error: Error) => onDeath(causeOf(error)))
      .on('exit', (status) => onDeath(`it exited with status ${status}`));
    return {
      send: (chunk) => worker.postMessage(chunk, [chunk.cells.buffer as ArrayBuffer]),
      keepAlive: (busy) => (busy ? worker.ref() : worker.unref()),
      terminate: () => worker.terminate(),
    };
  }, size);
}
