// What can be learnt of an equation before a grid is laid: how far its factors go, and where its functions are not smooth.
import { PricingError } from '../../errors/pricing-error';
import { invalid } from '../../request/invalid';
import { coefficientsOf, isInside, type Terms, valueAlong } from '../terms';
import { type FactorBreaks, findBreaks, type Paid } from './breaks';
import { ScaleMap, type Station } from './scale-map';
import { findTimeDependence } from './dependence';
import { type Point, joined, sampleTimes, scanTimes, type TimeBreaks, timeBreaksOf } from './times';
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
const HELD = { walk: [LIKELY, 5], scan: [LIKELY, 3] };
/** The lines on which what is paid is scanned: up to this action, this share of the scale apart, and so many at most. */
const RASTER = { action: 6, gap: 0.15, most: 64 };
const FIRST_ACTION = 9;
/** From the start to either cut. */
const MOST_DEVIATIONS = 600;
/** The most places of either kind at which to search in time. */
const WATCHED = 10;

export interface FactorSurvey extends FactorBreaks {
  map: ScaleMap;
  /** As `Walk` has them. */
  scale: number;
  memory: number;
  slip: number;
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
  const { start } = terms.factors[k];
  const inside = stations.filter(({ at }) => isInside(terms.factors[k], at));
  const held = actions.flatMap((most) => {
    const within = inside.filter(({ action }) => action <= most);
    return within.filter(({ at }, s) => at !== start && (s === 0 || s === within.length - 1));
  });
  return [{ at: start, action: 0 }, ...new Set(held)];
}

/** The start, places evenly spaced in the scale, and one between each two of the kinks that the caller has named. */
function rasterOf({ factors }: Terms, k: number, map: ScaleMap, closeness: number): Condition[] {
  const factor = factors[k];
  const likely = map.stations.filter(({ action }) => action < RASTER.action);
  const [from, to] = [likely[0], likely[likely.length - 1]].map(({ at }) => map.coordinateOf(at));
  const count = closeness * Math.min(Math.ceil((to - from) / RASTER.gap), RASTER.most);
  const even = Array.from({ length: count }, (_, l) => map.placeOf(from + ((l + 0.5) / count) * (to - from)));
  const kinks = [...factor.kinks].sort((a, b) => a - b).slice(0, RASTER.most);
  const between = kinks.slice(1).flatMap((at, i) => [1 / 3, 2 / 3].map((share) => at + share * (kinks[i] - at)));
  const places = [...even, ...between].filter((at) => isInside(factor, at) && at !== factor.start);
  return [factor.start, ...places].map((at) => ({ at, action: map.nearest(at).action }));
}

/** Places of a factor at which to search in time: some all over, and one between each two breaks. */
function placesToWatch({ map, breaks }: FactorSurvey): number[] {
  const some = (places: number[]): number[] => places.filter((_, i) => i % Math.ceil(places.length / WATCHED) === 0);
  const stations = map.stations.filter(({ action }) => action < FIRST_ACTION);
  const between = breaks.slice(1).map(({ at }, i) => (at + breaks[i].at) / 2);
  return [
    ...some(stations.map(({ at }) => at)),
    ...some(between),
    ...breaks.slice(0, 1).map(({ below }) => below),
    ...breaks.slice(-1).map(({ above }) => above),
  ];
}

