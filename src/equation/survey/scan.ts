// Finds where a function of one variable steps, bends sharply or changes faster than a grid would follow. Sixth
// differences on a fine scan show such places, and ever closer looks tell a break, which persists, from a narrow smooth feature.
import { checkTime } from '../../errors/time-limit';

import { floats } from '../../numerics/floats';

const ORDER = 6;
const ZOOM = 8;
/** A difference counts if it is that of a feature this share of a stretch wide. */
const NARROW = 0.5;
/** A break is located to this share of its size, or of its stretch. */
const PRECISION = 1e-10;
/** Rounding, as it shows in a sixth difference. */
const NOISE = 2e-13;
/** One break shows in at most so many differences in a row. */
const LONGEST_RUN = ORDER + 2;
/** A change by this share of the function's size within a located break is a step. */
const LEAST_STEP = 1e-6;
/** A change by less than this share of the function's size is no turn. */
const LEAST_TURN = 1e-6;
/** Further calls, after which a function counts as rough. */
const MOST_CALLS = 1e6;
/** A closer look at which so many differences in a row count, twice over, sees noise. */
const NOISY_RUN = 400;

/** The function is smooth up to `below` and from `above` on. */
export interface Break {
  below: number;
  above: number;
  isStep: boolean;
}

export interface Feature {
  at: number;
  width: number;
}

/** A stretch to scan in so many cells. `weight` is the chance of getting there, and so how much it matters. */
export interface Stretch {
  from: number;
  to: number;
  cells: number;
  weight: number;
}

interface Window {
  from: number;
  cell: number;
  values: Float64Array;
  least: number;
  greatest: number;
}

export class Scan {
  readonly breaks: Break[] = [];
  readonly features: Feature[] = [];
  /** The greatest size on each stretch. */
  readonly sizes: number[] = [];
  readonly isConstant: boolean = true;
  /** Whether there was too much to locate, as in noise. */
  isRough = false;
  private readonly windows: Window[] = [];
  private calls = 0;
  private size = 0;
  private length = 0;

  /** The stretches are adjacent and increasing. Changes are judged against at least `leastSize`, and differences below `negligible` not at all. */
  constructor(
    /** Replaces places by the function's values there. */
    private readonly evaluate: (places: Float64Array) => void,
    stretches: readonly Stretch[],
    leastSize = 0,
    negligible = 0,
  ) {
    const [low, high] = [stretches[0].from, stretches[stretches.length - 1].to];
    const { windows } = this;
    let usual = leastSize;
    for (const { from, to, cells, weight } of stretches) {
      const overlap = ((ORDER / 2) * (to - from)) / cells;
      const window = this.tabulate(Math.max(from - overlap, low), Math.min(to + overlap, high), cells + ORDER);
      const size = Math.max(-window.least, window.greatest);
      this.isConstant &&= window.least === window.greatest;
      this.sizes.push(size);
      windows.push(window);
      usual = Math.max(usual, size * weight);
    }
    this.calls = 0;
    for (let k = 0; k < stretches.length; k++) {
      const { from, to, cells, weight } = stretches[k];
      const cube = NARROW * cells * (NARROW * cells) * (NARROW * cells);
      this.size = Math.max(usual, this.sizes[k]);
      this.length = to - from;
      this.look(windows[k], Math.max(this.size / (cube * cube), negligible) / Math.sqrt(weight), 0);
    }
  }

  /** How often the function turns from rising to falling, or back. */
  turns(): number {
    let [turns, direction] = [0, 0];
    const least = LEAST_TURN * Math.max(...this.sizes);
    for (const { values } of this.windows) {
      for (let i = ORDER / 2, last = values[i]; i < values.length - ORDER / 2; i++) {
        if (!(Math.abs(values[i] - last) > least)) continue;
        if (direction * (values[i] - last) < 0) turns++;
        [direction, last] = [Math.sign(values[i] - last), values[i]];
      }
    }
    return turns;
  }

