// Each variant prepares a kernel as { result, time(milliseconds), close? }: its first result, and a timer of one run.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { imageOf } from './image.mjs';
import { prepareNative } from './native.mjs';
import { compileScalar } from './scalar.mjs';
import { comparedOf, leastTime } from './timer.mjs';

const PAGE_BYTES = 65536;

function inWebAssembly(kernel, binary, bind) {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary));
  const allocate = (count) => PAGE_BYTES * exports.memory.grow(Math.ceil((8 * count) / PAGE_BYTES));
  const image = imageOf(kernel);
  const base = allocate(image.floats.length);
  const block = () => new Float64Array(exports.memory.buffer, base);
  block().set(image.floats);
  const { run, finish } = bind(exports, image.addresses(base), allocate);
  run();
  finish?.();
  return { result: comparedOf(kernel, image.views(block()).result), time: (span) => leastTime(run, span) };
}

/** The very module that the package embeds. */
const simd = (kernel) =>
  kernel.simd && inWebAssembly(kernel, readFileSync(new URL('../../build/kernels.wasm', import.meta.url)), kernel.simd);

const scalar = async (kernel) =>
  kernel.loops &&
  inWebAssembly(kernel, await compileScalar(kernel), ({ run }, at) => ({ run: run.bind(null, ...Object.values(at)) }));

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
