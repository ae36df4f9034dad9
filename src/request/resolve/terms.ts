import { invalid } from '../invalid';
import type { Barrier, Terms, Time } from '../types';
import { mustBe, rounded } from '../wording';
import { type Calendar, INSTANT } from './calendar';
import type { Draft } from './draft';

/** Resolves the maturity, exercise and barrier, and returns the maturity. `chosenAt` is given for a choice. */
export function resolveTerms(terms: Draft<Terms>, path: string, calendar: Calendar, chosenAt?: number): number {
  const { maturity: written, exercise, barrier } = terms;
  const isSettled = typeof written === 'number' && chosenAt === undefined;
  const maturity = isSettled ? written : resolveMaturity(terms, `${path}.maturity`, calendar, chosenAt);
  if (typeof exercise === 'object') {
    if (exercise.type === 'american')
      exercise.from = byMaturity(exercise.from, `${path}.exercise.from`, calendar, maturity);
    else resolveSchedule(exercise.times, `${path}.exercise.times`, calendar, maturity);
  }
  if (barrier !== undefined) {
    checkLevels(barrier, `${path}.barrier`);
    if (barrier.times === undefined) resolveWindow(barrier, `${path}.barrier`, calendar, maturity);
    else if ((barrier.from ?? barrier.to) !== undefined)
      throw invalid(
        `${path}.barrier.${barrier.from === undefined ? 'to' : 'from'}`,
        'cannot be given with times. A window is watched continuously.',
      );
    else resolveSchedule(barrier.times, `${path}.barrier.times`, calendar, maturity);
  }
  return maturity;
}

function resolveMaturity(terms: Draft<Terms>, path: string, calendar: Calendar, chosenAt = 0): number {
  const years = calendar.years(terms.maturity, path);
  if (years < 0)
    throw invalid(path, mustBe('market.valuationDate or later', terms.maturity, expirySlip(years, terms.maturity)));
  if (years < chosenAt - INSTANT) {
    const allowed = `no earlier than its chooser's maturity (${rounded(chosenAt)} years)`;
    throw invalid(path, mustBe(allowed, terms.maturity, "A choice's times count from now, not from the choice."));
  }
  return (terms.maturity = Math.max(years, chosenAt));
}

export const hasTimeOfDay = (time: unknown): boolean => typeof time === 'string' && time.includes(':');

export const isEarlierToday = (years: number): boolean => years > -1 / 365 && years < -INSTANT;

function expirySlip(years: number, written: Time): string {
  if (!isEarlierToday(years)) return 'The contract has expired.';
  return hasTimeOfDay(written)
    ? 'The contract has expired, by less than a day. A time without an offset is in market.timeZone, or else UTC.'
    : 'A date alone is midnight, or market.closeTime: give a same-day expiry a time of day that is still to come.';
}

export function resolveSchedule(times: Time[], path: string, calendar: Calendar, maturity: number): void {
  for (let i = 0; i < times.length; i++) {
    const time = times[i];
    if (typeof time === 'string' || time > maturity) times[i] = byMaturity(time, `${path}[${i}]`, calendar, maturity);
  }
}

/** An end that is left out stays so. */
export function resolveWindow(
  window: { from?: Time; to?: Time },
  path: string,
  calendar: Calendar,
  maturity: number,
): void {
  const { from, to } = window;
  const end = to === undefined ? maturity : (window.to = byMaturity(to, `${path}.to`, calendar, maturity));
  if (from === undefined) return;
  const start = calendar.years(from, `${path}.from`);
  if (start > end + INSTANT)
    throw invalid(`${path}.from`, mustBe(`no later than its end (${rounded(end)} years)`, from));
  window.from = Math.min(start, end);
}

/** A time that overshoots by rounding alone, as 3 × 0.1 does 0.3, becomes the maturity. */
export function byMaturity(time: Time, path: string, calendar: Calendar, maturity: number): number {
  const years = calendar.years(time, path);
  if (years > maturity + INSTANT)
    throw invalid(path, mustBe(`no later than maturity (${rounded(maturity)} years)`, time));
  return Math.min(years, maturity);
}

function checkLevels({ lower, upper }: Barrier, path: string): void {
  if (lower === undefined && upper === undefined) throw invalid(path, 'must have a lower level, an upper one or both.');
  if (lower !== undefined && upper !== undefined && lower >= upper) {
    throw invalid(`${path}.lower`, mustBe(`below the upper level ${upper}`, lower, 'Are the two swapped?'));
  }
}
