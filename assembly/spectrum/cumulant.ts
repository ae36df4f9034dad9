// log E exp(z X), where X is the logarithm of the spot over its forward, as in src/solver/fourier/cumulant.ts.
// Each stage runs over a few pairs of points, so that the processor overlaps their long chains of operations.
import { angleOf, lastCosine, lastSine, turn } from '../math/angles';
import { norm, overIm, overRe, timesIm, timesRe } from '../math/complex';
import { exp, log } from '../math/elementary';
import { addProduct } from '../math/pairs';

/** Heston's variance with jumps. A constant variance has no `kappa` and no `volOfVol`. */
@unmanaged
export class Law {
  v0: f64;
  kappa: f64;
  theta: f64;
  volOfVol: f64;
  correlation: f64;
  intensity: f64;
  compensator: f64;
  /** Of normal jumps. */
  mean: f64;
  stdDev: f64;
  varianceMean: f64;
  slope: f64;
  /** Of double-exponential jumps. The rates are infinite for normal ones. */
  upProbability: f64;
  upRate: f64;
  downRate: f64;
}

/** Two points z, and all that is worked out at them. */
@unmanaged
export class Points {
  zRe: v128;
  zIm: v128;
  valueRe: v128;
  valueIm: v128;
  /** The derivatives by the time, and by the root of today's variance. */
  byTimeRe: v128;
  byTimeIm: v128;
  byVolatilityRe: v128;
  byVolatilityIm: v128;
  /** A bound on `valueRe` that falls steadily with the frequency, where jumps make that oscillate. */
  ceiling: v128;
  /** z (z - 1) / 2. */
  sourceRe: v128;
  sourceIm: v128;
  reversionRe: v128;
  reversionIm: v128;
  rootRe: v128;
  rootIm: v128;
  /** (1 - exp(-root time)) / root. */
  spanRe: v128;
  spanIm: v128;
  bendRe: v128;
  bendIm: v128;
  /** Over time, of span / (1 + bend span). */
  integralRe: v128;
  integralIm: v128;
  /** B, which multiplies today's variance. */
  coefficientRe: v128;
  coefficientIm: v128;
}

export const MOST_PAIRS = 4;
const POINTS = memory.data(MOST_PAIRS * offsetof<Points>(), 16);
/** Below this square of root × time, the span is summed as a series. */
const SERIES_BELOW: f64 = 1.0 / 64;


@inline
export function pointsAt(pair: i32): Points {
  return changetype<Points>(POINTS + offsetof<Points>() * pair);
}


@inline
function both(x: f64): v128 {
  return f64x2.splat(x);
}


@inline
function scaled(x: v128, factor: f64): v128 {
  return f64x2.mul(x, both(factor));
}


@inline
function inverseNorm(re: v128, im: v128): v128 {
  return f64x2.div(both(1), norm(re, im));
}

/** Fills in the first `pairs` of points, whose z are set. */
export function cumulants(law: Law, time: f64, pairs: i32): void {
  for (let k = 0; k < pairs; k++) {
    const p = pointsAt(k);
    const less = f64x2.sub(p.zRe, both(1));
    p.sourceRe = scaled(timesRe(p.zRe, p.zIm, less, p.zIm), 0.5);
    p.sourceIm = scaled(timesIm(p.zRe, p.zIm, less, p.zIm), 0.5);
  }
  if (law.kappa == 0 && law.volOfVol == 0 && law.varianceMean == 0) constantVariance(law, time, pairs);
  else {
    findRoots(law, pairs);
    findSpans(time, pairs);
    integrateSpans(time, pairs);
    stochasticVariance(law, pairs);
  }
  if (law.intensity > 0) addJumps(law, time, pairs);
}

function constantVariance(law: Law, time: f64, pairs: i32): void {
  const byVolatility = 2 * sqrt(law.v0) * time;
  for (let k = 0; k < pairs; k++) {
    const p = pointsAt(k);
    p.byTimeRe = scaled(p.sourceRe, law.v0);
    p.byTimeIm = scaled(p.sourceIm, law.v0);
    p.valueRe = scaled(p.byTimeRe, time);
    p.valueIm = scaled(p.byTimeIm, time);
    p.byVolatilityRe = scaled(p.sourceRe, byVolatility);
    p.byVolatilityIm = scaled(p.sourceIm, byVolatility);
    p.ceiling = p.valueRe;
  }
}

