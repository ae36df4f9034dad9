import { clamp } from '../../numerics/floats';
import {
  exercisesContinuously,
  hasBarriers,
  magnitudeOf,
  mayExerciseAtPeak,
  typicalDeviation,
} from '../../problem/analysis';
import { horizonOf, type Problem } from '../../problem/problem';
import { rectifiesDetail } from '../common/controlled';
import { type Resolution, UNIT_SPACING } from './plan';

/**
 * A guess at the level 0 from which three levels will meet the tolerance, fitted on random contracts.
 * A poor guess costs time, never accuracy.
 */
export function firstResolution(problem: Problem, tolerance: number): Resolution {
  const { spot, claims, dynamics } = problem;
  const freeBoundary = claims.some(exercisesContinuously) || dynamics.controls !== undefined;
  const { slope, payment } = magnitudeOf(problem);
  const deviation = typicalDeviation(problem);
  const jumps = slope === 0 || hasBarriers(problem);
  const demand = (slope * spot * Math.min(deviation, 1) + (jumps ? payment : 0)) / tolerance;
  // Extrapolation leaves an error of order four for a smooth solution, and of about 2.5 with a free boundary.
  const fineness = freeBoundary ? (demand / (dynamics.controls ? 5e5 : 2e5)) ** 0.4 : 0.6 * (demand / 2e5) ** 0.27;
  const { volatility } = dynamics;
  // A two-factor grid starts coarse, since rescaling it is cheap.
  const { spacing, steps } = resolutionOf(clamp(fineness, 0.4, volatility.kind === 'stochastic' ? 1.5 : 16));
  // The erratic error in time must stay well below the error in space, by which it is bounded.
  let gain = mayExerciseAtPeak(problem) || rectifiesDetail(problem) ? 2 : 1;
  if (volatility.kind === 'stochastic') {
    // The error of factoring a step is greatest where a barrier meets a variance that moves with the spot.
    const skew = hasBarriers(problem) ? volatility.correlation * volatility.dispersion(horizonOf(problem)) : 0;
    gain = (freeBoundary ? 3 : 2.5) * (1 + 0.25 * skew * skew);
  }
  return { spacing, steps: gain * steps };
}

export const resolutionOf = (fineness: number): Resolution => ({
  spacing: UNIT_SPACING / fineness,
  steps: 10 * fineness,
});
