import type { Block, BlockMap } from './block';
import type { TwoFactorJumps } from './two-factor-grid';
import { type Lane, OBSTACLE } from './batch';

/** Values with a row for each spot and a column for each lane, which are stepped along the paths of an average. */
export abstract class LaneValues {
  abstract readonly lanes: Lane[];
  protected abstract readonly current: Block;
  /** The mean after a jump. Between steps it is free for use as scratch. */
  protected abstract readonly jumped: Block;

  /** The next step is by Euler's method, with no regard to earlier ones. */
  abstract restart(): void;

  /** Goes back over a move of the average by a share of the way to the spot. */
  abstract transport(share: number): void;

  /** BDF2 along the characteristics, once `transport` has brought both earlier steps to their departure points. */
  abstract step(length: number, jumps: TwoFactorJumps | undefined): void;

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
