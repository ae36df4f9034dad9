// The kernels of `freebound/control`.
export { heapBase } from './core';
export { combineVectors, dotProduct, largestEntry, largestRelative } from './dense/vectors';
export { stepFrontier } from './control/frontier';
export { rebalance } from './control/rebalance';
export { stepDupire } from './dupire/step';
