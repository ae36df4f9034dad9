// Finds when an equation's functions change abruptly, and how often they turn.

import { clamp } from '../../numerics/floats';
import type { UserFunction } from '../user-function';
import { mergeBreaks, Scan } from './scan';

const CELLS = 32;
/** The scan looks at every half day, within these counts. At the places after the first few it looks less often. */
const MOMENTS = { inYear: 730, least: 512, most: 32_768, mostElsewhere: 2048, fullPlaces: 5 };
const SAME_TIME = 1e-8;
const MOST_SAMPLES = 32;
const LEAST_SCANS = 16;

export type Point = readonly [x: number, y: number];

/** A share from 0 to 1 for each whole number. Samples that are shifted by them cannot keep step with a season. */
export const scattered = (k: number): number => (0.5 + k * 0.618034) % 1;

/** How many times the scan looks at. */
export const scannedMoments = (maturity: number): number =>
  CELLS * Math.ceil(clamp(MOMENTS.inYear * maturity, MOMENTS.least, MOMENTS.most) / CELLS);

export interface TimeBreaks {
  /** Times between which the functions are smooth, increasing and strictly within the life. */
  times: number[];
  /** Those of them at which a function steps. */
  steps: number[];
  /** The most times that one of them turns from rising to falling, or back. */
  turns: number;
  isRough: boolean;
}

export const joined = (all: readonly TimeBreaks[]): TimeBreaks => ({
  times: all.flatMap(({ times }) => times).sort((a, b) => a - b),
  steps: all.flatMap(({ steps }) => steps),
  turns: Math.max(0, ...all.map(({ turns }) => turns)),
  isRough: all.some(({ isRough }) => isRough),
});

export function timeBreaksOf(
  functions: readonly UserFunction[],
  points: readonly Point[],
  maturity: number,
): TimeBreaks {
  if (!functions.some(({ isTimed }) => isTimed)) return joined([]);
  const [full, sparse] = [MOMENTS.most, MOMENTS.mostElsewhere].map((most) => {
    const count = Math.min(scannedMoments(maturity), most) / CELLS;
    const timeAt = (k: number): number => (k < count ? (maturity * k) / count : maturity);
    return Array.from({ length: count }, (_, k) => ({ from: timeAt(k), to: timeAt(k + 1), cells: CELLS, weight: 1 }));
  });
  const scanAt = (own: UserFunction, [x, y]: Point, p: number): Scan =>
    new Scan(
      (times) => times.forEach((time, i) => (times[i] = own.at(x, y, time))),
      p < MOMENTS.fullPlaces ? full : sparse,
    );
  const scans = functions
    .filter(({ isTimed }) => isTimed)
    .flatMap((own) => points.map((point, p) => scanAt(own, point, p)));
  const gap = SAME_TIME * maturity;
  const isInside = (time: number): boolean => time > gap && time < maturity - gap;
  const breaks = mergeBreaks(
    scans.map((scan) => scan.breaks),
    () => gap,
  ).filter(({ at }) => isInside(at));
  const times = breaks.map(({ at }) => at);
  let last = -Infinity;
  for (const { at, width } of scans
    .flatMap((scan) => (scan.sizes.length === full.length ? scan.features : []))
    .sort((a, b) => a.at - b.at))
    if (at - last > width && isInside(at)) times.push((last = at));
  return {
    times: times.sort((a, b) => a - b),
    steps: breaks.filter(({ isStep }) => isStep).map(({ at }) => at),
    turns: Math.max(0, ...scans.map((scan) => (scan.isRough ? 0 : scan.turns()))),
    isRough: scans.some(({ isRough }) => isRough),
  };
}

/** Times that stand for the whole life, with their shares of it: one at least between two breaks, if those are few. */
export function sampleTimes(breaks: readonly number[], maturity: number): { time: number; share: number }[] {
  const count = breaks.length < MOST_SAMPLES ? MOST_SAMPLES / 2 : MOST_SAMPLES;
  const even = Array.from({ length: count + 1 }, (_, k) => (maturity * k) / count);
  const ends = [...even, ...(breaks.length < MOST_SAMPLES ? breaks : [])].sort((a, b) => a - b);
  return ends
    .slice(1)
    .map((to, k) => ({ time: ends[k] + scattered(k) * (to - ends[k]), share: (to - ends[k]) / maturity }));
}

/** When to scan a function that changes with time: at least twice between two breaks, if those are few. */
export function scanTimes(breaks: readonly number[], maturity: number): number[] {
  const ends = breaks.length < MOST_SAMPLES ? [0, ...breaks, maturity] : [0, maturity];
  const density = (breaks.length < MOST_SAMPLES ? LEAST_SCANS : 2 * MOST_SAMPLES) / maturity;
  return ends.slice(1).flatMap((to, k) => {
    const count = Math.max(Math.ceil(density * (to - ends[k])), 2);
    return Array.from({ length: count }, (_, i) => ends[k] + ((i + 0.1 + 0.8 * scattered(i)) / count) * (to - ends[k]));
  });
}
