// Chooses the spot mesh's range, its required nodes, and the centres around which nodes concentrate. Distances and
// widths are in the logarithm of the spot.
import { checkTime } from '../../errors/time-limit';
import { clamp } from '../../numerics/floats';
import type { MeshDesign } from '../../numerics/mesh/mesh';
import type { Centre } from '../../numerics/mesh/stretch';
import { breakEvenSpots, deviationOf, exercisesContinuously, payoffOf } from '../../problem/analysis';
import { jumpsAt, peaksAt, valueAt } from '../../problem/piecewise-linear';
import { type BarrierRule, type Claim, horizonOf, type Problem } from '../../problem/problem';
import { dateBy, type EventDate, paysDividend, runsFrom } from '../../problem/timeline';
import type { Goal, Range } from '../../solver/method';
import { controlsDiffusion } from './controlled';
import { type DateInterval, isRough } from './date-intervals';
import type { Frame } from './frame';

/** A centre's width in standard deviations. */
const WIDTH = 0.7;
/** No centre is narrower than this share of the usual width. */
const NARROWEST = 2e-3;
/** The least width of the centre at the spot. On a finer mesh, rounding would show in gamma. */
const LEAST_SPOT_WIDTH = 1e-4;
/** The most centres that follow one feature as the drift carries it along. */
const MOST_SWEPT = 24;
/** Under uncertain volatility, the width of the extra centre at each kind of feature, as a share of the usual width. */
const RECTIFIED = { kink: 1, jump: 1e-3, barrier: 1e-2 };
/** A variance that spends time near zero leaves features sharp. Their centres narrow with these multiples of its `stillness`. */
const STILL = { kink: 0.3, observed: 1, barrier: 2 };
/** The centre at a break that has hardly diffused: its width, its least share of the usual one, and the most dates it is followed for. */
const SHARP = { deviations: 5, narrowest: 0.05, dates: 4 };
/** The least width of the centre at a boundary beside the spot, as a share of the usual width. */
const CLOSE_UP = 0.05;
/** Stands for a forward that dividends take to zero. */
const LEAST_TRAVEL = 1e-4;
const MOST_PREFERRED_NODES = 8;
/** The greatest width of the centre at an exercise boundary that is being located. */
export const SURVEY_WIDTH = 0.15;

export interface Setting {
  problem: Problem;
  dates: readonly EventDate[];
  dateIntervals: readonly DateInterval[];
  frame: Frame;
  spots: Range;
  times: Range;
  /** The range of nodes that paths of the spot can visit. */
  reach: Range;
  /** The furthest that the mesh need go. */
  ends: Range | undefined;
  /** The range of nodes that the forward visits, as multiples of its first node. */
  travel: Range;
  /** How far beyond the outermost feature the solution is a straight line, as a ratio. */
  featureMargin: number;
  /** Whether to cover every spot at which exercise could pay, not only those within reach. */
  wide: boolean;
  closeUp?: Goal['closeUp'];
}

/**
 * A centre's width for a standard deviation. It is bounded because differences are taken in the spot, which needs cells
 * that are short in the logarithm however large the variance.
 */
export const centreWidth = (deviation: number): number =>
  (WIDTH * deviation) / Math.sqrt(1 + (deviation * deviation) / 2);

/** The width for a kink or jump that a date meets after so little diffusion. It is needed if less than the `usual`. */
export const sharpWidth = (deviation: number, usual: number): number =>
  Math.max(SHARP.deviations * deviation, SHARP.narrowest * usual);

/** The factor by which a centre may be wider for lying `distance` from the spots asked for. */
export const remoteness = (distance: number, deviation: number): number =>
  Math.min(1 + (distance / deviation) ** 2 / 8, 1e6);

export function designMesh(setting: Setting): MeshDesign {
  return new Designer(setting).design();
}

