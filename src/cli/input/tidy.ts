// Rewrites the texts of a request that have one meaning. All others stay, for the library to say what is wrong with them.
import { PricingError } from '../../errors/pricing-error';
import { type DecimalMark, decimalMarkOf } from '../../quotes/cells/numbers';
import { Fault } from '../../quotes/fault';
import { invalid } from '../../request/invalid';
import { LIMITS } from '../../request/limits';
import { withIdOf } from '../../request/read-request';
import { shorten, show } from '../../request/wording';
import type { Entry } from './entry';
import { clockOf, dateOf, flagOf, numberOf, rightOf, type Unit, wordOf } from './spellings';

type Kind = Unit | 'label' | 'word' | 'flag' | 'right' | 'strike' | 'time' | 'date' | 'clock' | 'zone' | 'inherited';

/** By the name of the field. Any other holds numbers without a unit. */
const KINDS = new Map(
  Object.entries({
    label: 'id',
    word: 'type pays exercise underlying earlyExercise asset dividendModel dayCount bound watch',
    flag: 'memory knockedIn',
    right: 'right',
    strike: 'strike',
    time: 'maturity time times from to fixings accrualStart',
    date: 'valuationDate',
    clock: 'closeTime',
    zone: 'timeZone',
    money:
      'spot spots strikes payoffs cash lower upper rebate amount average face redemption cleanPrice ' +
      'threshold initialSpot coupon unpaidCoupons',
    share:
      'rate dividendYield borrowFee borrowRate stockBorrowFee discountFactors fraction weights volatility volOfVol ' +
      'correlation mean stdDev upProbability hazardRate recovery spread stockDrop fundingSpread ' +
      'trigger callLevel couponLevel barrier spotReturn volatilityShift rateShift yieldShift dividendScale',
    inherited: 'values min max',
  }).flatMap(([kind, names]) => names.split(' ').map((name) => [name, kind as Kind] as const)),
);

/** Each chooser takes an object and a list. */
const DEEPEST = 2 * LIMITS.chooserDepth + 8;
/** Longer than any word, date or number that is written in earnest. */
const LONGEST_TEXT = 400;

/** Where a value stands. */
interface Slot {
  holder: Record<string | number, unknown>;
  key: string | number;
  parent: Slot | undefined;
  kind: Kind;
}

function pathOf({ key, parent }: Slot): string {
  const step = typeof key === 'number' ? `[${key}]` : `.${shorten(key)}`;
  return parent ? pathOf(parent) + step : step.slice(1);
}

/** What needs no decimal mark to be read. Undefined for what can only be a number. */
function withoutMark(text: string, kind: Kind): string | boolean | undefined {
  const trimmed = text.trim();
  switch (kind) {
    case 'label':
      return text;
    case 'zone':
      return trimmed;
    case 'word':
      return wordOf(text) ?? text;
    case 'flag':
      return flagOf(trimmed) ?? text;
    case 'right':
      return rightOf(trimmed) ?? text;
    case 'clock':
      return clockOf(trimmed) ?? text;
    case 'date':
      return dateOf(trimmed) ?? trimmed;
    case 'time':
      return dateOf(trimmed);
    case 'strike':
      return wordOf(text);
    default:
      return undefined;
  }
}

/** Rewrites the words and dates under a slot, and adds the other texts' slots to `numbers`. */
function visit(slot: Slot, numbers: Slot[], depth: number): void {
  const value = slot.holder[slot.key];
  if (typeof value === 'string' && value.length <= LONGEST_TEXT) {
    const tidied = withoutMark(value, slot.kind);
    if (tidied === undefined) numbers.push(slot);
    else slot.holder[slot.key] = tidied;
  } else if (typeof value === 'object' && value !== null && depth < DEEPEST) visitAll(value, slot, numbers, depth + 1);
}

function visitAll(data: object, parent: Slot | undefined, numbers: Slot[], depth: number): void {
  const holder = data as Slot['holder'];
  for (const key of Array.isArray(data) ? data.keys() : Object.keys(data)) {
    if (typeof holder[key] === 'number') continue;
    const own = typeof key === 'number' ? 'inherited' : (KINDS.get(key) ?? 'none');
    visit({ holder, key, parent, kind: own === 'inherited' ? (parent?.kind ?? 'none') : own }, numbers, depth);
  }
}

function readNumberAt(slot: Slot, mark: DecimalMark | undefined): void {
  const { holder, key, kind } = slot;
  const text = (holder[key] as string).trim();
  const value = numberOf(
    text,
    kind === 'share' ? kind : kind === 'money' || kind === 'strike' ? 'money' : 'none',
    mark,
  );
  if (value instanceof Fault) throw invalid(pathOf(slot), `is ${show(text)}, which ${value.message}`);
  if (value !== undefined) holder[key] = value;
  else if (kind === 'time') holder[key] = text;
}

/**
 * Tidies a request, or an object with some of a request's fields, in place. Its numbers in quotes share a decimal mark.
 * @throws {PricingError} for a number that could be two.
 */
export function tidy(request: unknown): void {
  if (typeof request !== 'object' || request === null || Array.isArray(request)) return;
  const numbers: Slot[] = [];
  visitAll(request, undefined, numbers, 0);
  const mark = decimalMarkOf(numbers.map(({ holder, key }) => (holder[key] as string).trim()));
  for (const slot of numbers) readNumberAt(slot, mark);
}

export function tidied(entry: Entry): Entry {
  try {
    tidy(entry.request);
    return entry;
  } catch (error) {
    if (!(error instanceof PricingError)) throw error;
    return { place: entry.place, error: withIdOf(entry.request, error) as PricingError };
  }
}
