// The options, quotes and market of a fit, and which quotes it may use.
import { ChainMarket } from '../chain/chain-market';
import { copyNumbers, isColumn } from '../chain/columns';
import { type Chain, createChain, type ListedOptions } from '../chain/index';
import { type Listing, readListing } from '../chain/listing';
import type { MarketSums, TermStructure } from '../chain/term-structure';
import { PricingError } from '../errors/pricing-error';
import { invalid } from '../request/invalid';
import { BOUNDS } from '../request/limits';
import type { Market } from '../request/public-types';
import type { Draft } from '../request/resolve/draft';
import { checkConventions } from '../request/resolve/market';
import { fields, optional } from '../request/shapes/fields';
import { passing } from '../request/shapes/scalars';
import { read } from '../request/shapes/shape';
import type { Model, SpotRequest } from '../request/types';
import { mustBe } from '../request/wording';
import { median } from './statistics';
import type { LeftOut } from './types';

export type Reason = keyof LeftOut;
type Form = 'bid' | 'ask' | 'price' | 'volatility';

/** Of the spot, for turning prices into volatilities and back. */
const RELATIVE_TOLERANCE = { spreads: 4e-6, exact: 1e-6 };

/** In years. */
const MOMENT = 1e-8;
const MOST_EX_DATES = 40;

const WORDS: Record<Reason, string> = {
  missing: 'missing',
  expired: 'expired',
  crossed: 'crossed',
  zeroBid: 'zero',
  arbitrage: 'open to arbitrage',
  undetermined: 'with no clear volatility',
  stale: 'stale',
};

export const column = optional(
  passing<object>(isColumn, (input) => mustBe('a column, with a row for each option', input)),
);
const quotesShape = fields<Partial<Record<Form, object>>>({
  bid: column,
  ask: column,
  price: column,
  volatility: column,
});

export class QuotedChain {
  readonly listing: Listing;
  readonly terms: TermStructure;
  readonly hasSpreads: boolean;
  readonly tolerance: number;
  /** In price. They are the same unless `hasSpreads`. */
  readonly bid: Float64Array;
  readonly ask: Float64Array;
  /** The quotes themselves, if they are volatilities. */
  readonly givenVolatility: Float64Array | undefined;
  /** Now, and on either side of each of the first ex-dates. */
  private readonly chances: MarketSums[];
  private readonly reasons: (Reason | undefined)[];

  constructor(
    options: ListedOptions,
    quotes: unknown,
    readonly market: Market<number>,
  ) {
    const { size, maturities } = (this.listing = readListing(options));
    this.terms = new ChainMarket(market, maturities).own;
    const exDates = (this.terms.market.dividends ?? []).map(({ time }) => time).filter((time) => time > MOMENT);
    const first = exDates.sort((a, b) => a - b).slice(0, MOST_EX_DATES);
    this.chances = [0, ...first.flatMap((time) => [time - MOMENT, time])].map((time) => this.terms.spanTo(time));
    const columns = readColumns(quotes, size);
    this.hasSpreads = columns.length === 2;
    this.tolerance = RELATIVE_TOLERANCE[this.hasSpreads ? 'spreads' : 'exact'] * this.terms.market.spot;
    const [[form, low], [, high] = [form, low]] = columns;
    this.reasons = Array.from(low, (least, row) => {
      if (!(this.timeOf(row) > 0)) return 'expired';
      if (Number.isNaN(least) || Number.isNaN(high[row])) return 'missing';
      if (least > high[row] && least > 0) return 'crossed';
      return least > 0 ? (high[row] < Infinity ? undefined : 'arbitrage') : 'zeroBid';
    });
    [this.bid, this.ask] = [low, high];
    if (form !== 'volatility') return;
    this.givenVolatility = low;
    this.bid = this.ask = this.pricesAt(low);
  }

  /** The rows that are not left out. */
  get used(): number[] {
    return [...this.reasons.keys()].filter((row) => !this.reasons[row]);
  }

  get leftOut(): LeftOut {
    const counts = Object.fromEntries(Object.keys(WORDS).map((reason) => [reason, 0])) as Record<Reason, number>;
    for (const reason of this.reasons) if (reason) counts[reason]++;
    return counts;
  }

  leaveOut(row: number, reason: Reason): void {
    this.reasons[row] ??= reason;
  }

