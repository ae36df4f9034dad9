// The kernels that make sparse matrices and their patterns, for every entry that has any.
export { heapBase } from './core';
export { combineVectors } from './dense/vectors';
export { firstOutside } from './math/arrays';
export { assembleOperator } from './operator/rows';
export { weighAxis } from './operator/terms';
export { patternOfFactors, rankUnknowns } from './patterns/fill';
export { reverseCuthillMcKee } from './patterns/ordering';
export { patternOfProduct, transposeRows } from './patterns/products';
export { expandRows, firstIndexOutside, sortTriplets, sumAtSlots } from './patterns/triplets';
