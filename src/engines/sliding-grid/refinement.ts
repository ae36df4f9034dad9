// Refines a sliding grid until three levels agree to a tolerance.
import type { CoreArena } from '../../wasm/core';
import {
  PIECE_FLOATS,
  type PiecewiseMarket,
  type Slice,
  SlidingGrid,
  type SlidingOption,
} from '../../wasm/sliding-grid';
import { clamp } from '../../numerics/floats';
import { reached } from '../../problem/timeline';
import { SLIDING_GRID } from '../calibration';

/** The error falls with this power of the steps. It is erratic, so levels are compared but not extrapolated. */
const ORDER = 1.5;
/** Each level has this many times the steps of the one before, or within these limits as many as should suffice. */
const GROWTH = { min: 1.5, usual: 1.8, max: 3 };
/** A level aims at the tolerance over this. */
const AIM_MARGIN = 1.3;
const LEAST_FINENESS = 30;
/** The cut tails are sized to cost less than this share of the tolerance, and no level can see them. */
const TAIL_SHARE = 0.03;
const ROUNDING = 2e-13;
/** Levels are compared at the spot and this many standard deviations from it, as they may agree at one point by luck. */
const PROBES = [0, -0.25, 0.25, -0.5, 0.5];

/** Below these standard deviations of the log spot, to maturity and to a first dividend, rounding spoils the Greeks. */
const LEAST_DEVIATION = 1e-5;
const MOST_DEVIATION = 12;
/** No stretch of time may have less than this share of the mean variance, since steps are even in the variance. */
const LEAST_VARIANCE = 0.01;
/** Where the forward moves by more standard deviations than this, the exercise boundary outruns the nodes. */
const MOST_STIFFNESS = 25;
/** Node-steps. */
const CHEAP_WORK = 3e4;
const MOST_NODES = 2e5;
/** Beyond this many node-steps the general grid, which extrapolates, is the faster. */
const MOST_WORK = 3e8;
/** Node-steps in a millisecond, with room for a slow machine. A march is one call of a kernel, which no clock stops. */
export const SLIDING_SPEED = 3e5;

interface ProbedLevel {
  fineness: number;
  values: number[];
}

function errorImpliedBy(coarse: ProbedLevel, fine: ProbedLevel): number {
  let change = 0;
  for (let k = 0; k < fine.values.length; k++) change = Math.max(change, Math.abs(fine.values[k] - coarse.values[k]));
  const ratio = fine.fineness / coarse.fineness;
  return change / (ratio * Math.sqrt(ratio) - 1);
}

export const isAffordable = ({ nodes, work }: SlidingGrid, budget = MOST_WORK): boolean =>
  nodes < MOST_NODES && work < budget;

/** A level's values today, and the error that they are estimated to have at the probes. */
export interface Refined {
  slice: Slice;
  fineness: number;
  errorEstimate: number;
}

/** A call or put in one market, on as many grids as it takes. It lasts as long as what the arena has allocated. */
export class SlidingSolver {
  readonly grid: SlidingGrid;
  /** Of the log spot at maturity. */
  readonly deviation: number;
  /** NaN if the sliding grid does not suit the market. */
  readonly leastFineness: number;

  constructor(
    arena: CoreArena,
    readonly option: SlidingOption,
    readonly market: PiecewiseMarket,
  ) {
    const { pieces, varianceScale } = market;
    const { maturity, american } = option;
    let variance = 0;
    let leastSpeed = Infinity;
    let drift = 0;
    let untilDividend = Infinity;
    let at = 0;
    for (let time = 0; at < pieces.length && !reached(maturity, time); at += PIECE_FLOATS) {
      const speed = varianceScale * pieces[at + 3];
      const length = Math.min(pieces[at], maturity) - time;
      variance += speed * length;
      drift += Math.abs(pieces[at + 1] - pieces[at + 2]) * length;
      leastSpeed = Math.min(leastSpeed, speed);
      if (pieces[at + 4] !== 1 || pieces[at + 5] !== 0) untilDividend = Math.min(untilDividend, variance);
      time = pieces[at];
    }
    this.grid = new SlidingGrid(arena, option, at / PIECE_FLOATS);
    this.deviation = Math.sqrt(variance);
    const stiffness = american ? drift / this.deviation : 0;
    const suits =
      Math.min(variance, untilDividend) > LEAST_DEVIATION ** 2 &&
      this.deviation < MOST_DEVIATION &&
      leastSpeed * maturity > LEAST_VARIANCE * variance &&
      stiffness < MOST_STIFFNESS;
    this.leastFineness = suits ? Math.max(LEAST_FINENESS, 6 * stiffness ** 2, 16 * variance) : NaN;
  }

