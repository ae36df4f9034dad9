import { PricingError } from '../errors/pricing-error';
import { type Runner, WorkerLost } from './runner';
import type { Tape } from './tape';
import { type Posted, READY } from './wire';

/** A Node worker thread or a Web Worker. */
export interface Thread {
  send(chunk: Tape): void;
  /** Whether the thread holds the process open. */
  keepAlive?(busy: boolean): void;
  terminate(): unknown;
}

export type Spawn = (onMessage: (posted: unknown) => void, onDeath: (cause: string) => void) => Thread;

interface Job {
  chunk: Tape;
  resolve(reply: Tape): void;
  reject(reason: unknown): void;
}

interface Slot {
  thread: Thread;
  ready: boolean;
  job?: Job;
}

export const cannotStart = (cause: string) => new PricingError('unsupported', `A worker could not start: ${cause}`);

/** Up to `width` threads, started when there is work for them. Chunks are served in turn, one to a thread. */
export class Threads implements Runner {
  readonly chunkMilliseconds = 40;
  private readonly slots = new Set<Slot>();
  private readonly waiting = new Set<Job>();
  private readonly ending = new Set<Promise<unknown>>();

  constructor(
    private readonly spawn: Spawn,
    readonly width: number,
  ) {}

  run(chunk: Tape, signal: AbortSignal): Promise<Tape> {
    return new Promise((resolve, reject) => {
      const job = { chunk, resolve, reject };
      signal.addEventListener('abort', () => this.cancel(job, signal.reason));
      this.waiting.add(job);
      this.assign();
    });
  }

  async close(): Promise<void> {
    for (const slot of this.slots) this.retire(slot);
    await Promise.all(this.ending);
  }

  private assign(): void {
    for (const job of this.waiting) {
      const idle = [...this.slots].find((slot) => !slot.job);
      if (!idle && this.slots.size === this.width) return;
      this.waiting.delete(job);
      try {
        const slot = idle ?? this.start();
        slot.job = job;
        slot.thread.keepAlive?.(true);
        slot.thread.send(job.chunk);
      } catch (error) {
        job.reject(cannotStart(String(error)));
      }
    }
  }

  private start(): Slot {
    const thread = this.spawn(
      (posted) => this.receive(slot, posted),
      (cause) => this.bury(slot, cause),
    );
    const slot: Slot = { thread, ready: false };
    this.slots.add(slot);
    return slot;
  }

  private receive(slot: Slot, posted: unknown): void {
    const message = (posted as Partial<Posted> | null | undefined)?.freebound;
    if (message === undefined || !this.slots.has(slot)) return;
    slot.ready = true;
    if (message === READY) return;
    slot.job?.resolve(message);
    slot.job = undefined;
    slot.thread.keepAlive?.(false);
    this.assign();
  }

  private bury(slot: Slot, cause: string): void {
    if (!this.slots.has(slot)) return;
    this.retire(slot);
    slot.job?.reject(slot.ready ? new WorkerLost(cause) : cannotStart(cause));
    this.assign();
  }

  /** A solve cannot be interrupted, so its thread is ended. */
  private cancel(job: Job, reason: unknown): void {
    job.reject(reason);
    this.waiting.delete(job);
    for (const slot of this.slots) if (slot.job === job) this.retire(slot);
    // Later, or a thread would be started for a chunk that is about to be cancelled too.
    queueMicrotask(() => this.assign());
  }

  private retire(slot: Slot): void {
    this.slots.delete(slot);
    const ended: Promise<unknown> = Promise.resolve(slot.thread.terminate()).then(() => this.ending.delete(ended));
    this.ending.add(ended);
  }
}
