// Values on a regular lattice of two or three axes, the first varying fastest. See assembly/lattice.
import { Block } from './block';
import type { CoreArena } from './core';

/** The same weights at every node, of the nodes from `first` places further on. */
export interface Stencil {
  first: number;
  weights: number[];
}

/** A run of nodes along an axis. */
export interface NodeRange {
  first: number;
  count: number;
}

/** An asset that pays a dividend. The fields are those of `Payer` in assembly/lattice/dividends.ts. */
export interface Payer {
  factor: number;
  amount: number;
  floor: number;
  origin: number;
  rises: number[];
  cells: number[];
}

/** The first count is a multiple of 8. */
export class Lattice {
  readonly size: number;
  /** The nodes that splices and convolutions work on. The first count is a multiple of 8 here too. */
  window: readonly NodeRange[];
  private readonly lines: number;
  private readonly corrections: number;
  /** Overwritten by convolutions and dividends. */
  readonly spare: Block;

  constructor(
    readonly arena: CoreArena,
    readonly counts: readonly number[],
  ) {
    this.size = counts.reduce((product, count) => product * count);
    this.window = counts.map((count) => ({ first: 0, count }));
    this.lines = this.size / counts[0];
    this.corrections = arena.allocate(counts[0]);
    this.spare = this.field();
  }

  field(): Block {
    return new Block(this.arena, this.lines, this.counts[0]);
  }

  /** A block's values as an array, valid until the next allocation. */
  view({ address }: Block): Float64Array {
    return this.arena.floats.subarray(address >>> 3, (address >>> 3) + this.size);
  }

  /** target = a x + b y, at every node. */
  combine(target: Block, a: number, x: Block, b: number, y: Block): void {
    this.arena.kernels.combineVectors(target.address, a, x.address, b, y.address, this.size);
  }

  /** target = slope source + intercept, at every node. */
  setLine(target: Block, source: Block, slope: number, intercept: number): void {
    this.arena.kernels.setAffine(target.address, source.address, this.size, slope, intercept);
  }

  /** The product of a factor for each place along the first axis and one for each line, but at most `ceiling`. */
  setProduct(target: Block, along: Float64Array, across: Float64Array, ceiling: number): void {
    const { arena, counts, lines } = this;
    arena.briefly(() =>
      arena.kernels.setOuterProduct(
        target.address,
        arena.copyIn(along),
        counts[0],
        arena.copyIn(across),
        lines,
        ceiling,
      ),
    );
  }

  /** Interpolates the values of a lattice with other `counts`, by a stencil for each of this one's nodes along each axis. */
  resample(target: Block, values: Float64Array, counts: readonly number[], stencils: readonly Stencil[][]): void {
    const { arena } = this;
    arena.briefly(() => {
      let [source, inner, outer] = [arena.copyIn(values), 1, values.length];
      stencils.forEach((own, a) => {
        outer /= counts[a];
        const into = outer > 1 ? arena.reserve(outer * own.length * inner) : target.address;
        const table = arena.copyIn(own.flatMap(({ first, weights }) => [first, ...weights]));
        arena.kernels.resampleAxis(source, into, outer, counts[a], own.length, inner, table, own[0].weights.length);
        source = into;
        inner *= own.length;
      });
    });
  }

  /** Replaces the values in the window by those at the spots that the dividends leave. */
  readExDividend(values: Block, payers: readonly Payer[]): void {
    const { arena, counts, window, spare } = this;
    const [x, y, z = 1] = window.map(({ count }) => count);
    const firsts = window.map(({ first }) => first);
    const start = this.offsetOf(0, 0);
    const [source, target, line] = [spare.address + start, values.address + start, 8 * counts[0]];
    this.view(spare).set(this.view(values));
    arena.briefly(() => {
      const table = arena.copyIn(
        payers.flatMap(({ factor, amount, floor, origin, rises, cells }) => [
          ...[factor, amount, floor, rises.reduce((sum, rise, a) => sum + rise * firsts[a], origin)],
          ...[rises, cells].flatMap(([first, second, third = 0]) => [first, second, third]),
        ]),
      );
      const scratch = arena.allocate(3 * x);
      for (let slab = 0; slab < z; slab++)
        arena.kernels.readExDividend(
          source,
          target,
          x,
          y,
          z,
          slab,
          line,
          line * counts[1],
          table,
          payers.length,
          scratch,
        );
    });
  }

  /** Replaces the values by `other` where `level` is positive, with the break that this leaves corrected. */
  splice(values: Block, other: Block, level: Block): void {
    this.spliceWindow(values, other, level, 0);
  }

  /** Replaces the values by `other` where `rival` is above them, with the break that this leaves corrected. */
  raise(values: Block, rival: Block, other = rival): void {
    this.spliceWindow(values, other, rival, 1);
  }

  /** Keeps the greater, or for a `sense` of -1 the less, of the values and a rival, or the parabola through three. */
  keepBest(values: Block, sense: number, left: Block, middle = left, right = left): void {
    this.arena.kernels.keepBest(values.address, left.address, middle.address, right.address, this.size, sense);
  }

  /** The product of one stencil along each axis, in place. Values go on level beyond the ends of the window. */
  convolution(stencils: readonly Stencil[]): (values: Block) => void {
    const { arena, counts } = this;
    const { convolveLines, convolveAcross } = arena.kernels;
    const spare = this.spare.address;
    const [along, second, third] = stencils.map(({ first, weights }, a) => {
      const [address, scratch] = [arena.copyIn(weights), arena.allocate(counts[a] + weights.length + 2)];
      const kernel = a === 0 ? convolveLines : convolveAcross;
      const stride = 8 * counts[0] * (a === 2 ? counts[1] : 1);
      return (source: number, target: number, lines: number): void =>
        void kernel(source, target, lines, this.window[0].count, stride, address, weights.length, first, scratch);
    });
    return ({ address }) => {
      const [, rows, slabs] = this.window;
      const [middle, end] = counts.length > 2 ? [address, spare] : [spare, address];
      this.forEachSlab((start) => {
        along(address + start, middle + start, rows.count);
        second(middle + start, end + start, rows.count);
      });
      for (let row = 0; counts.length > 2 && row < rows.count; row++) {
        const start = this.offsetOf(row, 0);
        third(spare + start, address + start, slabs.count);
      }
    };
  }

  private spliceWindow(values: Block, other: Block, level: Block, byLead: number): void {
    const [along, rows] = this.window;
    this.forEachSlab((start) =>
      this.arena.kernels.spliceLines(
        values.address + start,
        other.address + start,
        level.address + start,
        byLead,
        rows.count,
        along.count,
        8 * this.counts[0],
        this.corrections,
      ),
    );
  }

  /** Gives the offset of each plane of the window along the first two axes. */
  private forEachSlab(visit: (start: number) => void): void {
    for (let slab = 0; slab < (this.window.at(2)?.count ?? 1); slab++) visit(this.offsetOf(0, slab));
  }

  /** The offset in bytes of a line of the window. */
  private offsetOf(row: number, slab: number): number {
    const { window, counts } = this;
    return (
      8 * (window[0].first + counts[0] * (window[1].first + row + counts[1] * ((window.at(2)?.first ?? 0) + slab)))
    );
  }
}
