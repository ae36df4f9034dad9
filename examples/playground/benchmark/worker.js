// Times every case, and posts a row for each.
import { specialised } from 'virtual:specialised-loops';
import { imageOf } from '../../../bench/kernels/image.mjs';
import { inWebAssembly } from '../../../bench/kernels/in-wasm.mjs';
import { comparedOf, difference } from '../../../bench/kernels/timer.mjs';
import { CASES } from './cases.js';
import { timerOf } from './timer.js';

/** The variants take turns, so that a change in the machine's load meets them all. */
const ROUNDS = 6;

function inJavaScript(kernel, prepare) {
  const image = imageOf(kernel);
  const arrays = image.views(image.floats);
  const run = prepare(arrays);
  return { run, result: comparedOf(kernel, run() ?? arrays.result) };
}

function measure(kernel, binary) {
  const { name, title, item, items, tolerance = 1e-12 } = kernel;
  // The public call comes first: on an engine that cannot run the kernels, it says why.
  const variants = Object.entries({
    public: inJavaScript(kernel, kernel.entry),
    simd: inWebAssembly(kernel, binary, kernel.simd),
    javascript: inJavaScript(kernel, kernel.library ?? specialised[name]),
  }).map(([key, { run, result }]) => ({ key, result, time: timerOf(run) }));
  const nanoseconds = {};
  for (let round = 0; round < ROUNDS; round++) {
    for (const { key, time } of variants) {
      nanoseconds[key] = Math.min(nanoseconds[key] ?? Infinity, (1e6 * time()) / items);
    }
  }
  const agrees = variants.every(({ result }) => difference(result, variants[0].result) <= tolerance);
  return { name, title, item, nanoseconds, agrees };
}

self.onmessage = async () => {
  try {
    const response = await fetch(new URL('../../../build/kernels.wasm', import.meta.url));
    const binary = await response.arrayBuffer();
    CASES.forEach((kernel, i) => self.postMessage({ row: measure(kernel, binary), done: i + 1, total: CASES.length }));
  } catch ({ message }) {
    self.postMessage({ failure: message });
  }
};
