import type { Market } from '../../index';
import type { QuoteSettings } from '../../quotes/index';
import { CommandError } from '../command';
import {
  oneOf,
  onlyFile,
  type ParsedArguments,
  parseFlags,
  type Tolerance,
  TOLERANCE_FLAGS,
  toleranceFrom,
} from '../flags';
import { tidied } from '../input/tidy';

/** The file, its market and the first options of every command that reads quotes. */
export const quoteFileHelp = `FILE has a row for each option (expiry, strike and right or an OCC symbol, with bid
and ask, or a price, or a volatility), or a call and a put on each row, as Cboe's has.

The market. Flags replace fields of the file; a spot and time in FILE's title are defaults:
  --market FILE           A request's market as JSON, with any curves and dividends
  --spot X
  --rate X                Continuously compounded: 0.05 for 5%
  --dividend-yield X
  --borrow-fee X
  --asset share|future
  --valuation-date DATE   Now, as 2027-01-14 or 2027-01-14T16:15
  --time-zone NAME        Such as America/New_York
  --close-time HH:MM      When options expire on their date, such as 16:00

Options:
  --exercise american|european
                          Default: what FILE says, else european
  --morning ROOT          The options of this root, such as SPX, expire at 9:30
  --date-order day-first|month-first
                          For a file in which every date is like 03/04/2027
`;

export const chainHelp = `Usage: freebound chain FILE [options]

Reads option quotes from the CSV in FILE, and writes each option with its implied
volatilities, price and Greeks. With - for FILE, reads standard input.

${quoteFileHelp}  --tolerance X           Largest error allowed in a price, in its currency
  --relative-tolerance X  The same as a share of the spot. Default: 1e-5
  --time-limit MS         Milliseconds for each solve of a single option
  --format csv|json|table Default: a table at a terminal, else CSV
  -h, --help              Show this text

Exit status: 0 if every row was read, 1 if some were not or a solve failed, 2 if the run failed.
`;

/** The flag for each field of a flat market. */
export const MARKET_FLAGS = {
  spot: 'spot',
  rate: 'rate',
  dividendYield: 'dividend-yield',
  borrowFee: 'borrow-fee',
  asset: 'asset',
  valuationDate: 'valuation-date',
  timeZone: 'time-zone',
  closeTime: 'close-time',
} as const satisfies Partial<Record<keyof Market, string>>;

const NUMERIC_FIELDS = ['spot', 'rate', 'dividendYield', 'borrowFee'];

export type ChainFormat = 'csv' | 'json' | 'table';

export interface QuoteArguments {
  /** A path, or `-` for standard input. */
  file: string;
  marketFile?: string;
  /** The fields that flags give, which `createChain` validates. */
  marketFields: Record<string, string | number>;
  reading: QuoteSettings;
  /** In capitals. */
  morningRoots: string[];
}

interface ChainArguments extends QuoteArguments {
  tolerance: Tolerance;
  format?: ChainFormat;
}

/** A flag's text is read as that of its field in a file is. */
function marketField(field: string, flag: string, text: string): string | number {
  const isNumber = NUMERIC_FIELDS.includes(field);
  if (isNumber && text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  const market: QuoteArguments['marketFields'] = { [field]: text };
  const { error } = tidied({ place: { line: 1 }, request: market });
  if (error) throw new CommandError(error.message.replace(field, `--${flag}`));
  if (!isNumber || typeof market[field] === 'number') return market[field];
  throw new CommandError(
    `--${flag} takes a number such as ${flag === 'spot' ? '450.7' : '0.05 for 5%'}, not "${text}".`,
  );
}

export const QUOTE_FLAGS = ['market', ...Object.values(MARKET_FLAGS), 'exercise', 'morning', 'date-order'] as const;

export function parseChainArguments(args: readonly string[]): ChainArguments {
  const parsed = parseFlags(args, [...QUOTE_FLAGS, ...TOLERANCE_FLAGS, 'format']);
  return {
    ...quoteArgumentsOf(parsed, 'chain'),
    tolerance: toleranceFrom(parsed.values),
    format: parsed.values.format?.map((text) => oneOf('format', text, ['csv', 'json', 'table'] as const)).at(-1),
  };
}

export function quoteArgumentsOf(
  { values, positionals }: ParsedArguments<(typeof QUOTE_FLAGS)[number]>,
  command: string,
): QuoteArguments {
  const choice = <Choice extends string>(flag: (typeof QUOTE_FLAGS)[number], choices: readonly Choice[]) =>
    values[flag]?.map((text) => oneOf(flag, text, choices)).at(-1);
  const marketFields: QuoteArguments['marketFields'] = {};
  for (const [field, flag] of Object.entries(MARKET_FLAGS)) {
    for (const text of values[flag] ?? []) marketFields[field] = marketField(field, flag, text);
  }
  const file = onlyFile(positionals, command, 'quotes');
  const marketFile = values.market?.at(-1);
  if (file === '-' && marketFile === '-')
    throw new CommandError('standard input can hold the quotes or the market, not both.');
  return {
    file,
    marketFile,
    marketFields,
    reading: {
      exercise: choice('exercise', ['american', 'european']),
      dateOrder: choice('date-order', ['day-first', 'month-first']),
    },
    morningRoots: (values.morning ?? []).flatMap((list) => list.toUpperCase().match(/[^,\s]+/g) ?? []),
  };
}
