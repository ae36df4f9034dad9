import { density, normal } from '../../kernels/normal';
import { payoffOf } from '../../problem/analysis';
import { type Problem, rootOf } from '../../problem/problem';

const MOST_ITERATIONS = 30;

/**
 * Newton's step `move` in the volatility, bent as the Black-Scholes formula bends at the contract's strike.
 * That is exact for a European call or put, and nearly so for an American. NaN if the formula cannot go so far.
 */
export function blackStep(problem: Problem, volatility: number, move: number): number {
  const claim = rootOf(problem);
  const { maturity } = claim;
  const payoff = payoffOf(claim);
  if (payoff?.knots.length !== 1 || payoff.slopes[0] >= payoff.slopes[1] || claim.barriers.length > 0)
    return volatility + move;
  const { rate, yield: dividendYield } = problem.dynamics;
  const distance = Math.abs(
    Math.log(problem.spot / payoff.knots[0]) + rate.integral(maturity) - dividendYield.integral(maturity),
  );
  const byShare = (deviation: number): number => deviation / 2 - distance / deviation;
  const timeValue = (deviation: number): number =>
    normal(byShare(deviation)) - Math.exp(distance) * normal(byShare(deviation) - deviation);

  const root = Math.sqrt(maturity);
  let deviation = volatility * root;
  const target = timeValue(deviation) + density(byShare(deviation)) * move * root;
  if (!(target > 0 && target < 1)) return NaN;
  // The logarithm of the time value is concave, so Newton's method climbs to the root from below.
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const value = timeValue(deviation);
    const step = (Math.log(target / value) * value) / density(byShare(deviation));
    deviation = Math.max(deviation + step, deviation / 3);
    if (!(Math.abs(step) > 1e-8 * deviation)) break;
  }
  return deviation / root;
}
