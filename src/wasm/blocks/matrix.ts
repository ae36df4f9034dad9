// The layout of assembly/blocks/layout.ts.
import type { ObstacleArena } from '../obstacle';
import { addressOf } from '../relaxation/kernels';
import type { Pattern } from '../sparse/layout';
import type { LinearMap } from '../sparse/matrix';
import { copyInIndices, Vector } from '../vector';

/** Each row of the pattern starts with its own block, and the others follow in any order. */
export interface BlockPattern extends Pattern {
  /** The first unknown of each block, and last their count. */
  readonly firsts: Int32Array;
}

/** A dense matrix in kernel memory, row by row. */
export interface Dense {
  readonly address: number;
  readonly stride: number;
}

const RECORD = 6;

/** A symmetric matrix in block sparse rows, with blocks of any sizes. Zero at first. */
export class BlockMatrix implements LinearMap {
  readonly blocks: number;
  readonly size: number;
  readonly values: Vector;
  /** The addresses of the block rows' records, and of scratch for kernels. */
  readonly rows: number;
  readonly work: number;
  private readonly records: Uint32Array;

  constructor(
    private readonly arena: ObstacleArena,
    readonly pattern: BlockPattern,
  ) {
    const { starts, columns, firsts } = pattern;
    const blocks = (this.blocks = starts.length - 1);
    this.size = firsts[blocks];
    const widths = new Int32Array(blocks);
    let [entries, largest] = [0, 0];
    for (let block = 0, p = 0; block < blocks; block++) {
      for (; p < starts[block + 1]; p++) widths[block] += this.sizeOf(columns[p]);
      entries += this.sizeOf(block) * widths[block];
      largest = Math.max(largest, this.sizeOf(block) * widths[block]);
    }
    this.values = new Vector(arena, entries);
    this.work = arena.allocate(3 * largest);
    const links = copyInIndices(arena, columns);
    this.records = new Uint32Array(RECORD * blocks);
    for (let block = 0, { address } = this.values; block < blocks; block++) {
      const [size, start, width] = [this.sizeOf(block), starts[block], widths[block]];
      this.records.set(
        [firsts[block], size, links + 4 * start, starts[block + 1] - start, address, width],
        RECORD * block,
      );
      address += 8 * size * width;
    }
    this.rows = copyInIndices(arena, this.records);
  }

  sizeOf(block: number): number {
    return this.pattern.firsts[block + 1] - this.pattern.firsts[block];
  }

  /** The block at a row and a column, which must be in the pattern. */
  block(row: number, column: number): Dense {
    const { starts, columns } = this.pattern;
    let address = this.records[RECORD * row + 4];
    for (let p = starts[row]; columns[p] !== column; p++) address += 8 * this.sizeOf(columns[p]);
    return { address, stride: this.records[RECORD * row + 5] };
  }

  diagonal(): Vector {
    const diagonal = new Vector(this.arena, this.size);
    const [into, { floats }] = [diagonal.view(), this.arena];
    for (let block = 0, unknown = 0; block < this.blocks; block++) {
      const { address, stride } = this.block(block, block);
      for (let i = 0; i < this.sizeOf(block); i++) into[unknown++] = floats[address / 8 + i * (stride + 1)];
    }
    return diagonal;
  }

  /** With `shift` added to the diagonal. */
  apply(source: Vector, target: Vector, shift?: Vector): void {
    this.arena.kernels.blockProduct(
      this.rows,
      this.blocks,
      this.work,
      addressOf(shift),
      source.address,
      target.address,
    );
  }
}
