// What can be learnt of an equation before a grid is laid: how far its factors go, and where its functions are not smooth.
import { invalid } from '../../request/invalid';
import { barrierValuesOf, coefficientsOf, type Terms, valueAlong } from '../terms';
import { type FactorBreaks, findBreaks } from './breaks';
import { ScaleMap, type Station } from './scale-map';
import { findDependence, type Point, sampleTimes, type TimeBreaks, timeBreaksOf } from './times';
import { type Condition, LIKELY, Walk } from './walk';

/** The default tolerance as a share of the size, with one factor and with two. */
const DEFAULT_SHARES = [1e-5, 1e-4];
/** The check of the cut moves it in to this share of its action. */
export const INNER_SHARE = 0.75;
/** The least action at that inner cut, with one factor and with two. */
const LEAST_ACTION = [15, 11];
/** What is paid at the inner cut, times its chance, is below the tolerance by this much in the logarithm. */
const MARGIN = 2;
/** The actions at which the other factor is held, besides its start: for a walk, and for a scan. */
const HELD = { walk: [LIKELY, 3, 8], scan: [LIKELY, 3] };
const FIRST_ACTION = 9;

export interface FactorSurvey extends FactorBreaks {
  map: ScaleMap;
  /** How far the factor moves from its start. */
  scale: number;
}

export interface Survey {
  terms: Terms;
  factors: FactorSurvey[];
  /** When the coefficients are not smooth, and when what exercise or a barrier pays is not. */
  pillars: TimeBreaks;
  events: TimeBreaks;
  /** Places around the start, which is the first. */
  points: Point[];
  /** The size of what is paid around the start. */
  size: number;
  /** Whether that grows so fast that some far place, weighted by its chance, pays more and sets the size. */
  growsFast: boolean;
  tolerance: number;
}

/** The start, and on either side the furthest station within each of the actions. */
function conditionsAt(terms: Terms, k: number, stations: readonly Station[], actions: readonly number[]): Condition[] {
  const { start, ends } = terms.factors[k];
  const inside = stations.filter(({ at }) => at > (ends[0]?.at ?? -Infinity) && at < (ends[1]?.at ?? Infinity));
  const held = actions.flatMap((most) => {
    const within = inside.filter(({ action }) => action <= most);
    return within.filter(({ at }, s) => at !== start && (s === 0 || s === within.length - 1));
  });
  return [{ at: start, action: 0 }, ...new Set(held)];
}

/** Everything within a deviation of the nearest place at which anything is paid. */
function sizeOf(paid: FactorBreaks['paid']): number {
  const nearest = paid.reduce((least, { size, action }) => (size > 0 ? Math.min(least, action) : least), Infinity);
  const reach = (Math.sqrt(2 * nearest) + 1) ** 2 / 2;
  return paid.reduce((most, { size, action }) => (action < reach ? Math.max(most, size) : most), 0);
}

