// Two assets with jumps, cut to a box in their log spots (Clift 2007, sections 2.2 and 2.3).
import type { Box, Operator } from '../../numerics/two-factor/operator';
import { payoffOf } from '../../problem/analysis';
import {
  type BasketDynamics,
  type BasketProblem,
  compensatorOf,
  covarianceOf,
  growsWithSpots,
  logDriftOf,
} from '../../problem/basket';
import { horizonOf } from '../../problem/problem';
import type { BasketGoal } from '../../solver/method';
import { reachAlong } from '../../solver/multi-asset/tails';
import { basketEventDatesOf } from '../common/time-grid';
import { pairReach } from './pair-jumps';

export interface PairDesign {
  /** The log spots at the origin. */
  origin: number[];
  /** Nodes gather within about this of the origin. */
  width: number;
  /** Jumps act in the core, and land in the box. */
  core: Box;
  box: Box;
}

/** The width within which nodes gather, in deviations of the diffusion. */
const WIDTH = 1.5;

/** The dynamics, or under uncertain jumps those that go farthest each way. */
function extremesOf(dynamics: BasketDynamics): BasketDynamics[] {
  const { uncertainty } = dynamics;
  if (uncertainty?.kind !== 'jumps') return [dynamics];
  const { intensity, mean, stdDev, correlation } = uncertainty;
  return (['min', 'max'] as const).map((end) => ({
    ...dynamics,
    jumps: {
      intensity: intensity.max,
      law: {
        kind: 'normal',
        mean: [mean[0][end], mean[1][end]],
        stdDev: [stdDev[0].max, stdDev[1].max],
        correlation: correlation.max,
      },
    },
  }));
}

/** Whether the payoff's kinks are the axes and the diagonal through one point, so that a plain grid has them on nodes. */
export const hasStraightKinks = ({ aggregate }: BasketProblem): boolean => aggregate === 'min' || aggregate === 'max';

/** On the diagonal if that is a kink, and then at the strike if its logarithm is between two bounds. Else the spots. */
function originOf(problem: BasketProblem, least: number, most: number): number[] {
  const logs = problem.spots.map(Math.log);
  if (!hasStraightKinks(problem)) return logs;
  const strike = Math.log(payoffOf(problem.claims[0])?.knots.at(0) ?? 0);
  return logs.fill(strike > least && strike < most ? strike : (logs[0] + logs[1]) / 2);
}

/** Paths leave each side of the core with at most `chance`, and a jump outruns the buffer with `jumpChance`. */
export function pairDesign(
  problem: BasketProblem,
  { ranges }: BasketGoal,
  chance: number,
  jumpChance: number,
): PairDesign {
  const { spots, dynamics } = problem;
  const read = spots.map((spot, i) => [spot, ranges?.[i].min ?? spot, ranges?.[i].max ?? spot].map(Math.log));
  const extremes = extremesOf(dynamics);
  const drifts = extremes.flatMap((each) => basketEventDatesOf(problem).map(({ time }) => logDriftOf(each, 0, time)));
  const [[left, right], [bottom, top]] = read.map((logs, i) =>
    [-1, 1].map((sign) => {
      const direction = [0, 1].map((asset) => (asset === i ? sign : 0));
      const start = Math.max(...logs.map((log) => sign * log)) + Math.max(...drifts.map((drift) => sign * drift[i]));
      const reaches = extremes.map((each) =>
        reachAlong({ ...problem, dynamics: each }, direction, chance, growsWithSpots(problem)),
      );
      return sign * (start + Math.max(...reaches));
    }),
  );
  const origin = originOf(problem, Math.min(left, bottom), Math.max(right, top));
  const deviation = Math.sqrt(Math.max(...covarianceOf(dynamics, 0, horizonOf(problem)).map((row, i) => row[i])));
  const distance = Math.max(...read.flatMap((logs, i) => logs.map((log) => Math.abs(log - origin[i]))));
  const core = { left: left - origin[0], right: right - origin[0], bottom: bottom - origin[1], top: top - origin[1] };
  const reaches = extremes.map(({ jumps }) => jumps && pairReach(jumps.law, jumpChance));
  const box = { ...core };
  for (const side of ['left', 'bottom'] as const) box[side] += Math.min(...reaches.map((reach) => reach?.[side] ?? 0));
  for (const side of ['right', 'top'] as const) box[side] += Math.max(...reaches.map((reach) => reach?.[side] ?? 0));
  return { origin, width: Math.hypot(WIDTH * deviation, distance), core, box };
}

/** Equations 2.2.3 to 2.2.5 but for the integral. Where no jumps act, the drift does not make up for them. */
export function pairOperator(
  { rate, yields, variances, correlation, jumps }: BasketDynamics,
  time: number,
  intensityAt: (x: number, y: number) => number,
): Operator {
  const [xx, yy] = variances.map((variance) => variance.at(time) / 2);
  const [within, beyond] = [jumps, undefined].map((acting) => {
    const [x, y] = [xx, yy].map((half, i) => rate.at(time) - yields[i].at(time) - half - compensatorOf(acting, i));
    return {
      xx,
      yy,
      xy: 2 * correlation[0][1] * Math.sqrt(xx * yy),
      x,
      y,
      decay: rate.at(time) + (acting?.intensity ?? 0),
    };
  });
  return (x, y) => (intensityAt(x, y) > 0 ? within : beyond);
}
