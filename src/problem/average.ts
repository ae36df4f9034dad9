import type { PiecewiseLinear } from './piecewise-linear';
import type { Problem, Schedule } from './problem';
import { reached } from './timeline';

/** A call or a put on the arithmetic average of the spot. */
export interface Averaging {
  maturity: number;
  /** 1 for a call, -1 for a put. A floating call pays the spot less the average. */
  sign: number;
  strike: number | 'floating';
  /** After now, in order. Undefined for a continuous average. */
  fixings: readonly number[] | undefined;
  /** Those dated now, which are the spot. */
  fixingsNow: number;
  /** The average so far, and its weight in years or in fixings. */
  past: { average: number; weight: number };
  exercise: Schedule | undefined;
}

/** Its one claim is a European of the same size. That serves to size grids, and is not what is priced. */
export interface AverageProblem extends Problem {
  averaging: Averaging;
}

export const isAverage = (problem: Problem): problem is AverageProblem => 'averaging' in problem;

export const paysCash = ({ dynamics, averaging }: AverageProblem): boolean =>
  dynamics.dividends.some(({ time, amount }) => amount > 0 && reached(time, averaging.maturity));

/** The weight of the average up to a time, that time's fixings included. */
export function weightBy({ fixings, fixingsNow, past }: Averaging, time: number): number {
  if (!fixings) return past.weight + time;
  let count = 0;
  for (let high = fixings.length; count < high;) {
    const middle = (count + high) >> 1;
    if (reached(fixings[middle], time)) count = middle + 1;
    else high = middle;
  }
  return past.weight + fixingsNow + count;
}

/** The average once today's fixings are in. If nothing weighs yet, the spot. */
export function averageNow({ fixingsNow, past }: Averaging, spot: number, accrued = past.average): number {
  return past.weight > 0 ? (past.weight * accrued + fixingsNow * spot) / (past.weight + fixingsNow) : spot;
}

export const averagePayoff = ({ sign, strike }: Averaging, spot: number, average: number): number =>
  Math.max(sign * (strike === 'floating' ? spot - average : average - strike), 0);

/** The payoff as a function of the spot, when the average is `kept + share spot`. */
export function payoffInSpot({ sign, strike }: Averaging, kept: number, share: number): PiecewiseLinear {
  const slope = sign * (strike === 'floating' ? 1 - share : share);
  const intercept = sign * (strike === 'floating' ? -kept : kept - strike);
  const knot = -intercept / slope;
  if (!(knot > 0 && knot < Infinity)) {
    const pays = slope > 0 || (slope === 0 && intercept > 0);
    return { knots: [], slopes: [pays ? slope : 0], intercepts: [pays ? intercept : 0] };
  }
  return slope > 0
    ? { knots: [knot], slopes: [0, slope], intercepts: [0, intercept] }
    : { knots: [knot], slopes: [slope, 0], intercepts: [intercept, 0] };
}
