import type { Tape } from './tape';

/** Somewhere to have chunks priced: threads, or a queue. */
export interface Runner {
  /** How many chunks one call should have out at once. It may change. */
  readonly width: number;
  /** How long a chunk should take, for its messages to cost little beside it. */
  readonly chunkMilliseconds: number;
  /** Resolves to the reply. Rejects with `WorkerLost` if another try may succeed. `signal` stops the work. */
  run(chunk: Tape, signal: AbortSignal): Promise<Tape>;
  /** Called once every `run` has been aborted. */
  close(): Promise<void>;
}

/** The worker died with a chunk in hand. */
export class WorkerLost extends Error {}

/** Like `promise`, but rejects with the reason of `signal` as soon as that aborts. */
export function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason as Error);
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort);
    void promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
