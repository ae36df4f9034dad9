/** Neighbours stay together in runs, to fill SIMD lanes with alike grids. Only the end of a book has smaller chunks. */
const RUN = 8;
const MOST_SIZE = 4096;
const GROWTH = 4;
/** The end of a book is not cut finer than this share of the usual time, where messages would cost more than waits. */
const FINEST_SHARE = 1 / 32;

/** Cuts a book into chunks that each take about the same time, learning the cost of a request as replies come. */
export class Chunker {
  private readonly order: number[];
  private taken = 0;
  private size = 2 * RUN;
  private leastAtEnd = 1;

  constructor(
    indices: readonly number[],
    private readonly chunkMilliseconds: number,
  ) {
    this.order = scatter(indices);
  }

  get remaining(): number {
    return this.order.length - this.taken;
  }

  /** Chunks shrink towards the end, so that `width` workers finish together (guided self-scheduling). */
  take(width: number): number[] {
    const share = Math.max(Math.ceil(this.remaining / (2 * width)), this.leastAtEnd);
    const chunk = this.order.slice(this.taken, this.taken + Math.min(this.size, share));
    this.taken += chunk.length;
    return chunk;
  }

  record(count: number, milliseconds: number): void {
    // A browser's coarse clock may give zero, so growth has a bound of its own.
    const fitting = Math.floor((count * this.chunkMilliseconds) / milliseconds);
    this.size = Math.max(RUN, Math.min(fitting, GROWTH * count, MOST_SIZE));
    this.leastAtEnd = Math.max(1, Math.min(Math.floor(fitting * FINEST_SHARE), this.size));
  }
}

/**
 * Orders the runs by bit reversal, which makes every stretch an even sample of the book. Otherwise a chunk sized on
 * quick requests could swallow a whole block of slow ones.
 */
function scatter(indices: readonly number[]): number[] {
  let runs = [0];
  while (runs.length * RUN < indices.length) runs = [...runs.map((run) => 2 * run), ...runs.map((run) => 2 * run + 1)];
  const order: number[] = [];
  for (const run of runs) order.push(...indices.slice(run * RUN, (run + 1) * RUN));
  return order;
}
