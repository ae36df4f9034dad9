import type { Arena, Kernel } from './arena';

/** What blocks and the means over a jump need of a module. */
export type BlockKernels = Record<'bandsProduct' | 'bandsProductWide' | 'copyColumn' | 'twoSidedRecurrence', Kernel>;
export type BlockArena = Arena<BlockKernels>;

/** Zeroed rows before and after a block, which kernels may read with zero weights. */
const SPARE_ROWS = 2;

/** Numbers in kernel memory, row-major: a row for each node, and a column for each lane. */
export class Block {
  readonly address: number;

  constructor(
    readonly arena: BlockArena,
    readonly rows: number,
    readonly width: number,
    address?: number,
  ) {
    this.address = address ?? arena.allocate((rows + 2 * SPARE_ROWS) * width) + 8 * SPARE_ROWS * width;
  }

  get(row: number, column = 0): number {
    return this.arena.floats[(this.address >>> 3) + row * this.width + column];
  }

  /** The same memory from an entry on, in another shape. */
  part(start: number, rows: number, width: number): Block {
    return new Block(this.arena, rows, width, this.address + 8 * start);
  }

  /** Replaces the block by its image under a map. `scratch` has the same shape. */
  replaceBy(image: BlockMap, scratch: Block): void {
    image(this, scratch);
    this.arena.kernels.copyColumn(this.address, 8, scratch.address, 8, this.rows * this.width);
  }

  clear(): void {
    this.arena.floats.fill(0, this.address >>> 3, (this.address >>> 3) + this.rows * this.width);
  }
}

/** Writes a linear function of one block into another of the same width. */
export type BlockMap = (source: Block, target: Block) => void;
