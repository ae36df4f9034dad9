// A clock turns a wish in years into a moment: `time` as a request writes it, and the `years` that this stands for.
import { DAY_MILLISECONDS, yearsUntil } from '../../truth/calendar.mjs';
import { rounded } from '../random.mjs';

const HOUR_MILLISECONDS = DAY_MILLISECONDS / 24;

export const yearClock = {
  marketFields: {},
  now: 0,
  moment: (years) => ({ time: rounded(years), years: rounded(years) }),
};

export function drawDateClock(random) {
  const dayCount = random.pick(['act/365', 'act/360', '30/360']);
  const hasHours = dayCount !== '30/360' && random.chance(0.3);
  const tick = hasHours ? HOUR_MILLISECONDS : DAY_MILLISECONDS;
  const start = Date.UTC(2026, 0, random.integer(1, 4 * 365), hasHours ? random.integer(0, 23) : 0);
  const iso = (instant) => new Date(instant).toISOString().slice(0, hasHours ? 19 : 10);
  const marketFields = { valuationDate: iso(start), dayCount };

  function afterTicks(ticks) {
    const time = iso(start + ticks * tick);
    const years = yearsUntil(time, marketFields);
    // Under 30/360 the 31st is no later than the 30th.
    return years > 0 ? { time, years } : afterTicks(ticks + 1);
  }
  const moment = (years) => afterTicks(Math.round((years * 365 * DAY_MILLISECONDS) / tick));
  return { marketFields, now: iso(start), moment };
}

/** From one to `count` distinct moments in order, up to `horizon` years: evenly spaced, or jittered. */
export function drawSchedule(random, clock, count, horizon) {
  const jitter = random.pick([0, 0.95]);
  const wishes = Array.from({ length: count }, (_, i) => (horizon * (i + 1 - random.uniform(0, jitter))) / count);
  const last = clock.moment(horizon);
  return wishes
    .map((years) => clock.moment(years))
    .filter(({ years }, i, all) => years <= last.years && (i === 0 || years > all[i - 1].years));
}
