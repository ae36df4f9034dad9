// Problems on two or three assets. Claims are those of one asset, with an aggregate of the spots in the spot's place.
import { countUpTo, hasPeak, valueAt } from './piecewise-linear';
import { type BarrierRule, type Claim, type DividendDrop, horizonOf, type Schedule } from './problem';
import type { StepFunction } from './step-function';
import { dateBy, type EventDate, reached, timelineOf } from './timeline';
import type { LocalVolatility, TermVolatility } from './volatility';

export type Aggregate = 'min' | 'max' | 'geometric' | { weights: readonly number[] };

type Pair = readonly [number, number];

/** The joint law of the logarithms of two assets' jumps. */
export type PairLaw =
  | { kind: 'normal'; mean: Pair; stdDev: Pair; correlation: number }
  /** Signs are independent. The sizes are min(E1, E) and min(E2, E) for independent exponentials. Up comes first. */
  | { kind: 'marshall-olkin'; upProbability: Pair; rates: readonly [Pair, Pair]; commonRates: readonly [Pair, Pair] };

export interface PairJumps {
  intensity: number;
  law: PairLaw;
}

interface Limits<T = number> {
  min: T;
  max: T;
}

/** Parameters of two assets that are chosen anew at all spots and times: for the greatest value if `sense` is 1. */
export type Uncertainty = { sense: 1 | -1 } & (
  | { kind: 'volatility'; volatilities: readonly Limits<TermVolatility | LocalVolatility>[]; correlation: Limits }
  | { kind: 'jumps'; intensity: Limits; mean: readonly Limits[]; stdDev: readonly Limits[]; correlation: Limits }
);

export interface BasketDynamics {
  rate: StepFunction;
  yields: readonly StepFunction[];
  variances: readonly StepFunction[];
  correlation: readonly (readonly number[])[];
  jumps: PairJumps | undefined;
  /** For each asset, in no order. */
  dividends: readonly (readonly DividendDrop[])[];
  /** Makes the problem nonlinear. The variances, correlation and jumps are then the widest, and only size the grid. */
  uncertainty?: Uncertainty;
}

export interface BasketProblem {
  spots: readonly number[];
  dynamics: BasketDynamics;
  aggregate: Aggregate;
  claims: readonly Claim[];
}

/** What each asset pays on one date, if anything. */
export type Drops = (DividendDrop | undefined)[];

export interface BasketDate extends EventDate {
  drops?: Drops;
  /** Set on the two halves of an ex-date. See `sidesOf`. */
  side?: 'ex' | 'cum';
  /** After the dividends: the claims that a maturing chooser has on offer. */
  chosen?: number[];
  /** Before them: the claims whose exercise has been applied already. */
  decided?: number[];
}

export const paysDividends = (problem: BasketProblem): boolean =>
  problem.dynamics.dividends.flat().some(({ time }) => reached(time, horizonOf(problem)));

/** Every date of a problem in order, from now to the last maturity. */
export function basketTimelineOf(problem: BasketProblem): BasketDate[] {
  const { claims, dynamics } = problem;
  const dividends = dynamics.dividends.flat().map(({ time }) => ({ time, factor: 1, amount: 0 }));
  const dates: BasketDate[] = timelineOf({ claims, dynamics: { dividends } });
  const horizon = horizonOf(problem);
  dynamics.dividends.forEach((own, i) => {
    for (const { time, factor, amount } of own) {
      if (!reached(time, horizon)) continue;
      const drops = (dates[dateBy(dates, time)].drops ??= problem.spots.map(() => undefined));
      drops[i] = { time, factor: factor * (drops[i]?.factor ?? 1), amount: amount + (drops[i]?.amount ?? 0) };
    }
  });
  return dates;
}

/** Claims are settled after a date's dividends. */
export const maturesOn = ({ maturity }: Claim, date: BasketDate): boolean =>
  date.side !== 'cum' && reached(maturity, date.time);

/** Whether exercise of the claim k can forestall a date's observations. After a dividend only a new holder's can. */
export const exercisesFirst = ({ chosen }: BasketDate, k: number): boolean => chosen?.includes(k) ?? true;

/**
 * An ex-date as two dates: what follows the dividends, and what precedes them. Exercise on dates precedes them, but for
 * a claim that is chosen only then. What is continuous happens on both sides.
 */
