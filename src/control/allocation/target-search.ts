import { PricingError } from '../../errors/pricing-error';
import { afterShare, unlessLate, until, wasCut } from '../../errors/time-limit';
import { invalid } from '../../request/invalid';
import { rounded } from '../../request/wording';
import type { Progress } from '../../request/progress';
import { constantMoments } from './constant-mix';
import type { Refinement, Solved } from './refinement';
import { type Plan, risklessWealth } from './solver';

const MOST_SOLVES = 40;
const USUAL_SOLVES = 7;
/** Of the time left, for each solve. */
const SOLVE_SHARE = 0.3;
/** The highest ratio of a target to the mean that it is to give. */
const HIGHEST_RATIO = 1e3;

/** The mean rises with the target, and is below it. Secant steps within a bracket find the target that gives one. */
export function targetFor(
  plan: Plan,
  refinement: Refinement,
  mean: number,
  tolerance: number,
  onProgress?: Progress,
): [number, Solved] {
  const riskless = risklessWealth(plan);
  if (mean < riskless - tolerance)
    throw invalid('problem.targetMean', `is ${mean}, below the ${rounded(riskless)} that the bond alone gives.`);
  const greatest = plan.isStochastic ? Infinity : Math.max(constantMoments(plan, plan.maxLeverage).mean, riskless);
  const beyondReach = (bound: number): PricingError =>
    new PricingError(
      'no-solution',
      `problem.targetMean ${mean} is out of reach: the most is about ${rounded(bound)}.`,
      'problem.targetMean',
    );
  if (mean > greatest + tolerance) throw beyondReach(greatest);
  let [low, high] = [mean, Infinity];
  let best: [number, Solved] | undefined;
  let last = { target: riskless, mean: riskless };
  for (let target = Math.max(2 * mean - riskless, mean), solves = 1; ; solves++) {
    const solve = (): Solved => refinement.solve(target, Math.max(tolerance / 4, Math.abs(last.mean - mean) / 100));
    const solved = best ? unlessLate(solve, afterShare(SOLVE_SHARE)) : until(afterShare(SOLVE_SHARE), solve);
    if (!solved) return best as [number, Solved];
    onProgress?.({ done: solves, total: Math.max(solves + 1, USUAL_SOLVES) });
    const miss = solved.mean - mean;
    // Along the frontier, a miss of the mean moves the deviation by the slope that optimality gives.
    const slope = solved.stdDev > 0 ? (target - solved.mean) / solved.stdDev : 0;
    const errorEstimate = (solved.errorEstimate + Math.abs(miss)) * Math.max(1, slope) + solved.errorEstimate;
    const isSharp = Math.abs(last.mean - mean) <= 25 * tolerance;
    const found: [number, Solved] = [target, { ...solved, errorEstimate }];
    if (!best || errorEstimate < best[1].errorEstimate) best = found;
    if (errorEstimate <= tolerance || (isSharp && Math.abs(miss) <= solved.errorEstimate / 4) || solves === MOST_SOLVES)
      return wasCut() ? best : found;
    if (miss < -solved.errorEstimate) low = target;
    if (miss > solved.errorEstimate) high = target;
    if (low > HIGHEST_RATIO * mean) throw beyondReach(solved.mean);
    const secant = target - (miss * (target - last.target)) / (solved.mean - last.mean);
    last = { target, mean: solved.mean };
    target =
      secant > low && secant < high ? Math.min(secant, 4 * target) : high < Infinity ? (low + high) / 2 : 2 * low;
  }
}