class Designer {
  private readonly centres: Centre[] = [];
  private readonly requiredNodes: number[] = [];
  private readonly preferredNodes: number[] = [];
  private readonly features: Range;
  private readonly horizon: number;
  private readonly deviation: number;
  /** The square of the variance's dispersion, or zero if it is certain. */
  private readonly stillness: number;
  private readonly greatestDrift: number = 0;

  constructor(private readonly setting: Setting) {
    const { problem, spots } = setting;
    this.features = { min: spots.min, max: spots.max };
    this.horizon = horizonOf(problem);
    const { volatility } = problem.dynamics;
    this.stillness = volatility.kind === 'stochastic' ? volatility.dispersion(this.horizon) ** 2 : 0;
    this.deviation = deviationOf(problem);
    for (const { periods } of setting.dateIntervals)
      for (const { drift } of periods) this.greatestDrift = Math.max(this.greatestDrift, Math.abs(drift));
  }

  design(): MeshDesign {
    const { problem, dates, frame, ends, featureMargin, travel } = this.setting;
    this.addSpots();
    for (const claim of problem.claims) this.addClaim(claim);
    this.addDividends();
    this.addVolatilityFeatures();

    const { centres, requiredNodes, preferredNodes, features } = this;
    // The drift carries paths one way and, going back in time, features the other. A moving frame carries features too.
    const margin = (featureMargin * travel.max) / Math.max(travel.min, LEAST_TRAVEL);
    const scales = frame.moving ? dates.map(({ time }, i) => frame.scale(i, time)) : [];
    let low = features.min / margin / scales.reduce((a, b) => Math.max(a, b), 1);
    let high = (features.max * margin) / scales.reduce((a, b) => Math.min(a, b), 1);
    if (ends) {
      low = Math.max(low, ends.min * (1 - 4 * LEAST_SPOT_WIDTH));
      high = Math.min(high, ends.max * (1 + 4 * LEAST_SPOT_WIDTH));
    }
    // If a continuous barrier ends the only claim, the mesh stops at it, unless jumps can land beyond it.
    if (problem.claims.length === 1 && !problem.dynamics.jumps) {
      for (const { lower, upper, schedule } of problem.claims[0].barriers) {
        if (!runsFrom(schedule, 0) || !runsFrom(schedule, this.horizon) || frame.moving) continue;
        if (lower > low && lower < high) low = lower;
        if (upper > low && upper < high) high = upper;
      }
    }
    return { low, high, centres, requiredNodes, preferredNodes: preferredNodes.slice(0, MOST_PREFERRED_NODES) };
  }

  private addSpots(): void {
    const { problem, dates, spots, travel, wide, closeUp } = this.setting;
    const middle = Math.sqrt(spots.min * spots.max);
    const halfRange = Math.log(spots.max / middle);
    const width = this.width(middle, 0, this.horizon);
    const at = Math.log(middle);
    this.sweep(at, Math.log(travel.min), Math.log(travel.max), Math.max(width, halfRange, LEAST_SPOT_WIDTH));
    this.addJumpPath(at, Math.max(width, halfRange, centreWidth(this.deviation)));
    if (wide) this.centres.push({ at, width: clamp(width, LEAST_SPOT_WIDTH, SURVEY_WIDTH) });
    if (closeUp !== undefined) {
      const narrowest = Math.max(CLOSE_UP * Math.min(width, this.layerWidth(closeUp)), LEAST_SPOT_WIDTH);
      this.centres.push({ at: Math.log(closeUp), width: Math.max(Math.abs(at - Math.log(closeUp)), narrowest) });
    }
    // A kink made on an early date has barely diffused by today, so refine the mesh at the spot.
    const first = dates.find((date) => date.time > 0 && isRough(problem, date));
    if (first && first.time < this.horizon / 4) {
      const narrow = Math.max(2 * this.width(middle, 0, first.time), width / 10, halfRange, LEAST_SPOT_WIDTH);
      this.centres.push({ at, width: narrow });
    }
  }

