// A two-factor grid: a tridiagonal batch with a lane for each value of the second factor. assembly/two-factor/step.ts
// has the scheme.
import { Block, type BlockMap } from './block';
import type { CoreArena } from './core';
import { type Contact, type Lane, NO_OBSTACLE, OBSTACLE, Batch, STAGE, STAGE_FRACTION, VALUE } from './batch';

/** The terms that couple the lanes. */
export interface CrossTerms {
  /** The implicit operator across lanes, and the difference across them in the mixed term: five runs of weights each. */
  across: readonly number[];
  mixedAcross: readonly number[];
  /** The three weights at each node of the mixed term's difference along the lanes. */
  mixedAlong: readonly number[];
}

/** The jump term, intensity (mean - u). */
export interface TwoFactorJumps {
  intensity: number;
  mean: BlockMap;
}

/** The operators and scratch blocks that the grids of all a contract's claims share. */
export class Workspace {
  readonly jumped: Block;
  readonly across: number = 0;
  readonly mixedAcross: number = 0;
  readonly mixedAlong: number = 0;
  readonly scratch: number;

  /** Without `terms` nothing couples the lanes. */
  constructor(
    readonly arena: CoreArena,
    readonly nodes: Float64Array,
    readonly width: number,
    terms?: CrossTerms,
  ) {
    this.jumped = new Block(arena, nodes.length, width);
    this.scratch = arena.allocate(13 * width);
    if (!terms) return;
    this.across = arena.copyIn(terms.across);
    this.mixedAlong = arena.copyIn(terms.mixedAlong);
    this.mixedAcross = arena.allocate(7 * width);
    terms.mixedAcross.forEach((weight, k) => {
      const lane = k % width;
      arena.floats[this.mixedAcross / 8 + 14 * (lane >> 1) + (2 * (k - lane)) / width + (lane & 1)] = weight;
    });
  }
}

export class TwoFactorGrid {
  readonly lanes: Lane[];
  private readonly batch: Batch;
  readonly current: Block;
  readonly previous: Block;
  private readonly guess: Block;
  private readonly carry: Block;
  /** The length of the last step, or zero if the next restarts BDF2. */
  private lastStep = 0;
  /** The last step's implicit weight, and the share of the way from `previous` to `guess` at which it started. */
  weight = NaN;
  private share = NaN;

  constructor(
    private readonly workspace: Workspace,
    contact: Contact,
  ) {
    const { arena, nodes, width } = workspace;
    this.batch = new Batch(arena, width, nodes.length, contact === 'anywhere');
    this.lanes = Array.from({ length: width }, () => this.batch.addLane(nodes, contact));
    this.lanes[width - 1].fill(OBSTACLE, NO_OBSTACLE);
    [this.current, this.previous, this.guess, this.carry] = [0, 1, 2, 3].map(
      () => new Block(arena, nodes.length, width),
    );
  }

  /**
   * Makes the next step implicit Euler's, after a change of coefficients. If `valuesChanged`, reloads the values from
   * the lanes.
   */
  restart(valuesChanged: boolean): void {
    this.lastStep = 0;
    if (!valuesChanged) return;
    const { arena, width } = this.workspace;
    this.carry.clear();
    this.lanes.forEach((lane, j) => {
      arena.kernels.copyColumn(
        this.current.address + 8 * j,
        8 * width,
        lane.address(VALUE, 0),
        lane.stride,
        lane.count,
      );
    });
  }

  /** Applies a map along the lanes to all that the next step takes from earlier ones. */
  move(image: BlockMap): void {
    for (const block of [this.current, this.previous, this.carry]) block.replaceBy(image, this.workspace.jumped);
  }

  /**
   * One step of the nodes `first` to `last`. The others take the lanes' VALUE. It leaves its result in `current`, and
   * `settle` puts that in the lanes.
   */
  step(length: number, first: number, last: number, jumps: TwoFactorJumps | undefined): void {
    const { current, previous, guess, carry, workspace, batch } = this;
    const { arena, width, jumped, across } = workspace;
    const { kernels } = arena;
    const [lane] = this.lanes;
    const { count, stride } = lane;
    const ratio = this.lastStep > 0 ? length / this.lastStep : 0;
    const weight = (this.weight = (length * (1 + ratio)) / (1 + 2 * ratio));
    this.share = ratio / (1 + 2 * ratio);
    this.lastStep = length;
    kernels.extrapolateGrid(current.address, count * width, previous.address, guess.address, ratio);
    jumps?.mean(guess, jumped);
    kernels.solveAlong(
      lane.address(VALUE, 0),
      stride,
      count,
      first,
      last,
      width,
      previous.address,
      guess.address,
      carry.address,
      jumps ? jumped.address : 0,
      workspace.mixedAcross,
      workspace.mixedAlong,
      jumps?.intensity ?? 0,
      this.share,
      weight,
      +!batch.general,
    );
    if (batch.general) {
      for (const each of this.lanes) each.step = weight / STAGE_FRACTION;
      batch.predict();
    }
    kernels.solveAcross(
      lane.address(STAGE, 0),
      stride,
      count,
      first,
      across ? last : -1,
      width,
      across,
      weight,
      current.address,
      carry.address,
      workspace.scratch,
    );
  }

  /** Sets the lanes' VALUE to the last step's result, put on the obstacle where it touches. */
  settle(): void {
    const { arena, width } = this.workspace;
    const [lane] = this.lanes;
    arena.kernels.settleGrid(lane.address(VALUE, 0), lane.stride, lane.count, width, this.current.address);
    for (const each of this.lanes) each.step = this.weight / STAGE_FRACTION;
  }

  /**
   * The terms of the equation other than one lane's own operator, found as the last step's time derivative less that
   * operator. The step's explicit terms would not do, as they lag where the solution is not smooth across lanes.
   */
  readOtherTerms(lane: number, into: Float64Array): Float64Array {
    const { arena, width } = this.workspace;
    const { floats } = arena;
    for (let i = 0, at = (this.current.address >>> 3) + lane; i < into.length; i++, at += width) {
      const along = this.lanes[lane].applied(i, floats[at - width], floats[at], floats[at + width]);
      const old = this.previous.get(i, lane);
      into[i] = (floats[at] - old - this.share * (this.guess.get(i, lane) - old)) / this.weight - along;
    }
    return into;
  }
}
