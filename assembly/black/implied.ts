// The inverse of Black's formula in s = σ√T, for two options at once. The notation is that of formula.ts.
// Third-order Householder steps on the logarithm of the price, or of its distance from the upper bound, follow
// Jäckel, Let's Be Rational (2015). From the guesses here one step does for a small s, and three for any.
import { cubic, entry, line, log } from '../math/elementary';
import { DENSITY_PEAK } from '../math/normal';
import { addProduct } from '../math/pairs';
import { normalisedBound } from './formula';
import { LEAST_ARGUMENT, LOWER_RATIO, millsRatios, RATIOS_SIZE, UPPER_RATIO } from './mills';

/** The least share that is inverted. Not far below it, the density underflows. */
export const LEAST_SHARE: f64 = 1e-305;
const MOST_STEPS = 8;

const RATIOS = memory.data(RATIOS_SIZE, 16);
/** In the normal model s = (β√(2π) + |x|) f(√ln(1 + |x| / β)). This is a rational fit of f, within 2e-5. */
const GUESS_ABOVE = memory.data<f64>([
  1.000031597, -0.7004923891, 0.3462919096, -0.06791209471, 0.01949009282, -0.003991462777, 0.002575172998,
]);
const GUESS_BELOW = memory.data<f64>([
  1, -0.6994699685, 0.236555793, 0.03432228709, 0.0053382908, 0.007879783594, -0.005821929328, 0.00364279784,
]);

const HALF = memory.data<f64>([0.5]);
const ONE = memory.data<f64>([1]);
const THREE = memory.data<f64>([3]);
const QUARTER = memory.data<f64>([0.25]);
const SIXTH = memory.data<f64>([1.0 / 6]);
const PEAK = memory.data<f64>([DENSITY_PEAK, 1 / DENSITY_PEAK]);
const LIMITS = memory.data<f64>([LEAST_SHARE, 1e308, LEAST_ARGUMENT]);
/** The error after a step is about the fourth power of the step, so one of this relative size is the last. */
const LAST_STEP = memory.data<f64>([8e-5]);

/** The s at which `normalisedBlack` is β. */
@inline
export function impliedDeviation(x: v128, beta: v128): v128 {
  const bound = normalisedBound(x);
  const share = f64x2.div(beta, bound);
  return refineDeviation(x, share, guessDeviation(x, share, beta));
}

/** A start for `refineDeviation`, from the price both as a share and as β. */
@inline
export function guessDeviation(x: v128, share: v128, beta: v128): v128 {
  const guess = guessFromNormalModel(f64x2.abs(x), beta);
  const high = f64x2.gt(share, entry(HALF, 0));
  return v128.any_true(high) ? v128.bitselect(guessNearBound(f64x2.abs(x), share), guess, high) : guess;
}

/**
 * The s at which `blackShare` is `share`, or NaN unless that is from LEAST_SHARE to below 1.
 * A lane stops when it has converged, so its result does not depend on the other.
 */
@inline
export function refineDeviation(x: v128, share: v128, guess: v128): v128 {
  const one = entry(ONE, 0);
  const high = f64x2.gt(share, entry(HALF, 0));
  const scale = f64x2.div(entry(PEAK, 0), v128.bitselect(f64x2.sub(one, share), share, high));
  let active = v128.and(f64x2.ge(share, entry(LIMITS, 0)), f64x2.lt(share, one));
  let s = v128.or(guess, v128.not(active));
  for (let steps = 0; steps < MOST_STEPS && v128.any_true(active); steps++) {
    const step = v128.and(householderStep(f64x2.abs(x), s, scale, high), active);
    active = f64x2.gt(f64x2.abs(step), f64x2.mul(s, entry(LAST_STEP, 0)));
    s = f64x2.add(s, step);
  }
  return v128.or(s, active);
}

