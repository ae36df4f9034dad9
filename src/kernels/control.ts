import { type Arena, KernelModule } from './arena';
import { controlBinary } from './generated/control';
import type { VectorKernels } from './vector';

/** The exports of assembly/control.ts, where each is documented. */
export type ControlKernels = VectorKernels;

export type ControlArena = Arena<ControlKernels>;

export const controlKernels = new KernelModule<ControlKernels>(controlBinary);
