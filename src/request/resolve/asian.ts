import { PricingError } from '../../errors/pricing-error';
import { invalid } from '../invalid';
import type { AsianContract } from '../types';
import { mustBe } from '../wording';
import type { Calendar } from './calendar';
import type { Draft } from './draft';
import { hasTimeOfDay, isEarlierToday, resolveSchedule } from './terms';

export function resolveAsian(
  { fixings, accrued, barrier }: Draft<AsianContract>,
  path: string,
  calendar: Calendar,
  maturity: number,
): void {
  if (barrier) throw new PricingError('unsupported', 'An Asian with a barrier is not supported.', `${path}.barrier`);
  if (accrued && 'years' in accrued === (fixings !== undefined)) {
    const [wrong, right, kind] = fixings ? ['years', 'fixings', 'discrete'] : ['fixings', 'years', 'continuous'];
    throw invalid(
      `${path}.accrued.${wrong}`,
      `does not suit a ${kind} average, which counts accrued.${right}. The average is continuous when ${path}.fixings is absent.`,
    );
  }
  if (!fixings) return;
  const written = [...fixings];
  resolveSchedule(fixings, `${path}.fixings`, calendar, maturity);
  const past = fixings.findIndex((time) => (time as number) < 0);
  if (past >= 0) {
    const isToday =
      typeof written[past] === 'string' && !hasTimeOfDay(written[past]) && isEarlierToday(fixings[past] as number);
    const today = isToday
      ? ' A date alone is midnight, or market.closeTime: give a fixing later today its time of day.'
      : '';
    const advice = `Past fixings belong in ${path}.accrued.${today}`;
    throw invalid(`${path}.fixings[${past}]`, mustBe('now or later', written[past], advice));
  }
  if (fixings.length > 0 || (accrued && 'fixings' in accrued && accrued.fixings > 0)) return;
  throw invalid(
    `${path}.fixings`,
    'is empty and no fixing has accrued, so there is no average. Leave it out for a continuous one.',
  );
}
