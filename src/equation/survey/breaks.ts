// Scans an equation's functions along one factor, at several places of the other and at several times.
import { coefficientsOf, terminalOf, type Terms } from '../terms';
import type { PointFunction, UserFunction } from '../user-function';
import type { Station } from './scale-map';
import { type Break, type Feature, mergeBreaks, type MergedBreak, Scan, type Stretch } from './scan';
import type { Condition } from './walk';

/** Cells between two likely stations, with one factor and with two. */
const CELLS = { paid: [96, 48], coefficient: [12, 6] };
/** Stretches with more action have half the cells, or a quarter. */
const [UNLIKELY, REMOTE] = [5, 11];
const LEAST_CELLS = 6;
/** Coefficients are scanned up to this action, with one factor and with two. */
const SCANNED = [14, 8];
/** A payoff that shows nothing is scanned again, this many times more finely. */
const CLOSER = 48;
/** As a share of the scale: breaks closer than this are one, and a barrier is scanned from this far inside. */
export const SAME_PLACE = 1e-7;
/** Beside an end where the volatility vanishes, powers of the distance vary over more than this share of it. */
const END_SHARE = 0.15;
const MOST_DATES = 64;
const MOST_BREAKS = 4000;

/** How a function's breaks lie. Those that are `adrift` move with the time or the other factor, so no node can hold them. */
export interface Roughness {
  adrift?: 'kink' | 'step';
  /** Whether it has more breaks than can be located, or noise. */
  isRough: boolean;
}

export interface FactorBreaks {
  /** Increasing. Each gets a node. */
  breaks: (MergedBreak & { isPaid: boolean; stepsCoefficient: boolean })[];
  features: Feature[];
  terminal: Roughness;
  /** Of the coefficients, of what exercise pays and of barriers' values. */
  others: Roughness[];
  /** As a share of the scale, the usual least gap between the payoff's breaks that are adrift. */
  narrowest: number;
  /** The greatest size of what is paid between each two stations, with the action of getting there. */
  paid: { size: number; action: number }[];
}

/** A function, where and when to scan it, and a size below which its changes do not matter. */
interface Target {
  of: PointFunction;
  lines: readonly Condition[];
  times: readonly number[];
  leastSize: number;
  /** What turns its values into cash, if it is paid. */
  toCash?: number;
  isCoefficient?: boolean;
}

/** `stations` are those within the factor's ends. */
function stretchesOf(stations: readonly Station[], ends: readonly number[], cells: number): Stretch[] {
  return stations.slice(1).map(({ at, action: next }, s) => {
    const action = Math.min(stations[s].action, next);
    const share = action > REMOTE ? 0.25 : action > UNLIKELY ? 0.5 : 1;
    return {
      from: Math.max(stations[s].at, ends[0]),
      to: Math.min(at, ends[1]),
      cells: Math.max(share * cells, LEAST_CELLS),
      weight: Math.exp(-action),
    };
  });
}

/** Where and when to scan. `lines` are places of the other factor, and `scales` how far each factor moves. */
export interface ScanSetting {
  lines: readonly Condition[];
  times: readonly number[];
  scales: readonly number[];
}

function targetsOf(terms: Terms, k: number, { lines, times, scales }: ScanSetting): Target[] {
  const { maturity, factors, exercise, payoff, cashFlow, discount, correlation } = terms;
  const timesOf = ({ isTimed }: UserFunction): readonly number[] => (isTimed ? times : [0]);
  const leastSizeOf = (own: UserFunction): number => {
    const drifting = factors.findIndex(({ drift }) => drift === own);
    return drifting >= 0 ? scales[drifting] / maturity : own === discount ? 1 / maturity : +(own === correlation);
  };
  const targets: Target[] = [{ of: terminalOf(terms), lines, times: [maturity], leastSize: 0, toCash: 1 }];
  const add = (of: UserFunction, toCash?: number, own = lines, isCoefficient = false): void => {
    if (!of.isConstant)
      targets.push({ of, lines: own, times: timesOf(of), leastSize: leastSizeOf(of), toCash, isCoefficient });
  };
  const few = lines.filter((_, l) => l === 0 || l >= lines.length - 2);
  for (const own of coefficientsOf(terms)) add(own, own === cashFlow ? maturity : undefined, few, true);
  if (exercise?.times && exercise.value.isTimed && exercise.times.length <= MOST_DATES)
    for (const time of exercise.times) targets.push({ ...targets[0], of: exercise.value, times: [time] });
  else if (exercise && (exercise.value !== payoff || payoff.isTimed)) add(exercise.value, 1);
  for (const end of factors.length > 1 ? factors[1 - k].ends : [])
    if (end?.value) add(end.value, 1, [{ at: end.at, action: 0 }]);
  return targets;
}

