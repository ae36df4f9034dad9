// The kernels of `freebound/methods`.
export { heapBase } from './core';
