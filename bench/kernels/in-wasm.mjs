import { imageOf } from './image.mjs';
import { comparedOf } from './timer.mjs';

const PAGE_BYTES = 65536;

/** Puts a kernel's arrays in a new instance of `binary`. Returns the result of a first run, and the run. */
export function inWebAssembly(kernel, binary, bind) {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary));
  const allocate = (count) => PAGE_BYTES * exports.memory.grow(Math.ceil((8 * count) / PAGE_BYTES));
  const image = imageOf(kernel);
  const base = allocate(image.floats.length);
  const block = () => new Float64Array(exports.memory.buffer, base);
  block().set(image.floats);
  const { run, finish } = bind(exports, image.addresses(base), allocate);
  run();
  finish?.();
  return { result: comparedOf(kernel, image.views(block()).result), run };
}

/** Runs a kernel through the package's own `drivers`. Returns the result of a first run, and the run. */
export function throughDrivers(kernel, drivers) {
  const { run, read } = kernel.driven(drivers);
  return { result: comparedOf(kernel, read(run())), run };
}

/** The same for the binary of `compileScalar`. */
export const inScalar = (kernel, binary) =>
  inWebAssembly(kernel, binary, ({ run }, at) => ({ run: run.bind(null, ...Object.values(at)) }));