  /** Refuses a model that the market's conventions do not go with. */
  checkTakes(model: Pick<Model, 'type'>): void {
    checkConventions({ contract: { type: 'vanilla' }, market: this.terms.market, model } as Draft<SpotRequest>);
  }

  /** Refuses a fit that has too few quotes. `lack` completes "quotes has ...". */
  tooFew(lack: string): PricingError {
    const counts = Object.entries(this.leftOut).filter(([, count]) => count > 0);
    const causes = counts.map(([reason, count]) => `${count} ${WORDS[reason as Reason]}`).join(', ');
    const message = `quotes has ${lack}.${causes && ` Of its ${this.listing.size} rows, these were left out: ${causes}.`}`;
    return new PricingError('no-solution', message, 'quotes');
  }

  mid(row: number): number {
    return (this.bid[row] + this.ask[row]) / 2;
  }

  timeOf(row: number): number {
    return this.terms.times[this.listing.expiry[row]];
  }

  sumsOf(row: number): MarketSums {
    return this.terms.expiries[this.listing.expiry[row]];
  }

  forwardOf(row: number): number {
    const { growth, drops } = this.sumsOf(row);
    return growth * (this.terms.market.spot - drops);
  }

  /** What the option is worth with no volatility, if it is exercised now, beside a dividend or at maturity. */
  leastOf(row: number): number {
    const { sign, strike, american } = this.listing;
    const valueAt = ({ discount, growth, drops }: MarketSums): number =>
      discount * sign[row] * (growth * (this.terms.market.spot - drops) - strike[row]);
    let least = Math.max(valueAt(this.sumsOf(row)), 0);
    if (american[row])
      for (const sums of this.chances) if (sums.time < this.timeOf(row)) least = Math.max(least, valueAt(sums));
    return least;
  }

  /** Some rows by maturity, earliest first, and within each by strike. Times a moment apart count as one. */
  byMaturity(rows: readonly number[]): number[][] {
    const { strike } = this.listing;
    const groups: number[][] = [];
    for (const row of [...rows].sort((a, b) => this.timeOf(a) - this.timeOf(b))) {
      const last = groups.at(-1);
      if (last && this.areTogether(last[0], row)) last.push(row);
      else groups.push([row]);
    }
    return groups.map((group) => group.sort((a, b) => strike[a] - strike[b]));
  }

  /** A chain of some rows. Each serves one call, since one that is called again builds tables for ticks. */
  chainOf(rows: readonly number[], tolerance = this.tolerance): Chain {
    const { strike, sign, american } = this.listing;
    const options: ListedOptions = {
      strike: rows.map((row) => strike[row]),
      maturity: rows.map((row) => this.timeOf(row)),
      right: rows.map((row) => (sign[row] > 0 ? 'call' : 'put')),
      exercise: rows.map((row) => (american[row] ? 'american' : 'european')),
    };
    return createChain(options, this.market, { tolerance });
  }

  /** Whether a later row expires within a moment, with no dividend between. */
  private areTogether(row: number, later: number): boolean {
    return this.timeOf(later) - this.timeOf(row) < MOMENT && this.sumsOf(later).drops === this.sumsOf(row).drops;
  }

  private pricesAt(volatilities: Float64Array): Float64Array {
    const { used } = this;
    const given = used.map((row) => volatilities[row]);
    if (median(given) > BOUNDS.volatility)
      throw invalid('quotes.volatility', `has a median above ${BOUNDS.volatility}. Write 0.2 for 20%.`);
    const prices = new Float64Array(volatilities.length).fill(NaN);
    this.chainOf(used)
      .price(given)
      .price.forEach((price, k) => {
        prices[used[k]] = price;
        if (Number.isNaN(price)) this.leaveOut(used[k], 'undetermined');
      });
    return prices;
  }
}

function readColumns(quotes: unknown, size: number): [Form, Float64Array][] {
  const given = read(quotesShape, quotes, 'quotes');
  const forms = (['bid', 'ask', 'price', 'volatility'] as const).filter((form) => given[form]);
  if (!['bid,ask', 'price', 'volatility'].includes(forms.join())) {
    const found = forms.join(' and ') || 'none of them';
    throw invalid('quotes', `must be { bid, ask }, { price } or { volatility }, but has ${found}.`);
  }
  return forms.map((form) => {
    const numbers = new Float64Array(size);
    copyNumbers(given[form], `quotes.${form}`, form === 'volatility' ? 'volatilities' : 'prices', numbers);
    return [form, numbers];
  });
}
