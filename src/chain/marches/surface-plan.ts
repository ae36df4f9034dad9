// The nodes and steps on which a unit option is marched in the spot and the variance, through all of a band's expiries.
import type { GridPlan } from '../../engines/grid/plan';
import { clamp } from '../../numerics/floats';
import { Axis } from '../../numerics/samples';
import type { StochasticVolatility } from '../../problem/volatility';
import { varianceReach } from '../../solver/variance-mesh';
import { GradedNodes } from './graded-nodes';

/** Of level 0 at a fineness of 1. */
const SPOT_SPACING = 0.24;
const VARIANCE_SPACING = 0.5;
/** The weights of the clusters at the strike, at the rows and at today's variance. */
const WEIGHTS = { strike: 0.5, rows: 3, variance: 1.5 };
/** Rows further from the strike than so many deviations are nearly straight lines, and draw no nodes. */
const FURTHEST_ROWS = 3;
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
/** Stands for infinity, as a multiple of the last true node. */
const INFINITY_RATIO = 1e6;
const BYTES_A_NODE = 200;
const JUMP_BYTES_A_SPOT = 1000;

export class SurfacePlan {
  private readonly spots: GradedNodes;
  private readonly spotSpacing: number;
  private readonly cellsBelow: number;
  private readonly cellsAbove: number;
  private readonly variances: GradedNodes;
  private readonly varianceSpacing: number;
  private readonly varianceCells: number;
  /** Up to each maturity from the one before: where the steps of level 0 end, as shares of the way in the root of time. */
  private readonly legs: { maturity: number; marks: number[] }[] = [];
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
    const cellsTo = (end: number): number => Math.max(Math.ceil(end / this.spotSpacing), 3);
    this.cellsBelow = cellsTo(-this.spots.uniform(Math.log(nodes[1] / strike)));
    this.cellsAbove = cellsTo(this.spots.uniform(Math.log(nodes[nodes.length - 2] / strike)));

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
    this.placeSteps(outline.stepCount(0));
  }

  /** With a node for zero and one for infinity. The strike is a node. */
  axis(level: number): Axis {
    const spacing = this.spotSpacing / 2 ** level;
    const below = this.spots.from(-spacing, this.cellsBelow << level).reverse();
    const logs = [...below, 0, ...this.spots.from(spacing, this.cellsAbove << level)];
    const nodes = logs.map((log) => this.strike * Math.exp(log));
    return new Axis(Float64Array.from([0, ...nodes, INFINITY_RATIO * nodes[nodes.length - 1]]));
  }

  states(level: number): Float64Array {
    return Float64Array.from([
      0,
      ...this.variances.from(this.varianceSpacing / 2 ** level, this.varianceCells << level),
    ]);
  }

  /** The time left after each step. The maturities are among them. */
  steps(level: number): number[] {
    const parts = 2 ** level;
    const steps: number[] = [];
    let before = 0;
    for (const { maturity, marks } of this.legs) {
      const [from, to] = [Math.sqrt(before), Math.sqrt(maturity)];
      marks.forEach((mark, k) => {
        for (let i = 1; i <= parts; i++) {
          const share = mark - (1 - i / parts) * (mark - (marks[k - 1] ?? 0));
          steps.push(share < 1 ? (from + (to - from) * share * (1 + EASING * (1 - share))) ** 2 : maturity);
        }
      });
      before = maturity;
    }
    return steps;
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

  /** About `count` steps in all. */
  private placeSteps(count: number): void {
    const { maturities } = this;
    const stride = Math.sqrt(maturities[maturities.length - 1]) / count;
    let [root, last] = [0, Infinity];
    for (const maturity of maturities) {
      const length = Math.sqrt(maturity) - root;
      if (length < SAME_MATURITY * root) continue;
      const marks: number[] = [];
      for (let left = length; left > 0; marks.push(1 - left / length)) {
        last = left / Math.max(Math.ceil(left / Math.min(stride, MOST_GROWTH * last) - 0.1), 1);
        left -= last;
      }
      this.legs.push({ maturity, marks });
      this.stepCount += marks.length;
      root = Math.sqrt(maturity);
    }
  }
}
