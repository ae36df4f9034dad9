import { type Arena, KernelModule } from './arena';
import { methodsBinary } from './generated/methods';

/** The exports of assembly/methods.ts, where each is documented. */
export type MethodKernels = object;

export type MethodArena = Arena<MethodKernels>;

export const methodKernels = new KernelModule<MethodKernels>(methodsBinary);