  private tabulate(from: number, to: number, cells: number): Window {
    checkTime();
    const values = floats(cells + 1);
    const cell = (to - from) / cells;
    for (let i = 0; i < cells; i++) values[i] = from + i * cell;
    values[cells] = to;
    this.evaluate(values);
    let least = Infinity;
    let greatest = -Infinity;
    for (let i = 0; i <= cells; i++) {
      const value = values[i];
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
    this.calls += cells;
    return { from, cell, values, least, greatest };
  }

  /** Follows up each run of differences above the threshold. Returns whether there was any. */
  private look(window: Window, threshold: number, depth: number): boolean {
    const { from, cell, values: v, least, greatest } = window;
    const count = v.length - ORDER;
    const place = Math.max(Math.abs(from), Math.abs(from + cell * v.length));
    const limit = Math.max(threshold, NOISE * (this.size + (place * (greatest - least)) / (cell * v.length)));
    let found = false;
    for (let k = 0, first = -1, last = -1, most = 0; k <= count; k++) {
      const own =
        k < count
          ? Math.abs(v[k] + v[k + 6] - 6 * (v[k + 1] + v[k + 5]) + 15 * (v[k + 2] + v[k + 4]) - 20 * v[k + 3])
          : 0;
      if (own > limit) {
        if (first < 0) first = k;
        last = k;
        most = Math.max(most, own);
      } else if (first >= 0 && (k > last + 2 || k === count)) {
        this.follow(window, first, last, most, threshold, depth);
        [found, first, most] = [true, -1, 0];
      }
    }
    return found;
  }

  private follow(window: Window, first: number, last: number, most: number, threshold: number, depth: number): void {
    const { from, cell, values } = window;
    const low = first > 0 ? first + 2 : 0;
    const high = last + ORDER + 1 < values.length ? last + ORDER - 2 : last + ORDER;
    const [below, above] = [from + low * cell, from + high * cell];
    const isShort = last - first < LONGEST_RUN;
    if (cell <= PRECISION * Math.max(Math.abs(below), this.length)) {
      this.breaks.push({ below, above, isStep: Math.abs(values[high] - values[low]) > LEAST_STEP * this.size });
      return;
    }
    if ((depth > 1 && last - first > NOISY_RUN) || this.calls > MOST_CALLS) this.isRough = true;
    if (this.isRough && (!isShort || this.calls > MOST_CALLS)) return;
    if (this.look(this.tabulate(below, above, ZOOM * (high - low)), threshold / ZOOM, depth + 1)) return;
    if (isShort && depth > 0) {
      this.breaks.push({ below, above, isStep: false });
      return;
    }
    const width = cell * (this.size / most) ** (1 / ORDER);
    const count = Math.ceil((above - below) / (2 * width));
    for (let k = 0; k < count; k++) this.features.push({ at: below + ((k + 0.5) / count) * (above - below), width });
  }
}

/** Breaks that are one, as several scans found it. `count` is the number of different `sources` among them. */
export interface MergedBreak extends Break {
  at: number;
  count: number;
}

/** Joins breaks that overlap, or lie within `gapAt` of each other. */
export function mergeBreaks(sources: readonly (readonly Break[])[], gapAt: (x: number) => number): MergedBreak[] {
  const sorted = sources.flatMap((own, source) => own.map((each) => ({ ...each, source })));
  const groups: (typeof sorted)[] = [];
  let reach = -Infinity;
  for (const each of sorted.sort((a, b) => a.below - b.below)) {
    if (each.below > reach) groups.push([]);
    groups[groups.length - 1].push(each);
    reach = Math.max(reach, each.above + gapAt(each.above));
  }
  return groups.map((group) => {
    // A weak break is located roughly, so it must not blur a step beside it.
    const steps = group.filter(({ isStep }) => isStep);
    const tightest = group.reduce((best, own) => (own.above - own.below < best.above - best.below ? own : best));
    const { below } = steps[0] ?? tightest;
    const above = steps.reduce((most, own) => Math.max(most, own.above), (steps[0] ?? tightest).above);
    const count = new Set(group.map(({ source }) => source)).size;
    return { below, above, at: roundestBetween(below, above), isStep: steps.length > 0, count };
  });
}

/** Strikes and dates are mostly round numbers. */
function roundestBetween(low: number, high: number): number {
  if (low <= 0 && high >= 0) return 0;
  for (let digits = 1; ; digits++) {
    const x = Number(((low + high) / 2).toPrecision(digits));
    if (x >= low && x <= high) return x;
  }
}
