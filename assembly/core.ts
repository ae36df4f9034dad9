// The kernels of the default methods.
export { deviationAtShare, shareAtDeviation } from './black/single';
export { bandsProduct, bandsProductWide } from './jump/bands';
export { rayRecurrence, twoSidedRecurrence } from './jump/exponential';
export { convolveAcross, convolveLines } from './lattice/convolve';
export { readExDividend } from './lattice/dividends';
export { setAffine, setOuterProduct } from './lattice/fields';
export { resampleAxis } from './lattice/resample';
export { spliceLines } from './lattice/splice';
export { keepBest, stepUncertain } from './lattice/uncertain';
export { fitToBoundaries, spliceAveraged } from './lattice/embedded-boundaries';
export { normalDistribution } from './math/normal';
export { stretchNodes } from './mesh/stretch';
export { solveAcross } from './two-factor/across';
export { extrapolateGrid, settleGrid, solveAlong } from './two-factor/step';
export { transportAverages, transportRatios } from './two-factor/transport';
export { guessDepths, improveDepths, transferDepths } from './premium/boundary';
export { exercisePremium } from './premium/premium';
export { marchSlidingGrid } from './sliding-grid/march';
export { planSlidingGrid } from './sliding-grid/plan';
export { findBoundary, readSlice } from './sliding-grid/slice';
export { sumSpectrum } from './spectrum/sums';
export { assembleDiffusion } from './batch/assemble';
export { copyColumn, maxColumn } from './batch/column';
export { lcpCorrect, lcpCorrectAgain, lcpPredict } from './batch/lcp';
export { improvePolicy } from './batch/policy';
export { stepBond } from './convertible/bond';
export { addFirstSource, addSecondSource } from './batch/source';
export { sweepCorrect, sweepPredict } from './batch/sweep';

/** Where static data ends. The host manages all memory from here on. */
export function heapBase(): usize {
  return __heap_base;
}
export { combineVectors, dotProduct, largestRelative } from './dense/vectors';
export { multiplyComplex } from './fourier/complex';
export { realToSpectrum, spectrumToReal } from './fourier/real';
export { fourierPass, fourierTransform } from './fourier/transform';
