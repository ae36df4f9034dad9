// Sines, cosines and angles of two f64 at once, to a few units in the last place.
import { cubic, entry } from './elementary';
import { addProduct } from './pairs';

const SINE_SERIES = memory.data<f64>([
  -1.0 / 6,
  1.0 / 120,
  -1.0 / 5040,
  1.0 / 362880,
  -1.0 / 39916800,
  1.0 / 6227020800.0,
  -1.0 / 1307674368000.0,
  1.0 / 355687428096000.0,
]);
const COSINE_SERIES = memory.data<f64>([
  -1.0 / 2,
  1.0 / 24,
  -1.0 / 720,
  1.0 / 40320,
  -1.0 / 3628800,
  1.0 / 479001600,
  -1.0 / 87178291200.0,
  1.0 / 20922789888000.0,
  1,
]);
/** 2 / π; a number whose addition rounds to an integer; and π / 2 in two parts, of which the first has 33 bits. */
const QUARTERS = memory.data<f64>([2 / Math.PI, 6755399441055744.0, 1.5707963267341256, 6.077100506506192e-11]);
const ARCTANGENT_SERIES = memory.data<f64>([
  1,
  -1.0 / 3,
  1.0 / 5,
  -1.0 / 7,
  1.0 / 9,
  -1.0 / 11,
  1.0 / 13,
  -1.0 / 15,
  1.0 / 17,
  -1.0 / 19,
  1.0 / 21,
  -1.0 / 23,
]);
/** The tangents of π / 16, 3 π / 16 and π / 8; then π / 8, π / 2 and π. */
const SECTORS = memory.data<f64>([
  0.198912367379658,
  0.6681786379192989,
  0.41421356237309503,
  Math.PI / 8,
  Math.PI / 2,
  Math.PI,
]);

/** Where `turn` leaves its results. */
const TURNED = memory.data(32, 16);

/** Works out the cosine and the sine, for `lastCosine` and `lastSine` to read. */
@inline
export function turn(angle: v128): void {
  const rounded = addProduct(entry(QUARTERS, 1), angle, entry(QUARTERS, 0));
  const back = f64x2.sub(entry(QUARTERS, 1), rounded);
  const r = addProduct(addProduct(angle, back, entry(QUARTERS, 2)), back, entry(QUARTERS, 3));
  const z = f64x2.mul(r, r);
  const z2 = f64x2.mul(z, z);
  const z4 = f64x2.mul(z2, z2);
  const sine = addProduct(
    r,
    f64x2.mul(r, z),
    addProduct(cubic(SINE_SERIES, 0, z, z2), cubic(SINE_SERIES, 4, z, z2), z4),
  );
  const cosine = addProduct(
    entry(COSINE_SERIES, 8),
    z,
    addProduct(cubic(COSINE_SERIES, 0, z, z2), cubic(COSINE_SERIES, 4, z, z2), z4),
  );
  // The two lowest bits count quarter turns. One swaps the two and negates the cosine; two negate both.
  const oddSign = i64x2.shl(rounded, 63);
  const halfSign = i64x2.shl(i64x2.shr_u(rounded, 1), 63);
  const swap = v128.and(v128.xor(sine, cosine), i64x2.neg(i64x2.shr_u(oddSign, 63)));
  v128.store(TURNED, v128.xor(v128.xor(cosine, swap), v128.xor(oddSign, halfSign)));
  v128.store(TURNED, v128.xor(v128.xor(sine, swap), halfSign), 16);
}


@inline
export function lastCosine(): v128 {
  return v128.load(TURNED);
}


@inline
export function lastSine(): v128 {
  return v128.load(TURNED, 16);
}

/** The angle of the point (x, y), from -π to π. NaN at the origin. */
@inline
export function angleOf(x: v128, y: v128): v128 {
  const across = f64x2.abs(x);
  const up = f64x2.abs(y);
  const less = f64x2.pmin(across, up);
  const more = f64x2.pmax(across, up);
  // Turn back by 0, π / 8 or π / 4, whichever is nearest.
  const pastFirst = f64x2.gt(less, f64x2.mul(more, entry(SECTORS, 0)));
  const pastSecond = f64x2.gt(less, f64x2.mul(more, entry(SECTORS, 1)));
  const tangent = v128.bitselect(entry(ARCTANGENT_SERIES, 0), v128.and(entry(SECTORS, 2), pastFirst), pastSecond);
  const sector = f64x2.add(v128.and(entry(SECTORS, 3), pastFirst), v128.and(entry(SECTORS, 3), pastSecond));
  const t = f64x2.div(f64x2.sub(less, f64x2.mul(tangent, more)), addProduct(more, tangent, less));
  const z = f64x2.mul(t, t);
  const z2 = f64x2.mul(z, z);
  const z4 = f64x2.mul(z2, z2);
  const high = addProduct(cubic(ARCTANGENT_SERIES, 4, z, z2), cubic(ARCTANGENT_SERIES, 8, z, z2), z4);
  const octant = addProduct(sector, t, addProduct(cubic(ARCTANGENT_SERIES, 0, z, z2), high, z4));
  const quadrant = v128.bitselect(f64x2.sub(entry(SECTORS, 4), octant), octant, f64x2.gt(up, across));
  const half = v128.bitselect(f64x2.sub(entry(SECTORS, 5), quadrant), quadrant, f64x2.lt(x, f64x2.splat(0)));
  return v128.or(half, v128.xor(y, up));
}
