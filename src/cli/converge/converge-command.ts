import { PricingError, type PricingRequest } from '../../index';
import { type Command, CommandError, exitStatus, type Streams } from '../command';
import type { Entry } from '../input/entry';
import { readEntries } from '../input/read-entries';
import { openSource } from '../input/source';
import { tidied } from '../input/tidy';
import { Progress } from '../output/progress';
import { Tally } from '../output/tally';
import { write } from '../output/write';
import { loadRecipe } from '../recipe-flag';
import { convergeHelp, parseConvergeArguments } from './arguments';
import { report, type Row } from './report';

/** The flags behind the options that `convergence` can refuse. */
const FLAGS = /^options\.(?:grid\.)?(levels|cells|steps|relativeTolerance|maxWork)(?:\[\d+\])?/;

const flagOf = (option: string): string => `--${option.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;

async function onlyEntry(source: ReturnType<typeof openSource>): Promise<Entry> {
  const entries: Entry[] = [];
  for await (const batch of readEntries(source)) {
    entries.push(...batch.slice(0, 2));
    // Damaged text can look like several requests.
    if (entries.at(0)?.error) break;
    if (entries.length > 1)
      throw new CommandError(`${source.name} holds more than one request, and converge takes one.`);
  }
  if (entries.length === 0) throw new CommandError(`${source.name} holds no requests.`);
  return tidied(entries[0]);
}

async function converge(args: readonly string[], streams: Streams): Promise<number> {
  const { stdout, stderr } = streams;
  const { file, method, options, format = stdout.isTTY ? 'table' : 'json' } = parseConvergeArguments(args);
  const recipe = await loadRecipe(method);
  const { convergenceRows } = await import('../../methods/convergence');
  const source = openSource(file, streams);
  const { place, request, error: unreadable } = await onlyEntry(source);
  const progress = new Progress(stderr);
  const rows: Row[] = [];
  let failure = unreadable;
  try {
    // The cast is safe because convergence validates the request.
    for (const row of failure ? [] : convergenceRows(request as PricingRequest, recipe, options))
      progress.show(rows.push(row), 'levels');
  } catch (error) {
    if (!(error instanceof PricingError)) throw error;
    if (FLAGS.test(error.message))
      throw new CommandError(error.message.replace(FLAGS, (_, name: string) => flagOf(name)));
    error.message = error.message.replace('maxWork', '--max-work');
    failure = error;
  } finally {
    progress.clear();
  }
  // The levels before one that failed are still of use.
  await write(stdout, report(rows, format));
  if (!failure && rows.length < (options.levels ?? 0))
    stderr.write(`--time-limit ended the table after ${rows.length} of ${options.levels} levels.\n`);
  if (!failure) return exitStatus.success;
  stderr.write(new Tally(source.name).record([{ place, result: failure }]));
  return exitStatus.badRequests;
}

export const convergeCommand: Command = {
  summary: "Show how a published scheme's price converges",
  help: convergeHelp,
  run: converge,
};
