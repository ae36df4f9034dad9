import type { CoreArena } from '../../wasm/core';
import { LaneValues } from '../../wasm/lane-values';
import { type CrossTerms, type TwoFactorJumps, Workspace } from '../../wasm/two-factor-grid';
import { type Contact, VALUE } from '../../wasm/batch';
import { floats } from '../../numerics/floats';
import type { Axis } from '../../numerics/samples';
import { movedValues } from './moved-values';

/** A lane for each variance, at one `average`, of values that are in proportion to the spot and the average together. */
export class RatioGrid extends LaneValues {
  constructor(
    private readonly arena: CoreArena,
    private readonly axis: Axis,
    private readonly average: number,
    width: number,
    terms: CrossTerms,
    contact: Contact,
  ) {
    super(new Workspace(arena, axis.nodes, width, terms), contact);
  }

  /** A negative share is that of a strike on the fixings to come: see fixed-strike.ts. */
  transport(share: number): void {
    const { arena, average } = this;
    const move = (spot: number): [number, number] => {
      const growth = 1 - share + (share * spot) / average;
      return growth > 0 ? [spot / growth, growth / Math.max(1 - share, 1)] : [0, 0];
    };
    arena.briefly(() => this.grid.move(movedValues(arena, this.axis, move)));
  }

  override step(length: number, jumps: TwoFactorJumps | undefined): void {
    super.step(length, jumps);
    this.grid.settle();
  }

  /** The value that the last step left, put on the obstacle where it touches. */
  override get(row: number, lane: number): number {
    return this.lanes[lane].get(VALUE, row);
  }

  override otherTermsByNode(count: number): Float64Array[] {
    return Array.from({ length: count }, (_, j) => this.grid.readOtherTerms(j, floats(this.axis.nodes.length)));
  }
}