export function sidesOf(claims: readonly Claim[], date: BasketDate): [ex: BasketDate, cum: BasketDate] {
  const chosen = claims.flatMap((claim) =>
    claim.reward.kind === 'choice' && maturesOn(claim, date) ? claim.reward.claims : [],
  );
  const holderOf = (schedule: Schedule): number => claims.findIndex(({ exercise }) => exercise?.schedule === schedule);
  return [
    {
      ...date,
      side: 'ex',
      chosen,
      schedules: date.schedules.filter((each) => [-1, ...chosen].includes(holderOf(each))),
    },
    {
      ...date,
      side: 'cum',
      schedules: date.schedules.filter((each) => holderOf(each) >= 0 || each.kind === 'continuous'),
    },
  ];
}

/** False if every range is one number, so that the other fields of the dynamics say it all. */
export function leavesChoice({ uncertainty: box }: BasketDynamics): boolean {
  if (!box) return false;
  const isOpen = ({ min, max }: Limits): boolean => min < max;
  if (box.kind === 'jumps') return [box.intensity, box.correlation, ...box.mean, ...box.stdDev].some(isOpen);
  return (
    isOpen(box.correlation) ||
    box.volatilities.some(({ min, max }) => max.kind === 'local' || min.at(0, 0) < max.at(0, 0))
  );
}

export const canBeNegative = (aggregate: Aggregate): boolean =>
  typeof aggregate === 'object' &&
  (aggregate.weights.some((weight) => weight < 0) || aggregate.weights.every((weight) => weight === 0));

export function aggregateOf(aggregate: Aggregate, spots: readonly number[]): number {
  if (aggregate === 'min') return Math.min(...spots);
  if (aggregate === 'max') return Math.max(...spots);
  if (aggregate === 'geometric') return spots.reduce((product, spot) => product * spot ** (1 / spots.length), 1);
  return spots.reduce((sum, spot, i) => sum + aggregate.weights[i] * spot, 0);
}

/** Its derivatives by the spots. Assets that tie for the least or the greatest share alike. */
export function aggregateSlopes(aggregate: Aggregate, spots: readonly number[]): number[] {
  if (typeof aggregate === 'object') return [...aggregate.weights];
  const value = aggregateOf(aggregate, spots);
  if (aggregate === 'geometric') return spots.map((spot) => value / (spots.length * spot));
  const ties = spots.filter((spot) => spot === value).length;
  return spots.map((spot) => (spot === value ? 1 / ties : 0));
}

/** Its derivatives by the log spots. */
export const exposuresOf = (aggregate: Aggregate, spots: readonly number[]): number[] =>
  aggregateSlopes(aggregate, spots).map((slope, i) => slope * spots[i]);

/** The covariance that diffusion gives the log spots between two times. */
export function covarianceOf({ variances, correlation }: BasketDynamics, from: number, to: number): number[][] {
  const covariance = variances.map(() => variances.map(() => 0));
  for (let start = from; start < to;) {
    let end = to;
    for (const { changes } of variances) end = Math.min(end, changes.at(countUpTo(changes, start)) ?? Infinity);
    for (let i = 0; i < variances.length; i++) {
      const own = Math.sqrt(variances[i].at(start));
      for (let j = 0; j < variances.length; j++)
        covariance[i][j] += own * Math.sqrt(variances[j].at(start)) * correlation[i][j] * (end - start);
    }
    start = end;
  }
  return covariance;
}

/** The times at which any of the curves changes, in no order. */
export const basketPillarsOf = ({ rate, yields, variances }: BasketDynamics): number[] =>
  rate.changes.concat(...yields.concat(variances).map(({ changes }) => changes));

/** How far the log spots move between two times, noise and jumps aside. */
export function logDriftOf({ rate, yields, variances, jumps }: BasketDynamics, from: number, to: number): number[] {
  const over = (curve: StepFunction): number => curve.integral(to) - curve.integral(from);
  return yields.map(
    (each, i) => over(rate) - over(each) - over(variances[i]) / 2 - compensatorOf(jumps, i) * (to - from),
  );
}

/** The mean rate at which jumps move an asset. */
export const compensatorOf = (jumps: PairJumps | undefined, asset: number): number =>
  jumps ? jumps.intensity * (pairMoment(jumps.law, +(asset === 0), +(asset === 1)) - 1) : 0;

/** E exp(a X + b Y) for real a and b. Infinite where it diverges. */
export function pairMoment(law: PairLaw, a: number, b: number): number {
  if (law.kind === 'normal') {
    const [x, y] = [a * law.stdDev[0], b * law.stdDev[1]];
    return Math.exp(a * law.mean[0] + b * law.mean[1] + (x * x + y * y) / 2 + law.correlation * x * y);
  }
  let sum = 0;
  for (const { chance, signs, own, common } of quadrantsOf(law)) {
    const [x, y] = [signs[0] * a, signs[1] * b];
    const [first, second, both] = [own[0] + common - x, own[1] + common - y, own[0] + own[1] + common - x - y];
    if (!(first > 0 && second > 0 && both > 0)) return Infinity;
    sum += (chance * (common + (own[0] * (own[1] + common)) / second + (own[1] * (own[0] + common)) / first)) / both;
  }
  return sum;
}

