// Runs the JavaScript or the public variant of one kernel in an engine of its own, which no other has warmed up.
// Once a WebAssembly memory has grown, V8 checks every access to a typed array for a detached buffer, and loops take up
// to half as long again. So the JavaScript is given its arrays, and never calls the package.
import { parentPort, workerData } from 'node:worker_threads';
import { imageOf } from './image.mjs';
import { KERNELS, prepared } from './list.mjs';
import { specialisedSource } from './scalar.mjs';
import { comparedOf, leastTime } from './timer.mjs';

const { name, entries, part, ...data } = workerData;
const listed = KERNELS.find((each) => each.name === name);
const kernel = part === 'entry' ? prepared(listed, entries) : { ...listed, ...data };
const image = imageOf(kernel);
const arrays = image.views(image.floats);
const run = (part === 'loops' ? new Function(`return ${specialisedSource(kernel)}`)() : kernel[part])(arrays);

const result = run() ?? arrays.result;
parentPort.postMessage(part === 'entry' ? comparedOf(kernel, result) : result);
parentPort.on('message', (milliseconds) => parentPort.postMessage(leastTime(run, milliseconds)));
