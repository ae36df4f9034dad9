// Each variant prepares a kernel as { result, time(milliseconds), close? }: its first result, and a timer of one run.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { inScalar, inWebAssembly, throughDrivers } from './in-wasm.mjs';
import { prepareNative } from './native.mjs';
import { compileScalar } from './scalar.mjs';
import { comparedOf, leastTime } from './timer.mjs';

const timed = ({ result, run }) => ({ result, time: (span) => leastTime(run, span) });
const urlOf = (relative) => new URL(relative, import.meta.url);

let drivers;

async function bundleDrivers() {
  const { build } = await import('rolldown');
  const [input, file] = ['drivers.mjs', '../../build/bench/drivers.mjs'].map(urlOf);
  await build({ input: fileURLToPath(input), output: { file: fileURLToPath(file) }, logLevel: 'silent' });
  return import(file);
}

/** The very modules that the package embeds. */
async function simd(kernel) {
  if (kernel.driven) return timed(throughDrivers(kernel, await (drivers ??= bundleDrivers())));
  return kernel.simd && timed(inWebAssembly(kernel, readFileSync(urlOf('../../build/kernels.wasm')), kernel.simd));
}

const scalar = async (kernel) => kernel.loops && timed(inScalar(kernel, await compileScalar(kernel)));

async function inWorker(kernel, part) {
  if (!kernel[part]) return undefined;
  const { name, entries, arrays, sizes } = kernel;
  const worker = new Worker(urlOf('worker.mjs'), { workerData: { name, entries, arrays, sizes, part } });
  const reply = async () => (await once(worker, 'message'))[0];
  function time(milliseconds) {
    worker.postMessage(milliseconds);
    return reply();
  }
  const first = await reply();
  return { result: part === 'entry' ? first : comparedOf(kernel, first), time, close: () => worker.terminate() };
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
