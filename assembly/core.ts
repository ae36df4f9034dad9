// The kernels of the default methods.
export { assembleDiffusion } from './sheet/assemble';
export { copyColumn, maxColumn } from './sheet/column';
export { hullCorrect, hullPredict } from './sheet/hull';
export { sweepCorrect, sweepPredict } from './sheet/sweep';

/** Where static data ends. The host manages all memory from here on. */
export function heapBase(): usize {
  return __heap_base;
}
