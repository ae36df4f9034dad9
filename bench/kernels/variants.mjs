// Each variant prepares a kernel as { result, time(milliseconds), close? }: its first result, and a timer of one run.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { inWebAssembly } from './in-wasm.mjs';
import { prepareNative } from './native.mjs';
import { compileScalar } from './scalar.mjs';
import { leastTime } from './timer.mjs';

function timedInPlace(kernel, binary, bind) {
  const { result, run } = inWebAssembly(kernel, binary, bind);
  return { result, time: (span) => leastTime(run, span) };
}

/** The very module that the package embeds. */
const simd = (kernel) =>
  kernel.simd && timedInPlace(kernel, readFileSync(new URL('../../build/kernels.wasm', import.meta.url)), kernel.simd);

const scalar = async (kernel) =>
  kernel.loops &&
  timedInPlace(kernel, await compileScalar(kernel), ({ run }, at) => ({ run: run.bind(null, ...Object.values(at)) }));

async function inWorker(kernel, part) {
  if (!kernel[part]) return undefined;
  const worker = new Worker(new URL('worker.mjs', import.meta.url), { workerData: { name: kernel.name, part } });
  const reply = async () => (await once(worker, 'message'))[0];
  function time(milliseconds) {
    worker.postMessage(milliseconds);
    return reply();
  }
  return { result: await reply(), time, close: () => worker.terminate() };
}

export const VARIANTS = [
  { key: 'simd', label: 'SIMD Wasm', prepare: simd },
  { key: 'scalar', label: 'scalar Wasm', prepare: scalar },
  {
    key: 'javascript',
    label: 'JavaScript',
    prepare: (kernel) => inWorker(kernel, kernel.library ? 'library' : 'loops'),
  },
  { key: 'c', label: 'C', prepare: prepareNative },
  { key: 'public', label: 'public', prepare: (kernel) => inWorker(kernel, 'entry') },
];
