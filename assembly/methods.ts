// The kernels of `freebound/methods`.
export { heapBase } from './core';
export { invertDense } from './dense/inverse';
export { denseProduct } from './dense/product';
export { combineVectors, dotProduct, largestRelative } from './dense/vectors';
export { factorIncomplete, solveIncomplete } from './sparse/ilu';
export { sparseProduct } from './sparse/product';
export { multiplyComplex } from './fourier/complex';
export { realToSpectrum, spectrumToReal } from './fourier/real';
export { fourierPass, fourierPassOfFour, fourierTransform } from './fourier/transform';
export { bandsProduct } from './jump/bands';
export { penaliseRows, sameRowsBelow } from './sparse/penalty';
export { addLimitedFluxes } from './implicit/limiter';
export { completeRows, holdOnLines } from './implicit/rows';
export { maxColumn } from './sheet/column';
export { factorTridiagonal } from './banded/factor';
export { addAlong, solveAlong } from './tensor/lines';
export { addProducts, addShortfall, markPenalty, raiseToAggregate, setFaces } from './tensor/nodes';
export { solveSharedTridiagonal, solveTridiagonal } from './banded/tridiagonal';