/** The root of reversion² - 2 volOfVol² source with no negative real part, and the bend (reversion - root) / 2. */
function findRoots(law: Law, pairs: i32): void {
  const lean = -law.correlation * law.volOfVol;
  const noise = both(-2 * law.volOfVol * law.volOfVol);
  for (let k = 0; k < pairs; k++) {
    const p = pointsAt(k);
    const a = addProduct(both(law.kappa), p.zRe, both(lean));
    const b = scaled(p.zIm, lean);
    const re = addProduct(timesRe(a, b, a, b), noise, p.sourceRe);
    const im = addProduct(timesIm(a, b, a, b), noise, p.sourceIm);
    const larger = f64x2.sqrt(scaled(f64x2.add(f64x2.sqrt(norm(re, im)), f64x2.abs(re)), 0.5));
    const smaller = v128.and(f64x2.div(f64x2.abs(im), f64x2.add(larger, larger)), f64x2.gt(larger, both(0)));
    const isRight = f64x2.ge(re, both(0));
    p.reversionRe = a;
    p.reversionIm = b;
    p.rootRe = v128.bitselect(larger, smaller, isRight);
    p.rootIm = v128.or(v128.bitselect(smaller, larger, isRight), v128.xor(im, f64x2.abs(im)));
    p.bendRe = scaled(f64x2.sub(a, p.rootRe), 0.5);
    p.bendIm = scaled(f64x2.sub(b, p.rootIm), 0.5);
  }
}

function findSpans(time: f64, pairs: i32): void {
  const one = both(1);
  for (let k = 0; k < pairs; k++) {
    const p = pointsAt(k);
    const re = scaled(p.rootRe, -time);
    const im = scaled(p.rootIm, -time);
    const size = exp(re);
    turn(im);
    const grownRe = f64x2.sub(f64x2.mul(size, lastCosine()), one);
    const grownIm = f64x2.mul(size, lastSine());
    const square = norm(re, im);
    const inverse = f64x2.div(both(time), square);
    p.spanRe = overRe(grownRe, grownIm, re, im, inverse);
    p.spanIm = overIm(grownRe, grownIm, re, im, inverse);
    const isSmall = f64x2.lt(square, both(SERIES_BELOW));
    if (!v128.any_true(isSmall)) continue;
    let sumRe = one;
    let sumIm = both(0);
    for (let n: f64 = 10; n > 1; n--) {
      const termRe = scaled(re, 1 / n);
      const termIm = scaled(im, 1 / n);
      const next = f64x2.add(one, timesRe(sumRe, sumIm, termRe, termIm));
      sumIm = timesIm(sumRe, sumIm, termRe, termIm);
      sumRe = next;
    }
    p.spanRe = v128.bitselect(scaled(sumRe, time), p.spanRe, isSmall);
    p.spanIm = v128.bitselect(scaled(sumIm, time), p.spanIm, isSmall);
  }
}

