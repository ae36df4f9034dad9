// The kernels of assembly/jump, where the weights are described.
import type { Arena, Kernel } from './arena';
import { Block, type BlockArena, type BlockMap } from './block';
import type { CoreArena } from './core';
import { type Lane, STAGE, VALUE } from './batch';
import type { LinearMap } from './sparse/matrix';
import { copyInIndices } from './vector';

export type BandsKernels = Record<'bandsProduct', Kernel>;

const FIRST_ROOM = 2048;

/** A matrix whose rows are each one run of weights. */
export class Bands {
  private readonly spans: number[] = [];
  private room = new Float64Array(FIRST_ROOM);
  private length = 0;

  get rows(): number {
    return this.spans.length / 2;
  }

  addRow(first: number, weights: readonly number[] | Float64Array): void {
    const { length, room } = this;
    const count = weights.length + (weights.length % 2);
    if ((this.length += count) > room.length) (this.room = new Float64Array(2 * this.length)).set(room);
    this.room.set(weights, length);
    this.spans.push(first, count);
  }

  product(arena: BlockArena): BlockMap {
    const { kernels } = arena;
    const { rows } = this;
    const weights = arena.copyIn(this.room.subarray(0, this.length));
    const spans = copyInIndices(arena, this.spans);
    return (source, target) => {
      if (source.width === 1) kernels.bandsProduct(spans, rows, weights, source.address, target.address);
      else kernels.bandsProductWide(spans, rows, weights, source.address, target.address, source.width);
    };
  }

  /** This matrix as a map on vectors. It must be square. */
  onVectors(arena: Arena<BandsKernels>): LinearMap {
    const { rows } = this;
    const weights = arena.copyIn(this.room.subarray(0, this.length));
    const spans = copyInIndices(arena, this.spans);
    // A run may end one past the last column, where this copy has a zero.
    const padded = arena.allocate(rows + 1);
    return {
      apply: (source, target) => {
        arena.floats.copyWithin(padded / 8, source.address / 8, source.address / 8 + rows);
        arena.kernels.bandsProduct(spans, rows, weights, padded, target.address);
      },
    };
  }
}

export function twoSidedRecurrence(arena: BlockArena, weights: readonly number[]): BlockMap {
  const address = arena.copyIn(weights);
  return (source, target) =>
    arena.kernels.twoSidedRecurrence(address, source.rows, source.address, target.address, source.width);
}

export function rayRecurrence(
  arena: CoreArena,
  byRow: readonly number[],
  byColumn: readonly number[],
  direction: number,
): (block: Block) => void {
  const rows = arena.copyIn(byRow);
  const columns = arena.copyIn(byColumn);
  return (block) => arena.kernels.rayRecurrence(block.address, block.rows, block.width, rows, columns, direction);
}

/** The term intensity (mean - u) in the steps of one lane. */
export class JumpSource {
  private readonly own: Block;
  private readonly jumped: Block;
  private readonly kept: Block;

  constructor(
    private readonly lane: Lane,
    private readonly intensity: number,
  ) {
    [this.own, this.jumped, this.kept] = [0, 1, 2].map(() => new Block(lane.arena, lane.count, 1));
  }

  /** Call before each stage, with the field that it starts from. */
  add(from: typeof VALUE | typeof STAGE, mean: BlockMap, first: number, last: number): void {
    const { lane, own, jumped, kept } = this;
    const { kernels } = lane.arena;
    this.evaluate(from, mean);
    lane.setBoundarySource(this.sourceAt);
    const kernel = from === VALUE ? kernels.addFirstSource : kernels.addSecondSource;
    kernel(
      lane.address(VALUE, 0),
      lane.stride,
      first,
      last,
      own.address,
      jumped.address,
      kept.address,
      this.intensity * lane.step,
    );
  }

  read(mean: BlockMap, into: Float64Array): Float64Array {
    this.evaluate(VALUE, mean);
    for (let i = 0; i < into.length; i++) into[i] = this.sourceAt(i);
    return into;
  }

  private readonly sourceAt = (node: number): number => this.intensity * (this.jumped.get(node) - this.own.get(node));

  private evaluate(from: typeof VALUE | typeof STAGE, mean: BlockMap): void {
    const { lane, own } = this;
    lane.arena.kernels.copyColumn(own.address, 8, lane.address(from, 0), lane.stride, lane.count);
    mean(own, this.jumped);
  }
}