  private addClaim(claim: Claim): void {
    const { problem, frame, times, wide } = this.setting;
    for (const barrier of claim.barriers) {
      this.addBarrier(claim, barrier, barrier.lower);
      this.addBarrier(claim, barrier, barrier.upper);
    }
    const payoff = payoffOf(claim);
    if (!payoff) return;
    const american = exercisesContinuously(claim);
    // If any claim is American, a peak of this payoff can fix an exercise boundary, even through a chooser, so it must
    // be a node.
    const anyAmerican = problem.claims.some(exercisesContinuously);
    const scale = frame.scaleOn(this.setting.dates, claim.maturity);
    const youngest = Math.min(times.max, claim.maturity);
    let previous = -Infinity;
    payoff.knots.forEach((knot, k) => {
      const pinned = anyAmerican && !frame.moving && peaksAt(payoff, k);
      (pinned ? this.requiredNodes : this.preferredNodes).push(knot / scale);
      let width = this.width(knot, youngest, claim.maturity);
      if (american) width = Math.min(width, this.layerWidth(knot));
      this.note(knot);
      this.addRectified(knot / scale, width, jumpsAt(payoff, k) ? RECTIFIED.jump : RECTIFIED.kink);
      if (Math.log(knot) - previous < width / 2) return;
      previous = Math.log(knot);
      this.addFeature(knot / scale, width / Math.sqrt(1 + STILL.kink * this.stillness));
      const whole = this.width(knot, 0, claim.maturity);
      this.addPath(knot / scale, whole);
      // Exercise on a date makes a jump anew.
      const schedule = claim.exercise?.schedule;
      for (const time of [claim.maturity, ...(schedule?.kind === 'dated' && jumpsAt(payoff, k) ? schedule.times : [])])
        this.addSharp(knot, time, whole, claim);
      if (claim.exercise && frame.moving) this.addExerciseDates(knot, claim.maturity);
    });
    if (!claim.exercise) return;
    const { rate, yield: dividendYield } = problem.dynamics;
    for (const time of [0, claim.maturity]) {
      for (const spot of breakEvenSpots(payoff, rate.at(time), dividendYield.at(time)).slice(0, MOST_PREFERRED_NODES)) {
        this.note(clamp(spot, 1e-9 * problem.spot, 1e9 * problem.spot));
        if (wide) this.addFeature(spot, Math.max(this.width(spot, 0, claim.maturity), 0.05));
      }
    }
  }

  /**
   * A kink or jump made at `time` is still sharp on a date just before. That date reads it between nodes, where its
   * correction no longer holds. So it needs a centre there that is narrower than the usual for that time, and
   * another where a dividend moves it. `whole` is the usual width at the claim's maturity.
   */
  private addSharp(level: number, time: number, whole: number, { maturity }: Claim): void {
    const { problem, dates, frame } = this.setting;
    const usual = whole * Math.sqrt(time / maturity);
    const made = dateBy(dates, time);
    for (let i = made; i > Math.max(made - SHARP.dates, 0); i--) {
      const { time: earlier, factor, amount } = dates[i];
      const width = sharpWidth(Math.sqrt(problem.dynamics.volatility.accrued(level, earlier, time)), usual);
      const before = (level + amount) / factor;
      if (!(width < usual && before < Infinity)) return;
      if (i < made) {
        this.addFeature(level / frame.scale(i, earlier), width);
        this.addFeature(before / frame.scale(i - 1, earlier), width);
      }
      level = before;
    }
  }

  /** Exercise on a date renews the payoff's kink, so add a centre where the moving frame has that kink on each date. */
  private addExerciseDates(knot: number, maturity: number): void {
    const { dates, frame } = this.setting;
    let previous = NaN;
    for (let i = 1; dates[i].time < maturity && i + 1 < dates.length; i++) {
      checkTime();
      const node = knot / frame.scale(i - 1, dates[i].time);
      const width = this.width(knot, 0, dates[i].time);
      if (!(Math.abs(Math.log(node / previous)) < width)) this.addFeature((previous = node), width);
    }
  }

