// The kernels of `freebound/control`.
export { heapBase } from './core';
export { combineVectors, dotProduct, largestEntry, largestRelative } from './dense/vectors';
