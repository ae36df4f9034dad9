// The kernels of the default methods.
export { normalDistribution } from './math/normal';
export { stretchNodes } from './mesh/stretch';
export { guessDepths, improveDepths, transferDepths } from './premium/boundary';
export { exercisePremium } from './premium/premium';
export { assembleDiffusion } from './sheet/assemble';
export { copyColumn, maxColumn } from './sheet/column';
export { hullCorrect, hullPredict } from './sheet/hull';
export { raiseToLine, slideNodes } from './sheet/slide';
export { sweepCorrect, sweepPredict } from './sheet/sweep';

/** Where static data ends. The host manages all memory from here on. */
export function heapBase(): usize {
  return __heap_base;
}