/** The normal model's deviation, with a correction that is exact both for a small s and far out in the tail. */
@inline
function guessFromNormalModel(moneyness: v128, beta: v128): v128 {
  const one = entry(ONE, 0);
  const u2 = log(f64x2.add(one, f64x2.pmin(f64x2.div(moneyness, beta), entry(LIMITS, 1))));
  const u = f64x2.sqrt(u2);
  const u4 = f64x2.mul(u2, u2);
  const highest = addProduct(line(GUESS_ABOVE, 4, u), entry(GUESS_ABOVE, 6), u2);
  const above = addProduct(cubic(GUESS_ABOVE, 0, u, u2), highest, u4);
  const below = addProduct(cubic(GUESS_BELOW, 0, u, u2), cubic(GUESS_BELOW, 4, u, u2), u4);
  const normal = f64x2.mul(addProduct(moneyness, beta, entry(PEAK, 1)), f64x2.div(above, below));
  const distance = f64x2.div(moneyness, normal);
  const bend = f64x2.div(f64x2.mul(normal, normal), addProduct(entry(THREE, 0), distance, distance));
  const root = f64x2.sqrt(f64x2.sub(one, f64x2.pmin(bend, one)));
  return f64x2.div(normal, f64x2.sqrt(f64x2.mul(f64x2.add(one, root), entry(HALF, 0))));
}

/**
 * One less the share is N(-d1) (1 + M(-d2) / M(d1)). The ratio falls from 1 at the money towards 0, and is
 * estimated from a first d1 that takes it for 1.
 */
function guessNearBound(moneyness: v128, share: v128): v128 {
  const one = entry(ONE, 0);
  const rest = f64x2.sub(one, share);
  const twice = f64x2.add(moneyness, moneyness);
  const first = roughQuantile(f64x2.mul(rest, entry(HALF, 0)));
  const ratio = f64x2.div(f64x2.add(first, one), f64x2.add(f64x2.sqrt(addProduct(twice, first, first)), one));
  const d1 = roughQuantile(f64x2.div(rest, f64x2.add(one, ratio)));
  return f64x2.add(d1, f64x2.sqrt(addProduct(twice, d1, d1)));
}

/** The d at which N(-d) is `tail`, within 0.003: formula 26.2.22 of Abramowitz and Stegun. */
function roughQuantile(tail: v128): v128 {
  const t = f64x2.sqrt(f64x2.mul(log(tail), f64x2.splat(-2)));
  const above = addProduct(f64x2.splat(2.30753), f64x2.splat(0.27061), t);
  const below = addProduct(f64x2.splat(1), addProduct(f64x2.splat(0.99229), f64x2.splat(0.04481), t), t);
  return f64x2.sub(t, f64x2.div(above, below));
}

/**
 * A step in s towards the root of ln(scale Y) - d1² / 2. In the `high` lanes Y = M(d1) + M(-d2), which gives one less the share;
 * in the others Y = M(-d1) - M(-d2), which gives the share. The slope in s is -1 / Y and 1 / Y.
 */
@inline
function householderStep(moneyness: v128, s: v128, scale: v128, high: v128): v128 {
  const half = entry(HALF, 0);
  const one = entry(ONE, 0);
  const distance = f64x2.div(moneyness, s);
  const d1 = f64x2.sub(f64x2.mul(s, half), distance);
  const difference = millsRatios(
    f64x2.pmax(v128.bitselect(d1, f64x2.neg(d1), high), entry(LIMITS, 2)),
    v128.bitselect(f64x2.add(distance, distance), s, high),
    RATIOS,
  );
  const sum = f64x2.add(v128.load(RATIOS, LOWER_RATIO), v128.load(RATIOS, UPPER_RATIO));
  const run = v128.bitselect(f64x2.neg(sum), difference, high);
  const shortfall = f64x2.sub(f64x2.mul(f64x2.mul(d1, d1), half), log(f64x2.mul(scale, f64x2.abs(run))));

  // Derivatives are by s / (the present s). `bend` is the share's second over its first, and `twist` the slope of that.
  const slope = f64x2.div(s, run);
  const newton = f64x2.mul(shortfall, f64x2.div(run, s));
  const far = f64x2.mul(distance, distance);
  const wide = f64x2.mul(f64x2.mul(s, s), entry(QUARTER, 0));
  const bend = f64x2.sub(far, wide);
  const twist = f64x2.neg(addProduct(wide, far, entry(THREE, 0)));
  const second = f64x2.sub(bend, slope);
  const third = addProduct(twist, second, f64x2.sub(second, slope));
  const above = addProduct(one, f64x2.mul(second, half), newton);
  const below = addProduct(one, addProduct(second, f64x2.mul(third, entry(SIXTH, 0)), newton), newton);
  return f64x2.div(f64x2.mul(f64x2.mul(s, newton), above), below);
}
