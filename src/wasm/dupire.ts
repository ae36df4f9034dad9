// See assembly/dupire/step.ts.
import type { Arena, Kernel } from './arena';

export type DupireKernels = Record<'stepDupire', Kernel>;

export interface DupireStep {
  /** Each node's place among the surfaces' columns. */
  places: ArrayLike<number>;
  /** Rows of the surfaces. */
  early: number;
  late: number;
  lateWeight: number;
  weight: number;
  reach: number;
}

/** Marches calls through fixed steps, under two surfaces at a time. */
export class DupireLanes {
  private readonly values: number;
  private readonly scratch: number;
  private readonly stencil: number;
  private readonly surfaces: number;
  private readonly places: number[];

  /** `nodes` are strikes in units of the forward. */
  constructor(
    private readonly arena: Arena<DupireKernels>,
    private readonly nodes: Float64Array,
    private readonly steps: readonly DupireStep[],
    rows: number,
    private readonly columns: number,
  ) {
    this.values = arena.allocate(2 * nodes.length);
    this.scratch = arena.allocate(4 * nodes.length);
    this.surfaces = arena.allocate(2 * rows * columns);
    this.places = steps.map(({ places }) => arena.copyIn(places));
    const weights = [...nodes].flatMap((x, i) => {
      if (i === 0 || i === nodes.length - 1) return [0, 0];
      const [left, right] = [x - nodes[i - 1], nodes[i + 1] - x];
      return [left, right].map((gap) => (x * x) / (gap * (left + right)));
    });
    this.stencil = arena.copyIn(weights);
  }

  /**
   * Each surface is row after row. After each step `visit` sees the calls, a pair for each node. They start from `start`,
   * or else from their payoff, and are returned until the arena next allocates.
   */
  march(
    first: Float64Array,
    second: Float64Array,
    visit: (step: number, calls: Float64Array) => void,
    start?: Float64Array,
  ): Float64Array {
    const { arena, nodes, surfaces, values } = this;
    const { floats } = arena;
    for (let k = 0, at = surfaces / 8; k < first.length; k++) {
      floats[at++] = first[k];
      floats[at++] = second[k];
    }
    const calls = floats.subarray(values / 8, values / 8 + 2 * nodes.length);
    for (let k = 0; k < calls.length; k++) calls[k] = start ? start[k >> 1] : Math.max(1 - nodes[k >> 1], 0);
    const row = 16 * this.columns;
    this.steps.forEach(({ early, late, lateWeight, weight, reach }, n) => {
      arena.kernels.stepDupire(
        values,
        this.scratch,
        this.stencil,
        this.places[n],
        nodes.length,
        surfaces + early * row,
        surfaces + late * row,
        lateWeight,
        weight,
        reach,
      );
      visit(n, calls);
    });
    return calls;
  }
}