export function findBreaks(
  terms: Terms,
  k: number,
  allStations: readonly Station[],
  setting: ScanSetting,
  scaleAt: (x: number) => number,
): FactorBreaks {
  const { start, ends, kinks } = terms.factors[k];
  const [lower = -Infinity, upper = Infinity] = ends.map((end) => end?.at);
  const isInside = ({ at }: Station): boolean =>
    (ends[0]?.value ? at >= lower : at > lower) && (ends[1]?.value ? at <= upper : at < upper);
  const inside = allStations.filter(isInside);
  const stations = inside.filter(({ action }) => action <= Math.min(...SCANNED)).length > 1 ? inside : allStations;
  const gapAt = (x: number): number => SAME_PLACE * Math.min(scaleAt(x), upper - lower);
  const top = stations.length - 1;
  const span = [
    [0, 1],
    [top, top - 1],
  ].map(([end, next]) => stations[end].at + SAME_PLACE * (stations[next].at - stations[end].at));

  const hints = kinks.map((at): Break => ({ below: at - gapAt(at) / 100, above: at + gapAt(at) / 100, isStep: false }));
  const fixed: Break[][] = [];
  // Breaks in a coefficient leave the solution rough at every time, and those of what is paid only when it is.
  const ofCoefficients: Break[] = [];
  const found: FactorBreaks = {
    breaks: [],
    features: [],
    terminal: { isRough: false },
    others: [],
    narrowest: 1,
    paid: [],
  };
  targetsOf(terms, k, setting).forEach(({ of, lines: all, times, leastSize, toCash, isCoefficient }, t) => {
    if (k > 0 && !of.takesSecond) return;
    const own = of.takesSecond ? all : all.slice(0, 1);
    const cells = CELLS[toCash ? 'paid' : 'coefficient'][terms.factors.length - 1];
    const scanAll = (stretches: Stretch[]): Scan[] =>
      own.flatMap(({ at, action }) =>
        times.map((time) => {
          const scan = new Scan((places) => of.along(k, places, at, time), stretches, leastSize);
          if (toCash)
            scan.sizes.forEach((size, s) =>
              found.paid.push({ size: toCash * size, action: action - Math.log(stretches[s].weight) }),
            );
          return scan;
        }),
      );
    const isNumber = of === terms.payoff && terms.payoff.isConstant;
    const stretches = stretchesOf(stations, span, isNumber ? 0 : cells).filter(
      ({ weight, from, to }) =>
        toCash !== undefined ||
        (from <= start && to >= start) ||
        weight >= Math.exp(-SCANNED[terms.factors.length - 1]),
    );
    let scans = scanAll(stretches);
    if (t === 0 && !isNumber && scans.every(({ isConstant }) => isConstant) && terms.factors.length === 1)
      scans = scanAll(stretches.map((each) => ({ ...each, cells: CLOSER * each.cells })));

    const sources = scans.map(({ breaks }) => breaks);
    const merged = mergeBreaks(sources, gapAt).filter(({ at }) => at > span[0] && at < span[1]);
    const isFixed = ({ count }: MergedBreak): boolean => count >= Math.min(2, scans.length);
    const adrift = merged.filter((each) => !isFixed(each));
    const isRough = scans.some((scan) => scan.isRough) || merged.length > MOST_BREAKS;
    const roughness: Roughness = {
      adrift: adrift.some(({ isStep }) => isStep) ? 'step' : adrift.length > 0 ? 'kink' : undefined,
      isRough,
    };
    fixed.push(merged.length > MOST_BREAKS ? [] : merged.filter(isFixed));
    if (isCoefficient) ofCoefficients.push(...fixed[fixed.length - 1]);
    if (!isRough) found.features.push(...scans.flatMap(({ features }) => features).slice(0, MOST_BREAKS));
    if (t > 0) found.others.push(roughness);
    else {
      found.terminal = roughness;
      if (adrift.length > 0) found.narrowest = usualLeastGap(sources, gapAt, scaleAt);
    }
  });

  found.breaks = mergeBreaks([...fixed, hints], gapAt)
    .filter(({ at }) => at > span[0] && at < span[1])
    .map((each) => {
      const own = ofCoefficients.filter(({ below, above }) => below <= each.above && above >= each.below);
      return { ...each, isPaid: own.length < each.count, stepsCoefficient: own.some(({ isStep }) => isStep) };
    });
  found.features = found.features.filter(({ at, width }) =>
    ends.every((end) => !end || end.value !== undefined || width < END_SHARE * Math.abs(at - end.at)),
  );
  return found;
}

/** The median, over the lines that have breaks, of the least gap between two. */
function usualLeastGap(lines: Break[][], gapAt: (x: number) => number, scaleAt: (x: number) => number): number {
  const gaps = lines
    .map((own) => mergeBreaks([own], gapAt))
    .filter(({ length }) => length > 0)
    .map((own) =>
      own.reduce((least, { at }, i) => (i ? Math.min(least, (at - own[i - 1].at) / scaleAt(at)) : least), 1),
    );
  return gaps.sort((a, b) => a - b)[gaps.length >> 1];
}
