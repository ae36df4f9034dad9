// A plane whose lanes are coupled only by moving along characteristics. See assembly/plane.
import { Block, type BlockMap } from './block';
import type { CoreArena } from './core';
import type { PlaneJumps } from './plane';
import { type Contact, type Lane, NO_OBSTACLE, OBSTACLE, Sheet, STAGE_FRACTION, VALUE } from './sheet';

/** Values over spots and averages. With a single average they are in proportion to the two together. */
export class MovingPlane {
  readonly lanes: Lane[];
  readonly width: number;
  private readonly sheet: Sheet;
  private readonly current: Block;
  private readonly previous: Block;
  private readonly base: Block;
  private readonly guess: Block;
  private readonly jumped: Block;
  private readonly zeros: Block;
  private readonly spotAxis: number;
  private readonly averageAxis: number;
  private readonly scratch: number;
  private lastStep = 0;

  constructor(
    readonly arena: CoreArena,
    private readonly spots: Float64Array,
    private readonly averages: Float64Array,
    contact: Contact,
  ) {
    const width = (this.width = averages.length + (averages.length % 2));
    this.sheet = new Sheet(arena, width, spots.length, contact === 'anywhere');
    this.lanes = Array.from({ length: width }, () => this.sheet.addLane(spots, contact));
    for (const lane of this.lanes) lane.fill(OBSTACLE, NO_OBSTACLE);
    [this.current, this.previous, this.base, this.guess, this.jumped] = [0, 1, 2, 3, 4].map(
      () => new Block(arena, spots.length, width),
    );
    this.zeros = new Block(arena, spots.length, Math.max(width, 3));
    this.spotAxis = arena.copyIn(withDenominators(spots));
    this.averageAxis = arena.copyIn(withDenominators(averages));
    this.scratch = arena.allocate(2 * Math.max(spots.length, width));
  }

  get(row: number, lane: number): number {
    return this.current.get(row, lane);
  }

  setLane(lane: number, values: Float64Array): void {
    const { floats } = this.arena;
    for (let i = 0, at = (this.current.address >>> 3) + lane; i < values.length; i++, at += this.width)
      floats[at] = values[i];
  }

  /** The next step is by Euler's method, with no regard to earlier ones. */
  restart(): void {
    this.lastStep = 0;
  }

  /** Goes back over a move of the average by a share of the way to the spot. */
  transport(share: number): void {
    const { current, previous, spots, averages, width, spotAxis, scratch } = this;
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

  /** Replaces the values by their image, which `read` is given instead if it is present. */
  map(image: BlockMap, read?: (image: Block) => void): void {
    const { current, jumped } = this;
    image(current, jumped);
    if (read) read(jumped);
    else this.arena.kernels.copyColumn(current.address, 8, jumped.address, 8, current.rows * current.width);
  }

  raiseToObstacles(): void {
    this.lanes.forEach((lane, j) => {
      this.arena.kernels.maxColumn(
        this.current.address + 8 * j,
        8 * this.width,
        lane.address(OBSTACLE, 0),
        lane.stride,
        lane.count,
      );
    });
  }

  /** BDF2 along the characteristics, once `transport` has brought both earlier steps to their feet. */
  step(length: number, jumps: PlaneJumps | undefined): void {
    const { current, previous, base, guess, jumped, width } = this;
    const { kernels } = this.arena;
    const [lane] = this.lanes;
    const { count, stride } = lane;
    const values = lane.address(VALUE, 0);
    const zeros = this.zeros.address;
    const ratio = this.lastStep > 0 ? length / this.lastStep : 0;
    const weight = (length * (1 + ratio)) / (1 + 2 * ratio);
    this.lastStep = length;
    for (const each of this.lanes) each.step = weight / STAGE_FRACTION;
    kernels.extrapolatePlane(
      current.address,
      count * width,
      previous.address,
      base.address,
      guess.address,
      (ratio * ratio) / (1 + 2 * ratio),
      ratio,
    );
    jumps?.mean(guess, jumped);
    kernels.gatherSide(
      values,
      stride,
      0,
      count - 1,
      width,
      base.address,
      zeros,
      jumped.address,
      guess.address,
      zeros,
      zeros,
      jumps?.intensity ?? 0,
      weight,
    );
    this.sheet.solveWide();
    kernels.unloadStage(values, stride, count, width, current.address, zeros, 0);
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