  private addBarrier(claim: Claim, { lower, upper, schedule }: BarrierRule, level: number): void {
    if (!(level > 0 && level < Infinity)) return;
    const { dates, frame, times } = this.setting;
    const width = this.width(level, 0, claim.maturity);
    this.note(level);
    if (schedule.kind === 'continuous') {
      if (frame.moving) return;
      const gap = lower > 0 ? Math.log(upper / lower) : Infinity;
      // A window leaves a jump where it closes, and a kink where it opens.
      const { from, opens, to = claim.maturity } = schedule;
      const young = Math.min(
        this.width(level, Math.min(times.max, to), to),
        opens ? 2 * Math.min(this.width(level, 0, from), this.width(level, from, to)) : Infinity,
      );
      this.requiredNodes.push(level);
      this.addFeature(level, Math.min(young, this.layerWidth(level), Math.max(gap / 2, NARROWEST * width)));
      this.addPath(level, width);
      for (const time of [from, to]) this.addSharp(level, time, width, claim);
      // A dividend makes a kink where it takes the spot to the level, or a jump at the level that it leads away from.
      const next = dates.at(dateBy(dates, from) + 1);
      if (next && paysDividend(next))
        for (const spot of [level, level * next.factor - next.amount])
          if (spot > 0) this.addSharp(spot, next.time, width, claim);
      if (this.stillness) this.addFeature(level, width / (1 + STILL.barrier * this.stillness));
      return;
    }
    // Each barrier observation makes a discontinuity, which diffuses only until the previous date and so needs a narrow
    // centre.
    let narrowest = width;
    let previous = { node: NaN, width };
    for (let i = 1; i < dates.length; i++) {
      checkTime();
      if (!dates[i].schedules.includes(schedule)) continue;
      const local = Math.min(width, 2 * this.width(level, dates[i - 1].time, dates[i].time));
      narrowest = Math.min(narrowest, local);
      if (paysDividend(dates[i - 1])) this.addSharp(level, dates[i].time, width, claim);
      const node = level / frame.scale(i, dates[i].time);
      const isCovered = Math.abs(Math.log(node / previous.node)) < local && previous.width < 2 * local;
      if (!frame.moving || isCovered) continue;
      previous = { node, width: local };
      this.addFeature(node, local);
    }
    if (frame.moving) return;
    this.preferredNodes.unshift(level);
    this.addFeature(level, narrowest / (1 + STILL.observed * this.stillness));
    this.addRectified(level, narrowest, RECTIFIED.barrier);
    this.addPath(level, width);
  }

  /**
   * Adds a centre where each cash dividend makes a kink: at the spot that it takes to zero. A dividend that is large
   * beside a strike squeezes all the detail below that strike into a narrow band there.
   */
  private addDividends(): void {
    const { problem, dates, frame, reach } = this.setting;
    const leastLevel = problem.claims
      .flatMap((claim) => [...(payoffOf(claim)?.knots ?? []), ...claim.barriers.map(({ lower }) => lower)])
      .reduce((least, level) => (level > 0 ? Math.min(least, level) : least), Infinity);
    let previous = NaN;
    dates.forEach(({ time, factor, amount }, i) => {
      if (amount === 0 || factor === 0) return;
      const node = amount / factor / frame.scale(i - 1, time);
      this.note(Math.max(amount / factor, 1e-6 * problem.spot));
      if (!(node > reach.min)) return;
      const usual = this.width(amount, 0, time);
      const width = clamp(leastLevel / amount, NARROWEST * usual, usual);
      if (!(Math.abs(Math.log(node / previous)) < width)) this.addFeature((previous = node), width);
    });
  }

  /** Resolves places where local volatility changes by its own size within less than the usual width. */
  private addVolatilityFeatures(): void {
    const { volatility } = this.setting.problem.dynamics;
    if (volatility.kind !== 'local') return;
    const slices = volatility.slicesUntil(this.horizon);
    const usual = this.width(this.setting.problem.spot, 0, this.horizon);
    slices[0].knots.forEach((knot, k) => {
      let width = Infinity;
      for (const slice of slices) {
        checkTime();
        const steepness = knot * Math.max(Math.abs(slice.slopes[k]), Math.abs(slice.slopes[k + 1]));
        if (steepness > 0) width = Math.min(width, valueAt(slice, knot) / steepness);
      }
      if (width < Infinity) this.note(knot);
      if (width < usual) this.addFeature(knot, Math.max(width, NARROWEST * usual));
    });
  }