/** `boldness` multiplies the action at which the factors are cut. */
export function surveyOf(terms: Terms, given: number | undefined, boldness: number): Survey {
  const { factors, maturity, payoff, cashFlow, exercise } = terms;
  const count = factors.length;
  const start: Point = [factors[0].start, factors.at(1)?.start ?? 0];
  const coefficients = coefficientsOf(terms);
  const rights = [...(exercise ? [exercise.value] : []), ...barrierValuesOf(terms)];
  findDependence(coefficients, [start], maturity);
  const times = sampleTimes(timeBreaksOf(coefficients, [start], maturity).times, maturity);

  const walk = (k: number, other: Walk | undefined, isFirst = false): Walk =>
    new Walk({
      terms,
      k,
      conditions: other ? conditionsAt(terms, 1 - k, other.stations, HELD.walk) : [{ at: start[1 - k], action: 0 }],
      times,
      paid: (own, at) =>
        isFirst
          ? 0
          : Math.abs(valueAlong(payoff, k, own, at, maturity)) +
            maturity * Math.abs(valueAlong(cashFlow, k, own, at, maturity / 2)) +
            (exercise && exercise.value !== payoff ? Math.abs(valueAlong(exercise.value, k, own, at, maturity)) : 0),
      isFarEnough({ action, importance }, greatest) {
        if (isFirst) return action > FIRST_ACTION;
        const negligible = given ? Math.log(given) : greatest + Math.log(DEFAULT_SHARES[count - 1]);
        const paid = Math.max(importance + action, greatest);
        return (INNER_SHARE * action) / boldness >= Math.max(LEAST_ACTION[count - 1], paid - negligible + MARGIN || 0);
      },
    });
  // Each factor's reach depends on the other's.
  const second = count > 1 ? walk(1, walk(0, undefined, true)) : undefined;
  const walks = second ? [walk(0, second), second] : [walk(0, undefined)];

  const lines = walks.map(({ stations }, k) => conditionsAt(terms, k, stations, HELD.scan));
  const points = lines.flatMap((own, k) => own.slice(k).map(({ at }): Point => (k ? [start[0], at] : [at, start[1]])));
  const corners = lines[0].flatMap((one) => (lines.at(1) ?? []).slice(-2).map(({ at }): Point => [one.at, at]));
  findDependence([...new Set([...coefficients, payoff, exercise?.value ?? payoff])], [...points, ...corners], maturity);
  const atBarriers = factors.flatMap(({ ends }, k) =>
    ends.flatMap((end) =>
      end?.value ? { value: end.value, at: (k ? [start[0], end.at] : [end.at, start[1]]) as Point } : [],
    ),
  );
  for (const { value, at } of atBarriers) {
    findDependence([value], [at], maturity);
    value.takesSecond = count > 1 && !value.isConstant;
  }

  const scales = walks.map(({ startScale }) => startScale);
  const surveys = walks.map(({ stations, startScale }, k): FactorSurvey => {
    const map = new ScaleMap(stations, start[k]);
    checkJumps(terms, stations);
    const breaks = findBreaks(
      terms,
      k,
      stations,
      lines.at(1 - k) ?? [{ at: 0, action: 0 }],
      scales,
      (x) => map.nearest(x).scale,
    );
    for (const end of factors[k].ends) {
      if (!end?.value) continue;
      const sizes = [0, maturity].map((time) =>
        Math.abs(valueAlong(end.value ?? payoff, k, end.at, start[1 - k], time)),
      );
      const { at, action } = map.nearest(end.at);
      if (at === end.at) breaks.paid.push({ size: Math.max(...sizes), action });
    }
    return { ...breaks, map, scale: startScale };
  });
  const paid = surveys.flatMap((own) => own.paid);
  if (cashFlow.isConstant) paid.push({ size: maturity * Math.abs(cashFlow.at(...start, 0)), action: 0 });
  if (exercise?.value.isConstant) paid.push({ size: Math.abs(exercise.value.at(...start, 0)), action: 0 });
  const nearby = sizeOf(paid);
  const size = paid.reduce((most, own) => Math.max(most, own.size * Math.exp(-own.action)), nearby);
  const events = [
    timeBreaksOf(exercise && !exercise.times ? rights.slice(0, 1) : [], points, maturity),
    ...atBarriers.map(({ value, at }) => timeBreaksOf([value], [at], maturity)),
  ];
  return {
    terms,
    factors: surveys,
    pillars: timeBreaksOf(coefficients, points, maturity),
    events: {
      times: events.flatMap((own) => own.times),
      steps: events.flatMap((own) => own.steps),
      isRough: events.some(({ isRough }) => isRough),
    },
    points,
    size,
    growsFast: size > nearby,
    tolerance: given ?? DEFAULT_SHARES[count - 1] * (size || 1),
  };
}

/** Refuses jumps across an end that has no value beyond it. */
function checkJumps({ jumps, factors: [{ ends }] }: Terms, stations: readonly Station[]): void {
  ends.forEach((end, side) => {
    if (!jumps || !end || end.value || end.at !== stations.at(-side)?.at) return;
    const unit = jumps.unitAt(end.at);
    if (unit !== 0 && jumps.masses()[unit > 0 ? side : 1 - side].split(0).intensity > 0)
      throw invalid(
        end.path,
        `is a number, but jumps lead out through it. For a barrier, give { at: ${end.at}, value }.`,
      );
  });
}
