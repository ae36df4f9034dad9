import { invalid } from '../invalid';
import { BOUNDS } from '../limits';
import type { DayCount, Market, Time } from '../types';
import { mustBe, show } from '../wording';
import { type Moment, parseClockTime, parseMoment } from './iso-date';
import { MILLISECONDS_PER_DAY, type TimeZone, timeZoneNamed } from './time-zone';

/** A span, in years, too short to move a price. Times closer than this differ only by rounding. */
export const INSTANT = 1e-12;

/** Just enough of a time to tell two dates apart. */
const ORDERING_SHARE = 2e-12;

/** Solvers divide by the length of a step, which overflows for times far nearer to now than this. */
const SOONEST = 1e-100;

const steppable = (years: number): number => (years > 0 && years < SOONEST ? SOONEST : years);

/** Turns the times of one request into years from its valuation date. */
export class Calendar {
  /** The same for two calendars that give the same years. */
  readonly key: string;
  private readonly dayCount: DayCount;
  private readonly zone: TimeZone | undefined;
  /** The time of day of a date alone, in milliseconds. */
  private readonly close: number;
  private readonly now: Moment | undefined;
  /** Under 30/360, the dates that have been turned into years. */
  private dates: Map<number, Moment | undefined> | undefined;

  constructor(market: Pick<Market, 'valuationDate' | 'dayCount' | 'timeZone' | 'closeTime'>) {
    const { valuationDate, dayCount = 'act/365', timeZone, closeTime } = market;
    if (closeTime !== undefined && dayCount === '30/360')
      throw invalid('market.closeTime', 'cannot be given with the day count 30/360, which counts whole days.');
    this.key = valuationDate === undefined ? '' : `${valuationDate} ${dayCount} ${timeZone} ${closeTime}`;
    this.dayCount = dayCount;
    this.zone = timeZone === undefined ? undefined : timeZoneNamed(timeZone, 'market.timeZone');
    this.close = closeTime === undefined ? 0 : parseClockTime(closeTime, 'market.closeTime');
    this.now = valuationDate === undefined ? undefined : this.moment(valuationDate, 'market.valuationDate', this.close);
  }

  years(time: Time, path: string): number {
    return typeof time === 'number' ? steppable(time) : this.yearsToDate(time, path);
  }

  /** As `years`, but a date alone is the start of its day, whatever the close. */
  yearsToExDate(time: Time, path: string): number {
    return typeof time === 'number' ? steppable(time) : this.yearsToDate(time, path, 0);
  }

  /** Overwrites each date in the list with its years. */
  resolveAll(times: Time[], path: string): number[] {
    for (let i = 0; i < times.length; i++) {
      const time = times[i];
      times[i] = typeof time === 'number' ? steppable(time) : this.yearsToDate(time, `${path}[${i}]`);
    }
    return times as number[];
  }

  /**
   * The years between two resolved times. Under 30/360 that is not their difference beside a 31st, so two dates are
   * counted afresh.
   */
  between(from: number, to: number): number {
    const [start, end] = [from, to].map((time) => this.dates?.get(time));
    return start && end ? bondBasisDays(start, end) / 360 : to - from;
  }

  protected yearsToDate(text: string, path: string, timeOfDay = this.close): number {
    const then = this.moment(text, path, timeOfDay);
    if (this.now === undefined) {
      throw invalid('market.valuationDate', `is missing, and is needed because ${path} is the date ${show(text)}.`);
    }
    const years = yearsBetween(this.now, then, this.dayCount);
    if (Math.abs(years) > BOUNDS.years) {
      throw invalid(path, mustBe(`within ${BOUNDS.years} years of market.valuationDate`, text));
    }
    if (this.dayCount === '30/360') (this.dates ??= new Map([[0, this.now]])).set(years, then);
    return years;
  }

  /** With its milliseconds in UTC. `timeOfDay` serves a date alone. */
  private moment(text: string, path: string, timeOfDay: number): Moment {
    const moment = parseMoment(text, path);
    if (moment.hasTimeOfDay && this.dayCount === '30/360') {
      throw invalid(path, mustBe('a date without a time of day', text, 'The day count 30/360 counts whole days.'));
    }
    if (!moment.hasTimeOfDay) moment.milliseconds += timeOfDay;
    if (this.zone && !moment.hasOffset) moment.milliseconds = this.zone.instantOf(moment.milliseconds);
    return moment;
  }
}

function yearsBetween(start: Moment, end: Moment, dayCount: DayCount): number {
  const actualDays = (end.milliseconds - start.milliseconds) / MILLISECONDS_PER_DAY;
  if (dayCount === 'act/365') return actualDays / 365;
  if (dayCount === 'act/360') return actualDays / 360;
  const days = actualDays < 0 ? -bondBasisDays(end, start) : bondBasisDays(start, end);
  // The 30th and the 31st are no days apart, yet tomorrow's dividend is still to come and yesterday is over.
  if (days === 0) return Math.sign(actualDays) * INSTANT;
  // Any later 31st shares its count with the 30th before it or the 1st after it, and must keep its place beside that.
  const nudge = days > 0 && end.day === 31 ? (start.day >= 30 ? ORDERING_SHARE : -ORDERING_SHARE) : 0;
  return (days / 360) * (1 + nudge);
}

function bondBasisDays(start: Moment, end: Moment): number {
  const startDay = Math.min(start.day, 30);
  const endDay = startDay === 30 ? Math.min(end.day, 30) : end.day;
  return 360 * (end.year - start.year) + 30 * (end.month - start.month) + endDay - startDay;
}
