import { PricingError } from '../errors/pricing-error';
import type { PricingRequest } from '../index';
import { checkBook } from '../request/read-request';
import { readRevalueOptions, readScenarios } from '../risk/read';
import { type Book, BookRun } from './book-run';
import { positionBook, requestBook } from './books';
import { type Controls, readBookOptions } from './options';
import type { Runner } from './runner';
import type { BookOptions, Pool } from './types';

/** The public face of a runner. `noun` names it in messages. */
export function poolOver(runner: Runner, noun: string): Pool {
  const runs = new Set<{ stop(reason: unknown): void }>();
  let closing: Promise<void> | undefined;
  const closed = () => new PricingError('invalid-input', `The ${noun} is closed. Await its calls before close().`);

  async function serve<Sent, Result>(
    open: () => Book<Sent, Result>,
    { signal, onProgress }: Controls,
  ): Promise<Result> {
    if (closing) throw closed();
    if (signal?.aborted) throw signal.reason;
    const run = new BookRun(runner, open(), onProgress);
    const abort = () => run.stop(signal?.reason);
    signal?.addEventListener('abort', abort);
    runs.add(run);
    try {
      run.start();
      return await run.finished;
    } finally {
      runs.delete(run);
      signal?.removeEventListener('abort', abort);
    }
  }

  return {
    async priceMany(requests: readonly PricingRequest[], options?: BookOptions) {
      const { wire, ...controls } = readBookOptions(options);
      checkBook(requests);
      return serve(() => requestBook(requests, wire), controls);
    },

    async revalue(positions, scenarios, options) {
      const { wire, ...controls } = readBookOptions(options, readRevalueOptions);
      const valid = readScenarios(positions, scenarios);
      return serve(() => positionBook(positions, valid, wire), controls);
    },

    close() {
      for (const run of runs) run.stop(closed());
      return (closing ??= runner.close());
    },
  };
}
