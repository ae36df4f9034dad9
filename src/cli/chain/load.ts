// Reads the file of quotes and the market that a command's arguments name.
import { type Market, PricingError } from '../../index';
import { type QuoteSettings, type QuoteTable, readQuotes } from '../../quotes/index';
import { QUOTE_LIMITS } from '../../quotes/limits';
import { CommandError, type OutputStream, type Streams } from '../command';
import { hasBadBytes, readText, withReplacementCharacters } from '../input/decode';
import { openSource, type Source } from '../input/source';
import { printable } from '../output/outcome';
import { write } from '../output/write';
import type { QuoteArguments } from './arguments';
import { completeMarket, readMarketFile } from './market';
import { withMorningExpiries } from './morning';
import { warnings } from './notes';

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
export async function tell(stderr: OutputStream, messages: string[]): Promise<void> {
  await write(stderr, messages.map((message) => `${printable(message)}\n`).join('')).catch(() => false);
}

/** Tells of each bad row at once. The `notes` are warnings for the end of the run. */
export async function loadQuotes(
  parsed: QuoteArguments,
  streams: Streams,
): Promise<{ table: QuoteTable; market: Market<number>; notes: string[] }> {
  const { file, marketFile } = parsed;
  const ofFile = marketFile === undefined ? {} : await readMarketFile(openSource(marketFile, streams));
  const source = openSource(file, streams);
  const content = await readText(source, QUOTE_LIMITS.characters);
  const quotes = tableOf(content, source, parsed.reading);
  await tell(
    streams.stderr,
    quotes.problems.map(({ line, message }) => `${source.name}, line ${line}: ${message}`),
  );
  if (quotes.lines.length === 0) throw new CommandError(`${source.name} holds no options that can be read.`);
  const table = withMorningExpiries(quotes, parsed.morningRoots);
  const market = completeMarket({ ...ofFile, ...parsed.marketFields }, table);
  return { table, market, notes: warnings(table, market, hasBadBytes(content)) };
}
