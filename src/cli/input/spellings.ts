// The words, dates and numbers that people and spreadsheets write as text, in the forms that the library takes.
import type { Barrier, Contract, Credit, Market, Model } from '../../index';
import { mayStartWithYear, readDate } from '../../quotes/cells/dates';
import { type DecimalMark, readNumber } from '../../quotes/cells/numbers';
import { splitTime, withTime } from '../../quotes/cells/time-of-day';
import { Fault } from '../../quotes/fault';
import { parseRight } from '../../quotes/option-reader';
import { TIME_OF_DAY } from '../../request/resolve/iso-date';

/** The words among the values of any of these types' fields. */
type WordsOf<T> = T extends unknown
  ? { [Key in keyof T]-?: string extends T[Key] ? never : Extract<T[Key], string> }[keyof T]
  : never;

/** Every word of a request, with its other names. The compiler sees to it that none is missing. */
const WORDS: Record<
  WordsOf<Contract | Barrier | Market | Model | Credit> | 'bermudan' | 'maturity' | 'continuous',
  string[]
> = {
  vanilla: [],
  digital: [],
  cash: [],
  asset: [],
  butterfly: [],
  straddle: [],
  forward: [],
  'piecewise-linear': [],
  asian: [],
  chooser: [],
  convertible: [],
  autocallable: ['autocall'],
  maturity: [],
  continuous: [],
  call: [],
  put: [],
  floating: [],
  european: [],
  american: [],
  bermudan: [],
  in: ['knock-in'],
  out: ['knock-out'],
  min: [],
  max: [],
  geometric: [],
  'current-value': [],
  'maturity-payoff': [],
  share: [],
  future: [],
  spot: [],
  escrowed: [],
  'act/365': ['actual/365', 'act/365f', 'act/365 fixed', 'actual/365 fixed'],
  'act/360': ['actual/360'],
  '30/360': [],
  'black-scholes': [],
  'local-volatility': [],
  merton: [],
  kou: [],
  heston: [],
  bates: [],
  svcj: [],
  'marshall-olkin': [],
  'uncertain-volatility': [],
  'uncertain-jumps': [],
  'borrow-lend': [],
  leland: [],
  lower: [],
  upper: [],
  'tsiveriotis-fernandes': [],
  'ayache-forsyth-vetzal': [],
  xva: [],
};

const simplify = (word: string): string => word.toLowerCase().replace(/[\s_/()\p{Pd}]/gu, '');

const BY_SPELLING = new Map(
  Object.entries(WORDS).flatMap(([word, others]) =>
    [word, ...[word, ...others].map(simplify)].map((spelling) => [spelling, word] as const),
  ),
);

/** Whatever its case, spaces and hyphens. */
export const wordOf = (text: string): string | undefined => BY_SPELLING.get(text) ?? BY_SPELLING.get(simplify(text));

const FLAGS = new Map(Object.entries({ true: true, yes: true, false: false, no: false }));

export const flagOf = (text: string): boolean | undefined => FLAGS.get(text.toLowerCase());

export function rightOf(text: string): string | undefined {
  const right = parseRight(text);
  return right instanceof Fault ? undefined : right;
}

/** In ISO 8601, if the text can be only one date. Six digits may start with the year or with the day. */
export function dateOf(text: string): string | undefined {
  if (/^\d{4}-\d\d-\d\d/.test(text) && (text.length === 10 || TIME_OF_DAY.test(text.slice(10)))) return text;
  // With points or slashes the year seldom comes first, but a day from 20 up could well be one.
  if (mayStartWithYear(text) || /^[23]\d[./]\d\d[./]([0-2]\d|3[01])(?!\d)/.test(text) || /^\d{6}(?!\d)/.test(text))
    return undefined;
  const readings = new Set(Object.values(readDate(text)));
  if (readings.size !== 1) return undefined;
  const [date] = readings;
  // Exports write midnight for a date without a time of day, but with a zone it is an instant.
  const { time } = splitTime(text);
  return time?.zone && !date.includes('T') ? withTime(date, { ...time, clock: '00:00:00' }) : date;
}

/** A time of day without a zone, on the 24-hour clock. */
export function clockOf(text: string): string | undefined {
  const { date, time } = splitTime(` ${text.replace(/\s+/g, ' ')}`);
  return date === '' && time?.zone === '' ? time.clock : undefined;
}

/** Money may have a currency, and a share a per cent sign. */
export type Unit = 'money' | 'share' | 'none';

/** Undefined if the text is no number in that unit, and a fault if it could be two. */
export function numberOf(text: string, unit: Unit, mark: DecimalMark | undefined): number | Fault | undefined {
  const isPercentage = text.endsWith('%');
  if (isPercentage && unit !== 'share') return undefined;
  if (unit !== 'money' && /\p{Sc}|[a-z]{2}/iu.test(text)) return undefined;
  // Cents and pence would pass for whole units.
  if (/[\u00a2\uffe0]|GBp/.test(text)) return undefined;
  // 102.375 is as JSON writes a number. 18.000 is not, and may well be thousands.
  const digits = text.replace(/\s?%$/, '');
  const value = readNumber(text, mark ?? (String(Number(digits)) === digits ? '.' : undefined));
  if (value instanceof Fault) return typeof readNumber(text, '.') === 'number' ? value : undefined;
  if (Number.isNaN(value)) return undefined;
  // Moving the point in the digits gives the very number that the decimal would be.
  const [mantissa, exponent] = value.toExponential().split('e');
  return isPercentage ? Number(`${mantissa}e${Number(exponent) - 2}`) : value;
}
