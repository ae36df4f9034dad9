// The normal distribution of two f64 at once, by approximation 5666 of Hart and others, Computer Approximations (1968).
// It is within 1e-15 everywhere; in the lower tail its relative error is 1e-8 at -7 and never above 2e-5.
import { cubic, entry, exp, line } from './elementary';
import { addProduct } from './pairs';

const NUMERATOR = memory.data<f64>([
  220.206867912376, 221.213596169931, 112.079291497871, 33.912866078383, 6.37396220353165, 0.700383064443688,
  0.0352624965998911,
]);
const DENOMINATOR = memory.data<f64>([
  440.413735824752, 793.826512519948, 637.333633378831, 296.564248779674, 86.7807322029461, 16.064177579207,
  1.75566716318264, 0.0883883476483184,
]);
const CONSTANTS = memory.data<f64>([-0.5, 40]);

/** The density is this times `bell`. */
export const DENSITY_PEAK: f64 = 0.3989422804014327;

/** exp(-x^2 / 2). */
@inline
export function bell(x: v128): v128 {
  return exp(f64x2.mul(f64x2.mul(x, x), entry(CONSTANTS, 0)));
}

/** `weight` times the probability of at most x, given `weight` times `bell(x)`. */
@inline
export function weightedNormal(x: v128, weight: v128, weightedBell: v128): v128 {
  const a = f64x2.pmin(f64x2.abs(x), entry(CONSTANTS, 1));
  const a2 = f64x2.mul(a, a);
  const a4 = f64x2.mul(a2, a2);
  const above = addProduct(cubic(NUMERATOR, 0, a, a2), addProduct(line(NUMERATOR, 4, a), entry(NUMERATOR, 6), a2), a4);
  const below = addProduct(cubic(DENOMINATOR, 0, a, a2), cubic(DENOMINATOR, 4, a, a2), a4);
  const tail = f64x2.mul(weightedBell, f64x2.div(above, below));
  return v128.bitselect(tail, f64x2.sub(weight, tail), f64x2.lt(x, a));
}

export function normalDistribution(x: f64): f64 {
  const both = f64x2.splat(x);
  return f64x2.extract_lane(weightedNormal(both, f64x2.splat(1), bell(both)), 0);
}
