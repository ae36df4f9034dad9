// A user's Lévy density as point masses, by adaptive quadrature over octaves of the size of a jump.
import { PricingError } from '../errors/pricing-error';
import { checkTime } from '../errors/time-limit';
import { gaussLegendre } from '../numerics/quadrature';
import { invalid } from '../request/invalid';
import { rounded } from '../request/wording';
import type { JumpMasses } from '../wasm/equation';
import type { Equation } from './types';
import { thrownBy, wrongValue } from './user-function';

const PATH = 'equation.jumps.density';
const DENSITY = { words: 'a finite number that is not negative', min: 0, max: Number.MAX_VALUE };
const GAUSS = gaussLegendre(3);
/** As shares of the unit of size: smaller jumps count by their variance alone, and the density is searched this far, and as far beyond any jumps. */
const [SMALLEST, SEARCHED] = [2 ** -30, 2 ** 14];
/** The largest y. Cubes of the sizes must not overflow. */
const LARGEST = { rising: 128, other: 2 ** 100 };
/** At first, and where that finds no jumps at all. */
const PANELS_IN_OCTAVE = [8, 512];
/** As shares of the whole: a part that does not count, Simpson's error on a panel, and the most that the last octave may hold. */
const [NEGLIGIBLE, ACCURACY, HEAVIEST_TAIL] = [1e-13, 1e-9, 1e-6];
/** A panel whose inside is this many times higher than both its ends may hide a narrow peak. */
const PEAK = 4;
const MOST_HALVINGS = 32;
const MOST_PANELS = 10_000;
/** Finer levels split only the panels that hold this share of the whole. */
const REFINED = 1e-5;
/** Diffusion and small jumps cover the rest of a distance that large jumps are to cross. */
const JUMPED_SHARE = 0.75;
const ENTRY = 5;

interface Panel {
  from: number;
  to: number;
  /** Its part of the integral that measures a jump by its square if small, and by its size if large. */
  amount: number;
}

/** The jumps of one side by increasing size, with their sums as assembly/equation/jumps.ts lists them. */
class Masses {
  readonly entries: Float64Array;

  constructor(sizes: readonly number[], masses: readonly number[]) {
    const count = sizes.length;
    const entries = (this.entries = new Float64Array(ENTRY * (count + 1)));
    entries[ENTRY * count] = Infinity;
    for (let m = 0, n = count - 1; m < count; m++, n--) {
      const [at, back] = [ENTRY * m, ENTRY * n];
      entries[at] = sizes[m];
      entries[back + 1] = entries[back + ENTRY + 1] + masses[n] * sizes[n];
      entries[back + 2] = entries[back + ENTRY + 2] + masses[n];
      entries[at + ENTRY + 3] = entries[at + 3] + masses[m] * sizes[m] ** 2;
      entries[at + ENTRY + 4] = entries[at + 4] + masses[m] * sizes[m] ** 3;
    }
  }

  /** For each year: the sum and the number of the jumps beyond a size, and the sum of the squares of the others. */
  split(size: number): { mean: number; intensity: number; variance: number } {
    const { entries } = this;
    const at = this.firstWith((entry) => entries[entry] > size);
    return { mean: entries[at + 1], intensity: entries[at + 2], variance: entries[at + 3] };
  }

  /** The least size that no more than so many jumps a year exceed. */
  sizeExceeded(intensity: number): number {
    const at = this.firstWith((entry) => this.entries[entry + 2] <= intensity);
    return at > 0 ? this.entries[at - ENTRY] : 0;
  }

  private firstWith(holds: (entry: number) => boolean): number {
    let [low, high] = [-1, this.entries.length / ENTRY - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (holds(ENTRY * middle)) high = middle;
      else low = middle;
    }
    return ENTRY * high;
  }
}

const sum = (panels: readonly Panel[]): number => panels.reduce((total, { amount }) => total + amount, 0);

/** The jumps of one sign. Their y is positive here. */
class Side {
  readonly octaves: Panel[][] = [];
  private readonly panels: Panel[] = [];
  /** The variance of the jumps below the first octave. */
  private smallest = 0;

