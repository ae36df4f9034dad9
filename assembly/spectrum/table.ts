// Tabulates a law's transform less a lognormal's, in the form that sums.ts reads.
import { lastCosine, lastSine, turn } from '../math/angles';
import { timesIm, timesRe } from '../math/complex';
import { exp } from '../math/elementary';
import { addProduct } from '../math/pairs';
import { exp as expOfOne } from '../math/scalar';
import { cumulants, Law, MOST_PAIRS, pointsAt } from './cumulant';
import { PAIR_SIZE } from './sums';

const MOST_TABLE_PAIRS = 1 << 14;
export const TABLE = memory.data(MOST_TABLE_PAIRS * <i32>PAIR_SIZE, 16);
/** No table ends at a larger transform than this, which is about the share by which the cut moves gamma. */
const MOST_AT_CUT: f64 = 1e-6;
/** Below this logarithm a transform is lost in rounding. */
const VANISHED: f64 = -45;

/**
 * Fills `TABLE` until the frequencies that remain add less than `accuracy`, and returns the number of pairs.
 * Returns 0 if the transform decays too slowly, as where the law of the spot has an atom or a sharp edge.
 */
export function tabulate(law: Law, time: f64, variance: f64, step: f64, accuracy: f64): i32 {
  const weight = f64x2.splat(step / Math.PI);
  const spread = f64x2.splat(-0.5 * variance);
  for (let pairs = 0; pairs < MOST_TABLE_PAIRS;) {
    for (let k = 0; k < MOST_PAIRS; k++) {
      const index = <f64>(2 * (pairs + k));
      pointsAt(k).zRe = f64x2.splat(0.5);
      pointsAt(k).zIm = f64x2(index * step, (index + 1) * step);
    }
    cumulants(law, time, MOST_PAIRS);
    for (let k = 0; k < MOST_PAIRS; k++, pairs++) {
      const p = pointsAt(k);
      const square = addProduct(f64x2.splat(0.25), p.zIm, p.zIm);
      const share = f64x2.div(pairs == 0 ? f64x2.mul(weight, f64x2(0.5, 1)) : weight, square);
      const size = f64x2.mul(share, exp(p.valueRe));
      turn(p.valueIm);
      const re = f64x2.mul(size, lastCosine());
      const im = f64x2.mul(size, lastSine());
      const at = TABLE + PAIR_SIZE * pairs;
      const lognormal = f64x2.mul(spread, square);
      const hasVanished = f64x2.extract_lane(lognormal, 0) < VANISHED;
      v128.store(at, hasVanished ? re : f64x2.sub(re, f64x2.mul(share, exp(lognormal))));
      v128.store(at, im, 16);
      v128.store(at, timesRe(re, im, p.byTimeRe, p.byTimeIm), 32);
      v128.store(at, timesIm(re, im, p.byTimeRe, p.byTimeIm), 48);
      v128.store(at, timesRe(re, im, p.byVolatilityRe, p.byVolatilityIm), 64);
      v128.store(at, timesIm(re, im, p.byVolatilityRe, p.byVolatilityIm), 80);
    }
    // Both transforms fall from here on, and the weights that remain sum to less than 1 / (π u).
    const last = pointsAt(MOST_PAIRS - 1);
    const u = f64x2.extract_lane(last.zIm, 1);
    const bound = expOfOne(f64x2.extract_lane(last.ceiling, 1)) + expOfOne(-0.5 * variance * u * u);
    if (bound < min(Math.PI * u * accuracy, MOST_AT_CUT)) return pairs;
  }
  return 0;
}
