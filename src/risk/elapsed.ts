import { Calendar } from '../request/resolve/calendar';
import { MILLISECONDS_PER_DAY } from '../request/resolve/time-zone';
import type { Market } from '../request/types';

const DATE_LENGTH = 'YYYY-MM-DD'.length;

/**
 * The years that so many calendar days are in a market. Whole days lead to the same time of day on its clock, as a later
 * `valuationDate` would, so a day is longer when the clocks go back, and under 30/360 a 31st may count for nothing.
 */
export function yearsIn(
  days: number,
  market: Pick<Market, 'valuationDate' | 'dayCount' | 'timeZone' | 'closeTime'>,
): number {
  const { valuationDate, dayCount, timeZone } = market;
  const isEven = valuationDate === undefined || (timeZone === undefined && dayCount !== '30/360');
  if (isEven || days === 0) return days / (dayCount === 'act/360' ? 360 : 365);
  const calendar = new Calendar(market);
  const today = Date.parse(valuationDate.slice(0, DATE_LENGTH));
  const yearsAfter = (whole: number): number => {
    const date = new Date(today + whole * MILLISECONDS_PER_DAY).toISOString().slice(0, DATE_LENGTH);
    return calendar.years(date + valuationDate.slice(DATE_LENGTH), 'days');
  };
  const whole = Math.floor(days);
  const years = yearsAfter(whole);
  return days === whole ? years : years + (days - whole) * (yearsAfter(whole + 1) - years);
}
