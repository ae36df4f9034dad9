import type { Block, BlockMap } from './block';
import { TwoFactorGrid, type TwoFactorJumps, type Workspace } from './two-factor-grid';
import { type Contact, type Lane, NO_OBSTACLE, OBSTACLE } from './batch';

/** Values with a row for each spot and a column for each lane, which are stepped along the paths of an average. */
export abstract class LaneValues {
  readonly lanes: Lane[];
  protected readonly grid: TwoFactorGrid;
  private readonly current: Block;
  /** The mean after a jump. Between steps it is free for use as scratch. */
  private readonly jumped: Block;

  constructor(workspace: Workspace, contact: Contact) {
    this.grid = new TwoFactorGrid(workspace, contact);
    this.lanes = this.grid.lanes;
    this.current = this.grid.current;
    this.jumped = workspace.jumped;
    for (const lane of this.lanes) lane.fill(OBSTACLE, NO_OBSTACLE);
  }

  /** The next step is by Euler's method, with no regard to earlier ones. */
  restart(): void {
    this.grid.restart(false);
  }

  /** Goes back over a move of the average by a share of the way to the spot. */
  abstract transport(share: number): void;

  /** BDF2 along the characteristics, once `transport` has brought both earlier steps to their departure points. */
  step(length: number, jumps: TwoFactorJumps | undefined): void {
    this.grid.step(length, 0, this.current.rows - 1, jumps);
  }

  get(row: number, lane: number): number {
    return this.current.get(row, lane);
  }

  setLane(lane: number, values: Float64Array): void {
    const { arena, address, width } = this.current;
    const { floats } = arena;
    for (let i = 0, at = (address >>> 3) + lane; i < values.length; i++, at += width) floats[at] = values[i];
  }

  /** Replaces the values by their image. */
  map(image: BlockMap): void {
    this.current.replaceBy(image, this.jumped);
  }

  raiseToObstacles(): void {
    const { address, width } = this.current;
    this.lanes.forEach((lane, j) => {
      lane.arena.kernels.maxColumn(address + 8 * j, 8 * width, lane.address(OBSTACLE, 0), lane.stride, lane.count);
    });
  }

  /** For each of the first `count` lanes, the terms of the equation that its own operator lacks, if there are any. */
  otherTermsByNode(count: number, jumps: TwoFactorJumps | undefined): Float64Array[] {
    const { current, jumped } = this;
    if (!jumps) return [];
    jumps.mean(current, jumped);
    return Array.from({ length: count }, (_, j) =>
      Float64Array.from({ length: current.rows }, (_row, i) => jumps.intensity * (jumped.get(i, j) - this.get(i, j))),
    );
  }
}
