// How far paths of the spot can go, which decides where the mesh may end.

import { checkTime } from '../../errors/time-limit';
import { clamp } from '../../numerics/floats';
import { type Dynamics, horizonOf, type Problem } from '../../problem/problem';
import type { EventDate } from '../../problem/timeline';
import { Tails } from '../../solver/fourier/tails';
import type { Range } from '../../solver/method';
import type { Domain } from '../../solver/domain';
import type { DateInterval } from './date-intervals';
import type { Frame } from './frame';

/**
 * Tightens the tail probability of a path that goes far out and returns. Its two legs are not quite independent, since
 * a far excursion leaves the variance high.
 */
const ROUND_TRIP_SAFETY = 0.1;

/** How far all but a negligible share of paths stray from the drift, in the logarithm. */
export interface Noise {
  /** The furthest fall, and the furthest rise, between now and `time`. */
  fall(time: number): number;
  rise(time: number): number;
  /** How far beyond the outermost feature the solution is a straight line, as a ratio. */
  featureMargin: number;
}

const NO_NOISE: Noise = { fall: () => 0, rise: () => 0, featureMargin: 1 };

export function noiseOf(problem: Problem, { deviations, negligible }: Domain): Noise {
  const { volatility, jumps, controls } = problem.dynamics;
  const driftSpread = (time: number): number => {
    const growth = ({ rate, yield: dividendYield }: Dynamics): number =>
      rate.integral(time) - dividendYield.integral(time);
    return Math.max(
      0,
      ...(controls?.choices ?? []).map((choice) => Math.abs(growth(choice) - growth(problem.dynamics))),
    );
  };
  if (volatility.kind !== 'stochastic' && !jumps) {
    // Half the variance is the drift of the logarithm: downwards for paths, upwards for paths weighted by the spot.
    const spread = (time: number): number => {
      const variance = volatility.mostAccrued(0, time);
      return deviations * Math.sqrt(variance) + variance / 2 + driftSpread(time);
    };
    return { fall: spread, rise: spread, featureMargin: 1 / negligible };
  }
  const horizon = horizonOf(problem);
  const laws = [problem.dynamics];
  // Strong correlation keeps paths out of two corners of the spot-variance grid, but finite differences still carry
  // errors in from there. So cover the uncorrelated model too.
  if (volatility.kind === 'stochastic') laws.push({ ...problem.dynamics, volatility: volatility.uncorrelated });
  const tails = laws.map((law) => new Tails(law, horizon));
  const furthest = (distance: (each: Tails) => number): number => Math.min(Math.max(...tails.map(distance)), 100);
  const compensation = (jumps?.compensator ?? 0) * horizon;
  const fall = furthest((each) => each.fall(negligible));
  const rise = furthest((each) => each.rise(negligible));
  return {
    fall: () => fall + Math.max(-compensation, 0),
    rise: () => rise + Math.max(compensation, 0),
    featureMargin: showsAllKinks(problem)
      ? Math.exp(furthest((each) => each.roundTrip(ROUND_TRIP_SAFETY * negligible)) + Math.abs(compensation))
      : 1 / negligible,
  };
}

/**
 * Whether the solution bends only near levels that the contract shows, so that a path must come back from beyond the mesh
 * to do harm. A dividend moves kinks and paths, and a choice or exercise under curves makes kinks at unknown spots.
 */
const showsAllKinks = ({ claims, dynamics }: Problem): boolean =>
  dynamics.dividends.length === 0 &&
  claims.every(
    ({ reward, exercise }) =>
      reward.kind === 'payoff' && !(exercise && dynamics.rate.changes.length + dynamics.yield.changes.length > 0),
  );

/**
 * The range of nodes that paths can visit, if they start within `spots` by the time `lastStart`.
 * The low end is zero if a dividend can take the whole share.
 */
export function reachOf(
  noise: Noise,
  dates: readonly EventDate[],
  dateIntervals: readonly DateInterval[],
  frame: Frame,
  spots: Range,
  lastStart: number,
): Range {
  let { min: low, max: high } = spots;
  let { min, max } = spots;
  let fallen = 0;
  let risen = 0;
  for (let i = 0; i < dateIntervals.length; i++) {
    for (const { from, to, drift } of dateIntervals[i].periods) {
      checkTime();
      const fall = Math.exp(noise.fall(to) - fallen);
      const rise = Math.exp(noise.rise(to) - risen);
      const growth = Math.exp(drift * (to - from));
      const startScale = frame.scale(i, from);
      const endScale = frame.scale(i, to);
      fallen += Math.log(fall);
      risen += Math.log(rise);
      min = Math.min(min, low / fall / startScale);
      max = Math.max(max, (high * rise) / startScale);
      low *= (from < lastStart ? Math.min(growth, 1) : growth) / fall;
      high *= (from < lastStart ? Math.max(growth, 1) : growth) * rise;
      min = Math.min(min, low / endScale);
      max = Math.max(max, high / endScale);
    }
    const { time, factor, amount } = dates[i + 1];
    low = Math.max(factor * low - amount, 0);
    if (time > lastStart) high = factor > 0 ? Math.max(factor * high - amount, 0) : 0;
  }
  return { min, max };
}

/** The range of nodes that the forward visits, as multiples of the spot. */
export function travelOf(
  dates: readonly EventDate[],
  dateIntervals: readonly DateInterval[],
  frame: Frame,
  spot: number,
): Range {
  const { min, max } = reachOf(NO_NOISE, dates, dateIntervals, frame, { min: spot, max: spot }, 0);
  return { min: min / spot, max: max / spot };
}

/** How many standard deviations of the diffusion the forward travels. */
export function speedOf(problem: Problem, { min, max }: Range): number {
  const deviation = Math.sqrt(problem.dynamics.volatility.mostAccrued(0, horizonOf(problem)));
  return Math.log(max / Math.max(min, 0.05)) / Math.max(deviation, 1e-9);
}

/** The factor on the count of steps for a forward that carries kinks across the nodes. */
export const hasteOf = (problem: Problem, travel: Range): number => clamp(speedOf(problem, travel) / 2, 1, 8);