  /** The width of a centre that resolves a kink at `level` after it has diffused between two times. */
  private width(level: number, from: number, to: number): number {
    const variance = this.setting.problem.dynamics.volatility.accrued(level, from, to);
    const floor =
      (from === to ? 0.25 : from === 0 && to === this.horizon ? 50 : 10) * NARROWEST * centreWidth(this.deviation);
    return Math.max(centreWidth(Math.sqrt(variance)), floor);
  }

  /**
   * The width of the boundary layer, variance / drift, that forms where drift leads away from a barrier or an exercise
   * boundary.
   */
  private layerWidth(level: number): number {
    const { problem, frame } = this.setting;
    if (frame.moving) return Infinity;
    const variance = problem.dynamics.volatility.accrued(level, 0, this.horizon);
    return Math.max(variance / (this.greatestDrift * this.horizon), NARROWEST * this.deviation);
  }

  /**
   * Under uncertain volatility, adds a narrower centre at a kink or discontinuity, which may diffuse at the least
   * volatility.
   */
  private addRectified(node: number, width: number, share: number): void {
    const { dynamics, spot } = this.setting.problem;
    if (!dynamics.controls || !controlsDiffusion(dynamics)) return;
    const [least, most] = [dynamics.controls.choices[0], dynamics].map(({ volatility }) =>
      volatility.accrued(spot, 0, this.horizon),
    );
    if (share < 1 || least < most / 2)
      this.addFeature(node, width * share * clamp(Math.sqrt(least / most) || 1, 0.1, 1));
  }

  /** Adds a centre at a node, wider if paths are unlikely to come near it. */
  private addFeature(node: number, width: number): void {
    this.centres.push({ at: Math.log(node), width: width * this.remoteness(node) });
  }

  /** Adds centres along the path on which the drift carries a feature, going back in time. */
  private addPath(node: number, width: number): void {
    const { min, max } = this.setting.travel;
    if (min > 0) this.sweep(Math.log(node), -Math.log(max), -Math.log(min), width * this.remoteness(node));
  }

  /**
   * A moving frame follows the drift between jumps, so many jumps of one sign carry the paths far across it. Long cells
   * on their way would add so much variance that every level reached the same wrong limit.
   */
  private addJumpPath(at: number, width: number): void {
    const { jumps } = this.setting.problem.dynamics;
    if (!jumps || !this.setting.frame.moving) return;
    const meanJump = (jumps.law.meanSquare(1) - jumps.law.meanSquare(-1)) / 4;
    const distance = jumps.intensity * meanJump * this.horizon;
    this.sweep(at + Math.min(distance, 0), 0, Math.abs(distance), width);
  }

  private sweep(at: number, from: number, to: number, width: number): void {
    const start = Math.max(from, -3 * this.deviation - 3);
    const count = Math.min(Math.round((to - start) / (2 * width)), MOST_SWEPT);
    this.centres.push({ at, width });
    const each = Math.max(width, (to - start) / (2 * MOST_SWEPT));
    for (let k = 0; count > 0 && k <= count; k++) {
      this.centres.push({ at: at + start + (k * (to - start)) / count, width: each });
    }
  }

  private remoteness(node: number): number {
    const { spots, travel, wide } = this.setting;
    if (wide) return 1;
    const distance = Math.max(0, Math.log((spots.min * travel.min) / node), Math.log(node / (spots.max * travel.max)));
    return remoteness(distance, this.deviation);
  }

  private note(spot: number): void {
    this.features.min = Math.min(this.features.min, spot);
    this.features.max = Math.max(this.features.max, spot);
  }
}
