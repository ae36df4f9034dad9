// Values on a regular lattice of two or three axes, the first varying fastest. See assembly/lattice.
import { Block } from './block';
import type { CoreArena } from './core';
import { Bands } from './jump';

/** The same weights at every node, of the nodes from `first` places further on. */
export interface Stencil {
  first: number;
  weights: number[];
}

/** The first count is a multiple of 8. */
export class Lattice {
  readonly size: number;
  private readonly lines: number;
  private readonly corrections: number;
  protected readonly spare: Block;

  constructor(
    readonly arena: CoreArena,
    readonly counts: readonly number[],
  ) {
    this.size = counts.reduce((product, count) => product * count);
    this.lines = this.size / counts[0];
    this.corrections = arena.allocate(counts[0]);
    this.spare = this.field();
  }

  field(): Block {
    return new Block(this.arena, this.lines, this.counts[0]);
  }

  /** Valid until the next allocation. */
  view({ address }: Block): Float64Array {
    return this.arena.floats.subarray(address >>> 3, (address >>> 3) + this.size);
  }

  /** Replaces the values by `other` where `level` is positive, with the break that this leaves corrected. */
  splice(values: Block, other: Block, level: Block): void {
    this.arena.kernels.spliceLines(
      values.address,
      other.address,
      level.address,
      0,
      this.lines,
      this.counts[0],
      this.corrections,
    );
  }

  /** Likewise where `rival` is above the values. */
  raise(values: Block, rival: Block, other = rival): void {
    this.arena.kernels.spliceLines(
      values.address,
      other.address,
      rival.address,
      1,
      this.lines,
      this.counts[0],
      this.corrections,
    );
  }

  /** Keeps the greater, or for a `sense` of -1 the less, of the values and a rival, or the parabola through three. */
  keepBest(values: Block, sense: number, left: Block, middle = left, right = left): void {
    this.arena.kernels.keepBest(values.address, left.address, middle.address, right.address, this.size, sense);
  }

  /** The product of one stencil along each axis, in place. Values go on level beyond the ends. */
  convolution([along, ...others]: readonly Stencil[]): (values: Block) => void {
    const { arena, counts, lines, spare } = this;
    const weights = arena.copyIn(along.weights);
    const scratch = arena.allocate(counts[0] + along.weights.length);
    const [second, third] = others.map((stencil, a) => bandsOf(stencil, counts[a + 1]).product(arena));
    const slab = counts[0] * counts[1];
    return (values) => {
      arena.kernels.convolveLines(
        values.address,
        lines,
        counts[0],
        weights,
        along.weights.length,
        along.first,
        scratch,
      );
      for (let start = 0; start < this.size; start += slab)
        second(values.part(start, counts[1], counts[0]), spare.part(start, counts[1], counts[0]));
      if (counts.length > 2) third(spare.part(0, counts[2], slab), values.part(0, counts[2], slab));
      else this.view(values).set(this.view(spare));
    };
  }
}

function bandsOf({ first, weights }: Stencil, count: number): Bands {
  const bands = new Bands();
  const within = (node: number): number => Math.min(Math.max(node, 0), count - 1);
  for (let node = 0; node < count; node++) {
    // An odd run is read one node further, which must exist.
    const end = within(node + first + weights.length - 1) + 1;
    let start = within(node + first);
    if ((end - start) % 2 && end === count && start > 0) start--;
    const row = new Array<number>(end - start).fill(0);
    weights.forEach((weight, k) => (row[within(node + first + k) - start] += weight));
    bands.addRow(start, row);
  }
  return bands;
}