/** Everything within a deviation of the nearest place at which anything is paid. */
function sizeOf(paid: readonly Paid[]): number {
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
  const moved = (k: number, at: number): Point => (k ? [start[0], at] : [at, start[1]]);
  findTimeDependence(coefficients, [start], maturity);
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
      isFarEnough({ at, action, importance }, greatest, side) {
        if (isFirst) return action > FIRST_ACTION;
        const negligible = given ? Math.log(given) : greatest + Math.log(DEFAULT_SHARES[count - 1]);
        const end = factors[k].ends[side];
        // A barrier that is still ahead counts as if it paid here.
        const ahead =
          end?.value && (2 * side - 1) * (end.at - at) > 0 ? end.value.at(...moved(k, end.at), maturity / 2) : 0;
        const paid = Math.max(importance + action, greatest, Math.log(Math.abs(ahead)));
        const excess = paid - negligible + MARGIN;
        return (INNER_SHARE * action) / boldness >= Math.max(LEAST_ACTION[count - 1], excess < Infinity ? excess : 0);
      },
    });
  // Each factor's reach depends on the other's.
  const second = count > 1 ? walk(1, walk(0, undefined, true)) : undefined;
  const walks = second ? [walk(0, second), second] : [walk(0, undefined)];

  const lines = walks.map(({ stations }, k) => conditionsAt(terms, k, stations, HELD.scan));
  const points = lines.flatMap((own, k) => own.slice(k).map(({ at }) => moved(k, at)));
  const rewards = exercise && !exercise.times ? [exercise.value] : [];
  const barriers = factors.flatMap(({ ends }, k) =>
    ends.flatMap((end) => (end?.value ? { value: end.value, at: moved(k, end.at), k } : [])),
  );
  // These are called too seldom for it to matter whether they take the time.
  for (const own of [...barriers.map(({ value }) => value), ...(exercise?.times ? [exercise.value] : [])])
    own.isTimed ||= own.hidesParameters;
  findTimeDependence([...coefficients, ...rewards], points, maturity);

  const scales = walks.map(({ startScale }) => startScale);
  const maps = walks.map(({ stations }, k) => new ScaleMap(stations, start[k]));
  checkJumps(terms, walks[0].stations);
  maps.forEach((map, k) => checkCovered(map, factors[k].range, k));
  let places: Float64Array[] | undefined;
  const grid = (): Float64Array[] =>
    (places ??= maps.map((map, k) => Float64Array.from(rasterOf(terms, k, map, 1), ({ at }) => at)));
  /** `beyond` are places past the barriers, where jumps land. */
  const searchTime = (where: readonly Point[], beyond: readonly Point[] = []): Pick<Survey, 'pillars' | 'events'> => ({
    pillars: timeBreaksOf(coefficients, where, maturity),
    events: joined([
      timeBreaksOf(rewards, where, maturity),
      ...barriers.map(({ value, at, k }) => {
        const along = where.filter((point) => count > 1 && point[k] === start[k]);
        const past = beyond.filter(([x]) => (x - at[0]) * (at[0] - start[0]) > 0);
        return timeBreaksOf(
          [value],
          [at, ...along.map((point): Point => (k ? [point[0], at[1]] : [at[0], point[1]])), ...past],
          maturity,
        );
      }),
    ]),
  });
  const searchSpace = ({ pillars, events }: Pick<Survey, 'pillars' | 'events'>): FactorSurvey[] => {
    const times = scanTimes(joined([pillars, events]).times, maturity);
    return walks.map(({ startScale, memory, slip }, k) => {
      const few = (lines.at(1 - k) ?? [{ at: 0, action: 0 }]).filter((_, l, all) => l === 0 || l >= all.length - 2);
      const raster = (closeness: number) =>
        count > 1 && closeness ? rasterOf(terms, 1 - k, maps[1 - k], closeness) : few;
      const breaks = findBreaks(terms, k, maps[k], { lines: few, raster, grid, times, scales, negligible: given ?? 0 });
      return { ...breaks, map: maps[k], scale: startScale, memory, slip };
    });
  };
  let inTime = searchTime(points);
  let surveys = searchSpace(inTime);
  // What happens only in some places and at some times shows in one search once the other has found it.
  const changing = [...coefficients, ...rewards, ...barriers.map(({ value }) => value)];
  if (changing.some(({ isTimed, hidesParameters }) => isTimed || hidesParameters)) {
    const known = (): number =>
      joined([inTime.pillars, inTime.events]).times.length + changing.filter(({ isTimed }) => isTimed).length;
    const before = known();
    const around = surveys.flatMap((own, k) => placesToWatch(own).map((at) => moved(k, at)));
    const isWithin = (point: Point): boolean => factors.every((own, k) => isInside(own, point[k]));
    const watched = [...points, ...around.filter(isWithin)];
    findTimeDependence([...coefficients, ...rewards], watched, maturity);
    inTime = searchTime(watched, terms.jumps && around.filter((point) => !isWithin(point)));
    if (known() > before) surveys = searchSpace(inTime);
  }

  const paid = surveys.flatMap((own) => own.paid);
  for (const { value, at, k } of barriers) {
    const station = maps[k].nearest(at[k]);
    const size = Math.max(...[0, maturity].map((time) => Math.abs(value.at(...at, time))));
    if (station.at === at[k]) paid.push({ size, action: station.action });
  }
  if (cashFlow.isConstant) paid.push({ size: maturity * Math.abs(cashFlow.at(...start, 0)), action: 0 });
  if (exercise?.value.isConstant) paid.push({ size: Math.abs(exercise.value.at(...start, 0)), action: 0 });
  const nearby = sizeOf(paid);
  const size = paid.reduce((most, own) => Math.max(most, own.size * Math.exp(-own.action)), nearby);
  return {
    terms,
    factors: surveys,
    ...inTime,
    points,
    size,
    growsFast: size > nearby,
    tolerance: given ?? DEFAULT_SHARES[count - 1] * (size || 1),
  };
}

function checkCovered(map: ScaleMap, range: readonly number[], k: number): void {
  const [low, high] = [map.stations[0].at, map.stations[map.stations.length - 1].at];
  if (low <= range[0] && high >= range[1] && [low, high].every((x) => Math.abs(map.coordinateOf(x)) < MOST_DEVIATIONS))
    return;
  const path = `equation.factors[${k}]`;
  const message = `${path} would need a grid of hundreds of standard deviations, to cover its drift and any range.`;
  throw new PricingError('limit-exceeded', message, path);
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