/** The integral is (time - log(1 + bend span) / bend) / (root + bend). */
function integrateSpans(time: f64, pairs: i32): void {
  const one = both(1);
  for (let k = 0; k < pairs; k++) {
    const p = pointsAt(k);
    const re = timesRe(p.bendRe, p.bendIm, p.spanRe, p.spanIm);
    const im = timesIm(p.bendRe, p.bendIm, p.spanRe, p.spanIm);
    // The second term gives back what rounding took from a small excess.
    const excess = f64x2.add(f64x2.add(re, re), norm(re, im));
    const square = f64x2.add(one, excess);
    p.integralRe = scaled(f64x2.add(log(square), f64x2.div(f64x2.sub(excess, f64x2.sub(square, one)), square)), 0.5);
    p.integralIm = angleOf(f64x2.add(one, re), im);
  }
  for (let k = 0; k < pairs; k++) {
    const p = pointsAt(k);
    const bendNorm = norm(p.bendRe, p.bendIm);
    const perBend = f64x2.div(one, bendNorm);
    const isStraight = f64x2.lt(scaled(bendNorm, time * time), both(1e-34));
    const ratioRe = v128.bitselect(
      p.spanRe,
      overRe(p.integralRe, p.integralIm, p.bendRe, p.bendIm, perBend),
      isStraight,
    );
    const ratioIm = v128.bitselect(
      p.spanIm,
      overIm(p.integralRe, p.integralIm, p.bendRe, p.bendIm, perBend),
      isStraight,
    );
    const restRe = f64x2.sub(both(time), ratioRe);
    const restIm = f64x2.neg(ratioIm);
    const sumRe = f64x2.add(p.rootRe, p.bendRe);
    const sumIm = f64x2.add(p.rootIm, p.bendIm);
    const perSum = inverseNorm(sumRe, sumIm);
    p.integralRe = overRe(restRe, restIm, sumRe, sumIm, perSum);
    p.integralIm = overIm(restRe, restIm, sumRe, sumIm, perSum);
    const isBrief = f64x2.lt(scaled(f64x2.add(norm(p.rootRe, p.rootIm), bendNorm), time * time), both(1e-10));
    if (!v128.any_true(isBrief)) continue;
    const cube = (-time * time * time) / 6;
    const briefRe = f64x2.add(both(0.5 * time * time), scaled(f64x2.add(sumRe, p.bendRe), cube));
    p.integralRe = v128.bitselect(briefRe, p.integralRe, isBrief);
    p.integralIm = v128.bitselect(scaled(f64x2.add(sumIm, p.bendIm), cube), p.integralIm, isBrief);
  }
}

/** B solves B' = volOfVol² B² / 2 - reversion B + source (Heston 1993). */
function stochasticVariance(law: Law, pairs: i32): void {
  const v0 = both(law.v0);
  const inflow = both(law.kappa * law.theta);
  const noise = 0.5 * law.volOfVol * law.volOfVol;
  const byVolatility = 2 * sqrt(law.v0);
  for (let k = 0; k < pairs; k++) {
    const p = pointsAt(k);
    const aboveRe = timesRe(p.sourceRe, p.sourceIm, p.spanRe, p.spanIm);
    const aboveIm = timesIm(p.sourceRe, p.sourceIm, p.spanRe, p.spanIm);
    const belowRe = f64x2.add(both(1), timesRe(p.bendRe, p.bendIm, p.spanRe, p.spanIm));
    const belowIm = timesIm(p.bendRe, p.bendIm, p.spanRe, p.spanIm);
    const inverse = inverseNorm(belowRe, belowIm);
    const re = overRe(aboveRe, aboveIm, belowRe, belowIm, inverse);
    const im = overIm(aboveRe, aboveIm, belowRe, belowIm, inverse);
    p.coefficientRe = re;
    p.coefficientIm = im;
    p.valueRe = addProduct(f64x2.mul(v0, re), inflow, timesRe(p.sourceRe, p.sourceIm, p.integralRe, p.integralIm));
    p.valueIm = addProduct(f64x2.mul(v0, im), inflow, timesIm(p.sourceRe, p.sourceIm, p.integralRe, p.integralIm));
    p.ceiling = p.valueRe;
    const rateRe = f64x2.sub(scaled(re, noise), p.reversionRe);
    const rateIm = f64x2.sub(scaled(im, noise), p.reversionIm);
    p.byTimeRe = addProduct(f64x2.mul(inflow, re), v0, f64x2.add(timesRe(rateRe, rateIm, re, im), p.sourceRe));
    p.byTimeIm = addProduct(f64x2.mul(inflow, im), v0, f64x2.add(timesIm(rateRe, rateIm, re, im), p.sourceIm));
    p.byVolatilityRe = scaled(re, byVolatility);
    p.byVolatilityIm = scaled(im, byVolatility);
  }
}

/**
 * A variance jump multiplies the jump's transform by 1 / (level - varianceMean B), where the level is
 * 1 - varianceMean slope z (Duffie, Pan and Singleton 2000). Over time that sums to (time + pull integral) / level,
 * with the pull varianceMean source / level, which is also taken from the bend.
 */
