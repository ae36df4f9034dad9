// The kernels of `freebound/chain` and `freebound/calibration`.
export { heapBase } from './core';
export { fillVolatilities } from './chain/fill';
export { impliedRows } from './chain/implied';
export { coversRow } from './chain/patch';
export { blackPrices, countAbove, priceByPatch, priceRows, readRow } from './chain/prices';
export { transformExpiry, transformLaw, transformRows } from './chain/transform';
export { dropColumns, exerciseColumns } from './chain/dates';
export { eliminateFirst, eliminateSecond, factorShared, pasteLanes, substituteLanes } from './chain/lanes';
export { assembleDiffusion } from './batch/assemble';
export { copyColumn } from './batch/column';
export { combineVectors } from './dense/vectors';
export { bandsProduct, bandsProductWide } from './jump/bands';
export { twoSidedRecurrence } from './jump/exponential';
export { stepDupire } from './dupire/step';
