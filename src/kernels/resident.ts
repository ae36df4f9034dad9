// A solver calls the same matrix, factors or smoother again and again, and frees nothing by hand. So each lives in
// ordinary arrays, and is loaded into kernel memory when it is used. It stays there until that memory is next cleared.
import { RETAINED_FOR_LOOPS } from '../wasm/arena';
import type { RelaxationKernels } from '../wasm/relaxation/kernels';
import { kernelsModule, type Workspace } from './module';

const FIRST_BUDGET = 32 << 20;
const MOST_BUDGET = 1 << 30;

class Memory {
  readonly space = kernelsModule.instantiate();
  loaded = new WeakMap<object, unknown>();
  /** The bytes of those that were loaded again since the last clearing. */
  reloaded = 0;
  private readonly base = this.space.top;
  private budget = FIRST_BUDGET;

  /** Clears the memory once it is full. If most of it had been cleared before, it is all in use, and grows instead. */
  makeRoom(): void {
    const { top } = this.space;
    if (top <= this.budget) return;
    if (2 * this.reloaded > top && top < MOST_BUDGET) this.budget = 2 * top;
    else [this.space.top, this.loaded, this.reloaded] = [this.base, new WeakMap(), 0];
  }
}

/** Only the residents hold it, so its memory is collected with the last of them. */
let shared: Pick<WeakRef<{ memory?: Memory }>, 'deref'> | undefined;

/** workerd has no `WeakRef` at older compatibility dates. The memory is then kept, and used again. */
const weakly = <T extends object>(target: T) =>
  typeof WeakRef === 'function' ? new WeakRef(target) : { deref: () => target };

export class Resident<Loaded, Kernels = RelaxationKernels> {
  private readonly home = shared?.deref() ?? {};
  private wasLoaded = false;

  constructor(private readonly load: (space: Workspace<Kernels>) => Loaded) {
    shared = weakly(this.home);
  }

  /** Lends it for the length of a call, and frees what `work` allocates. */
  use<Result>(work: (space: Workspace<Kernels>, loaded: Loaded) => Result): Result {
    const memory = (this.home.memory ??= new Memory());
    const space = memory.space as Workspace<Kernels>;
    if (!memory.loaded.has(this)) memory.makeRoom();
    let { top } = space;
    try {
      const isReload = this.wasLoaded;
      const loaded = this.borrow();
      if (isReload) memory.reloaded += space.top - top;
      top = space.top;
      return work(space, loaded);
    } finally {
      // A load that fails may have borrowed others, which go with it.
      if (!memory.loaded.has(this)) memory.loaded = new WeakMap();
      space.top = top;
      if (space.floats.byteLength > Math.max(RETAINED_FOR_LOOPS, 8 * top)) this.home.memory = undefined;
    }
  }

  /** Loads it now, so that a fault shows now. */
  prepare(): void {
    this.use(() => undefined);
  }

  /** For the `load` of another, which may share its memory. */
  borrow(): Loaded {
    const { space, loaded } = this.home.memory as Memory;
    if (!loaded.has(this)) loaded.set(this, this.load(space as Workspace<Kernels>));
    this.wasLoaded = true;
    return loaded.get(this) as Loaded;
  }
}
