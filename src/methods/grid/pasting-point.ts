import type { Approximation } from '../../accuracy/extrapolation';
import { polynomialWeights } from '../../numerics/differences';
import { Reading } from '../../numerics/samples';
import { payoffOf } from '../../problem/analysis';
import { countUpTo, type PiecewiseLinear } from '../../problem/piecewise-linear';
import { type Problem, rootOf } from '../../problem/problem';

/** In standard deviations of the diffusion, up to a greatest. */
const GAP = 0.1;
const MOST_DEVIATION = 0.4;

const reading = new Reading();

/** Today's critical spots of a solution with jumps or a second factor, from those at its nodes. */
export function improvedCriticalSpots(solution: Approximation, problem: Problem, rough: number[]): number[] {
  const root = rootOf(problem);
  const payoff = payoffOf(root);
  if (!payoff || !root.exercise) return rough;
  const gap = GAP * Math.min(Math.sqrt(problem.dynamics.volatility.mostAccrued(0, root.maturity)), MOST_DEVIATION);
  return rough.map((spot) => pastingPoint(solution, payoff, spot, gap * spot));
}

/**
 * The nodes next to the boundary are the least accurate,
 * so the root of the excess over the payoff, which smooth pasting makes nearly straight, is followed in from three
 * points further out, `gap` apart.
 */
function pastingPoint(
  solution: Approximation,
  { knots, slopes, intercepts }: PiecewiseLinear,
  rough: number,
  gap: number,
): number {
  const line = countUpTo(knots, rough);
  if (knots.some((knot) => Math.abs(knot - rough) < 1e-9 * rough)) return rough;
  for (const direction of [1, -1]) {
    const spots = [1, 2, 3].map((k) => rough + direction * k * gap);
    const roots = spots.map((spot) => {
      solution.read(spot, 0, reading);
      return reading.tag === 0 ? Math.sqrt(reading.value - slopes[line] * spot - intercepts[line]) : NaN;
    });
    if (!(roots[0] < roots[1] && roots[1] < roots[2])) continue;
    const found = polynomialWeights(roots, 0, 2, 0)[0].reduce((sum, weight, k) => sum + weight * spots[k], 0);
    if (Math.abs(found - rough) < gap) return found;
  }
  return rough;
}
