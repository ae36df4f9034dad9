// Times JavaScript in an engine that runs no WebAssembly, for the reason that bench/kernels/worker.mjs gives.
import { specialised } from 'virtual:specialised-loops';
import { imageOf } from '../../../bench/kernels/image.mjs';
import { CASES } from './cases.js';
import { timerOf } from './timer.js';

let time;

/** A case's name and arrays are answered with its first result, and any other message with a time. */
self.onmessage = ({ data }) => {
  if (!data) return self.postMessage(time());
  const image = imageOf(data);
  const arrays = image.views(image.floats);
  const run = (specialised[data.name] ?? CASES.find(({ name }) => name === data.name).library)(arrays);
  time = timerOf(run);
  self.postMessage(run() ?? arrays.result);
};
