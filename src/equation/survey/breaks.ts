// Scans an equation's functions along one factor, at several places of the other and at several times.
import type { FactorTerms, Terms } from '../terms';
import type { ScaleMap, Station } from './scale-map';
import { type Break, type Feature, mergeBreaks, type MergedBreak, Scan, type Stretch } from './scan';
import { type ScanSetting, type Target, targetsOf } from './targets';

/** Cells between two likely stations, with one factor and with two. */
const CELLS = { paid: [96, 24], coefficient: [12, 6] };
/** Stretches with more action have half the cells, or a quarter. */
const [UNLIKELY, REMOTE] = [5, 11];
const LEAST_CELLS = 6;
/** Coefficients are scanned up to this action, with one factor and with two. */
const SCANNED = [14, 8];
/** What is paid is scanned again if it shows nothing, or a patch on few lines: with so many times the cells, or on two factors the lines. */
const CLOSER = { cells: 48, lines: 4 };
/** As a share of the scale: breaks that are adrift and closer than this may share a cell at every level. */
const NARROW = 0.1;
/** As a share of the scale: breaks closer than this are one, and a barrier is scanned from this far inside. */
export const SAME_PLACE = 1e-7;
/** Beside an end where the volatility vanishes, powers of the distance vary over more than this share of it. */
const END_SHARE = 0.15;

const MOST_BREAKS = 4000;

/** How a function's breaks lie. Those that are `adrift` move with the time or the other factor, so no node can hold them. */
export interface Roughness {
  adrift?: 'kink' | 'step';
  /** The width, as a share of the scale, of a band that is adrift and that the nodes may miss altogether. */
  band?: number;
  /** Whether it has more breaks than can be located, or noise. */
  isRough: boolean;
}

/** The greatest size of what is paid between two stations, with the action of getting there. */
export interface Paid {
  size: number;
  action: number;
}

export interface FactorBreaks {
  /** Increasing. Each gets a node. */
  breaks: (MergedBreak & { isPaid: boolean; stepsCoefficient: boolean })[];
  features: Feature[];
  terminal: Roughness;
  /** Of the coefficients, of what exercise pays and of barriers' values. */
  others: Roughness[];
  paid: Paid[];
}

/** The stretches of a factor within its ends, or beyond one of them, with their outer ends moved just inside. */
function stretchesOf({ ends }: FactorTerms, all: readonly Station[], cells: number, beyond?: number): Stretch[] {
  const [lower = -Infinity, upper = Infinity] = ends.map((end) => end?.at);
  const isInside = ({ at }: Station): boolean =>
    (ends[0]?.value ? at >= lower : at > lower) && (ends[1]?.value ? at <= upper : at < upper);
  const inside = all.filter(isInside);
  const outside = beyond !== undefined && all.filter(({ at }) => (beyond ? at >= upper : at <= lower));
  const stations = outside || (inside.length > 1 ? inside : all);
  return stations.slice(1).map(({ at, action: next }, s) => {
    const action = Math.min(stations[s].action, next);
    const share = action > REMOTE ? 0.25 : action > UNLIKELY ? 0.5 : 1;
    const margin = SAME_PLACE * (at - stations[s].at);
    return {
      from: stations[s].at + (s === 0 ? margin : 0),
      to: at - (s === stations.length - 2 ? margin : 0),
      cells: Math.max(share * cells, LEAST_CELLS),
      weight: Math.exp(-action),
    };
  });
}

/** Scans one function on each of its lines and at each of its times, and lists in `paid` what it pays. */
function scansOf(terms: Terms, k: number, map: ScaleMap, target: Target, negligible: number, paid: Paid[]): Scan[] {
  const { of, linesAt, times, leastSize, toCash, beyond } = target;
  const factor = terms.factors[k];
  const count = terms.factors.length;
  const isNumber = of === terms.payoff && terms.payoff.isConstant;
  const cells = isNumber ? 0 : CELLS[toCash ? 'paid' : 'coefficient'][count - 1];
  const counts = ({ weight, from, to }: Stretch): boolean =>
    toCash !== undefined || (from <= factor.start && to >= factor.start) || weight >= Math.exp(-SCANNED[count - 1]);
  const all = stretchesOf(factor, map.stations, cells, beyond);
  const stretches = all.some(counts) ? all.filter(counts) : all;
  const scanAll = (closeness: number, finer: number): Scan[] => {
    const own = finer > 1 ? stretches.map((each) => ({ ...each, cells: finer * each.cells })) : stretches;
    const lines = of.takesSecond ? linesAt(closeness) : linesAt(0).slice(0, 1);
    return lines.flatMap(({ at, action }) =>
      times.map((time) => {
        const scan = new Scan((places) => of.along(k, places, at, time), own, leastSize, toCash && negligible / toCash);
        if (toCash)
          scan.sizes.forEach((size, s) => paid.push({ size: toCash * size, action: action - Math.log(own[s].weight) }));
        return scan;
      }),
    );
  };
  if (stretches.length === 0) return [];
  const scans = scanAll(1, 1);
  const isBlank = toCash && !isNumber && times.length === 1 && scans.every(({ isConstant }) => isConstant);
  if (count === 1) return isBlank ? scanAll(1, CLOSER.cells) : scans;
  const broken = scans.filter(({ breaks }) => breaks.length > 1).length;
  const isSparse = toCash && times.length === 1 && broken > 0 && broken < CLOSER.lines;
  const isAlike = scans.every(({ sizes }) => sizes[0] === scans[0].sizes[0]);
  return scans.length > CLOSER.lines && ((isBlank && isAlike) || isSparse) ? scanAll(CLOSER.lines, 1) : scans;
}

