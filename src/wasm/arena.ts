import { PricingError } from '../errors/pricing-error';
import { checkTime, isTimed } from '../errors/time-limit';
import { compile, type KernelBinary } from './compile';

const PAGE_BYTES = 65536;
/** Fresh memory is slow to touch, so the clock is read after so many f64. */
const FILLED_AT_ONCE = 1 << 20;
const CACHE_LINE_BYTES = 64;
/** WebAssembly memory never shrinks, so an instance that has grown past this is dropped after use. */
const RETAINED_BYTES = 64 << 20;
/** The same where callers repeat large calls, and fresh memory would double the time of each. */
export const RETAINED_FOR_LOOPS = 128 << 20;

/** Takes addresses, sizes and coefficients. */
export type Kernel<Result = void> = (...parameters: number[]) => Result;

export interface ModuleExports {
  memory: WebAssembly.Memory;
  heapBase(): number;
}

/** An instance of a kernel module, with its memory as a stack of allocations. */
export class Arena<Kernels> {
  /** A view of all the memory. It is replaced when memory grows, so never keep it across `allocate`. */
  floats: Float64Array;
  top: number;
  timedKernels?: Kernels & ModuleExports;

  constructor(public kernels: Kernels & ModuleExports) {
    this.floats = new Float64Array(kernels.memory.buffer);
    this.top = kernels.heapBase();
  }

  /** The address of `count` f64 that hold whatever was there before. */
  reserve(count: number): number {
    const address = Math.ceil(this.top / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    const end = address + 8 * count;
    if (end > this.floats.byteLength) this.grow(end);
    this.top = end;
    return address;
  }

  /** The address of `count` zeroed f64. */
  allocate(count: number): number {
    const address = this.reserve(count);
    for (let done = 0; done < count; done += FILLED_AT_ONCE) {
      if (done) checkTime();
      this.floats.fill(0, address / 8 + done, address / 8 + Math.min(done + FILLED_AT_ONCE, count));
    }
    return address;
  }

  /** Runs `work`, and frees what it allocated. */
  briefly(work: () => void): void {
    const { top } = this;
    work();
    this.top = top;
  }

  /** The address of a copy of `values`. */
  copyIn(values: ArrayLike<number>): number {
    const address = this.reserve(values.length);
    this.floats.set(values, address / 8);
    return address;
  }

  /** Returns a function that frees all that is allocated from now on. */
  mark(): () => void {
    const { top } = this;
    return () => void (this.top = top);
  }

  private grow(bytes: number): void {
    const { memory } = this.kernels;
    const { byteLength } = this.floats;
    try {
      // Each growth of a large memory sets off a collection of garbage, so none is small.
      memory.grow(Math.ceil(Math.max(bytes - byteLength, byteLength / 8) / PAGE_BYTES));
    } catch {
      throw new PricingError('limit-exceeded', `The solve needs ${Math.ceil(bytes / 2 ** 20)} MB, more than there is.`);
    }
    this.floats = new Float64Array(memory.buffer);
  }
}

/** The same exports, of which each function first checks the time. So no loop of steps needs a check of its own. */
const checkingTime = <Exports extends object>(exports: Exports): Exports =>
  Object.fromEntries(
    Object.entries(exports).map(([name, own]: [string, unknown]) => [
      name,
      typeof own === 'function' ? (...args: number[]) => (checkTime(), (own as Kernel)(...args)) : own,
    ]),
  ) as Exports;

/** A kernel module, compiled on first use. */
export class KernelModule<Kernels> {
  private compiled?: WebAssembly.Module;
  private arena?: Arena<Kernels>;

  constructor(
    private readonly binary: KernelBinary,
    private readonly retainedBytes = RETAINED_BYTES,
  ) {}

  /** The kernels, for calls that take no pointer and so need no arena. */
  get kernels(): Kernels {
    return (this.arena ??= this.instantiate()).kernels;
  }

  /** Runs `work`, and frees all that it allocated however it ends. Kernels keep no state, so a trap does no harm. */
  use<T>(work: (arena: Arena<Kernels>) => T): T {
    const arena = (this.arena ??= this.instantiate());
    const { top, kernels } = arena;
    try {
      if (isTimed()) arena.kernels = arena.timedKernels ??= checkingTime(kernels);
      return work(arena);
    } finally {
      arena.kernels = kernels;
      arena.top = top;
      if (arena.floats.byteLength > this.retainedBytes) this.arena = undefined;
    }
  }

  /** A further instance, with memory of its own. */
  instantiate(): Arena<Kernels> {
    this.compiled ??= compile(this.binary);
    return new Arena(new WebAssembly.Instance(this.compiled).exports as unknown as Kernels & ModuleExports);
  }
}
