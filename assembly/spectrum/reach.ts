// How far from the forward an option still has time value, by Chernoff's bound.
// With M the moment of the power 1 + a or -a, a call or a put at the logarithmic distance d from the forward is worth
// at most M exp(-(a + 1/2) d) / (1 + e a) of the geometric mean of forward and strike.
import { lastCosine, lastSine, turn } from '../math/angles';
import { exp, log } from '../math/scalar';
import { cumulants, Law, pointsAt } from './cumulant';

/** A moment is not used if it explodes within this many times the horizon. */
const EXPLOSION_MARGIN: f64 = 1.02;
const POWER_RATIO: f64 = 1.25;
const LEAST_EXCESS: f64 = 0.02;

/** The cumulant at a real power. */
export function realCumulant(law: Law, time: f64, power: f64): f64 {
  const points = pointsAt(0);
  points.zRe = f64x2.splat(power);
  points.zIm = f64x2.splat(0);
  cumulants(law, time, 1);
  return f64x2.extract_lane(points.valueRe, 0);
}

/** For a power outside [0, 1] (Andersen and Piterbarg 2007). */
function hasMoment(law: Law, time: f64, power: f64): bool {
  if (!(power > -law.downRate && power < law.upRate)) return false;
  const convexity = power * (power - 1);
  const reversion = law.kappa - law.correlation * law.volOfVol * power;
  const discriminant = reversion * reversion - law.volOfVol * law.volOfVol * convexity;
  const half = 0.5 * sqrt(abs(discriminant)) * time;
  let ratio: f64 = 1;
  if (half > 1e-4 && discriminant < 0) {
    if (half >= Math.PI) return false;
    turn(f64x2.splat(half));
    ratio = (half * f64x2.extract_lane(lastCosine(), 0)) / f64x2.extract_lane(lastSine(), 0);
  } else if (half > 1e-4) {
    const decay = exp(-2 * half);
    ratio = (half * (1 + decay)) / (1 - decay);
  }
  const denominator = reversion + (2 * ratio) / time;
  return denominator > 0 && law.varianceMean * (convexity / denominator + law.slope * power) < 1;
}

/**
 * The distance above the forward for a `side` of 1, or below for -1, beyond which options are worth less than the
 * share exp(-digits), both under the law and for a lognormal of this variance.
 */
export function reach(law: Law, time: f64, variance: f64, digits: f64, side: f64): f64 {
  const lognormal = sqrt(2 * digits * variance);
  let least = Infinity;
  // The bound falls and then rises with the power, so the search ends at its first rise.
  for (let excess = lognormal / variance; excess > LEAST_EXCESS && least > lognormal; excess /= POWER_RATIO) {
    const power = 0.5 + side * (excess + 0.5);
    if (!hasMoment(law, EXPLOSION_MARGIN * time, power)) continue;
    const logMoment = realCumulant(law, time, power);
    // Such moments are at least 1, so anything less is a failure of the formula.
    if (!(logMoment >= -1e-9)) continue;
    const distance = (logMoment + digits - log(1 + Math.E * excess)) / (excess + 0.5);
    if (distance > least) break;
    least = distance;
  }
  return max(min(least, 2 * digits), lognormal);
}
