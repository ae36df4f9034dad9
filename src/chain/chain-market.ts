// Reads a chain's market once, and of each call's changes no more than is new.
import { PricingError } from '../errors/pricing-error';
import { isCopyOf } from '../request/shared';
import { invalid } from '../request/invalid';
import { Calendar } from '../request/resolve/calendar';
import type { Draft } from '../request/resolve/draft';
import { resolveMarket } from '../request/resolve/market';
import { rollMarket, rollTime } from '../request/resolve/roll';
import { market as marketShape } from '../request/schema/market';
import { date, spot as spotShape } from '../request/schema/quantities';
import { isRecord } from '../request/shapes/fields';
import { read } from '../request/shapes/shape';
import type { Market } from '../request/types';
import { mustBe } from '../request/wording';
import type { Listing } from './listing';
import { Moment } from './moment';
import { TermStructure } from './term-structure';

/** Under 30/360 the years between three dates do not add up, so each date is counted from the call's own. */
class LaterCalendar extends Calendar {
  constructor(
    market: Market,
    private readonly elapsed: number,
  ) {
    super(market);
  }

  protected override yearsToDate(text: string, path: string, timeOfDay?: number): number {
    return this.elapsed + super.yearsToDate(text, path, timeOfDay);
  }
}

interface Variant {
  written: Market;
  terms: TermStructure;
}

export class ChainMarket {
  readonly own: TermStructure;
  private readonly written: Market;
  /** The last market that differed from the chain's own by more than the spot and the time, and the last with a clock of its own. */
  private changed: Variant | undefined;
  private redated: Variant | undefined;

  constructor(
    input: unknown,
    private readonly maturities: Listing['maturities'],
  ) {
    if (isRecord(input) && Array.isArray(input.spot))
      throw new PricingError('unsupported', 'A chain takes one asset, but market.spot is a list.', 'market.spot');
    this.written = read(marketShape, input, 'market');
    this.own = this.termsOf(this.written);
  }

  at(changes: unknown): Moment {
    const { written, own } = this;
    if (changes === undefined) return new Moment(own, written.spot, 0);
    if (!isRecord(changes) || Object.prototype.toString.call(changes) !== '[object Object]')
      throw invalid('changes', mustBe('an object with fields of the market, such as { spot }', changes));
    const spot = changes.spot === undefined ? written.spot : read(spotShape, changes.spot, 'changes.spot');
    const { valuationDate } = changes;
    const later = valuationDate === undefined ? undefined : read(date, valuationDate, 'changes.valuationDate');
    if (later !== undefined && written.valuationDate === undefined) {
      throw invalid(
        'changes.valuationDate',
        "cannot be used, as the chain's market has no valuationDate to count from.",
      );
    }
    // Curves and dividends that come with a date count their times from it.
    let merged: Market | undefined;
    let dated: Partial<Market> | undefined;
    for (const key in changes) {
      const value = changes[key];
      if (key === 'spot' || key === 'valuationDate' || value === undefined) continue;
      if (isCopyOf(written[key as keyof Market], value)) continue;
      if (later !== undefined && typeof value === 'object') dated = { ...dated, [key]: value };
      else merged = { ...(merged ?? written), [key]: value };
    }
    const terms = merged
      ? (this.changed = this.variant(this.changed, merged, (valid) => this.termsOf(valid))).terms
      : own;
    const elapsed = later === undefined ? 0 : terms.calendar.years(later, 'changes.valuationDate');
    if (!dated && (elapsed === 0 || (elapsed > 0 && terms.market.dayCount !== '30/360')))
      return new Moment(terms, spot, elapsed);

    // The clock starts again at the call's date, as it must if that is earlier and may bring dividends back.
    const kept = { ...(merged ?? written), valuationDate: later };
    this.redated = this.variant(this.redated, { ...kept, ...dated }, (valid) => {
      const isUneven = valid.dayCount === '30/360';
      const { market, times } = isUneven ? this.termsOf(kept, new LaterCalendar(valid, elapsed)) : terms;
      const left = times.map((time) => rollTime(time, elapsed));
      const rolled = rollMarket(market, elapsed);
      if (!dated) return new TermStructure(rolled, terms.calendar, left, elapsed);
      return new TermStructure(
        resolved({ ...rolled, ...dated }, new Calendar(valid), left),
        terms.calendar,
        left,
        elapsed,
      );
    });
    return new Moment(this.redated.terms, spot, 0);
  }

  private variant(last: Variant | undefined, market: Market, make: (valid: Market) => TermStructure): Variant {
    if (last && isCopyOf(last.written, market)) return last;
    const written = read(marketShape, market, 'changes');
    return { written, terms: make(written) };
  }

  private termsOf(written: Market, calendar = new Calendar(written)): TermStructure {
    const times = Float64Array.from(this.maturities, ({ time, row }) =>
      calendar.years(time, `options.maturity[${row}]`),
    );
    return new TermStructure(resolved(written, calendar, times), calendar, times);
  }
}

function resolved(written: Market, calendar: Calendar, maturities: Float64Array): Market<number> {
  const market = read(marketShape, written, 'market') as Draft<Market>;
  resolveMarket(
    market,
    calendar,
    maturities.reduce((a, b) => Math.max(a, b), 0),
  );
  return market as Market<number>;
}
