import { type Arena, KernelModule } from './arena';
import { coreBinary } from './generated/core';

export type HullKernel = (header: number, rows: number, lanes: number, scratch: number) => void;
type ColumnKernel = (target: number, targetStride: number, source: number, sourceStride: number, count: number) => void;

/** The exports of assembly/core.ts, where each is documented. */
export interface CoreKernels {
  sweepPredict(sheet: number, rows: number, lanes: number): void;
  sweepCorrect(sheet: number, rows: number, lanes: number): void;
  hullPredict: HullKernel;
  hullCorrect: HullKernel;
  assembleDiffusion(
    row: number,
    stride: number,
    nodes: number,
    count: number,
    first: number,
    last: number,
    early: number,
    late: number,
    earlyWeight: number,
    lateWeight: number,
    drift: number,
    rate: number,
  ): void;
  slideNodes(nodes: number, count: number, factor: number, amount: number): void;
  raiseToLine(
    row: number,
    stride: number,
    nodes: number,
    count: number,
    slope: number,
    intercept: number,
    binding: number,
  ): void;
  stretchNodes(points: number, count: number, at: number, width: number, origin: number): void;
  normalDistribution(x: number): number;
  guessDepths(rule: number, nodes: number, points: number, market: number, depths: number): void;
  transferDepths(rule: number, nodes: number, depths: number, targetNodes: number, target: number): void;
  improveDepths(rule: number, nodes: number, points: number, market: number, depths: number, scratch: number): number;
  exercisePremium(
    rule: number,
    nodes: number,
    records: number,
    market: number,
    depths: number,
    otherDepths: number,
    spot: number,
    logSpot: number,
    out: number,
  ): void;
  copyColumn: ColumnKernel;
  maxColumn: ColumnKernel;
}

export type CoreArena = Arena<CoreKernels>;

export const core = new KernelModule<CoreKernels>(coreBinary);
