// The trapezoid rule for Lewis's (2001) integral along z = 1/2 + i u, two frequencies at a time.
import { timesIm, timesRe } from '../math/complex';
import { addProduct } from '../math/pairs';

/**
 * A table has six vectors for each pair of frequencies u = k step: the real and imaginary parts of a transform, and of
 * its derivatives by time and by volatility, all times the rule's weight over u² + 1/4.
 */
export const PAIR_SIZE: usize = 96;

/** The byte offsets of the five sums. The slope is times the spot, and the curvature times its square. */
export const VALUE: usize = 0;
export const SLOPE: usize = 8;
export const CURVATURE: usize = 16;
export const BY_TIME: usize = 24;
export const BY_VOLATILITY: usize = 32;


@inline
function total(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

/** As `sumSpectrum`. Where `jumps` is the constant false, the compiler drops all that concerns `jump`. */
@inline
export function sumKnot(
  table: usize,
  pairs: i32,
  step: f64,
  cosine: f64,
  sine: f64,
  kink: f64,
  jump: f64,
  jumps: bool,
  out: usize,
): void {
  const turnRe = f64x2.splat(cosine * cosine - sine * sine);
  const turnIm = f64x2.splat(2 * cosine * sine);
  const stride = f64x2.splat(2 * step);
  const payoffRe = f64x2.splat(0.5 * jump - kink);
  let value = f64x2.splat(0);
  let moment = value;
  let secondMoment = value;
  let byTime = value;
  let byVolatility = value;
  let u = f64x2.replace_lane(value, 1, step);
  let phaseRe = f64x2.replace_lane(f64x2.splat(1), 1, cosine);
  let phaseIm = f64x2.replace_lane(value, 1, sine);
  if (!jumps) {
    phaseRe = f64x2.mul(phaseRe, payoffRe);
    phaseIm = f64x2.mul(phaseIm, payoffRe);
  }
  for (let at = table, end = table + PAIR_SIZE * pairs; at < end; at += PAIR_SIZE) {
    const payoffIm = f64x2.mul(f64x2.splat(-jump), u);
    const re = jumps ? timesRe(phaseRe, phaseIm, payoffRe, payoffIm) : phaseRe;
    const im = jumps ? timesIm(phaseRe, phaseIm, payoffRe, payoffIm) : phaseIm;
    const transformRe = v128.load(at);
    const transformIm = v128.load(at, 16);
    const term = timesRe(re, im, transformRe, transformIm);
    value = f64x2.add(value, term);
    moment = addProduct(moment, u, timesIm(re, im, transformRe, transformIm));
    secondMoment = addProduct(secondMoment, f64x2.mul(u, u), term);
    byTime = f64x2.add(byTime, timesRe(re, im, v128.load(at, 32), v128.load(at, 48)));
    byVolatility = f64x2.add(byVolatility, timesRe(re, im, v128.load(at, 64), v128.load(at, 80)));
    const turned = timesRe(phaseRe, phaseIm, turnRe, turnIm);
    phaseIm = timesIm(phaseRe, phaseIm, turnRe, turnIm);
    phaseRe = turned;
    u = f64x2.add(u, stride);
  }
  const sum = total(value);
  store<f64>(out, sum, VALUE);
  store<f64>(out, 0.5 * sum - total(moment), SLOPE);
  store<f64>(out, -0.25 * sum - total(secondMoment), CURVATURE);
  store<f64>(out, total(byTime), BY_TIME);
  store<f64>(out, total(byVolatility), BY_VOLATILITY);
}

/**
 * Sums the transform times exp(i u x) (kink / (z (z - 1)) + jump / z) into `out`, for a knot of a payoff at the log
 * moneyness x. The `cosine` and `sine` are those of step x.
 */
export function sumSpectrum(
  table: usize,
  pairs: i32,
  step: f64,
  cosine: f64,
  sine: f64,
  kink: f64,
  jump: f64,
  out: usize,
): void {
  sumKnot(table, pairs, step, cosine, sine, kink, jump, true, out);
}