  constructor(
    private readonly jumps: NonNullable<Equation['jumps']>,
    private readonly sign: number,
    private readonly unit: number,
    /** Of the panels in an octave. */
    count: number,
  ) {
    const largest = jumps.kind === 'proportional' && sign > 0 ? LARGEST.rising : LARGEST.other;
    for (let from = SMALLEST * Math.min(unit, 1), total = 0, last = 0, reach = unit; from < largest; from *= 2) {
      const hasFaded = last <= NEGLIGIBLE * total;
      if (!hasFaded) reach = Math.max(reach, from);
      if (hasFaded && from >= (total > 0 ? SEARCHED * reach : unit / SMALLEST)) break;
      // Far out, a formula may multiply a term that has overflowed by one that has underflowed.
      if (hasFaded && (total > 0 || from >= unit) && !Number.isFinite(this.given(2.1 * from))) break;
      const octave = Array.from({ length: count }, (_, k) =>
        this.aroundPeaks(from * (1 + k / count), from * (1 + (k + 1) / count)),
      ).flat();
      this.octaves.push(octave);
      total += last = sum(octave);
      if (2 * from >= largest && !(last <= HEAVIEST_TAIL * total))
        throw invalid(
          PATH,
          `fades too slowly as y ${sign > 0 ? 'rises' : 'falls'}: the jumps must have a finite mean.`,
        );
    }
  }

  /** Splits the panels until each is accurate. Returns the amount that stays in doubt. */
  refine(whole: number): number {
    const [first, second, third] = this.octaves.slice(0, 3).map(sum);
    // Near zero the density is a power, so the octaves below the first form a geometric series.
    const below = (own: number, next: number): number => (own > 0 && next > 0 ? (own * own) / (next - own) : 0);
    const remainder = below(first, second);
    if (!(remainder >= 0 && remainder <= 1e4 * whole))
      throw invalid(PATH, 'grows too fast towards y = 0: y² times it must have a finite integral.');
    this.smallest = remainder * this.unit;
    for (const octave of this.octaves)
      for (const panel of octave) if (panel.amount > 0) this.add(panel, whole + remainder, 0);
    const untold = first > 0 ? Math.abs(below(second, third) - first - remainder) : 0;
    return untold + sum(this.octaves[this.octaves.length - 1]);
  }

  masses(level: number, whole: number): Masses {
    const tiny = this.octaves[0][0].from / 2;
    const [sizes, masses] = [[tiny], [this.smallest / tiny ** 2]];
    for (const { from, to, amount } of this.panels) {
      const parts = amount > REFINED * whole ? 2 ** level : 1;
      const length = (to - from) / parts;
      for (let k = 0; k < parts; k++) {
        GAUSS.points.forEach((point, g) => {
          const y = from + (k + point) * length;
          sizes.push(this.sizeOf(y));
          masses.push(GAUSS.weights[g] * length * this.density(y));
        });
      }
    }
    return new Masses(sizes, masses);
  }

  /** A panel, split until no narrow peak lies on it. */
  private aroundPeaks(from: number, to: number, halvings = 0): Panel[] {
    const beside = [from - (to - from) / 4, to + (to - from) / 4].map((y) => this.weighted(y));
    const highest = Math.max(...this.sampled(from, to));
    if (highest > PEAK * Math.max(...beside) && halvings < MOST_HALVINGS)
      return [
        ...this.aroundPeaks(from, (from + to) / 2, halvings + 1),
        ...this.aroundPeaks((from + to) / 2, to, halvings + 1),
      ];
    // Gauss's points can all miss a sliver at one end.
    return [
      highest > 0 ? { from, to, amount: this.panel(from, to).amount || Number.MIN_VALUE } : { from, to, amount: 0 },
    ];
  }

  private sampled(from: number, to: number): number[] {
    checkTime();
    return [0, 1, 2, 3, 4].map((k) => this.weighted(from + (k * (to - from)) / 4));
  }

  private add(panel: Panel, whole: number, halvings: number): void {
    const { from, to, amount } = panel;
    const values = this.sampled(from, to);
    const simpson = ((to - from) * (values[0] + 4 * (values[1] + values[3]) + 2 * values[2] + values[4])) / 12;
    const isRough = Math.abs(simpson - amount) > ACCURACY * Math.max(whole, simpson);
    if (isRough && halvings < MOST_HALVINGS) {
      this.add(this.panel(from, (from + to) / 2), whole, halvings + 1);
      this.add(this.panel((from + to) / 2, to), whole, halvings + 1);
    } else if (amount > NEGLIGIBLE * whole && this.panels.push(panel) > MOST_PANELS)
      throw new PricingError('limit-exceeded', `${PATH} is too rough to integrate in ${MOST_PANELS} panels.`, PATH);
  }

