// Facts about a problem that methods use to choose their grids and shortcuts.
import { hasPeak, isNonNegative, peaksAt, type PiecewiseLinear, valueAt } from './piecewise-linear';
import { type Claim, type Dynamics, horizonOf, type Problem, rootOf } from './problem';
import type { StepFunction } from './step-function';
import { reached, runsFrom } from './timeline';

/** Whether the spot is lognormal between dividends. */
export const isLognormal = ({ volatility, jumps }: Dynamics): boolean => volatility.kind === 'term' && !jumps;

/** Of the logarithm of the spot up to a time, jumps included: its mean, or under local volatility a bound. */
export const totalVariance = ({ volatility, jumps }: Dynamics, time: number): number =>
  volatility.mostAccrued(0, time) + (jumps ? jumps.variance * time : 0);

export const deviationOf = (problem: Problem): number => Math.sqrt(totalVariance(problem.dynamics, horizonOf(problem)));

/** As `deviationOf`, but by the local volatility at the spot. */
export function typicalDeviation(problem: Problem): number {
  const { volatility } = problem.dynamics;
  return volatility.kind === 'local'
    ? Math.sqrt(volatility.accrued(problem.spot, 0, horizonOf(problem)))
    : deviationOf(problem);
}

/** The rate at which the spot grows between jumps. */
export const driftAt = ({ rate, yield: dividendYield, jumps }: Dynamics, time: number): number =>
  rate.at(time) - dividendYield.at(time) - (jumps?.compensator ?? 0);

/**
 * Theta by the pricing equation where a contract is held, without the terms of jumps or of a second factor.
 * `variance` defaults to that of the dynamics at the spot.
 */
export function heldTheta(
  dynamics: Dynamics,
  spot: number,
  time: number,
  { value, slope, curvature }: { value: number; slope: number; curvature: number },
  variance = dynamics.volatility.at(spot, time) ** 2,
): number {
  return (
    dynamics.rate.at(time) * value - driftAt(dynamics, time) * spot * slope - 0.5 * variance * spot * spot * curvature
  );
}

/** What holding a value gains in a year by drift, diffusion and discounting, under the best of any choices. */
export function gainOf(
  dynamics: Dynamics,
  spot: number,
  time: number,
  local: { value: number; slope: number; curvature: number },
): number {
  const { controls, volatility, rate } = dynamics;
  if (controls)
    return (
      controls.sense * Math.max(...controls.choices.map((choice) => controls.sense * gainOf(choice, spot, time, local)))
    );
  const { value, slope, curvature } = local;
  const diffusion = curvature === 0 ? 0 : 0.5 * (volatility.at(spot, time) * spot) ** 2 * curvature;
  return diffusion + (rate.at(time) - dynamics.yield.at(time)) * spot * slope - rate.at(time) * value;
}

/** Whether the spot strays from its forward by the same law under both. */
export const sameNoise = (a: Dynamics, b: Dynamics): boolean =>
  same(a.volatility, b.volatility) && same(a.jumps, b.jumps);

/** Whether two values are equal in every field. */
export function same(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  if (Array.isArray(a) && a.length !== (b as unknown[]).length) return false;
  for (const key in a) if (!same(a[key as keyof object], b[key as keyof object])) return false;
  return true;
}

export const payoffOf = ({ reward }: Claim): PiecewiseLinear | undefined =>
  reward.kind === 'payoff' ? reward.payoff : undefined;

export const exercisesContinuously = ({ exercise }: Claim): boolean => exercise?.schedule.kind === 'continuous';

/** 1 for a multiple of a call's payoff, -1 for a put's, else 0. */
export function vanillaSign(payoff: PiecewiseLinear | undefined): number {
  if (payoff?.knots.length !== 1 || peaksAt(payoff, 0)) return 0;
  const { slopes, intercepts } = payoff;
  if (slopes[0] === 0 && intercepts[0] === 0) return Math.sign(slopes[1]);
  return slopes[1] === 0 && intercepts[1] === 0 ? -1 : 0;
}

export const isConvex = ({ reward, barriers }: Claim): boolean =>
  reward.kind === 'payoff' && !hasPeak(reward.payoff) && barriers.length === 0;

/** A call or a put, with no barrier. */
export const isPlainVanilla = ({ claims }: Pick<Problem, 'claims'>): boolean =>
  claims.length === 1 && claims[0].barriers.length === 0 && vanillaSign(payoffOf(claims[0])) !== 0;

/** Whether a plain call or put gains by waiting at every spot and time, like a call on a share that pays nothing. */
export function neverExercisedEarly(problem: Problem): boolean {
  if (!isPlainVanilla(problem)) return false;
  const { rate, yield: dividendYield, dividends } = problem.dynamics;
  const claim = rootOf(problem);
  const sign = vanillaSign(payoffOf(claim));
  const [earned, forgone] = sign < 0 ? [rate, dividendYield] : [dividendYield, rate];
  const most = earned.values.reduce((a, b) => Math.max(a, b));
  const paid = dividends.some(({ time }) => reached(time, claim.maturity));
  return most <= 0 && !paid && forgone.values.every((each) => each >= most);
}

