// Prices a chain's Europeans under jumps and stochastic volatility, from one transform for each expiry.
// Each is a lognormal's price, plus Lewis's (2001) integral of the difference between the two transforms.
import {
  DISCOUNT,
  FORWARD,
  FORWARD_BY_RATE,
  FORWARD_BY_SPOT,
  FORWARD_BY_TIME,
  LOG_FORWARD,
  SHORT_RATE,
  TIME,
} from '../black/expiry';
import { OK } from '../black/implied-columns';
import { priceEuropeans } from '../black/price-columns';
import { lastCosine, lastSine, turn } from '../math/angles';
import { log } from '../math/scalar';
import { Law } from '../spectrum/cumulant';
import { reach, realCumulant } from '../spectrum/reach';
import { BY_TIME, BY_VOLATILITY, CURVATURE, SLOPE, sumKnot, VALUE } from '../spectrum/sums';
import { TABLE, tabulate } from '../spectrum/table';
import { get, isAmerican, isExact, PENDING, recordAt, Rows, set, SPOT } from './rows';

/** Aliasing from either side and the cut each err by at most the accuracy, a share of the discounted √(F K). */
const ERROR_TERMS: f64 = 3;
const LEAST_ACCURACY: f64 = 1e-15;
/** However loose the tolerance, the accuracy is this share of the deviation, so that the Greeks are smooth. */
const DEVIATION_SHARE: f64 = 1e-7;
const LEAST_VARIANCE: f64 = 1e-14;
const ROUNDING: f64 = 4e-15;
const NONE = -1;

const LAW = memory.data(offsetof<Law>(), 8);
const SUMS = memory.data(40, 8);

/** Rows are gathered in batches of this many, with these columns. */
const BATCH = 32;
const ROW = memory.data(4 * BATCH, 16);
const FIRST_RECORD = memory.data(4 * BATCH, 16);
const SIGN = memory.data(8 * BATCH, 16);
const STRIKE = memory.data(8 * BATCH, 16);
const LOG_STRIKE = memory.data(8 * BATCH, 16);
const VOLATILITY = memory.data(8 * BATCH, 16);
const PRICE = memory.data(8 * BATCH, 16);
const DELTA = memory.data(8 * BATCH, 16);
const GAMMA = memory.data(8 * BATCH, 16);
const COSINE = memory.data(8 * BATCH, 16);
const SINE = memory.data(8 * BATCH, 16);
const UNUSED = memory.data(8 * BATCH, 16);

/** The rule for one expiry. */
@unmanaged
class Quadrature {
  step: f64;
  /** The bounds on ln(K / F) beyond which the integral is negligible. */
  lowest: f64;
  highest: f64;
  /** As a share of the discounted √(F K). */
  error: f64;
  pairs: i32;
}

const QUADRATURE = memory.data(offsetof<Quadrature>(), 8);


@inline
function integerAt(column: usize, index: i32): i32 {
  return load<i32>(column + 4 * index);
}

/** The address of the `Law` that `transformRows` reads. */
export function transformLaw(): usize {
  return LAW;
}

/**
 * Prices those of the first `count` pending rows that are worth a European, wherever the integral meets the tolerance.
 * Returns how many are still pending. `links` has room for an i32 for each row and each of the `expiries`.
 */
export function transformRows(rows: Rows, count: i32, links: usize, expiries: i32): i32 {
  const firsts = links + 4 * rows.count;
  memory.fill(firsts, 0xff, 4 * expiries);
  for (let k = 0; k < count; k++) {
    const row = integerAt(rows.pending, k);
    store<u8>(rows.status + row, PENDING);
    if (!isExact(rows, row, recordAt(rows, row))) continue;
    const expiry = integerAt(rows.expiry, row);
    store<i32>(links + 4 * row, integerAt(firsts, expiry));
    store<i32>(firsts + 4 * expiry, row);
  }
  for (let expiry = 0; expiry < expiries; expiry++) {
    const first = integerAt(firsts, expiry);
    if (first != NONE) transformExpiry(rows, first, links);
  }
  let left = 0;
  for (let k = 0; k < count; k++) {
    const row = integerAt(rows.pending, k);
    if (load<u8>(rows.status + row) == PENDING) store<i32>(rows.pending + 4 * left++, row);
  }
  return left;
}

