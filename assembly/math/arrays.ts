// Functions of each of `count` f64. `target` may be `source`. Arguments that the SIMD forms do not cover, NaN among
// them, go one by one to a scalar form, so no result depends on its neighbour.
import { exp, log } from './elementary';
import { bell, DENSITY_PEAK, weightedNormal } from './normal';

const enum Kind {
  Exp,
  Log,
  Normal,
}

/** Below this the rational approximation loses relative accuracy, and the continued fraction is short. */
const FAR_TAIL: f64 = -5;
const FRACTION_DEPTH = 28;

/** Laplace's continued fraction. */
function farTail(x: f64): f64 {
  let denominator = -x;
  for (let depth = FRACTION_DEPTH; depth > 0; depth--) denominator = <f64>depth / denominator - x;
  return (DENSITY_PEAK * Math.exp(-0.5 * x * x)) / denominator;
}


@inline
function between(x: v128, least: v128, most: v128): v128 {
  return v128.and(f64x2.ge(x, least), f64x2.le(x, most));
}


@inline
function vectorForm(kind: Kind, x: v128): v128 {
  if (kind == Kind.Exp) return exp(x);
  return kind == Kind.Log ? log(x) : weightedNormal(x, f64x2.splat(1), bell(x));
}

function single(kind: Kind, x: f64, least: f64, most: f64): f64 {
  if (x >= least && x <= most) return f64x2.extract_lane(vectorForm(kind, f64x2.splat(x)), 0);
  if (kind == Kind.Exp) return Math.exp(x);
  return kind == Kind.Log ? Math.log(x) : farTail(x);
}

/** The SIMD form holds from `least` to `most`. */
@inline
function map(kind: Kind, target: usize, source: usize, count: i32, least: f64, most: f64): void {
  const low = f64x2.splat(least);
  const high = f64x2.splat(most);
  for (; count > 0; count--, target += 8, source += 8) {
    // This loop holds no call, around which an engine would save its registers.
    for (; count > 1; count -= 2, target += 16, source += 16) {
      const x = v128.load(source);
      if (!i64x2.all_true(between(x, low, high))) break;
      v128.store(target, vectorForm(kind, x));
    }
    if (count > 0) store<f64>(target, single(kind, load<f64>(source), least, most));
  }
}

export function expArray(target: usize, source: usize, count: i32): void {
  map(Kind.Exp, target, source, count, -708, 709);
}

export function logArray(target: usize, source: usize, count: i32): void {
  map(Kind.Log, target, source, count, f64.MIN_NORMAL_VALUE, f64.MAX_VALUE);
}

export function normalArray(target: usize, source: usize, count: i32): void {
  map(Kind.Normal, target, source, count, FAR_TAIL, Infinity);
}

/** The index of the first entry that is not from `least` to `most`, such as NaN; or -1. */
export function firstOutside(source: usize, count: i32, least: f64, most: f64): i32 {
  const low = f64x2.splat(least);
  const high = f64x2.splat(most);
  let index = 0;
  for (; index + 3 < count; index += 4, source += 32) {
    const inside = v128.and(between(v128.load(source), low, high), between(v128.load(source, 16), low, high));
    if (!i64x2.all_true(inside)) break;
  }
  for (; index < count; index++, source += 8) {
    if (!(load<f64>(source) >= least && load<f64>(source) <= most)) return index;
  }
  return -1;
}