/** Whether a claim, or one that it may turn into, can be exercised at any moment from now on. */
export function isAmerican(problem: Problem, claim = rootOf(problem)): boolean {
  return (
    runsFrom(claim.exercise?.schedule, 0) ||
    claim.barriers.some(({ outcome, schedule }) =>
      outcome.kind === 'cash'
        ? outcome.isExercise && runsFrom(schedule, 0)
        : outcome.kind === 'claim' &&
          problem.claims[outcome.claim].start === 0 &&
          isAmerican(problem, problem.claims[outcome.claim]),
    )
  );
}

/** Whether continuous exercise may pay at a single spot, such as a butterfly's middle strike. */
export function mayExerciseAtPeak({ claims }: Problem): boolean {
  const mayPeak = (claim: Claim): boolean =>
    claim.reward.kind === 'payoff'
      ? hasPeak(claim.reward.payoff)
      : claim.reward.claims.some((choice) => claims[choice].barriers.length > 0 || mayPeak(claims[choice]));
  return claims.some((claim) => exercisesContinuously(claim) && mayPeak(claim));
}

/** Whether every payoff is convex and nothing cuts it off, so that more volatility is never worth less. */
export const risesWithVolatility = ({ claims }: Pick<Problem, 'claims'>): boolean =>
  claims.every(
    ({ reward, barriers }) => barriers.length === 0 && (reward.kind === 'choice' || !hasPeak(reward.payoff)),
  );

/** `signed` says that the underlying can be negative. */
export const neverNegativeOn = (claims: readonly Claim[], signed = false): boolean =>
  claims.every(
    ({ reward, barriers }) =>
      (reward.kind === 'choice' || isNonNegative(reward.payoff, signed)) &&
      barriers.every(({ outcome }) => outcome.kind === 'claim' || outcome.amount >= 0),
  );

/** The spots at which holding a payoff for a moment neither gains nor loses: yield slope S + rate intercept = 0. */
export function breakEvenSpots(
  { knots, slopes, intercepts }: PiecewiseLinear,
  rate: number,
  dividendYield: number,
): number[] {
  const spots: number[] = [];
  for (let k = 0; k < slopes.length; k++) {
    const spot = -(rate * intercepts[k]) / (dividendYield * slopes[k]);
    if (spot > (k > 0 ? knots[k - 1] : 0) && spot < (knots[k] ?? Infinity)) spots.push(spot);
  }
  return spots;
}

/** Where on the line `slope S + intercept` holding may lose at some time. Empty if min > max. */
export function losingSpots(slope: number, intercept: number, dynamics: Dynamics): { min: number; max: number } {
  const greatest = ({ values }: StepFunction, factor: number): number =>
    values.reduce((most, value) => Math.max(most, value * factor), -Infinity);
  const bySpot = greatest(dynamics.yield, slope);
  const fixed = greatest(dynamics.rate, intercept);
  if (bySpot === 0) return { min: fixed > 0 ? 0 : Infinity, max: fixed > 0 ? Infinity : 0 };
  return bySpot > 0 ? { min: -fixed / bySpot, max: Infinity } : { min: 0, max: -fixed / bySpot };
}

/** The steepest slope and the largest payment near the spot, over all claims. */
export function magnitudeOf({ spot, claims }: Problem): { slope: number; payment: number } {
  let slope = 0;
  let payment = 0;
  for (const claim of claims) {
    for (const { outcome } of claim.barriers) {
      if (outcome.kind !== 'claim') payment = Math.max(payment, Math.abs(outcome.amount));
    }
    const payoff = payoffOf(claim);
    if (!payoff) continue;
    for (const each of payoff.slopes) slope = Math.max(slope, Math.abs(each));
    for (const knot of payoff.knots) payment = Math.max(payment, Math.abs(valueAt(payoff, knot)));
    payment = Math.max(payment, Math.abs(valueAt(payoff, spot)), Math.abs(payoff.intercepts[0]) * +!payoff.slopes[0]);
  }
  return { slope, payment };
}

/** The problem that remains once the barriers that the spot breaches now have acted, if it is still a contract. */
export function afterBreach(problem: Problem): Problem | undefined {
  const { spot, claims } = problem;
  const breached = rootOf(problem).barriers.filter(
    ({ lower, upper, schedule }) => runsFrom(schedule, 0) && (spot <= lower || spot >= upper),
  );
  const outcome = breached.at(-1)?.outcome;
  if (outcome?.kind === 'claim') return afterBreach({ ...problem, claims: claims.slice(0, outcome.claim + 1) });
  return outcome?.kind !== 'cash' || outcome.isExercise ? problem : undefined;
}

export const hasBarriers = ({ claims }: Problem): boolean => claims.some(({ barriers }) => barriers.length > 0);