  private panel(from: number, to: number): Panel {
    const mean = GAUSS.points.reduce(
      (own, at, g) => own + GAUSS.weights[g] * this.weighted(from + at * (to - from)),
      0,
    );
    return { from, to, amount: mean * (to - from) };
  }

  private weighted(y: number): number {
    const size = this.sizeOf(y);
    return this.density(y) * size * Math.min(size / this.unit, 1);
  }

  private sizeOf(y: number): number {
    return this.jumps.kind === 'proportional' ? Math.abs(Math.expm1(this.sign * y)) : y;
  }

  private density(y: number): number {
    const value = this.given(y);
    if (typeof value === 'number' && value >= DENSITY.min && value <= DENSITY.max) return value;
    throw wrongValue(PATH, `y = ${rounded(this.sign * y)}`, value, DENSITY);
  }

  private given(y: number): unknown {
    try {
      return this.jumps.density(this.sign * y);
    } catch (error) {
      throw thrownBy(PATH, `y = ${rounded(this.sign * y)}`, error);
    }
  }
}

/** Sizes are those of the move itself, or if `proportional` its share of the factor. */
export class LevyMeasure {
  readonly proportional: boolean;
  /** The share of the jumps' effect that the masses may miss: that of the smallest and the largest. */
  readonly doubt: number;
  private readonly sides: Side[];
  private readonly whole: number;
  private readonly levels: Masses[][] = [];

  constructor(jumps: NonNullable<Equation['jumps']>, start: number) {
    this.proportional = jumps.kind === 'proportional';
    const unit = this.proportional ? 1 : Math.max(Math.abs(start), 1);
    const sidesIn = (count: number): Side[] => [-1, 1].map((sign) => new Side(jumps, sign, unit, count));
    const wholeOf = (sides: Side[]): number => sum(sides.flatMap(({ octaves }) => octaves.flat()));
    const first = sidesIn(PANELS_IN_OCTAVE[0]);
    this.sides = wholeOf(first) > 0 ? first : sidesIn(PANELS_IN_OCTAVE[1]);
    const whole = (this.whole = wholeOf(this.sides));
    this.doubt = this.sides.reduce((total, side) => total + side.refine(whole), 0) / (whole || 1);
  }

  /** Those of negative and of positive y. Each level has twice the masses of the one before where they count. */
  masses(level = 0): Masses[] {
    return (this.levels[level] ??= this.sides.map((side) => side.masses(level, this.whole)));
  }

  forKernel(level: number): JumpMasses {
    const [downs, ups] = this.masses(level).map(({ entries }) => entries);
    return { ups, downs, proportional: this.proportional };
  }

  /** What a size is multiplied by at x. */
  unitAt(x: number): number {
    return this.proportional ? x : 1;
  }

  /** The variance in a year, with sizes capped at that which `intensity` jumps a year exceed on their side. */
  usualVariance(intensity: number): number {
    return this.masses().reduce((total, side) => {
      // A proportional jump's square overstates its reach in the logarithm.
      const size = Math.min(side.sizeExceeded(intensity), this.proportional ? 1 : Infinity);
      const beyond = side.split(size);
      return total + beyond.variance + beyond.intensity * size * size;
    }, 0);
  }

  /** About minus the logarithm of the chance that a few large jumps lead from one place to another in the time. */
  action(from: number, to: number, time: number): number {
    if (this.proportional && !(to / from > 0)) return Infinity;
    const y = JUMPED_SHARE * (this.proportional ? Math.log(to / from) : to - from);
    const side = this.masses()[+(y > 0)];
    let least = Infinity;
    for (let count = 1; count <= 16; count += 1 + (count >> 2)) {
      const expected = time * side.split(Math.abs(this.proportional ? Math.expm1(y / count) : y / count)).intensity;
      least = Math.min(least, expected < count ? count * Math.log(count / expected) - count + expected : 0);
    }
    return least;
  }
}
