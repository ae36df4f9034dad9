import { type Options, priceMany, PricingError, type PricingRequest } from '../index';
import { type Command, CommandError, type Streams } from './command';
import type { Entry } from './input/entry';
import { readEntries } from './input/read-entries';
import { openSource } from './input/source';
import { tidied } from './input/tidy';
import { formatJsonLines } from './output/json-lines';
import type { Outcome } from './output/outcome';
import { Progress } from './output/progress';
import { createTableFormatter } from './output/table';
import { Tally } from './output/tally';
import { createCsvFormatter } from './output/valuations-csv';
import { write } from './output/write';
import { parsePriceArguments, priceHelp } from './price-arguments';
import { loadRecipe } from './recipe-flag';

/** Enough requests to fill the SIMD lanes, and few enough that results and progress keep coming. */
const CHUNK_SIZE = 256;

/** Never waits for input to fill a chunk, so a process that feeds one request at a time gets each answer at once. */
async function* inChunks(batches: AsyncIterable<Entry[]>): AsyncGenerator<Entry[]> {
  for await (const batch of batches) {
    for (let start = 0; start < batch.length; start += CHUNK_SIZE) yield batch.slice(start, start + CHUNK_SIZE);
  }
}

function priceChunk(entries: Entry[], options: Options): Outcome[] {
  // The cast is safe because priceMany validates every request.
  const requests = entries.filter(({ error }) => !error).map(({ request }) => request as PricingRequest);
  try {
    const results = priceMany(requests, options);
    let next = 0;
    return entries.map(({ place, error }) => ({ place, result: error ?? results[next++] }));
  } catch (error) {
    // Errors in requests are returned, so this one is about the options.
    throw error instanceof PricingError ? new CommandError(error.message) : error;
  }
}

async function priceFile(args: readonly string[], streams: Streams): Promise<number> {
  const { stdout, stderr } = streams;
  const { file, options, method, format = stdout.isTTY ? 'table' : 'json' } = parsePriceArguments(args);
  if (method !== undefined) options.method = await loadRecipe(method);
  const formatOutcomes = { table: createTableFormatter(), json: formatJsonLines, csv: createCsvFormatter(options) }[
    format
  ];
  const source = openSource(file, streams);
  const progress = new Progress(stderr);
  const tally = new Tally(source.name);
  try {
    for await (const entries of inChunks(readEntries(source))) {
      const outcomes = priceChunk(entries.map(tidied), options);
      progress.clear();
      if (!(await write(stdout, formatOutcomes(outcomes)))) return tally.exitStatus;
      // Results still count when nobody reads the messages.
      await write(stderr, tally.record(outcomes)).catch(() => false);
      progress.show(tally.total);
    }
  } finally {
    progress.clear();
  }
  if (tally.total === 0) throw new CommandError(`${source.name} holds no requests.`);
  stderr.write(tally.summary());
  return tally.exitStatus;
}

export const priceCommand: Command = { summary: 'Price a file of requests', help: priceHelp, run: priceFile };
