// Runs the JavaScript or the public variant of one kernel in an engine of its own, which no other has warmed up.
import { parentPort, workerData } from 'node:worker_threads';
import { int } from './data.mjs';
import { imageOf } from './image.mjs';
import { KERNELS } from './list.mjs';
import { bodyOf } from './scalar.mjs';
import { comparedOf, leastTime } from './timer.mjs';

/** With its sizes and arrays as constants, as C has them, JavaScript is up to three times faster. */
function specialised({ loops, sizes }, arrays) {
  const constants = { ...arrays, ...sizes, int };
  return new Function('constants', `const { ${Object.keys(constants)} } = constants; return () => ${bodyOf(loops)};`)(
    constants,
  );
}

const kernel = KERNELS.find(({ name }) => name === workerData.name);
const image = kernel.arrays && imageOf(kernel);
const arrays = image?.views(image.floats);
const run = workerData.part === 'loops' ? specialised(kernel, arrays) : kernel[workerData.part](arrays);

parentPort.postMessage(comparedOf(kernel, run() ?? arrays.result));
parentPort.on('message', (milliseconds) => parentPort.postMessage(leastTime(run, milliseconds)));
