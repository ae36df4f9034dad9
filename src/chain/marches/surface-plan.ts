// The nodes and steps on which a unit option is marched in the spot and the variance, through all of a band's expiries.
import { Frame } from '../../engines/common/frame';
import { speedOf, travelOf } from '../../engines/common/reach';
import { FAST_TRAVEL, type GridPlan } from '../../engines/grid/plan';
import { clamp } from '../../numerics/floats';
import type { Axis } from '../../numerics/samples';
import { type EventDate, plainDate } from '../../problem/timeline';
import type { StochasticVolatility } from '../../problem/volatility';
import type { Range } from '../../solver/method';
import { varianceReach } from '../../solver/variance-mesh';
import { GradedNodes } from './graded-nodes';

/** Of level 0 at a fineness of 1. */
const SPOT_SPACING = 0.24;
const VARIANCE_SPACING = 0.5;
/** The weights of the clusters at the strike, at the rows and at today's variance. */
const WEIGHTS = { strike: 0.5, rows: 3, variance: 1.5 };
/** Rows further from the strike than so many deviations are nearly straight lines, and draw no nodes. */
const FURTHEST_ROWS = 3;
/** In deviations. Larger dividends would carry the spot out of the nodes that gather at the rows. */
const FURTHEST_TRAVEL = 6;
const LEAST_VARIANCE_CELLS = 5;
/** After two maturities that are close, steps grow back by this factor at a time, as BDF2 needs. */
const MOST_GROWTH = 2;
/**
 * Steps shrink by this share towards each maturity. The terms across lines see the exercise boundary late, and the
 * error that this leaves beside it is that of the last few steps.
 */
const EASING = 0.6;
/** Maturities that differ by rounding alone share a step. */
export const SAME_MATURITY = 1e-13;
const BYTES_A_NODE = 200;
const JUMP_BYTES_A_SPOT = 1000;

/** The steps of level 0 up to a maturity or a pillar, in the root of the time since `origin`. Times are those left. */
interface Leg {
  origin: number;
  start: number;
  end: number;
  /** Where the steps end, as shares of the way. */
  marks: number[];
  easing: number;
}

/** A time in which the coefficients are constant. */
interface Stretch<Steps> {
  /** Its earlier end, from now. */
  from: number;
  /** The date at its later end, if there is one. */
  date: EventDate | undefined;
  /** The time left at its later end. */
  start: number;
  steps: Steps[];
}

/** Its steps are the times left after each. */
export type MarchedStretch = Stretch<number>;

/** Of the forward, as multiples of the spot. Without the `dividends` it is the drift's alone. */
function travelIn({ problem, dates, dateIntervals }: GridPlan, dividends = true): Range {
  const crossed = dividends ? dates : dates.map(({ time }) => plainDate(time));
  return travelOf(crossed, dateIntervals, new Frame(problem.dynamics, crossed, problem.spot, false), problem.spot);
}

/** A surface has fixed nodes. The drift would outrun them where the outline moves its own, but a dividend need not. */
export const suitsSurface = (outline: GridPlan): boolean =>
  !outline.frame.moving ||
  (speedOf(outline.problem, travelIn(outline, false)) <= FAST_TRAVEL &&
    speedOf(outline.problem, travelIn(outline)) <= FURTHEST_TRAVEL);

export class SurfacePlan {
  private readonly spots: GradedNodes;
  private readonly spotSpacing: number;
  private readonly cellsBelow: number;
  private readonly cellsAbove: number;
  private readonly variances: GradedNodes;
  private readonly varianceSpacing: number;
  private readonly varianceCells: number;
  /** Latest first. */
  private readonly outlined: Stretch<Leg>[] = [];
  private stepCount = 0;

