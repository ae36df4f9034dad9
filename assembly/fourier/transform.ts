// Stockham's self-sorting transform, by decimation in frequency. A pass splits each sequence of `radix * count` terms
// into `radix` interleaved ones. The terms are `run` bytes apart, and between them lie those of the other sequences.
import { imaginaryOf, realOf, times, turned, turnOf } from './complex';

const SIN_THIRD: f64 = 0.8660254037844386;
const COS_FIFTH: f64 = 0.30901699437494745;
const SIN_FIFTH: f64 = 0.9510565162951535;
const COS_TWO_FIFTHS: f64 = -0.8090169943749475;
const SIN_TWO_FIFTHS: f64 = 0.5877852522924731;


@inline
function blend(p: f64, a: v128, q: f64, b: v128): v128 {
  return f64x2.add(f64x2.mul(f64x2.splat(p), a), f64x2.mul(f64x2.splat(q), b));
}


@inline
function put(at: usize, z: v128, real: v128, imaginary: v128, plain: bool): void {
  v128.store(at, plain ? z : times(z, real, imaginary));
}

/** One term of every sequence. Output k is multiplied by the root at `roots + k * angle`, which is 1 if `plain`. */
@inline
function butterflies(
  radix: i32,
  x: usize,
  gap: usize,
  y: usize,
  run: usize,
  roots: usize,
  angle: usize,
  turn: v128,
  plain: bool,
): void {
  const re1 = realOf(roots + angle);
  const im1 = imaginaryOf(roots + angle, turn);
  const re2 = radix > 2 ? realOf(roots + 2 * angle) : turn;
  const im2 = radix > 2 ? imaginaryOf(roots + 2 * angle, turn) : turn;
  const re3 = radix > 3 ? realOf(roots + 3 * angle) : turn;
  const im3 = radix > 3 ? imaginaryOf(roots + 3 * angle, turn) : turn;
  const end = x + run;
  do {
    const a = v128.load(x);
    const b = v128.load(x + gap);
    if (radix == 2) {
      v128.store(y, f64x2.add(a, b));
      put(y + run, f64x2.sub(a, b), re1, im1, plain);
    } else if (radix == 3) {
      const c = v128.load(x + 2 * gap);
      const sum = f64x2.add(b, c);
      const even = f64x2.sub(a, f64x2.mul(f64x2.splat(0.5), sum));
      const odd = turned(f64x2.sub(b, c), f64x2.mul(turn, f64x2.splat(SIN_THIRD)));
      v128.store(y, f64x2.add(a, sum));
      put(y + run, f64x2.add(even, odd), re1, im1, plain);
      put(y + 2 * run, f64x2.sub(even, odd), re2, im2, plain);
    } else if (radix == 4) {
      const c = v128.load(x + 2 * gap);
      const d = v128.load(x + 3 * gap);
      const evenSum = f64x2.add(a, c);
      const oddSum = f64x2.add(b, d);
      const even = f64x2.sub(a, c);
      const odd = turned(f64x2.sub(b, d), turn);
      v128.store(y, f64x2.add(evenSum, oddSum));
      put(y + run, f64x2.add(even, odd), re1, im1, plain);
      put(y + 2 * run, f64x2.sub(evenSum, oddSum), re2, im2, plain);
      put(y + 3 * run, f64x2.sub(even, odd), re3, im3, plain);
    } else {
      const c = v128.load(x + 2 * gap);
      const d = v128.load(x + 3 * gap);
      const e = v128.load(x + 4 * gap);
      const outerSum = f64x2.add(b, e);
      const innerSum = f64x2.add(c, d);
      const outer = turned(f64x2.sub(b, e), turn);
      const inner = turned(f64x2.sub(c, d), turn);
      const even1 = f64x2.add(a, blend(COS_FIFTH, outerSum, COS_TWO_FIFTHS, innerSum));
      const even2 = f64x2.add(a, blend(COS_TWO_FIFTHS, outerSum, COS_FIFTH, innerSum));
      const odd1 = blend(SIN_FIFTH, outer, SIN_TWO_FIFTHS, inner);
      const odd2 = blend(SIN_TWO_FIFTHS, outer, -SIN_FIFTH, inner);
      v128.store(y, f64x2.add(a, f64x2.add(outerSum, innerSum)));
      put(y + run, f64x2.add(even1, odd1), re1, im1, plain);
      put(y + 2 * run, f64x2.add(even2, odd2), re2, im2, plain);
      put(y + 3 * run, f64x2.sub(even2, odd2), re3, im3, plain);
      put(y + 4 * run, f64x2.sub(even1, odd1), realOf(roots + 4 * angle), imaginaryOf(roots + 4 * angle, turn), plain);
    }
    x += 16;
    y += 16;
  } while (x < end);
}


@inline
function pass(radix: i32, x: usize, y: usize, count: i32, run: usize, roots: usize, step: usize, sign: f64): void {
  const turn = turnOf(sign);
  const gap = run * count;
  butterflies(radix, x, gap, y, run, roots, 0, turn, true);
  for (let angle = step; --count > 0; angle += step) {
    x += run;
    y += run * radix;
    butterflies(radix, x, gap, y, run, roots, angle, turn, false);
  }
}

// Exported so that they stay calls: each has its registers to itself, and can be optimised during a long transform.

export function fourierPassOfFour(
  x: usize,
  y: usize,
  count: i32,
  run: usize,
  roots: usize,
  step: usize,
  sign: f64,
): void {
  if (run == 16) pass(4, x, y, count, 16, roots, step, sign);
  else if (run == 64) pass(4, x, y, count, 64, roots, step, sign);
  else pass(4, x, y, count, run, roots, step, sign);
}

export function fourierPass(
  radix: i32,
  x: usize,
  y: usize,
  count: i32,
  run: usize,
  roots: usize,
  step: usize,
  sign: f64,
): void {
  if (radix == 2) pass(2, x, y, count, run, roots, step, sign);
  else if (radix == 3) pass(3, x, y, count, run, roots, step, sign);
  else pass(5, x, y, count, run, roots, step, sign);
}

/**
 * Replaces each of the `width` columns of `length` complex numbers by X[k] = sum of x[j] exp(sign 2 pi i j k / length).
 * `length` has no prime factor above 5. exp(2 pi i k / length) is at `roots + k * step`. `scratch` is as large as `data`.
 */
export function fourierTransform(
  data: usize,
  scratch: usize,
  length: i32,
  width: i32,
  roots: usize,
  step: usize,
  sign: f64,
): void {
  for (let from = data, run = <usize>width * 16; length > 1;) {
    const radix = length % 4 == 0 ? 4 : length % 5 == 0 ? 5 : length % 3 == 0 ? 3 : 2;
    length /= radix;
    // The last pass writes where it reads, so it may work in place.
    const to = length > 1 && from == data ? scratch : data;
    if (radix == 4) fourierPassOfFour(from, to, length, run, roots, step, sign);
    else fourierPass(radix, from, to, length, run, roots, step, sign);
    from = to;
    run *= radix;
    step *= radix;
  }
}
