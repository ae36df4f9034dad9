// How far a sum of two log spots can spread, when their volatilities and correlation are known only within bounds.
import { dot, type Matrix, times, type Vector } from '../../numerics/matrices';
import { basketPillarsOf, type BasketProblem } from '../../problem/basket';
import { horizonOf } from '../../problem/problem';
import { boundsOf } from './wide-problem';

const MOST_CORRELATION = 0.99;
/** In cells. */
const SHORT_ARM = 5;
/** A covariance of this share of the variances is as good as none. */
const SLIGHT_SHARE = 1e-5;

/**
 * A time within which the parameters are about constant.
 * Each list has what accrues at each corner of their box, the least volatilities first.
 */
export interface Period {
  from: number;
  to: number;
  /** Of each spot's forward, in the logarithm. */
  growths: Vector;
  /** Covariances at today's spots. */
  near: readonly Matrix[];
  /** Covariances of a box that holds those at all spots. */
  anywhere: readonly Matrix[];
}

export interface Spread {
  /** The least and the greatest deviation at today's spots, and a bound on it at all spots. */
  least: number;
  most: number;
  bound: number;
  /** A bound on the drift past the nodes, whether paths count as they come or in proportion to either asset. */
  travel: number;
}

export function periodsOf(problem: BasketProblem): Period[] {
  const { spots, dynamics } = problem;
  const { volatilities, correlation } = boundsOf(dynamics);
  const horizon = horizonOf(problem);
  const changes = volatilities.flatMap(({ min, max }) => [...min.changes, ...max.changes]);
  const inner = [...basketPillarsOf(dynamics), ...changes].filter((time) => time > 0 && time < horizon);
  const ends = [...new Set([...inner, horizon])].sort((a, b) => a - b);
  return ends.map((to, k) => {
    const from = k > 0 ? ends[k - 1] : 0;
    const cornersOf = ([first, second]: Matrix): Matrix[] =>
      first.flatMap((a) =>
        second.flatMap((b) =>
          [correlation.min, correlation.max].map((rho) => [
            [a, rho * Math.sqrt(a * b)],
            [rho * Math.sqrt(a * b), b],
          ]),
        ),
      );
    const near = volatilities.map(({ min, max }, i) => [min, max].map((limit) => limit.accrued(spots[i], from, to)));
    const anywhere = volatilities.map(({ min, max }, i) => [
      min.kind === 'term' ? near[i][0] : 0,
      max.mostAccrued(from, to),
    ]);
    const middle = (from + to) / 2;
    const growths = dynamics.yields.map((curve) => (dynamics.rate.at(middle) - curve.at(middle)) * (to - from));
    return { from, to, growths, near: cornersOf(near), anywhere: cornersOf(anywhere) };
  });
}

/** Of a sum with each log spot, at today's spots and in the mean over the corners. */
export const covariancesWith = (periods: readonly Period[], direction: Vector): Vector =>
  direction.map((_, i) =>
    periods.reduce(
      (sum, { near }) => near.reduce((more, corner) => more + dot(corner[i], direction) / near.length, sum),
      0,
    ),
  );

/** Seen from nodes whose log spots fall behind those of the forwards by `lagOf` each period. */
export function spreadAlong(periods: readonly Period[], direction: Vector, lagOf: (period: Period) => number): Spread {
  const variances = (corners: readonly Matrix[]): number[] =>
    corners.map((corner) => Math.max(dot(direction, times(corner, direction)), 0));
  const total = (of: (period: Period) => number): number => periods.reduce((sum, period) => sum + of(period), 0);
  const drifts = (period: Period): number[] =>
    period.anywhere.flatMap((corner) => {
      const plain = direction.reduce((sum, weight, i) => sum + weight * (lagOf(period) - corner[i][i] / 2), 0);
      return [0, ...times(corner, direction)].map((tilt) => Math.abs(plain + tilt));
    });
  return {
    least: Math.sqrt(total(({ near }) => Math.min(...variances(near)))),
    most: Math.sqrt(total(({ near }) => Math.max(...variances(near)))),
    bound: Math.sqrt(total(({ anywhere }) => Math.max(...variances(anywhere)))),
    travel: total((period) => Math.max(...drifts(period))),
  };
}

/** Whether some corner leaves two sums of the log spots so correlated that no short arms carry its diffusion. Each sum is in its cells. */
export function isNearlySingular(periods: readonly Period[], [first, second]: Matrix): boolean {
  return periods.some(({ near }) =>
    near.some((corner) => {
      const [xx, xy, yy] = [
        [first, first],
        [first, second],
        [second, second],
      ].map(([left, right]) => dot(left, times(corner, right)));
      const most = Math.min(MOST_CORRELATION * Math.sqrt(Math.max(xx * yy, 0)), SHORT_ARM * Math.min(xx, yy));
      return Math.abs(xy) > most + SLIGHT_SHARE * (xx + yy);
    }),
  );
}
