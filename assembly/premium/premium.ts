import { entry, exp } from '../math/elementary';
import { bell, DENSITY_PEAK, weightedNormal } from '../math/normal';
import { addProduct } from '../math/pairs';
import {
  depthAt,
  DEVIATION,
  ELAPSED,
  INVERSE_ROOT,
  LOG_CEILING,
  RATE,
  recordBytes,
  ROOT,
  shareDrift,
  WEIGHT,
  YIELD,
} from './layout';


@inline
function sumOfLanes(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}

/**
 * What early exercise adds to a put: the integral of r exp(-r s) N(-d-) - q S exp(-q s) N(-d+) over `records`.
 * Writes four f64 to `out`: that, its first and second derivative times S and S^2, and by how much it could differ
 * on the boundary `otherDepths` if no differences cancelled.
 */
export function exercisePremium(
  rule: usize,
  nodes: i32,
  records: i32,
  market: usize,
  depths: usize,
  otherDepths: usize,
  spot: f64,
  logSpot: f64,
  out: usize,
): void {
  const rate = entry(market, RATE);
  const dividendYield = entry(market, YIELD);
  const dividends = f64x2.mul(dividendYield, f64x2.splat(spot));
  const deviation = entry(market, DEVIATION);
  const precision = f64x2.div(f64x2.splat(1), deviation);
  const drift = shareDrift(market);
  const height = f64x2.sub(f64x2.splat(logSpot), entry(market, LOG_CEILING));
  let value = f64x2.splat(0);
  let slope = value;
  let curvature = value;
  let boundaryError = value;
  for (; records > 0; records--, rule += recordBytes(nodes)) {
    const elapsed = v128.load(rule, ELAPSED);
    const sharpness = f64x2.mul(precision, v128.load(rule, INVERSE_ROOT));
    const depth = depthAt(rule, depths, nodes);
    const byShare = f64x2.neg(f64x2.mul(addProduct(f64x2.add(height, depth), drift, elapsed), sharpness));
    const byCash = addProduct(byShare, deviation, v128.load(rule, ROOT));
    const weight = v128.load(rule, WEIGHT);
    const earned = f64x2.mul(f64x2.mul(weight, rate), exp(f64x2.neg(f64x2.mul(rate, elapsed))));
    const lost = f64x2.mul(f64x2.mul(weight, dividends), exp(f64x2.neg(f64x2.mul(dividendYield, elapsed))));
    const earnedBell = f64x2.mul(earned, bell(byCash));
    const lostBell = f64x2.mul(lost, bell(byShare));
    const loss = weightedNormal(byShare, lost, lostBell);
    const density = f64x2.mul(sharpness, f64x2.splat(DENSITY_PEAK));
    const flux = f64x2.mul(f64x2.sub(earnedBell, lostBell), density);
    value = f64x2.add(value, f64x2.sub(weightedNormal(byCash, earned, earnedBell), loss));
    slope = f64x2.sub(slope, f64x2.add(loss, flux));
    curvature = f64x2.sub(addProduct(curvature, lostBell, density), f64x2.mul(flux, f64x2.mul(byShare, sharpness)));
    boundaryError = f64x2.add(
      boundaryError,
      f64x2.abs(f64x2.mul(flux, f64x2.sub(depth, depthAt(rule, otherDepths, nodes)))),
    );
  }
  store<f64>(out, sumOfLanes(value));
  store<f64>(out, sumOfLanes(slope), 8);
  store<f64>(out, sumOfLanes(curvature), 16);
  store<f64>(out, sumOfLanes(boundaryError), 24);
}
