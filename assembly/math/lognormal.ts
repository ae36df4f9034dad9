// The mean of a piecewise-linear payoff over a lognormal spot, at many spots.
import { log } from './elementary';
import { addProduct } from './pairs';
import { bell, weightedNormal } from './normal';

function chanceBelow(x: v128): v128 {
  return weightedNormal(x, f64x2.splat(1), bell(x));
}

/** N(upper) - N(lower), from the tail in which the two are small. Either may be infinite. */
function chanceBetween(lower: v128, upper: v128): v128 {
  const mirrored = f64x2.gt(lower, f64x2.splat(0));
  const high = v128.bitselect(f64x2.neg(lower), upper, mirrored);
  const low = v128.bitselect(f64x2.neg(upper), lower, mirrored);
  return f64x2.sub(chanceBelow(high), chanceBelow(low));
}

/**
 * Adds to each value the mean of slope X + intercept over the outcomes with ln X between `from` and `to`, which may be
 * infinite. X is lognormal, with the spot as its mean and a positive `deviation` of its logarithm.
 */
export function addLognormalPiece(
  values: usize,
  spots: usize,
  count: i32,
  slope: f64,
  intercept: f64,
  from: f64,
  to: f64,
  deviation: f64,
): void {
  const perDeviation = f64x2.splat(1 / deviation);
  const shift = f64x2.splat(deviation / 2);
  for (let k = 0; k < count; k += 2) {
    const isPair = k + 1 < count;
    const spot = isPair ? v128.load(spots + 8 * k) : v128.load_splat<f64>(spots + 8 * k);
    const logSpot = log(f64x2.pmax(spot, f64x2.splat(1e-300)));
    const lower = f64x2.mul(f64x2.sub(f64x2.splat(from), logSpot), perDeviation);
    const upper = f64x2.mul(f64x2.sub(f64x2.splat(to), logSpot), perDeviation);
    const shares = f64x2.mul(spot, chanceBetween(f64x2.sub(lower, shift), f64x2.sub(upper, shift)));
    const cash = chanceBetween(f64x2.add(lower, shift), f64x2.add(upper, shift));
    const mean = addProduct(f64x2.mul(f64x2.splat(intercept), cash), f64x2.splat(slope), shares);
    const address = values + 8 * k;
    if (isPair) v128.store(address, f64x2.add(v128.load(address), mean));
    else store<f64>(address, load<f64>(address) + f64x2.extract_lane(mean, 0));
  }
}