export interface Quadrant {
  chance: number;
  signs: Pair;
  own: Pair;
  common: number;
}

export function quadrantsOf({
  upProbability,
  rates,
  commonRates,
}: Extract<PairLaw, { kind: 'marshall-olkin' }>): Quadrant[] {
  const chanceOf = (asset: number, side: number): number =>
    side === 0 ? upProbability[asset] : 1 - upProbability[asset];
  return [0, 1]
    .flatMap((i) =>
      [0, 1].map((j): Quadrant => ({
        chance: chanceOf(0, i) * chanceOf(1, j),
        signs: [1 - 2 * i, 1 - 2 * j],
        own: [rates[0][i], rates[1][j]],
        common: commonRates[i][j],
      })),
    )
    .filter(({ chance }) => chance > 0);
}

/** What jumps add to the covariance of the log spots in a year. */
export function jumpCovarianceOf({ intensity, law }: PairJumps): number[][] {
  const step = 1e-3 * (law.kind === 'normal' ? 1 : Math.min(1, ...law.rates.flat()));
  const second = (a: number, b: number): number =>
    (intensity * (pairMoment(law, a * step, b * step) + pairMoment(law, -a * step, -b * step) - 2)) / (step * step);
  const cross = (second(1, 1) - second(1, -1)) / 4;
  return [
    [second(1, 0), cross],
    [cross, second(0, 1)],
  ];
}

/** About the largest value that the solution takes near the spots. */
export function sizeOf(problem: BasketProblem): number {
  const { spots, aggregate, claims, dynamics } = problem;
  const horizon = horizonOf(problem);
  const exposure = aggregateSlopes(aggregate, spots).reduce((sum, slope, i) => sum + Math.abs(slope) * spots[i], 0);
  const greatest = (values: readonly number[]): number =>
    values.reduce((most, each) => Math.max(most, Math.abs(each)), 0);
  let size = 0;
  for (const { reward, barriers } of claims) {
    for (const { outcome } of barriers) if (outcome.kind !== 'claim') size = Math.max(size, Math.abs(outcome.amount));
    if (reward.kind !== 'payoff') continue;
    const { payoff } = reward;
    const levels = [aggregateOf(aggregate, spots)];
    for (const knot of payoff.knots) levels.push(knot, knot - 1e-9 * exposure);
    size = Math.max(size, greatest(levels.map((level) => valueAt(payoff, level))) + exposure * greatest(payoff.slopes));
  }
  return size * Math.exp(Math.max(0, ...[dynamics.rate, ...dynamics.yields].map((curve) => -curve.integral(horizon))));
}

export function growsWithSpots({ claims, aggregate }: BasketProblem): boolean {
  const falls = canBeNegative(aggregate);
  return claims.some(
    ({ reward }) =>
      reward.kind === 'payoff' && (reward.payoff.slopes.at(-1) !== 0 || (falls && reward.payoff.slopes[0] !== 0)),
  );
}

/** Whether exercise can pay along a ridge of the reward, which dates miss as they would a barrier. */
export function hasRidge(problem: BasketProblem, { reward }: Claim): boolean {
  const { aggregate, claims } = problem;
  if (reward.kind === 'choice')
    return reward.claims.some((k) => claims[k].barriers.length > 0 || hasRidge(problem, claims[k]));
  const folds = (slope: number): boolean => (aggregate === 'max' && slope < 0) || (aggregate === 'min' && slope > 0);
  return hasPeak(reward.payoff) || reward.payoff.slopes.some(folds);
}

export const isWatched = ({ barriers }: Claim): boolean =>
  barriers.some(({ schedule }) => schedule.kind === 'continuous');

export const continuousBarriers = ({ claims }: BasketProblem): BarrierRule[] =>
  claims.flatMap(({ barriers }) => barriers.filter(({ schedule }) => schedule.kind === 'continuous'));

/** On two assets, the level of a continuous barrier whose corner juts into the region where a claim lives. */
export const cornerOf = (problem: BasketProblem): number | undefined =>
  continuousBarriers(problem)
    .map(({ lower, upper }) => (problem.aggregate === 'min' ? upper : problem.aggregate === 'max' ? lower : 0))
    .find((bound) => bound > 0 && bound < Infinity && problem.spots.length === 2);
