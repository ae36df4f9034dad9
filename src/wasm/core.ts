import { type Arena, type Kernel, KernelModule } from './arena';
import type { FourierKernels } from './fourier/transform';
import { coreBinary } from './generated/core';

/** The exports of assembly/core.ts, where each is documented. */
export type CoreKernels = FourierKernels &
  Record<
    'normalDistribution' | 'improveDepths' | 'improvePolicy' | 'stepBond' | 'marchSlidingGrid' | 'findBoundary',
    Kernel<number>
  > &
  Record<'deviationAtShare' | 'shareAtDeviation', Kernel<number>> &
  Record<
    | 'addFirstSource'
    | 'addSecondSource'
    | 'assembleDiffusion'
    | 'bandsProduct'
    | 'bandsProductWide'
    | 'convolveAcross'
    | 'convolveLines'
    | 'copyColumn'
    | 'exercisePremium'
    | 'extrapolateGrid'
    | 'fitToBoundaries'
    | 'guessDepths'
    | 'lcpCorrect'
    | 'lcpCorrectAgain'
    | 'lcpPredict'
    | 'keepBest'
    | 'maxColumn'
    | 'planSlidingGrid'
    | 'readExDividend'
    | 'readSlice'
    | 'rayRecurrence'
    | 'resampleAxis'
    | 'setAffine'
    | 'setOuterProduct'
    | 'settleGrid'
    | 'solveAcross'
    | 'solveAlong'
    | 'spliceAveraged'
    | 'spliceLines'
    | 'stepUncertain'
    | 'stretchNodes'
    | 'sumSpectrum'
    | 'sweepCorrect'
    | 'sweepPredict'
    | 'transferDepths'
    | 'transportAverages'
    | 'transportRatios'
    | 'twoSidedRecurrence',
    Kernel
  >;

export type CoreArena = Arena<CoreKernels>;

export const core = new KernelModule<CoreKernels>(coreBinary);