  /** The value on one grid with a `share` of the least steps, and with tails cut for a tolerance. NaN if none suits. */
  roughly(share: number, tolerance: number): number {
    const { grid, market, leastFineness } = this;
    if (Number.isNaN(leastFineness)) return NaN;
    grid.plan(market, share * leastFineness, tolerance, 0, 0);
    return isAffordable(grid) ? grid.march(market).atSpot : NaN;
  }

  /**
   * At the option's spot. Undefined if the market does not suit, or the tolerance takes more than `maxWork`.
   * A `wish` below the tolerance is met only if that is cheap.
   */
  atSpot(tolerance: number, maxWork: number, wish = tolerance): Refined | undefined {
    const width = Math.min(this.deviation, 1);
    const probes = PROBES.map((distance) => Math.exp(distance * width));
    return this.refine(probes, width / 2, width / 2, tolerance, maxWork, wish);
  }

  /** Likewise at the multiples `probes` of the spot less any escrow, whose logarithms lie from `-below` to `above`. The grid keeps the last plan. */
  refine(
    probes: readonly number[],
    below: number,
    above: number,
    tolerance: number,
    maxWork: number,
    wish = tolerance,
  ): Refined | undefined {
    const { grid, market, option } = this;
    if (Number.isNaN(this.leastFineness)) return undefined;
    const size = Math.max(option.spot, option.strike);
    const floor = TAIL_SHARE * wish + ROUNDING * size;
    if (floor >= tolerance) return undefined;
    // Errs on the coarse side: a level that turns out too coarse still serves in the comparison.
    const likely = 0.24 * Math.sqrt((size * Math.min(this.deviation, 1)) / tolerance);
    let fineness = Math.max(this.leastFineness, likely) / GROWTH.usual ** 2;
    let budget = Math.min(maxWork, MOST_WORK);
    const levels: ProbedLevel[] = [];
    for (;;) {
      grid.plan(market, fineness, wish, below, above);
      if (!isAffordable(grid, budget)) return undefined;
      budget -= grid.work;
      const slice = grid.march(market);
      const { escrow } = slice;
      const level: ProbedLevel = { fineness, values: [] };
      for (const ratio of probes) level.values.push(slice.value(escrow + ratio * (option.spot - escrow)));
      let growth = GROWTH.usual;
      if (levels.length > 0) {
        let implied = 0;
        for (let k = Math.max(levels.length - 2, 0); k < levels.length; k++)
          implied += errorImpliedBy(levels[k], level);
        // Two levels are too few to stop on, but enough to choose the third.
        if (levels.length === 1) implied *= 2;
        const bend = Math.abs(slice.read(option.spot).curvature) * ((option.spot * this.deviation) / fineness) ** 2;
        const unseen =
          SLIDING_GRID.exposureShare * slice.exposure + SLIDING_GRID.bendShare * bend + grid.unresolved + floor;
        const errorEstimate = SLIDING_GRID.safety * implied + unseen;
        const aim = grid.work < CHEAP_WORK ? wish : tolerance;
        if (errorEstimate <= aim && levels.length > 1) return { slice, fineness, errorEstimate };
        if (!(errorEstimate < Infinity)) return undefined;
        growth = clamp(
          ((AIM_MARGIN * errorEstimate) / aim) ** (1 / ORDER),
          levels.length > 1 ? GROWTH.min : GROWTH.usual,
          GROWTH.max,
        );
      }
      levels.push(level);
      fineness *= growth;
    }
  }
}
