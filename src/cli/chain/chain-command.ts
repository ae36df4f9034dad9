import { PricingError } from '../../index';
import { type Command, CommandError, exitStatus, type Streams } from '../command';
import { Progress } from '../output/progress';
import { write } from '../output/write';
import { analyse } from './analysis';
import { chainHelp, parseChainArguments } from './arguments';
import { loadQuotes, tell } from './load';
import { inCommandWords } from './market';
import { countOf, summary } from './notes';
import { report } from './report';

async function runChain(args: readonly string[], streams: Streams): Promise<number> {
  const { stdout, stderr } = streams;
  const parsed = parseChainArguments(args);
  const { format = stdout.isTTY ? 'table' : 'csv' } = parsed;
  const progress = new Progress(stderr);
  const { table, market, notes } = await loadQuotes(parsed, streams);
  const { length } = table.lines;

  let analysis;
  try {
    const unit = `of ${length.toLocaleString('en-US')} options`;
    progress.show(0, unit);
    analysis = analyse(table, market, parsed.tolerance, (done) => progress.show(done, unit));
  } catch (error) {
    throw error instanceof PricingError ? new CommandError(inCommandWords(error, parsed)) : error;
  } finally {
    progress.clear();
  }
  for (const text of report(table, analysis, format)) if (!(await write(stdout, text))) break;
  await tell(
    stderr,
    [...notes, ...summary(table, analysis)].map((note) => `freebound: ${note}`),
  );
  return table.problems.length > 0 || countOf(analysis, 'failed') > 0 ? exitStatus.badRequests : exitStatus.success;
}

export const chainCommand: Command = {
  summary: 'Take a CSV of option quotes to implied volatilities and Greeks',
  help: chainHelp,
  run: runChain,
};
