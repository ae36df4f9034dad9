// Prices and Greeks of European calls and puts, over columns of even length.
import { entry } from '../math/elementary';
import { addProduct } from '../math/pairs';
import {
  DISCOUNT,
  fieldOf,
  FORWARD,
  FORWARD_BY_RATE,
  FORWARD_BY_SPOT,
  FORWARD_BY_TIME,
  LOG_FORWARD,
  recordOf,
  ROOT_TIME,
  SHORT_RATE,
  TIME,
} from './expiry';
import { blackShare, DENSITY, FIRST_TERM, SECOND_TERM, TERMS_SIZE } from './formula';

const TERMS = memory.data(TERMS_SIZE, 16);
/** A deviation up to this counts as none. */
const NO_DEVIATION = memory.data<f64>([1e-100]);
const HALF = memory.data<f64>([0.5]);

/**
 * `sign` is 1 for a call and -1 for a put. `expiry` holds i32 indices of the `records`, which lie `stride` bytes apart.
 * With no volatility or no time left, an option at the money has no gamma, and the delta of one side of its kink:
 * at expiry, the side on which it pays.
 */
export function priceEuropeans(
  count: i32,
  sign: usize,
  strike: usize,
  logStrike: usize,
  volatility: usize,
  expiry: usize,
  records: usize,
  stride: usize,
  price: usize,
  delta: usize,
  gamma: usize,
  theta: usize,
  vega: usize,
  rho: usize,
): void {
  const zero = f64x2.splat(0);
  for (let option: usize = 0; option < <usize>count; option += 2) {
    const at = option * 8;
    const first = recordOf(option, expiry, records, stride);
    const second = recordOf(option + 1, expiry, records, stride);
    const rootTime = fieldOf(first, second, ROOT_TIME);
    const deviation = f64x2.mul(v128.load(volatility + at), rootTime);
    const s = f64x2.pmax(deviation, entry(NO_DEVIATION, 0));
    const share = blackShare(f64x2.sub(fieldOf(first, second, LOG_FORWARD), v128.load(logStrike + at)), s, TERMS);

    // An option in the money is a forward contract and the other right, which is out of the money.
    const forward = fieldOf(first, second, FORWARD);
    const right = v128.load(sign + at);
    const struck = v128.load(strike + at);
    const bound = f64x2.pmin(forward, struck);
    const payoff = f64x2.mul(right, f64x2.sub(forward, struck));
    const certain = f64x2.le(deviation, entry(NO_DEVIATION, 0));
    const expiring = f64x2.eq(rootTime, zero);
    const pays = v128.or(f64x2.gt(payoff, zero), v128.and(expiring, f64x2.eq(payoff, zero)));
    const callIsOut = v128.xor(f64x2.gt(right, zero), pays);
    const byForward = f64x2.div(bound, f64x2.pmax(forward, entry(NO_DEVIATION, 0)));
    const putSlope = f64x2.neg(f64x2.mul(v128.load(TERMS, SECOND_TERM), byForward));
    const outSlope = v128.andnot(v128.bitselect(v128.load(TERMS, FIRST_TERM), putSlope, callIsOut), certain);

    const discount = fieldOf(first, second, DISCOUNT);
    const value = f64x2.mul(discount, addProduct(v128.and(payoff, pays), bound, v128.andnot(share, certain)));
    const slope = f64x2.mul(discount, f64x2.add(v128.and(right, pays), outSlope));
    const density = f64x2.mul(discount, v128.load(TERMS, DENSITY));
    const byDeviation = f64x2.mul(density, bound);
    const bySpot = fieldOf(first, second, FORWARD_BY_SPOT);
    const curvature = f64x2.div(
      f64x2.mul(density, byForward),
      f64x2.mul(f64x2.pmax(forward, entry(NO_DEVIATION, 0)), s),
    );
    const time = fieldOf(first, second, TIME);
    const decay = f64x2.div(f64x2.mul(f64x2.mul(byDeviation, deviation), entry(HALF, 0)), time);
    const carry = addProduct(
      f64x2.mul(value, fieldOf(first, second, SHORT_RATE)),
      slope,
      fieldOf(first, second, FORWARD_BY_TIME),
    );

    v128.store(price + at, value);
    v128.store(delta + at, f64x2.mul(slope, bySpot));
    v128.store(gamma + at, v128.andnot(f64x2.mul(curvature, f64x2.mul(bySpot, bySpot)), certain));
    v128.store(theta + at, v128.andnot(f64x2.sub(carry, decay), v128.and(expiring, certain)));
    v128.store(vega + at, f64x2.mul(byDeviation, rootTime));
    v128.store(rho + at, f64x2.sub(f64x2.mul(slope, fieldOf(first, second, FORWARD_BY_RATE)), f64x2.mul(value, time)));
  }
}
