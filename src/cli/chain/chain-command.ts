import { PricingError } from '../../index';
import { type QuoteSettings, type QuoteTable, readQuotes } from '../../quotes/index';
import { QUOTE_LIMITS } from '../../quotes/limits';
import { type Command, CommandError, exitStatus, type OutputStream, type Streams } from '../command';
import { hasBadBytes, readText, withReplacementCharacters } from '../input/decode';
import { openSource, type Source } from '../input/source';
import { printable } from '../output/outcome';
import { Progress } from '../output/progress';
import { write } from '../output/write';
import { analyse } from './analysis';
import { chainHelp, parseChainArguments } from './arguments';
import { completeMarket, inCommandWords, readMarketFile } from './market';
import { withMorningExpiries } from './morning';
import { countOf, summary, warnings } from './notes';
import { report } from './report';

function tableOf(text: string, source: Source, settings: QuoteSettings): QuoteTable {
  try {
    return readQuotes(withReplacementCharacters(text), settings);
  } catch (error) {
    if (!(error instanceof PricingError)) throw error;
    const hint = error.message.startsWith('The file is JSON') ? ' For requests, use freebound price.' : '';
    throw new CommandError(`${source.name}: ${error.message.replace('Set dateOrder', 'Set --date-order')}${hint}`);
  }
}

/** Results still count when nobody reads the messages. */
async function tell(stderr: OutputStream, messages: string[]): Promise<void> {
  await write(stderr, messages.map((message) => `${printable(message)}\n`).join('')).catch(() => false);
}

async function runChain(args: readonly string[], streams: Streams): Promise<number> {
  const { stdout, stderr } = streams;
  const parsed = parseChainArguments(args);
  const { file, marketFile, format = stdout.isTTY ? 'table' : 'csv' } = parsed;
  const progress = new Progress(stderr);
  const ofFile = marketFile === undefined ? {} : await readMarketFile(openSource(marketFile, streams));
  const source = openSource(file, streams);
  const content = await readText(source, QUOTE_LIMITS.characters);
  const quotes = tableOf(content, source, parsed.reading);
  await tell(
    stderr,
    quotes.problems.map(({ line, message }) => `${source.name}, line ${line}: ${message}`),
  );
  const { length } = quotes.lines;
  if (length === 0) throw new CommandError(`${source.name} holds no options that can be read.`);
  const table = withMorningExpiries(quotes, parsed.morningRoots);
  const market = completeMarket({ ...ofFile, ...parsed.marketFields }, table);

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
    [...warnings(table, market, hasBadBytes(content)), ...summary(table, analysis)].map((note) => `freebound: ${note}`),
  );
  return table.problems.length > 0 || countOf(analysis, 'failed') > 0 ? exitStatus.badRequests : exitStatus.success;
}

export const chainCommand: Command = {
  summary: 'Take a CSV of option quotes to implied volatilities and Greeks',
  help: chainHelp,
  run: runChain,
};
