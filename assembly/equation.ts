// The kernels of `freebound/equation`. They work in the memory of core.ts, beside its kernels, so they have no static data.
export { addExplicitTerms, solveAcrossLanes } from './equation/across';
export { assembleJumps } from './equation/jumps';
export { addToColumn, assembleLine } from './equation/line';
