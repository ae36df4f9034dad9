// Two complex numbers at once, as a vector of real parts and one of imaginary parts.

/** The real part of (a + i b)(c + i d). */
@inline
export function timesRe(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, c), f64x2.mul(b, d));
}


@inline
export function timesIm(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, d), f64x2.mul(b, c));
}

/** The square of the modulus of a + i b. */
@inline
export function norm(a: v128, b: v128): v128 {
  return f64x2.add(f64x2.mul(a, a), f64x2.mul(b, b));
}

/** The real part of (a + i b) / (c + i d), where `inverse` is one over the norm of the divisor. */
@inline
export function overRe(a: v128, b: v128, c: v128, d: v128, inverse: v128): v128 {
  return f64x2.mul(f64x2.add(f64x2.mul(a, c), f64x2.mul(b, d)), inverse);
}


@inline
export function overIm(a: v128, b: v128, c: v128, d: v128, inverse: v128): v128 {
  return f64x2.mul(f64x2.sub(f64x2.mul(b, c), f64x2.mul(a, d)), inverse);
}
