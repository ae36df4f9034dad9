import { invalid } from '../invalid';
import { BOUNDS } from '../limits';
import { keeper } from '../shared';
import type { Curve, DiscountCurve, Surface, TermStructure } from '../types';
import { mustBe, rounded } from '../wording';
import type { Calendar } from './calendar';
import type { Draft } from './draft';
import { firstOutOfOrder, requireOneEach, sortPillars } from './pillars';
import { isEarlierToday } from './terms';

/** Lets pass a curve that was built to hold its total variance level, or to sit on a bound. */
const ROUNDING = 1e-12;

/** What is resolved from a shared part is kept. Nothing here changes the part that it is given. */
const resolved = keeper();
const bySpot = keeper();

export function resolveRateCurve(
  curve: Draft<Curve | DiscountCurve>,
  path: string,
  calendar: Calendar,
): Draft<Curve<number>> {
  if (typeof curve === 'number') return curve;
  return resolved(curve, calendar.key, () =>
    'discountFactors' in curve ? zeroCurveOf(curve, path, calendar) : resolvePillars(curve, path, calendar),
  );
}

/** `horizon` is the last time at which the curve will be read, and `most` the greatest rate allowed. */
export function checkRateUntil(curve: Curve<number>, path: string, horizon: number, most: number = BOUNDS.rate): void {
  if (typeof curve === 'number') return;
  const rate = extrapolate(curve.times, curve.values, horizon);
  if (rate > most + ROUNDING || rate < -BOUNDS.rate - ROUNDING)
    throw runsAway(path, `a rate of ${rounded(rate)}`, rate > 0 ? most : BOUNDS.rate);
}

/** The zero rates of a discount curve. A pillar that only says that 1 is worth 1 today is dropped. */
function zeroCurveOf(curve: Draft<DiscountCurve>, path: string, calendar: Calendar): Draft<Curve<number>> {
  const { discountFactors } = curve;
  const times = calendar.resolveAll([...curve.times], `${path}.times`);
  requireOneEach(discountFactors, `${path}.discountFactors`, times.length, 'times');
  const values = discountFactors.map((factor, i) => {
    const time = times[i];
    if (time <= 0) {
      if (factor === 1 && (time === 0 || isEarlierToday(time)) && times.some((each) => each > 0)) return 0;
      throw notAhead(`${path}.times[${i}]`, time);
    }
    const rate = -Math.log(factor) / time + 0;
    if (Math.abs(rate) <= BOUNDS.rate + ROUNDING) return Math.min(Math.max(rate, -BOUNDS.rate), BOUNDS.rate);
    const allowed = `the discount factor of a rate from -${BOUNDS.rate} to ${BOUNDS.rate}`;
    const slip = `Over ${rounded(time)} years that is a rate of ${rounded(rate)}. Is it a rate, or a price per 100?`;
    throw invalid(`${path}.discountFactors[${i}]`, mustBe(allowed, factor, slip));
  });
  sortPillars(times, `${path}.times`, [values]);
  const first = times.findIndex((time) => time > 0);
  return { times: times.slice(first), values: values.slice(first) };
}

export function resolveVolatilityCurve(
  curve: Draft<Curve>,
  path: string,
  calendar: Calendar,
  horizon: number,
): Draft<Curve<number>> {
  if (typeof curve === 'number') return curve;
  const valid = resolved(curve, calendar.key, () => checkTotalVariance(resolvePillars(curve, path, calendar), path));
  const variances = valid.values.slice(-2).map((volatility) => volatility * volatility);
  const volatility = Math.sqrt(extrapolate(valid.times.slice(-2), variances, horizon));
  if (volatility > BOUNDS.volatility + ROUNDING) {
    throw runsAway(path, `a volatility of ${rounded(volatility)}`, BOUNDS.volatility);
  }
  return valid;
}

function checkTotalVariance(curve: Draft<TermStructure<number>>, path: string): typeof curve {
  const { times, values } = curve;
  const variances = values.map((volatility) => volatility * volatility);
  for (let i = 1; i < times.length; i++) {
    const before = variances[i - 1] * times[i - 1];
    if (variances[i] * times[i] >= before * (1 - ROUNDING)) continue;
    throw invalid(
      path,
      `has falling total variance (volatility² × time): after ${values[i - 1]} at time ${rounded(times[i - 1])}, ` +
        `the volatility at time ${rounded(times[i])} must be at least ${rounded(Math.sqrt(before / times[i]))}, ` +
        `but is ${values[i]}. The curve takes implied volatilities, not forward ones.`,
    );
  }
  return curve;
}

export function resolveSurface(surface: Draft<Surface>, path: string, calendar: Calendar): Draft<Surface<number>> {
  // The rows do not depend on the calendar, so markets with different dates share them.
  const rows = bySpot(surface, 0, () => {
    const { values } = surface;
    const spots = [...surface.spots];
    requireOneEach(values, `${path}.values`, surface.times.length, 'times (the order is values[time][spot])');
    values.forEach((row, i) => requireOneEach(row, `${path}.values[${i}]`, spots.length, 'spots'));
    const sorted = firstOutOfOrder(spots) < 0 ? values : values.map((row) => [...row]);
    sortPillars(spots, `${path}.spots`, sorted);
    return { spots, values: sorted };
  });
  return resolved(surface, calendar.key, () => {
    const times = calendar.resolveAll([...surface.times], `${path}.times`);
    const values = [...rows.values];
    sortPillars(times, `${path}.times`, [values]);
    return { spots: rows.spots, times, values };
  });
}

function resolvePillars(curve: Draft<TermStructure>, path: string, calendar: Calendar): Draft<TermStructure<number>> {
  const values = [...curve.values];
  const times = calendar.resolveAll([...curve.times], `${path}.times`);
  requireOneEach(values, `${path}.values`, times.length, 'times');
  const past = times.findIndex((time) => time <= 0);
  if (past >= 0) throw notAhead(`${path}.times[${past}]`, times[past]);
  sortPillars(times, `${path}.times`, [values]);
  return { times, values };
}

/** The average up to `horizon`, or up to the last pillar if that is later, as the last forward value continues. */
function extrapolate(times: readonly number[], averages: readonly number[], horizon: number): number {
  const last = times.length - 1;
  if (last === 0 || horizon <= times[last]) return averages[last];
  const total = averages[last] * times[last];
  const forward = (total - averages[last - 1] * times[last - 1]) / (times[last] - times[last - 1]);
  return (total + forward * (horizon - times[last])) / horizon;
}

function runsAway(path: string, reached: string, bound: number): Error {
  return invalid(
    path,
    `reaches ${reached} by maturity when its last forward value continues; the most allowed is ${bound} in size. ` +
      'Are its last two pillars very close? Add one at maturity.',
  );
}

const notAhead = (path: string, time: number): Error =>
  invalid(path, `must be later than now, but is at ${rounded(time)} years. Drop it: the first value applies from now.`);
