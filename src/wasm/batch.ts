// Tridiagonal batches: obstacle problems side by side in SIMD lanes. assembly/batch/layout.ts has the layout.
import type { Kernel } from './arena';
import type { CoreArena } from './core';

const FIELDS = 10;

const LCP_SCRATCH_FLOATS = 2;

export const LOWER = 0;
export const DIAGONAL = 1;
export const UPPER = 2;
export const VALUE = 3;
export const OBSTACLE = 4;
export const STAGE = 5;
export type Field = typeof VALUE | typeof OBSTACLE | typeof STAGE;

export const NO_OBSTACLE = -1e200;
/** The fraction of a time step at which STAGE holds the solution. */
export const STAGE_FRACTION = 1 - Math.SQRT1_2;

/** Where the solution may touch its obstacle: at the lowest nodes only, at the highest only, or anywhere. */
export type Contact = 'low' | 'high' | 'anywhere';

/** Policy iteration: chooses the operator of a lane of a `general` batch, row by row. */
export interface Policy {
  /** Whether a step ends with its first stage, which is implicit Euler's over `STAGE_FRACTION` of it. */
  readonly oneStage: boolean;
  /** Called before the lane's solve in each stage. */
  prepare(): void;
  /** After a stage has solved for a field: changes the operator and solves again until neither changes. */
  settle(unknown: typeof VALUE | typeof STAGE, solve: () => void): void;
}

export class Batch {
  private readonly address: number;
  private readonly scratch: number;
  private readonly lanes: Lane[] = [];
  private rows = 0;

  /**
   * `width` is an even number of lanes, of at most `capacity` nodes. A `general` batch takes the exact LCP solve, which
   * contact anywhere needs; any other takes Brennan-Schwartz sweeps, for which `width` must be 2, 4 or 8.
   */
  constructor(
    private readonly arena: CoreArena,
    private readonly width: number,
    capacity: number,
    readonly general: boolean,
  ) {
    this.address = arena.allocate((capacity + 2) * FIELDS * width);
    this.scratch = general ? arena.allocate((capacity + 1) * LCP_SCRATCH_FLOATS) : 0;
  }

  addLane(nodes: Float64Array, contact: Contact): Lane {
    const lane = new Lane(this.arena, this.address + 8 * this.lanes.length, this.width, nodes, contact === 'low');
    this.lanes.push(lane);
    this.rows = Math.max(this.rows, nodes.length);
    return lane;
  }

  /** Whether any lane has a step to take. */
  get busy(): boolean {
    for (const lane of this.lanes) if (lane.step > 0) return true;
    return false;
  }

  /** The first stage of a TR-BDF2 step: VALUE to STAGE. */
  predict(): void {
    const { kernels } = this.arena;
    if (this.general) this.eachBusyLane(STAGE, kernels.lcpPredict, kernels.lcpPredict);
    else kernels.sweepPredict(this.address, this.rows, this.width);
  }

  /** The second stage: VALUE and STAGE to VALUE. */
  correct(): void {
    const { kernels } = this.arena;
    if (this.general) this.eachBusyLane(VALUE, kernels.lcpCorrect, kernels.lcpCorrectAgain);
    else kernels.sweepCorrect(this.address, this.rows, this.width);
  }

  private eachBusyLane(unknown: typeof VALUE | typeof STAGE, solve: Kernel, solveAgain: Kernel): void {
    for (const lane of this.lanes) {
      const { step, header, count, policy } = lane;
      if (!(step > 0)) continue;
      if (policy?.oneStage && unknown === VALUE) {
        lane.combine('copyColumn', VALUE, lane, STAGE, 0, count);
        continue;
      }
      policy?.prepare();
      solve(header, count, this.width, this.scratch);
      policy?.settle(unknown, () => solveAgain(header, count, this.width, this.scratch));
    }
  }
}

/** One problem of a batch. Its methods number the nodes upwards, whichever way they are stored. */
export class Lane {
  readonly count: number;
  policy: Policy | undefined;
  private readonly firstRow: number;
  readonly stride: number;
  private readonly nodes: number;
  private readonly earlyVolatility: number;
  private readonly lateVolatility: number;

