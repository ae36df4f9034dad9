import type { Market, PricingError } from '../../index';
import type { QuoteTable } from '../../quotes/index';
import { hasTimeOfDay } from '../../request/resolve/terms';
import { CommandError } from '../command';
import { readText } from '../input/decode';
import { parseEntry } from '../input/entry';
import type { Source } from '../input/source';
import { tidied } from '../input/tidy';
import { type QuoteArguments, MARKET_FLAGS } from './arguments';

/** In characters. This leaves room for the longest curves and list of dividends, indented. */
const LONGEST_MARKET = 50e6;
const NEW_YORK_CLOSE = '16:00';

/** The fields of a market's file, not yet validated. */
export async function readMarketFile(source: Source): Promise<Partial<Market<number>>> {
  const { place, request: market, error: unreadable } = parseEntry(await readText(source, LONGEST_MARKET), { line: 1 });
  const error = unreadable ?? tidied({ place, request: { market } }).error;
  if (error) throw new CommandError(`${source.name}: ${error.message}`);
  if (typeof market === 'object' && market !== null && !Array.isArray(market)) return market;
  throw new CommandError(`${source.name} must hold one market, such as {"spot": 100, "rate": 0.05}.`);
}

function checkComplete(market: Partial<Market<number>>, { options }: QuoteTable): asserts market is Market<number> {
  const needed = ['spot', 'rate', 'valuationDate'] as const;
  const hasDates = options.maturity.some((maturity) => typeof maturity === 'string');
  const lacking = needed.filter((field) => market[field] === undefined && (hasDates || field !== 'valuationDate'));
  if (lacking.length === 0) return;
  const flags = lacking.map((field) => `--${MARKET_FLAGS[field]}`).join(' and ');
  throw new CommandError(
    `the market has no ${lacking.join(' or ')}. Give ${flags}, or a whole market with --market FILE.`,
  );
}

/** The market that was given, with the title's spot and time where it has none. */
export function completeMarket(given: Partial<Market<number>>, table: QuoteTable): Market<number> {
  const { spot, valuationDate, timeZone } = table;
  const takesTitleTime = given.valuationDate === undefined && hasTimeOfDay(valuationDate);
  // Beside the title's time of day, an expiry at midnight UTC would come most of a day early.
  const session = takesTitleTime && timeZone && (given.timeZone ?? timeZone) === timeZone;
  const market = { spot, valuationDate, ...(session && { timeZone, closeTime: NEW_YORK_CLOSE }), ...given };
  checkComplete(market, table);
  return market;
}

/** The library's message, with a field of the market named by the flag or the file that gave it. */
export function inCommandWords(
  { message, path = '' }: PricingError,
  { marketFields, marketFile }: QuoteArguments,
): string {
  const flag = Object.entries(MARKET_FLAGS).find(([field]) => path === `market.${field}` && field in marketFields)?.[1];
  if (path === 'model') return message.replace(path, 'the file of quotes');
  if (flag) return message.replace(path, `--${flag}`);
  return marketFile !== undefined && path.startsWith('market') ? `${marketFile}: ${message}` : message;
}