  /** `outline` gives the problem, the domain and the fewest steps. `maturities` increase. */
  constructor(
    readonly outline: GridPlan,
    volatility: StochasticVolatility,
    readonly strike: number,
    readonly maturities: readonly number[],
    fineness: number,
  ) {
    const { problem, focus, domain, mesh } = outline;
    const horizon = maturities[maturities.length - 1];
    const deviationTo = (time: number): number => Math.min(Math.sqrt(volatility.accrued(0, 0, time)), 1);
    const [least, most] = [deviationTo(maturities[0]), deviationTo(horizon)];
    const [low, high] = [focus.spots.min, focus.spots.max].map((spot) =>
      clamp(Math.log(spot / strike), -FURTHEST_ROWS * most, FURTHEST_ROWS * most),
    );
    const rowsWidth = Math.max(0.4 * (high - low), 0.5 * least);
    this.spots = new GradedNodes({ at: 0, width: most, weight: 1 }, [
      { at: 0, width: least, weight: WEIGHTS.strike },
      { at: (low + high) / 2, width: rowsWidth, weight: WEIGHTS.rows },
    ]);
    this.spotSpacing = SPOT_SPACING / fineness;
    const { nodes } = mesh.axis(0);
    const frame = outline.frame.moving ? travelIn(outline) : { min: 1, max: 1 };
    const cellsTo = (end: number): number => Math.max(Math.ceil(end / this.spotSpacing), 3);
    this.cellsBelow = cellsTo(-this.spots.uniform(Math.log((frame.min * nodes[1]) / strike)));
    this.cellsAbove = cellsTo(this.spots.uniform(Math.log((frame.max * nodes[nodes.length - 2]) / strike)));

    const { v0 } = volatility;
    const mean = volatility.accrued(0, 0, horizon) / horizon;
    const top = varianceReach(volatility, problem.dynamics.jumps, horizon, v0, domain.deviations);
    const scale = Math.max(mean, 1e-4 * top);
    this.variances = new GradedNodes({ at: 0, width: scale, weight: 1 }, [
      { at: v0, width: Math.max(v0, scale / 8), weight: WEIGHTS.variance },
    ]);
    const [today, end] = [v0, top].map((variance) => this.variances.uniform(variance));
    const spacing = Math.min(VARIANCE_SPACING / fineness, end / LEAST_VARIANCE_CELLS);
    // Today's variance is a node unless it is so near zero that interpolation does as well.
    this.varianceSpacing = today > spacing / 2 ? today / Math.ceil(today / spacing - 0.3) : spacing;
    this.varianceCells = Math.max(Math.ceil(end / this.varianceSpacing), LEAST_VARIANCE_CELLS);
    this.placeSteps(horizon);
  }

  /** With a node for zero and one for infinity. The strike is a node. */
  axis(level: number): Axis {
    return this.spots.axis(
      this.strike,
      this.spotSpacing / 2 ** level,
      this.cellsBelow << level,
      this.cellsAbove << level,
    );
  }

  states(level: number): Float64Array {
    return Float64Array.from([
      0,
      ...this.variances.from(this.varianceSpacing / 2 ** level, this.varianceCells << level),
    ]);
  }

  /** Latest first. The maturities are among the ends of their steps. */
  stretches(level: number): MarchedStretch[] {
    return this.outlined.map((stretch) => ({
      ...stretch,
      steps: stretch.steps.flatMap((leg) => stepsOf(leg, 2 ** level)),
    }));
  }

  /** In node-steps. */
  work(level: number): number {
    return this.spotCount(level) * this.varianceCount(level) * this.stepCount * 2 ** level;
  }

  bytes(level: number): number {
    const slices = 32 * this.maturities.length;
    return this.spotCount(level) * (BYTES_A_NODE * this.varianceCount(level) + JUMP_BYTES_A_SPOT + slices);
  }

  private spotCount(level: number): number {
    return (this.cellsBelow + this.cellsAbove) * 2 ** level + 3;
  }

  private varianceCount(level: number): number {
    return this.varianceCells * 2 ** level + 1;
  }

  /** Each date interval gets about as many steps as the outline gives it. */
  private placeSteps(horizon: number): void {
    const { dates, dateIntervals } = this.outline;
    for (let i = dateIntervals.length - 1; i >= 0; i--) {
      const { from, to, periods } = dateIntervals[i];
      const stride = Math.sqrt(to - from) / periods.reduce((sum, { steps }) => sum + steps, 0);
      for (const period of [...periods].reverse()) {
        const [start, end] = [horizon - period.to, horizon - period.from];
        const ends = [...this.maturities.filter((maturity) => maturity > start && maturity < end), end];
        const steps = legsTo(ends, horizon - to, start, stride, period.from === 0 ? EASING : 0);
        this.outlined.push({ from: period.from, date: period.to === to ? dates[i + 1] : undefined, start, steps });
        for (const { marks } of steps) this.stepCount += marks.length;
      }
    }
  }
}

/** `stride` is the longest step, in the root of the time since `origin`. */
function legsTo(ends: readonly number[], origin: number, start: number, stride: number, easing: number): Leg[] {
  const legs: Leg[] = [];
  let last = Infinity;
  for (const end of ends) {
    const root = Math.sqrt(start - origin);
    const length = Math.sqrt(end - origin) - root;
    if (length < SAME_MATURITY * root) continue;
    const marks: number[] = [];
    for (let left = length; left > 0; marks.push(1 - left / length)) {
      last = left / Math.max(Math.ceil(left / Math.min(stride, MOST_GROWTH * last) - 0.1), 1);
      left -= last;
    }
    legs.push({ origin, start, end, marks, easing });
    start = end;
  }
  return legs;
}

/** The time left after each step, when those of level 0 are cut into `parts`. */
function stepsOf({ origin, start, end, marks, easing }: Leg, parts: number): number[] {
  const [from, to] = [Math.sqrt(start - origin), Math.sqrt(end - origin)];
  return marks.flatMap((mark, k) =>
    Array.from({ length: parts }, (_, i) => {
      const share = mark - (1 - (i + 1) / parts) * (mark - (marks[k - 1] ?? 0));
      return share < 1 ? origin + (from + (to - from) * share * (1 + easing * (1 - share))) ** 2 : end;
    }),
  );
}
