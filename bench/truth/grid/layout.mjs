// Where the nodes and the steps of a grid go.
import { dividendsUntil } from '../term-structure.mjs';
import { pathOf, pillarsOf, spreadOf } from './dynamics.mjs';
import { LOGARITHM } from './mesh.mjs';
import { datesBack } from './stepping.mjs';

/** The contract's own `times` with those of the market and the model, from `horizon` back to now. */
export function datesOf({ market, model }, times, horizon) {
  const exDates = dividendsUntil(horizon, { ...market, dividends: market.dividends?.flat() }).map(({ time }) => time);
  return datesBack([...times, ...exDates, ...pillarsOf(market.rate, market.dividendYield, model.volatility)], horizon);
}

/** The steps between two dates at a fineness of 1. Explicit jumps need several each. */
export function stepCount({ model }, from, to, horizon, steps) {
  const forJumps = 1.5 * (model.jumps?.intensity ?? 0) * (to - from);
  // The margin keeps the count when a bump moves the dates a little.
  return Math.ceil(Math.max(steps * Math.sqrt((to - from) / horizon), forJumps) + 0.137);
}

export const totalSteps = (request, dates, steps) =>
  dates.slice(1).reduce((sum, from, k) => sum + stepCount(request, from, dates[k], dates[0], steps), 0);

/** How many deviations the path without noise strays from today's spot. */
export function travelOf(request, dates) {
  const farthest = Math.max(...pathOf(request, dates).flatMap(({ before, after }) => [before, after].map(Math.abs)));
  return farthest / spreadOf(request, dates[0]).deviation;
}

/**
 * A design for `createMesh`. `kinks` are `{ level, time }`, and `barriers` are levels. Nodes that are `moving` follow
 * the path without noise, and have no anchors. `closesIn` gathers more at the spot, for an exercise boundary beside it.
 */
export function spotDesign(request, dates, { kinks, barriers = [], moving, closesIn, density }) {
  const { market } = request;
  const { deviation, withJumps, jumpDrift, reach } = spreadOf(request, dates[0]);
  const path = pathOf(request, dates);
  const growths = path.flatMap(({ before, after }) => [before, after]);
  const [lowest, highest] = [Math.min(...growths), Math.max(...growths)];
  const cash = dividendsUntil(dates[0], market).reduce((sum, { amount = 0 }) => sum + amount, 0) / market.spot;
  const leverage = 1 + Math.min(cash * Math.exp(-lowest), 10);

  const today = Math.log(market.spot);
  const bottom = Math.log(Math.max(Math.exp(-reach) - (leverage - 1), 1e-4 * Math.exp(-reach)));
  // `solve` is read back away from the spot.
  const low = today + bottom + (moving ? 0 : lowest) - Math.min(2 * withJumps, 1) - 0.12;
  const high = today + reach + (moving ? Math.log(leverage) : highest) + Math.min(2 * withJumps, 1) + 0.12;

  const width = Math.min(deviation, 1 + deviation / 4);
  // A drift against a barrier or an exercise boundary leaves a layer this thin.
  const layer = moving ? width : Math.min(width, (3 * deviation ** 2) / (highest - lowest + 1e-300));
  const placeOf = ({ level, time }) =>
    Math.log(level) - (moving ? path.findLast((each) => each.time <= time + 1e-11).after : 0);
  const around = (places, share) =>
    places
      .filter((at) => at > low && at < high)
      .map((at, _, all) => ({ at, width: share * layer, weight: 0.7 / Math.sqrt(all.length) }));
  const travel = jumpDrift + (moving ? 0 : path.at(-1).after);
  const centres = [
    { at: today, width: 0.8 * width, weight: 1 },
    ...(closesIn ? [{ at: today, width: 0.02 * layer, weight: 0.3 }] : []),
    ...around([...new Set(kinks.map(placeOf))], 0.4),
    ...around([...new Set(barriers)].map(Math.log), 0.15),
  ];
  const spread = Math.hypot(withJumps, travel / 2);
  if (spread > 1.5 * width)
    centres.push({ at: today + travel / 2, width: spread, weight: Math.min(spread / width / 2, 4) });
  const anchors = moving ? [] : [...barriers, ...kinks.map(({ level }) => level)].filter((level) => level > 0);
  return { low, high, centres, anchors, density, map: LOGARITHM };
}
