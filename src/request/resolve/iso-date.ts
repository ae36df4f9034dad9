import { invalid } from '../invalid';
import { isNumeric, mustBe } from '../wording';

/** A date or date-time. The calendar fields are as written; only `milliseconds` takes the offset into account. */
export interface Moment {
  year: number;
  month: number;
  day: number;
  hasTimeOfDay: boolean;
  hasOffset: boolean;
  /** Since the start of 1970: in UTC if there is an offset, else on the clock as written. */
  milliseconds: number;
}

const DATE = /^\d{4}-\d\d-\d\d/;
const DATE_LENGTH = 'YYYY-MM-DD'.length;
export const TIME_OF_DAY =
  /^[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d{1,9})?))?(Z|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?$/i;
const CLOCK = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/;
export const CLOCK_TIME = 'a time of day such as "16:00"';
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const ALLOWED = 'an ISO 8601 date such as "2027-06-18" or "2027-06-18T16:00:00-04:00"';

/** Reads the text itself: `Date.parse` guesses at other formats, rolls 30 February over and uses the local zone. */
export function parseMoment(text: string, path: string): Moment {
  if (!DATE.test(text)) throw invalid(path, mustBe(ALLOWED, text, formatSlip(text)));
  const year = 100 * twoDigits(text, 0) + twoDigits(text, 2);
  const month = twoDigits(text, 5);
  const day = twoDigits(text, 8);
  // Date.UTC would read the years before 100 as 19xx.
  if (year < 100 || month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) {
    throw invalid(path, mustBe('a date on the calendar', text, 'The order is year, month, day.'));
  }
  const hasTimeOfDay = text.length > DATE_LENGTH;
  const moment = { year, month, day, hasTimeOfDay, hasOffset: false, milliseconds: Date.UTC(year, month - 1, day) };
  if (hasTimeOfDay) addTimeOfDay(moment, text, path);
  return moment;
}

/** Milliseconds since midnight. */
export function parseClockTime(text: string, path: string): number {
  const match = CLOCK.exec(text);
  if (!match)
    throw invalid(
      path,
      mustBe(CLOCK_TIME, text, timeSlip(text, 'Write HH:MM or HH:MM:SS alone: the zone is market.timeZone.')),
    );
  const [, hours, minutes, seconds = 0] = match;
  return 60_000 * (60 * Number(hours) + Number(minutes)) + 1000 * Number(seconds);
}

function twoDigits(text: string, start: number): number {
  const zero = 48;
  return 10 * (text.charCodeAt(start) - zero) + text.charCodeAt(start + 1) - zero;
}

function daysInMonth(year: number, month: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return month === 2 && isLeap ? 29 : DAYS_IN_MONTH[month - 1];
}

function addTimeOfDay(moment: Moment, text: string, path: string): void {
  const time = text.slice(DATE_LENGTH);
  const match = TIME_OF_DAY.exec(time);
  if (!match)
    throw invalid(
      path,
      mustBe(ALLOWED, text, timeSlip(time, 'Write HH:MM or HH:MM:SS, then with no space any zone as Z or an offset.')),
    );
  const [, hours, minutes, seconds = 0, zone = '', sign, offsetHours = 0, offsetMinutes = 0] = match;
  const offset = (sign === '-' ? -1 : 1) * (60 * Number(offsetHours) + Number(offsetMinutes));
  moment.hasOffset = zone !== '';
  moment.milliseconds += 60_000 * (60 * Number(hours) + Number(minutes) - offset) + 1000 * Number(seconds);
}

const timeSlip = (time: string, form: string): string =>
  /^\D?(2[4-9]|[3-9]\d):|:[6-9]\d/.test(time) ? 'A time of day runs from 00:00 to 23:59:59.' : form;

function formatSlip(text: string): string | undefined {
  if (/^\d\d?[-/.]\d\d?[-/.]\d{2,4}\b/.test(text)) return 'The order of day and month is ambiguous in that form.';
  if (/^(\d{8}|\d{4}[/.]\d\d[/.]\d\d)$/.test(text)) return 'Put hyphens between year, month and day.';
  if (isNumeric(text)) return 'That is a string: write a number of years without quotes.';
  return undefined;
}
