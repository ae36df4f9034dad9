// Finds which of an equation's functions change with time, and when they do so abruptly.
import { checkTime } from '../../errors/time-limit';
import { clamp } from '../../numerics/floats';
import type { UserFunction } from '../user-function';
import { mergeBreaks, Scan } from './scan';

const STRETCHES = 16;
/** The scan's cells are at most half a day long, within these counts for each stretch. */
const CELLS = { inYear: 730, least: 32, most: 2048 };
/** At how many times a function that shows no parameter for the time is compared with today's. */
const COMPARED = { atStart: 64, elsewhere: 4 };
const SAME_TIME = 1e-8;
const MOST_SAMPLES = 32;
const LEAST_SCANS = 16;

export type Point = readonly [x: number, y: number];

/** A function with a rest or a default parameter takes an argument without showing it. The first point is the start. */
export function findDependence(functions: readonly UserFunction[], points: readonly Point[], maturity: number): void {
  for (const own of functions) {
    if (own.isConstant) continue;
    own.isTimed ||= points.some(([x, y], p) => {
      checkTime();
      const count = p > 0 ? COMPARED.elsewhere : COMPARED.atStart;
      const today = own.at(x, y, 0);
      for (let k = 0; k < count; k++) if (own.at(x, y, (maturity * (k + 0.9)) / count) !== today) return true;
      return false;
    });
    own.takesSecond ||= points.some(([x, y]) => y !== points[0][1] && own.at(x, y, 0) !== own.at(x, points[0][1], 0));
  }
}

export interface TimeBreaks {
  /** Times between which the functions are smooth, increasing and strictly within the life. */
  times: number[];
  /** Those of them at which a function steps. */
  steps: number[];
  isRough: boolean;
}

export const joined = (all: readonly TimeBreaks[]): TimeBreaks => ({
  times: all.flatMap(({ times }) => times).sort((a, b) => a - b),
  steps: all.flatMap(({ steps }) => steps),
  isRough: all.some(({ isRough }) => isRough),
});

export function timeBreaksOf(
  functions: readonly UserFunction[],
  points: readonly Point[],
  maturity: number,
): TimeBreaks {
  if (!functions.some(({ isTimed }) => isTimed)) return joined([]);
  const cells = clamp(Math.ceil((CELLS.inYear * maturity) / STRETCHES), CELLS.least, CELLS.most);
  const timeAt = (k: number): number => (maturity * k) / STRETCHES;
  const stretches = Array.from({ length: STRETCHES }, (_, k) => ({
    from: timeAt(k),
    to: timeAt(k + 1),
    cells,
    weight: 1,
  }));
  const scans = functions
    .filter(({ isTimed }) => isTimed)
    .flatMap((own) =>
      points.map(
        ([x, y]) => new Scan((times) => times.forEach((time, i) => (times[i] = own.at(x, y, time))), stretches),
      ),
    );
  const gap = SAME_TIME * maturity;
  const isInside = (time: number): boolean => time > gap && time < maturity - gap;
  const breaks = mergeBreaks(
    scans.map((scan) => scan.breaks),
    () => gap,
  ).filter(({ at }) => isInside(at));
  const times = breaks.map(({ at }) => at);
  let last = -Infinity;
  for (const { at, width } of scans.flatMap((scan) => scan.features).sort((a, b) => a.at - b.at))
    if (at - last > width && isInside(at)) times.push((last = at));
  return {
    times: times.sort((a, b) => a - b),
    steps: breaks.filter(({ isStep }) => isStep).map(({ at }) => at),
    isRough: scans.some(({ isRough }) => isRough),
  };
}

/** Times that stand for the whole life, with their shares of it: one at least between two breaks, if those are few. */
export function sampleTimes(breaks: readonly number[], maturity: number): { time: number; share: number }[] {
  const count = breaks.length < MOST_SAMPLES ? MOST_SAMPLES / 4 : MOST_SAMPLES;
  const even = Array.from({ length: count + 1 }, (_, k) => (maturity * k) / count);
  const ends = [...even, ...(breaks.length < MOST_SAMPLES ? breaks : [])].sort((a, b) => a - b);
  return ends.slice(1).map((to, k) => ({ time: (ends[k] + to) / 2, share: (to - ends[k]) / maturity }));
}

/** When to scan a function that changes with time: at least twice between two breaks, if those are few. */
export function scanTimes(breaks: readonly number[], maturity: number): number[] {
  const ends = breaks.length < MOST_SAMPLES ? [0, ...breaks, maturity] : [0, maturity];
  const density = (breaks.length < MOST_SAMPLES ? LEAST_SCANS : 2 * MOST_SAMPLES) / maturity;
  return ends.slice(1).flatMap((to, k) => {
    const count = Math.max(Math.ceil(density * (to - ends[k])), 2);
    return Array.from({ length: count }, (_, i) => ends[k] + ((i + 0.5) / count) * (to - ends[k]));
  });
}
