// Runs the JavaScript or the public variant of one kernel in an engine of its own, which no other has warmed up.
import { parentPort, workerData } from 'node:worker_threads';
import { int } from './data.mjs';
import { imageOf } from './image.mjs';
import { KERNELS } from './list.mjs';
import { specialisedSource } from './scalar.mjs';
import { comparedOf, leastTime } from './timer.mjs';

const specialised = (kernel, arrays) => new Function('int', `return ${specialisedSource(kernel)}`)(int)(arrays);

const kernel = KERNELS.find(({ name }) => name === workerData.name);
const image = kernel.arrays && imageOf(kernel);
const arrays = image?.views(image.floats);
const run = workerData.part === 'loops' ? specialised(kernel, arrays) : kernel[workerData.part](arrays);

parentPort.postMessage(comparedOf(kernel, run() ?? arrays.result));
parentPort.on('message', (milliseconds) => parentPort.postMessage(leastTime(run, milliseconds)));