  constructor(
    readonly arena: CoreArena,
    readonly header: number,
    readonly width: number,
    nodes: Float64Array,
    mirrored: boolean,
  ) {
    const rowBytes = 8 * FIELDS * width;
    this.count = nodes.length;
    this.firstRow = header + rowBytes * (mirrored ? this.count : 1);
    this.stride = mirrored ? -rowBytes : rowBytes;
    this.nodes = arena.allocate(3 * this.count);
    this.earlyVolatility = this.nodes + 8 * this.count;
    this.lateVolatility = this.nodes + 16 * this.count;
    this.setNodes(nodes);
    arena.floats.fill(1, this.earlyVolatility / 8, this.lateVolatility / 8);
  }

  /** The length of the next step. Zero leaves the lane idle. */
  get step(): number {
    return this.arena.floats[(this.header >>> 3) + VALUE * this.width];
  }

  set step(length: number) {
    this.arena.floats[(this.header >>> 3) + VALUE * this.width] = length;
  }

  /** Lets the free boundary fall between nodes, which is right for an obstacle that does not change with time. */
  setSmoothPasting(on: boolean): void {
    this.arena.floats[(this.header >>> 3) + STAGE * this.width] = on ? this.count : 0;
  }

  /** Gives the Brennan-Schwartz sweep the equation's source term at the free boundary. */
  setBoundarySource(sourceAt: (node: number) => number): void {
    const header = this.header >>> 3;
    const row = this.arena.floats[header + STAGE * this.width];
    // Until the boundary is found, the row is an end of the grid, whose source is no guide. An endless one turns pasting off.
    if (row > 0)
      this.arena.floats[header] = row < this.count ? sourceAt(this.stride > 0 ? row - 1 : this.count - row) : Infinity;
  }

  get(field: Field, node: number): number {
    return this.arena.floats[this.address(field, node) >>> 3];
  }

  /** The operator at a node, applied to the values there and on either side. */
  applied(node: number, below: number, own: number, above: number): number {
    const { floats } = this.arena;
    const row = (this.firstRow + this.stride * node) >>> 3;
    const { width } = this;
    const lower = floats[row + LOWER * width];
    const upper = floats[row + UPPER * width];
    const sides = this.stride > 0 ? lower * below + upper * above : lower * above + upper * below;
    return sides + floats[row + DIAGONAL * width] * own;
  }

  set(field: Field, node: number, value: number): void {
    this.arena.floats[this.address(field, node) >>> 3] = value;
  }

  fill(field: Field, value: number): void {
    const first = this.address(field, 0);
    this.set(field, 0, value);
    this.arena.kernels.copyColumn(first, this.stride, first, 0, this.count);
  }

  write(field: Field, values: Float64Array): void {
    const { floats } = this.arena;
    const stride = this.stride >> 3;
    for (let i = 0, at = this.address(field, 0) >>> 3; i < this.count; i++, at += stride) floats[at] = values[i];
  }

  read(field: Field, into: Float64Array): Float64Array {
    const { floats } = this.arena;
    const stride = this.stride >> 3;
    for (let i = 0, at = this.address(field, 0) >>> 3; i < this.count; i++, at += stride) into[i] = floats[at];
    return into;
  }

  /** Sets the nodes that `assemble` differences on. */
  setNodes(nodes: Float64Array): void {
    this.arena.floats.set(nodes, this.nodes / 8);
  }

  /** Sets the two tables of volatility by node that `assemble` blends. They start as ones and zeros. */
  setVolatilities(early: Float64Array, late: Float64Array): void {
    this.arena.floats.set(early, this.earlyVolatility / 8);
    this.arena.floats.set(late, this.lateVolatility / 8);
  }

  /** Sets the operator on the nodes `first` to `last`; the others keep their values through a step. */
  assemble(
    first: number,
    last: number,
    earlyWeight: number,
    lateWeight: number,
    drift: number,
    rate: number,
    central = false,
  ): void {
    this.arena.kernels.assembleDiffusion(
      this.firstRow,
      this.stride,
      this.nodes,
      this.count,
      first,
      last,
      this.earlyVolatility,
      this.lateVolatility,
      earlyWeight,
      lateWeight,
      drift,
      rate,
      +central,
    );
  }

  /** Combines a field with one of another lane, on the nodes from `first` up to but not including `end`. */
  combine(
    operation: 'copyColumn' | 'maxColumn',
    field: Field,
    source: Lane,
    sourceField: Field,
    first: number,
    end: number,
  ): void {
    const kernel = this.arena.kernels[operation];
    kernel(this.address(field, first), this.stride, source.address(sourceField, first), source.stride, end - first);
  }

  address(field: Field | typeof LOWER | typeof DIAGONAL | typeof UPPER, node: number): number {
    return this.firstRow + this.stride * node + 8 * field * this.width;
  }
}