function addJumps(law: Law, time: f64, pairs: i32): void {
  const varianceMean = law.varianceMean;
  const lean = -varianceMean * law.slope;
  if (varianceMean > 0) {
    for (let k = 0; k < pairs; k++) {
      const p = pointsAt(k);
      const levelRe = addProduct(both(1), p.zRe, both(lean));
      const levelIm = scaled(p.zIm, lean);
      const weight = scaled(inverseNorm(levelRe, levelIm), varianceMean);
      p.bendRe = f64x2.sub(p.bendRe, overRe(p.sourceRe, p.sourceIm, levelRe, levelIm, weight));
      p.bendIm = f64x2.sub(p.bendIm, overIm(p.sourceRe, p.sourceIm, levelRe, levelIm, weight));
    }
    integrateSpans(time, pairs);
  }
  for (let k = 0; k < pairs; k++) {
    const p = pointsAt(k);
    // The intensity times the mean of exp(z Y), for a log jump Y.
    let re: v128;
    let im: v128;
    if (law.upRate < Infinity) {
      const upRe = f64x2.sub(both(law.upRate), p.zRe);
      const downRe = f64x2.add(both(law.downRate), p.zRe);
      const up = scaled(inverseNorm(upRe, p.zIm), law.intensity * law.upProbability * law.upRate);
      const down = scaled(inverseNorm(downRe, p.zIm), law.intensity * (1 - law.upProbability) * law.downRate);
      re = addProduct(f64x2.mul(up, upRe), down, downRe);
      im = f64x2.mul(f64x2.sub(up, down), p.zIm);
    } else {
      const half = 0.5 * law.stdDev * law.stdDev;
      const slopeRe = addProduct(both(law.mean), p.zRe, both(half));
      const slopeIm = scaled(p.zIm, half);
      const size = scaled(exp(timesRe(p.zRe, p.zIm, slopeRe, slopeIm)), law.intensity);
      turn(timesIm(p.zRe, p.zIm, slopeRe, slopeIm));
      re = f64x2.mul(size, lastCosine());
      im = f64x2.mul(size, lastSine());
    }
    let gainRe = scaled(re, time);
    let gainIm = scaled(im, time);
    if (varianceMean > 0) {
      const levelRe = addProduct(both(1), p.zRe, both(lean));
      const levelIm = scaled(p.zIm, lean);
      const perLevel = inverseNorm(levelRe, levelIm);
      const pullRe = scaled(overRe(p.sourceRe, p.sourceIm, levelRe, levelIm, perLevel), varianceMean);
      const pullIm = scaled(overIm(p.sourceRe, p.sourceIm, levelRe, levelIm, perLevel), varianceMean);
      const sumRe = f64x2.add(both(time), timesRe(pullRe, pullIm, p.integralRe, p.integralIm));
      const sumIm = timesIm(pullRe, pullIm, p.integralRe, p.integralIm);
      const exposureRe = overRe(sumRe, sumIm, levelRe, levelIm, perLevel);
      const exposureIm = overIm(sumRe, sumIm, levelRe, levelIm, perLevel);
      gainRe = timesRe(re, im, exposureRe, exposureIm);
      gainIm = timesIm(re, im, exposureRe, exposureIm);
      const lastRe = f64x2.sub(levelRe, scaled(p.coefficientRe, varianceMean));
      const lastIm = f64x2.sub(levelIm, scaled(p.coefficientIm, varianceMean));
      const perLast = inverseNorm(lastRe, lastIm);
      const rateRe = overRe(re, im, lastRe, lastIm, perLast);
      im = overIm(re, im, lastRe, lastIm, perLast);
      re = rateRe;
    }
    const lossRe = addProduct(both(law.intensity), p.zRe, both(law.compensator));
    const lossIm = scaled(p.zIm, law.compensator);
    p.valueRe = f64x2.add(p.valueRe, f64x2.sub(gainRe, scaled(lossRe, time)));
    p.valueIm = f64x2.add(p.valueIm, f64x2.sub(gainIm, scaled(lossIm, time)));
    p.byTimeRe = f64x2.add(p.byTimeRe, f64x2.sub(re, lossRe));
    p.byTimeIm = f64x2.add(p.byTimeIm, f64x2.sub(im, lossIm));
    p.ceiling = f64x2.add(p.ceiling, f64x2.sub(f64x2.sqrt(norm(gainRe, gainIm)), scaled(lossRe, time)));
  }
}
