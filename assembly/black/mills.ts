// The Mills ratio M(a) = N(-a) / φ(a) of the normal distribution, exact to rounding however far out in the tail.
// M(a) = 1 / (a + P(a) / Q(a)), where P / Q is a least-squares fit in 70 digits that leaves a relative error of 1e-17.
import { entry } from '../math/elementary';
import { addProduct } from '../math/pairs';

/** The fit holds from here up. Below it, use M(a) = 1 / φ(a) - M(-a). */
export const LEAST_ARGUMENT: f64 = -0.75;
/** Far beyond where the density underflows, and well before the polynomials overflow. */
export const GREATEST_ARGUMENT: f64 = 1e6;

/** The coefficients of P and Q, from the highest power down. */
const P = memory.data<f64>([
  6.163810787038216e-8, 2.260995975852982e-6, 4.031368677569258e-5, 0.0004575228008311812, 0.003649805968068559,
  0.021373991510848508, 0.09322983587732252, 0.30045789277353513, 0.6905382738715882, 1.0372743930997859,
  0.7978845608028654,
]);
const Q = memory.data<f64>([
  6.163810787021837e-8, 2.260995975913156e-6, 4.0436962982751256e-5, 0.00046204479346593813, 0.003730063479002867,
  0.022275472302739702, 0.10029012517706859, 0.3405562640185967, 0.8567582395678038, 1.5283301212553646,
  1.7554602376599522, 1,
]);

/** Where `millsRatios` leaves its two vectors, and the bytes that they take. */
export const LOWER_RATIO: usize = 0;
export const UPPER_RATIO: usize = 16;
export const RATIOS_SIZE = 32;

/**
 * M(a) - M(a + gap), to full relative accuracy however small the gap: Horner's rule gives each polynomial's divided
 * difference along with its value, so nothing cancels. The two ratios themselves are stored at `ratios`.
 */
@inline
export function millsRatios(a: v128, gap: v128, ratios: usize): v128 {
  const b = f64x2.add(a, gap);
  let pSlope = entry(P, 0);
  let p = addProduct(entry(P, 1), pSlope, a);
  let q = addProduct(entry(Q, 1), entry(Q, 0), a);
  let qSlope = addProduct(q, entry(Q, 0), b);
  q = addProduct(entry(Q, 2), q, a);
  for (let power: usize = 2; power < 11; power++) {
    pSlope = addProduct(p, pSlope, b);
    qSlope = addProduct(q, qSlope, b);
    p = addProduct(entry(P, power), p, a);
    q = addProduct(entry(Q, power + 1), q, a);
  }
  const qAtB = addProduct(q, gap, qSlope);
  const belowA = addProduct(p, a, q);
  const belowB = addProduct(addProduct(p, gap, pSlope), b, qAtB);
  const inverse = f64x2.div(entry(Q, 11), f64x2.mul(belowA, belowB));
  v128.store(ratios, f64x2.mul(f64x2.mul(q, belowB), inverse), LOWER_RATIO);
  v128.store(ratios, f64x2.mul(f64x2.mul(qAtB, belowA), inverse), UPPER_RATIO);
  const above = f64x2.sub(f64x2.mul(q, f64x2.add(qAtB, pSlope)), f64x2.mul(p, qSlope));
  return f64x2.mul(gap, f64x2.mul(above, inverse));
}
