// Finds the shifts that are close enough to be solved on one grid.
import type { Shifts } from './moves';

/** What a position's grid is sized by. */
export interface Scales {
  /** Today's or the mean, whichever is less. */
  volatility: number;
  horizon: number;
  /** The most solves that one grid may hold at once. */
  members: number;
}

/** How far the shifts on one grid may lie apart: as a share of the least volatility, in deviations of the forward, and as rates. */
const SPREAD = { volatility: 0.12, forward: 0.06, rate: 0.005 };
/** A gap beside an unshifted value counts for less, as most differences are taken around it. */
const BESIDE_ZERO = 0.25;

const FIELDS = [
  (shifts: Shifts) => shifts.volatility ?? 0,
  (shifts: Shifts) => shifts.rate ?? 0,
  (shifts: Shifts) => shifts.yield ?? 0,
];

/** The widest spread of any shift as a share of what one grid allows, that shift, and the middle of each. */
function extentOf(members: readonly { shifts: Shifts }[], { volatility, horizon }: Scales) {
  const ranges = FIELDS.map((field) => {
    let [min, max] = [Infinity, -Infinity];
    for (const { shifts } of members) [min, max] = [Math.min(min, field(shifts)), Math.max(max, field(shifts))];
    return { min, max };
  });
  const least = Math.max(volatility + ranges[0].min, 0);
  const rate = Math.min(SPREAD.rate, (SPREAD.forward * least) / Math.sqrt(horizon));
  const limits = [SPREAD.volatility * least, rate, rate];
  const spreads = ranges.map(({ min, max }, k) => (max > min ? (max - min) / limits[k] : 0));
  const spread = Math.max(...spreads);
  const distanceOf = ({ shifts }: { shifts: Shifts }): number =>
    FIELDS.reduce(
      (sum, field, k) =>
        sum + (spreads[k] && Math.abs(field(shifts) - (ranges[k].min + ranges[k].max) / 2) / limits[k]),
      0,
    );
  return { spread, field: FIELDS[spreads.indexOf(spread)], distanceOf };
}

/**
 * Cuts at wide gaps, so that the sides of a small difference stay together. In each family the most central member
 * comes first.
 */
export function familiesOf<Member extends { shifts: Shifts }>(members: Member[], scales: Scales): Member[][] {
  if (members.length === 1) return [members];
  const families: Member[][] = [];
  for (const open = [members]; open.length > 0;) {
    const family = open.pop()!;
    const { spread, field, distanceOf } = extentOf(family, scales);
    if (spread <= 1 && family.length <= scales.members) {
      families.push(family.sort((a, b) => distanceOf(a) - distanceOf(b)));
      continue;
    }
    family.sort((a, b) => field(a.shifts) - field(b.shifts));
    let [cut, best] = [1, 0];
    for (let k = 1; k < family.length; k++) {
      const [before, after] = [field(family[k - 1].shifts), field(family[k].shifts)];
      // Among equal gaps, the middle one.
      const merit =
        (after - before) * (before && after ? 1 : BESIDE_ZERO) * Math.sqrt(Math.sqrt(k * (family.length - k)));
      if (merit > best) [cut, best] = [k, merit];
    }
    open.push(family.slice(cut), family.slice(0, cut));
  }
  return families;
}
