// exp and log of two f64 at once, to a few units in the last place.
// Constants are loaded from memory, because engines build a v128 literal afresh at each use.
import { addProduct } from './pairs';

const EXP_SERIES = memory.data<f64>([
  1,
  1,
  1.0 / 2,
  1.0 / 6,
  1.0 / 24,
  1.0 / 120,
  1.0 / 720,
  1.0 / 5040,
  1.0 / 40320,
  1.0 / 362880,
  1.0 / 3628800,
  1.0 / 39916800,
  1.0 / 479001600,
]);
const LOG_SERIES = memory.data<f64>([
  2.0 / 3,
  2.0 / 5,
  2.0 / 7,
  2.0 / 9,
  2.0 / 11,
  2.0 / 13,
  2.0 / 15,
  2.0 / 17,
  2.0 / 19,
  2.0 / 21,
]);
/** ln 2 in two parts, the first short enough that its product with an exponent is exact. */
const LN2 = memory.data<f64>([0.693145751953125, 1.4286068203094173e-6]);
/** Adding this rounds to an integer and leaves it, with the exponent's bias, in the lowest bits. */
const ROUNDER: f64 = 6755399441055744.0 + 1023;
const EXP_RANGE = memory.data<f64>([-709.2, 709.9, Math.LOG2E, ROUNDER]);


@inline
export function entry(table: usize, index: usize): v128 {
  return v128.load_splat<f64>(table + 8 * index);
}

/** The line with the two coefficients from `index` on. Polynomials built from these have short chains (Estrin). */
@inline
export function line(table: usize, index: usize, x: v128): v128 {
  return addProduct(entry(table, index), entry(table, index + 1), x);
}


@inline
export function cubic(table: usize, index: usize, x: v128, square: v128): v128 {
  return addProduct(line(table, index, x), line(table, index + 2, x), square);
}

/** Zero below -708.7 and infinite above 709.4. */
@inline
export function exp(argument: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(argument, entry(EXP_RANGE, 0)), entry(EXP_RANGE, 1));
  const rounder = entry(EXP_RANGE, 3);
  const biased = addProduct(rounder, x, entry(EXP_RANGE, 2));
  const power = f64x2.sub(rounder, biased);
  const r = addProduct(addProduct(x, power, entry(LN2, 0)), power, entry(LN2, 1));
  const r2 = f64x2.mul(r, r);
  const r4 = f64x2.mul(r2, r2);
  const high = addProduct(cubic(EXP_SERIES, 8, r, r2), entry(EXP_SERIES, 12), r4);
  const low = addProduct(cubic(EXP_SERIES, 0, r, r2), cubic(EXP_SERIES, 4, r, r2), r4);
  return f64x2.mul(addProduct(low, high, f64x2.mul(r4, r4)), i64x2.shl(biased, 52));
}

/** NaN unless the argument is positive, finite and not subnormal. */
@inline
export function log(x: v128): v128 {
  // x = m 2^e with m between the roots of 1/2 and 2, and log m = 2 atanh((m - 1) / (m + 1)).
  const one = entry(EXP_SERIES, 0);
  const biased = i64x2.shr_u(i64x2.add(x, i64x2.splat(reinterpret<i64>(<f64>1) - reinterpret<i64>(Math.SQRT1_2))), 52);
  const m = i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), one);
  const e = f64x2.sub(v128.or(biased, f64x2.splat(ROUNDER - 1023)), entry(EXP_RANGE, 3));
  const s = f64x2.div(f64x2.sub(m, one), f64x2.add(m, one));
  const z = f64x2.mul(s, s);
  const z2 = f64x2.mul(z, z);
  const z4 = f64x2.mul(z2, z2);
  const high = addProduct(cubic(LOG_SERIES, 4, z, z2), line(LOG_SERIES, 8, z), z4);
  const series = addProduct(f64x2.add(s, s), f64x2.mul(s, z), addProduct(cubic(LOG_SERIES, 0, z, z2), high, z4));
  const valid = v128.and(f64x2.ge(x, f64x2.splat(f64.MIN_NORMAL_VALUE)), f64x2.lt(x, f64x2.splat(Infinity)));
  return v128.or(addProduct(addProduct(series, e, entry(LN2, 1)), e, entry(LN2, 0)), v128.not(valid));
}
