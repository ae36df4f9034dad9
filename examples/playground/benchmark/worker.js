// Times every case, and posts a row for each.
import * as drivers from '../../../bench/kernels/drivers.mjs';
import { imageOf } from '../../../bench/kernels/image.mjs';
import { inWebAssembly, throughDrivers } from '../../../bench/kernels/in-wasm.mjs';
import { prepared } from '../../../bench/kernels/list.mjs';
import { comparedOf, difference } from '../../../bench/kernels/timer.mjs';
import { workerFailure } from '../page/worker-failure.js';
import { CASES } from './cases.js';
import { timerOf } from './timer.js';

/** The variants take turns, so that a change in the machine's load meets them all. */
const ROUNDS = 6;

const loops = new Worker(new URL('./loops-worker.js', import.meta.url), { type: 'module' });
const failure = new Promise((_, reject) => (loops.onerror = (event) => reject(new Error(workerFailure(event)))));

function askLoops(message) {
  loops.postMessage(message);
  return Promise.race([failure, new Promise((resolve) => (loops.onmessage = ({ data }) => resolve(data)))]);
}

function throughEntry(kernel) {
  const image = imageOf(kernel);
  const arrays = image.views(image.floats);
  const run = kernel.entry(arrays);
  return { run, result: comparedOf(kernel, run() ?? arrays.result) };
}

async function measure(kernel, binary) {
  const { name, title, item, items, arrays, tolerance = 1e-12 } = kernel;
  // The public call comes first: on an engine that cannot run the kernels, it says why.
  const variants = Object.entries({
    public: throughEntry(kernel),
    simd: kernel.driven ? throughDrivers(kernel, drivers) : inWebAssembly(kernel, binary, kernel.simd),
  }).map(([key, { run, result }]) => ({ key, result, time: timerOf(run) }));
  variants.push({
    key: 'javascript',
    result: comparedOf(kernel, await askLoops({ name, arrays })),
    time: () => askLoops(null),
  });
  const nanoseconds = {};
  for (let round = 0; round < ROUNDS; round++) {
    for (const { key, time } of variants) {
      nanoseconds[key] = Math.min(nanoseconds[key] ?? Infinity, (1e6 * (await time())) / items);
    }
  }
  const agrees = variants.every(({ result }) => difference(result, variants[0].result) <= tolerance);
  return { name, title, item, nanoseconds, agrees };
}

self.onmessage = async () => {
  try {
    const response = await fetch(new URL('../../../build/kernels.wasm', import.meta.url));
    const binary = await response.arrayBuffer();
    for (const [k, kernel] of CASES.entries())
      self.postMessage({ row: await measure(prepared(kernel), binary), done: k + 1, total: CASES.length });
  } catch ({ message }) {
    self.postMessage({ failure: message });
  }
};
