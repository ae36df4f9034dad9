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
    | 'acceptPass'
    | 'addFirstSource'
    | 'addSecondSource'
    | 'applyAcross'
    | 'assembleDiffusion'
    | 'bandsProduct'
    | 'bandsProductWide'
    | 'convolveAcross'
    | 'convolveLines'
    | 'copyColumn'
    | 'exercisePremium'
    | 'extrapolateGrid'
    | 'fitToBoundaries'
    | 'gatherRhs'
    | 'guessDepths'
    | 'lcpCorrect'
    | 'lcpCorrectAgain'
    | 'lcpPredict'
    | 'keepBest'
    | 'maxColumn'
    | 'planSlidingGrid'
    | 'readSlice'
    | 'rayRecurrence'
    | 'resampleAxis'
    | 'setAffine'
    | 'setOuterProduct'
    | 'solveAcross'
    | 'spliceAveraged'
    | 'spliceLines'
    | 'stepUncertain'
    | 'stretchNodes'
    | 'sumSpectrum'
    | 'sweepCorrect'
    | 'sweepPredict'
    | 'sweepWide'
    | 'transferDepths'
    | 'transportAverages'
    | 'transportRatios'
    | 'twoSidedRecurrence'
    | 'unloadStage',
    Kernel
  >;

export type CoreArena = Arena<CoreKernels>;

export const core = new KernelModule<CoreKernels>(coreBinary);