export function findBreaks(terms: Terms, k: number, map: ScaleMap, setting: ScanSetting): FactorBreaks {
  const { ends, kinks } = terms.factors[k];
  const [lower = -Infinity, upper = Infinity] = ends.map((end) => end?.at);
  const scaleAt = (x: number): number => map.nearest(x).scale;
  const gapAt = (x: number): number => SAME_PLACE * Math.min(scaleAt(x), upper - lower);
  const outer = [map.stations[0].at, map.stations[map.stations.length - 1].at];
  const isClear = ({ at }: MergedBreak): boolean =>
    at > outer[0] && at < outer[1] && [lower, upper, ...outer].every((end) => Math.abs(at - end) > gapAt(at));

  const fixed: Break[][] = [];
  // Breaks in a coefficient leave the solution rough at every time, and those of what is paid only when it is.
  const ofCoefficients: Break[] = [];
  const found: FactorBreaks = { breaks: [], features: [], terminal: { isRough: false }, others: [], paid: [] };
  targetsOf(terms, k, setting).forEach((target, t) => {
    if (k > 0 && !target.of.takesSecond) return;
    const scans = scansOf(terms, k, map, target, setting.negligible, found.paid);
    const sources = scans.map(({ breaks }) => breaks);
    const merged = mergeBreaks(sources, gapAt).filter(isClear);
    const isFixed = ({ count }: MergedBreak): boolean => count >= Math.min(2, scans.length);
    const adrift = merged.filter((each) => !isFixed(each));
    const own = merged.filter(isFixed);
    const isRough = scans.some((scan) => scan.isRough) || own.length > MOST_BREAKS;
    const roughness: Roughness = { isRough };
    if (adrift.length > 0) {
      const { gap, isBand } = narrowestOf(sources, gapAt, scaleAt);
      roughness.adrift = gap < NARROW || adrift.some(({ isStep }) => isStep) ? 'step' : 'kink';
      if (isBand && gap < NARROW) roughness.band = gap;
    }
    if (own.length <= MOST_BREAKS) fixed.push(own);
    if (target.isCoefficient) ofCoefficients.push(...own);
    if (!isRough) found.features.push(...scans.flatMap(({ features }) => features).slice(0, MOST_BREAKS));
    if (t > 0) found.others.push(roughness);
    else found.terminal = roughness;
  });

  const hints = kinks.map((at): Break => ({ below: at - gapAt(at) / 100, above: at + gapAt(at) / 100, isStep: false }));
  found.breaks = mergeBreaks([...fixed, hints], gapAt)
    .filter(isClear)
    .map((each) => {
      const own = ofCoefficients.filter(({ below, above }) => below <= each.above && above >= each.below);
      return { ...each, isPaid: own.length < each.count, stepsCoefficient: own.some(({ isStep }) => isStep) };
    });
  found.features = found.features.filter(({ at, width }) =>
    ends.every((end) => !end || end.value !== undefined || width < END_SHARE * Math.abs(at - end.at)),
  );
  return found;
}

/**
 * The least gap between two breaks, as a share of the scale, on the median one of the lines that have any. Two kinks alone are
 * a ramp, and no band.
 */
function narrowestOf(
  lines: Break[][],
  gapAt: (x: number) => number,
  scaleAt: (x: number) => number,
): { gap: number; isBand: boolean } {
  const found = lines
    .map((own) => mergeBreaks([own], gapAt))
    .filter(({ length }) => length > 0)
    .map((own) => ({
      gap: own.reduce((least, { at }, i) => (i ? Math.min(least, (at - own[i - 1].at) / scaleAt(at)) : least), 1),
      isBand: own.length > 2 || own.some(({ isStep }) => isStep),
    }));
  return found.sort((a, b) => a.gap - b.gap)[found.length >> 1];
}
