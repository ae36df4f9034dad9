import { Chunker } from './chunker';
import type { Controls } from './options';
import { type Runner, WorkerLost } from './runner';
import { fromTape, toTape } from './tape';
import { type Chunk, type Reply, reviveError } from './wire';

/** Workers that one request may take down when sent alone. */
const MOST_LOSSES = 3;

/** The items of one call, which are requests or positions, and the place for their results. */
export interface Book<Sent, Result> {
  readonly size: number;
  /** Of the items that can be sent. */
  readonly open: readonly number[];
  chunkOf(indices: readonly number[]): Chunk;
  accept(index: number, sent: Sent): void;
  /** Gives an item an error with this message. */
  fail(index: number, message: string): void;
  result(): Result;
}

interface Share {
  indices: number[];
  losses: number;
}

/** One call: hands its book out in chunks, and puts the results in their places. */
export class BookRun<Sent, Result> {
  readonly finished: Promise<Result>;
  private resolve!: (result: Result) => void;
  private reject!: (reason: unknown) => void;
  private readonly chunker: Chunker;
  private readonly toRedo: Share[] = [];
  private readonly out = new Set<AbortController>();
  private stopped = false;
  private done: number;

  constructor(
    private readonly runner: Runner,
    private readonly book: Book<Sent, Result>,
    private readonly onProgress: Controls['onProgress'],
  ) {
    this.chunker = new Chunker(book.open, runner.chunkMilliseconds);
    this.done = book.size - book.open.length;
    this.finished = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  start(): void {
    this.handOut();
    if (this.out.size === 0) this.report();
  }

  stop(reason: unknown): void {
    this.stopped = true;
    this.reject(reason);
    for (const chunk of this.out) chunk.abort(reason);
  }

  private handOut(): void {
    const { width } = this.runner;
    while (!this.stopped && this.out.size < width && this.toRedo.length + this.chunker.remaining > 0) {
      const share = this.toRedo.pop() ?? { indices: this.chunker.take(width), losses: 0 };
      this.price(share).catch((error) => this.stop(error));
    }
  }

  private async price(share: Share): Promise<void> {
    const { indices } = share;
    const chunk = this.book.chunkOf(indices);
    const controller = new AbortController();
    this.out.add(controller);
    const outcome = await this.runner.run(toTape(chunk), controller.signal).catch((error) => {
      if (error instanceof WorkerLost) return error;
      throw error;
    });
    this.out.delete(controller);
    if (this.stopped) return;
    if (outcome instanceof WorkerLost) this.redo(share, outcome);
    else this.accept(indices, fromTape(outcome) as Reply<Sent>);
    this.handOut();
  }

  private accept(indices: number[], reply: Reply<Sent>): void {
    if ('refusal' in reply) throw reviveError(reply.refusal);
    reply.results.forEach((result, i) => this.book.accept(indices[i], result));
    this.chunker.record(indices.length, reply.milliseconds);
    this.done += indices.length;
    this.report();
  }

  /** Halving finds the request that is to blame, if one is, and spares the rest. */
  private redo({ indices, losses }: Share, { message }: WorkerLost): void {
    if (indices.length > 1) {
      const half = indices.length >> 1;
      this.toRedo.push({ indices: indices.slice(half), losses }, { indices: indices.slice(0, half), losses });
    } else if (losses + 1 < MOST_LOSSES) {
      this.toRedo.push({ indices, losses: losses + 1 });
    } else {
      this.book.fail(indices[0], `${MOST_LOSSES} workers died while pricing this request. The last: ${message}`);
      this.done++;
      this.report();
    }
  }

  private report(): void {
    const { done, book, onProgress } = this;
    onProgress?.({ done, total: book.size });
    if (done === book.size) this.resolve(book.result());
  }
}
