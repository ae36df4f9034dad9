import { type Arena, KernelModule } from './arena';
import { coreBinary } from './generated/core';

/** Takes addresses, sizes and coefficients. */
export type Kernel<Result = void> = (...parameters: number[]) => Result;

/** The exports of assembly/core.ts, where each is documented. */
export type CoreKernels = Record<'normalDistribution' | 'improveDepths', Kernel<number>> &
  Record<
    | 'acceptPass'
    | 'addFirstSource'
    | 'addSecondSource'
    | 'applyAcross'
    | 'assembleDiffusion'
    | 'bandsProduct'
    | 'bandsProductWide'
    | 'copyColumn'
    | 'exercisePremium'
    | 'extrapolatePlane'
    | 'gatherSide'
    | 'guessDepths'
    | 'hullCorrect'
    | 'hullPredict'
    | 'maxColumn'
    | 'raiseToLine'
    | 'rayRecurrence'
    | 'slideNodes'
    | 'solveAcross'
    | 'stretchNodes'
    | 'sweepCorrect'
    | 'sweepPredict'
    | 'sweepWide'
    | 'transferDepths'
    | 'twoSidedRecurrence'
    | 'unloadStage',
    Kernel
  >;

export type CoreArena = Arena<CoreKernels>;

export const core = new KernelModule<CoreKernels>(coreBinary);
