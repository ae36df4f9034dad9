import { type Arena, KernelModule, RETAINED_FOR_LOOPS } from '../wasm/arena';
import { kernelsBinary } from '../wasm/generated/kernels';

interface CommonKernels {
  firstOutside(source: number, count: number, least: number, most: number): number;
}

/** An arena of assembly/kernels.ts. Each file here declares the further exports that it calls. */
export type Workspace<Kernels = unknown> = Arena<Kernels & CommonKernels>;

export const kernelsModule = new KernelModule<CommonKernels>(kernelsBinary, RETAINED_FOR_LOOPS);

/** Lends a workspace for the length of a call. */
export const withKernels = <Kernels, Result>(work: (space: Workspace<Kernels>) => Result): Result =>
  kernelsModule.use((arena) => work(arena as Workspace<Kernels>));

/** A view that lasts until the next allocation. */
export const viewOf = ({ floats }: Workspace, address: number, count: number): Float64Array =>
  floats.subarray(address / 8, address / 8 + count);

/** Copies a result into `out`, or into a new array. */
export function copyOut(space: Workspace, address: number, count: number, out?: Float64Array): Float64Array {
  const result = viewOf(space, address, count);
  out?.set(result);
  return out ?? result.slice();
}
