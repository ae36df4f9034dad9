// A two-factor grid whose lanes are coupled only by moving along characteristics. See assembly/two-factor.
import type { CoreArena } from './core';
import { LaneValues } from './lane-values';
import { Workspace } from './two-factor-grid';
import type { Contact } from './batch';

/** Values over spots and averages. With a single average they are in proportion to the two together. */
export class MovingGrid extends LaneValues {
  private readonly spotAxis: number;
  private readonly averageAxis: number;
  private readonly scratch: number;

  constructor(
    private readonly arena: CoreArena,
    private readonly spots: Float64Array,
    private readonly averages: Float64Array,
    contact: Contact,
  ) {
    const width = averages.length + (averages.length % 2);
    super(new Workspace(arena, spots, width), contact);
    this.spotAxis = arena.copyIn(withDenominators(spots));
    this.averageAxis = arena.copyIn(withDenominators(averages));
    this.scratch = arena.allocate(2 * Math.max(spots.length, width));
  }

  transport(share: number): void {
    const { spots, averages, spotAxis, scratch } = this;
    const { current, previous } = this.grid;
    const { width } = current;
    const { kernels } = this.arena;
    if (averages.length === 1) {
      kernels.transportRatios(
        current.address,
        previous.address,
        spots.length,
        width,
        spotAxis,
        averages[0],
        share,
        scratch,
      );
    } else {
      kernels.transportAverages(
        current.address,
        previous.address,
        spots.length,
        width,
        spotAxis,
        this.averageAxis,
        averages.length,
        share,
        scratch,
      );
    }
  }
}

function withDenominators(nodes: Float64Array): number[] {
  const table = Array.from(nodes);
  for (let first = 0; first + 3 < nodes.length; first++) {
    for (let j = first; j < first + 4; j++) {
      let product = 1;
      for (let k = first; k < first + 4; k++) if (k !== j) product *= nodes[j] - nodes[k];
      table.push(1 / product);
    }
  }
  return table;
}
