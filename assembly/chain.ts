// The kernels of `freebound/chain`.
export { heapBase } from './core';
export { fillVolatilities } from './chain/fill';
export { impliedRows } from './chain/implied';
export { coversRow } from './chain/patch';
export { blackPrices, countAbove, priceByPatch, priceRows, readRow } from './chain/prices';
export { transformExpiry, transformLaw, transformRows } from './chain/transform';
