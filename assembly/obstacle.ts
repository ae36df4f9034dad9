// The kernels of `freebound/obstacle`.
export { heapBase } from './core';
export { lineariseLogarithm, slopeOfLogarithm, sumOfLogarithm } from './blocks/logarithm';
export { addProduct, blockProduct } from './blocks/product';
export { relaxBlocks } from './blocks/relax';
export { coarsenBlocks, prolongBlocks, restrictBlocks } from './blocks/transfer';
export { combineVectors, dotProduct, largestEntry, largestRelative } from './dense/vectors';
export { clipStep, takeStep } from './multigrid/step';
export { markFree } from './relaxation/project';
