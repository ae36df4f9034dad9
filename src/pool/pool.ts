import { PricingError } from '../errors/pricing-error';
import type { PricingRequest } from '../index';
import { checkBook } from '../request/read-request';
import { BookRun } from './book-run';
import { readBookOptions } from './options';
import type { Runner } from './runner';
import { snapshot } from './snapshot';
import type { BookOptions, Pool } from './types';

/** The public face of a runner. `noun` names it in messages. */
export function poolOver(runner: Runner, noun: string): Pool {
  const runs = new Set<BookRun>();
  let closing: Promise<void> | undefined;
  const closed = () => new PricingError('invalid-input', `The ${noun} is closed. Await its calls before close().`);

  return {
    async priceMany(requests: readonly PricingRequest[], options?: BookOptions) {
      const { wire, signal, onProgress } = readBookOptions(options);
      checkBook(requests);
      if (closing) throw closed();
      if (signal?.aborted) throw signal.reason;
      const run = new BookRun(runner, snapshot(requests), wire, onProgress);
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
    },

    close() {
      for (const run of runs) run.stop(closed());
      return (closing ??= runner.close());
    },
  };
}