/** For the rows that are linked from `first`. Exported so that it stays a call, which engines optimise sooner. */
export function transformExpiry(rows: Rows, first: i32, links: usize): void {
  const law = changetype<Law>(LAW);
  const record = recordAt(rows, first);
  const time = load<f64>(record, TIME);
  // That of the lognormal which agrees at z = 1/2.
  const variance = -8 * realCumulant(law, time, 0.5);
  if (!(variance > LEAST_VARIANCE && variance < Infinity)) return;
  const rule = changetype<Quadrature>(QUADRATURE);
  plan(rule, rows, first, links, variance);
  if (rule.pairs == 0) return;

  const volatility = sqrt(variance / time);
  const step = f64x2.splat(rule.step);
  const logForward = f64x2.splat(load<f64>(record, LOG_FORWARD));
  for (let row = first; row != NONE;) {
    let count = 0;
    for (; row != NONE && count < BATCH; row = integerAt(links, row), count++) {
      store<i32>(ROW + 4 * count, row);
      set(SIGN, count, get(rows.sign, row));
      set(STRIKE, count, get(rows.strike, row));
      set(LOG_STRIKE, count, get(rows.logStrike, row));
      set(VOLATILITY, count, volatility);
    }
    priceEuropeans(
      count,
      SIGN,
      STRIKE,
      LOG_STRIKE,
      VOLATILITY,
      FIRST_RECORD,
      record,
      0,
      PRICE,
      DELTA,
      GAMMA,
      UNUSED,
      UNUSED,
      UNUSED,
    );
    for (let at = 0; at < 8 * count; at += 16) {
      turn(f64x2.mul(step, f64x2.sub(logForward, v128.load(LOG_STRIKE + at))));
      v128.store(COSINE + at, lastCosine());
      v128.store(SINE + at, lastSine());
    }
    for (let k = 0; k < count; k++) finishRow(rule, rows, record, k);
  }
}

function plan(rule: Quadrature, rows: Rows, first: i32, links: usize, variance: f64): void {
  const law = changetype<Law>(LAW);
  const record = recordAt(rows, first);
  const time = load<f64>(record, TIME);
  const forward = load<f64>(record, FORWARD);
  let leastStrike = forward;
  let mostStrike = forward;
  for (let row = first; row != NONE; row = integerAt(links, row)) {
    const strike = get(rows.strike, row);
    if (strike > 0 && strike < leastStrike) leastStrike = strike;
    if (strike > mostStrike) mostStrike = strike;
  }
  const size = load<f64>(record, DISCOUNT) * sqrt(forward * mostStrike);
  const wanted = min(rows.tolerance / ((ERROR_TERMS + 1) * size), DEVIATION_SHARE * min(sqrt(variance), 0.1));
  const accuracy = max(wanted, LEAST_ACCURACY);
  const digits = -log(accuracy);
  const rise = reach(law, time, variance, digits, 1);
  const fall = reach(law, time, variance, digits, -1);
  // The trapezoid rule adds the prices of strikes whole periods away, which must all be out of reach.
  const period = max(rise + min(log(forward / leastStrike), fall), fall + min(log(mostStrike / forward), rise));
  rule.step = (2 * Math.PI) / period;
  rule.lowest = -fall;
  rule.highest = rise;
  rule.pairs = period > 0 ? tabulate(law, time, variance, rule.step, accuracy) : 0;
  rule.error = ERROR_TERMS * accuracy + ROUNDING * (sqrt(<f64>rule.pairs) + 0.25 * law.intensity * time);
}

/** Adds the integral to the lognormal's values for the batch's row `k`. */
@inline
function finishRow(rule: Quadrature, rows: Rows, record: usize, k: i32): void {
  const row = integerAt(ROW, k);
  const strike = get(STRIKE, k);
  const spot = load<f64>(record, SPOT);
  const forward = load<f64>(record, FORWARD);
  const discount = load<f64>(record, DISCOUNT);
  const size = discount * sqrt(forward * strike);
  const distance = get(LOG_STRIKE, k) - load<f64>(record, LOG_FORWARD);
  const pairs = distance > rule.lowest && distance < rule.highest ? rule.pairs : 0;
  // A call and a put on one strike have the same sums, and are mostly listed together.
  if (k == 0 || strike != get(STRIKE, k - 1))
    sumKnot(TABLE, pairs, rule.step, get(COSINE, k), get(SINE, k), size, 0, false, SUMS);

  const floor = isAmerican(rows, row) ? max(get(SIGN, k) * (spot - strike), 0) : 0;
  const price = max(get(PRICE, k) + load<f64>(SUMS, VALUE), floor);
  const delta = get(DELTA, k) + load<f64>(SUMS, SLOPE) / spot;
  const gamma = get(GAMMA, k) + load<f64>(SUMS, CURVATURE) / (spot * spot);
  const byForward = delta / load<f64>(record, FORWARD_BY_SPOT);
  const theta =
    price * load<f64>(record, SHORT_RATE) + byForward * load<f64>(record, FORWARD_BY_TIME) - load<f64>(SUMS, BY_TIME);
  const vega = load<f64>(SUMS, BY_VOLATILITY);
  const rho = byForward * load<f64>(record, FORWARD_BY_RATE) - price * load<f64>(record, TIME);
  const error = size * rule.error + ROUNDING * discount * (forward + strike);
  if (!(error <= rows.tolerance && isFinite(price + gamma + theta + vega + rho))) return;
  set(rows.price, row, price);
  set(rows.errorEstimate, row, error);
  set(rows.delta, row, delta);
  set(rows.gamma, row, gamma);
  set(rows.theta, row, theta);
  set(rows.vega, row, vega);
  set(rows.rho, row, rho);
  store<u8>(rows.status + row, OK);
}
