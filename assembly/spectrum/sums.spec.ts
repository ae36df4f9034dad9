import { expectNear, noise } from '../batch/spec-support';
import { BY_TIME, BY_VOLATILITY, CURVATURE, PAIR_SIZE, SLOPE, sumSpectrum, VALUE } from './sums';

const PAIRS = 7;
const TABLE = memory.data(PAIRS * <i32>PAIR_SIZE, 16);
const OUT = memory.data(40, 8);
const STEP: f64 = 0.7;
const KINK: f64 = 1.3;
const JUMP: f64 = -0.4;

/** The real part of the sum over one complex column, each term times z to a power. */
function plainSum(column: i32, x: f64, power: i32): f64 {
  let sum: f64 = 0;
  for (let k = 0; k < 2 * PAIRS; k++) {
    const at = TABLE + PAIR_SIZE * (k >> 1) + 32 * column + 8 * (k & 1);
    const u = STEP * k;
    const re = load<f64>(at);
    const im = load<f64>(at, 16);
    const size = Math.hypot(re, im) * Math.hypot(JUMP / 2 - KINK, JUMP * u) * Math.pow(Math.hypot(0.5, u), power);
    sum +=
      size * Math.cos(Math.atan2(im, re) + Math.atan2(-JUMP * u, JUMP / 2 - KINK) + power * Math.atan2(u, 0.5) + u * x);
  }
  return sum;
}

describe('sumSpectrum', () => {
  it('gives the sums that are taken term by term', () => {
    for (let k = 0; k < 12 * PAIRS; k++) store<f64>(TABLE + 8 * k, noise(1, k) - 0.5);
    const x = -0.9;
    sumSpectrum(TABLE, PAIRS, STEP, Math.cos(STEP * x), Math.sin(STEP * x), KINK, JUMP, OUT);
    expectNear(load<f64>(OUT, VALUE), plainSum(0, x, 0), 1e-13);
    expectNear(load<f64>(OUT, SLOPE), plainSum(0, x, 1), 1e-12);
    expectNear(load<f64>(OUT, CURVATURE), plainSum(0, x, 2) - plainSum(0, x, 1), 1e-11);
    expectNear(load<f64>(OUT, BY_TIME), plainSum(1, x, 0), 1e-13);
    expectNear(load<f64>(OUT, BY_VOLATILITY), plainSum(2, x, 0), 1e-13);
  });
});
