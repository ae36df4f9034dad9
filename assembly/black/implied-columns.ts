// Implied volatilities of European calls and puts, over columns of even length.
// Each stage is a loop of its own: a short body lets the processor overlap the long chains of several options.
import { entry } from '../math/elementary';
import { bell, DENSITY_PEAK } from '../math/normal';
import { addProduct } from '../math/pairs';
import { DISCOUNT, fieldOf, FORWARD, LOG_FORWARD, recordOf, ROOT_TIME } from './expiry';
import { blackShare, TERMS_SIZE } from './formula';
import { guessDeviation, LEAST_SHARE, refineDeviation } from './implied';

export const OK: u8 = 0;
export const MISSING: u8 = 2;
export const BELOW_BOUND: u8 = 4;
export const ABOVE_BOUND: u8 = 5;
export const UNDETERMINED: u8 = 6;

/** The greatest σ√T that is returned. */
const GREATEST_DEVIATION: f64 = 10;
/** The relative rounding of a quote, a forward or a discount factor, with that of the arithmetic on it. */
const ROUNDING: f64 = 4 * f64.EPSILON;
const CONSTANTS = memory.data<f64>([0.5, DENSITY_PEAK, ROUNDING, GREATEST_DEVIATION, 0.25, 0.75]);
const TERMS = memory.data(TERMS_SIZE, 16);

/**
 * The inputs are those of `priceEuropeans`, with `quote` for the volatility; no output may share its memory.
 * `status` is a column of u8, and the other outputs are NaN where it is not OK. `errorEstimate` is how far rounding
 * in the quote, the forward and the discount factor can move the volatility. Where that is over a quarter of the
 * volatility, or the quote is its lower bound, the status is UNDETERMINED.
 */
export function impliedEuropeans(
  count: i32,
  sign: usize,
  strike: usize,
  logStrike: usize,
  quote: usize,
  expiry: usize,
  records: usize,
  stride: usize,
  volatility: usize,
  vega: usize,
  errorEstimate: usize,
  status: usize,
): void {
  const size = <usize>count;
  // Until the last stage, the output columns hold these.
  const deviations = volatility;
  const moneyness = vega;
  const shares = errorEstimate;
  for (let option: usize = 0; option < size; option += 2) {
    const at = option * 8;
    const first = recordOf(option, expiry, records, stride);
    const second = recordOf(option + 1, expiry, records, stride);
    const forward = fieldOf(first, second, FORWARD);
    const struck = v128.load(strike + at);
    const payoff = f64x2.pmax(f64x2.mul(v128.load(sign + at), f64x2.sub(forward, struck)), f64x2.splat(0));
    const timeValue = f64x2.sub(f64x2.div(v128.load(quote + at), fieldOf(first, second, DISCOUNT)), payoff);
    v128.store(moneyness + at, f64x2.sub(fieldOf(first, second, LOG_FORWARD), v128.load(logStrike + at)));
    v128.store(shares + at, f64x2.div(timeValue, f64x2.pmin(forward, struck)));
    v128.store(deviations + at, f64x2.div(timeValue, f64x2.sqrt(f64x2.mul(forward, struck))));
  }
  for (let at: usize = 0; at < size * 8; at += 16) {
    v128.store(
      deviations + at,
      guessDeviation(v128.load(moneyness + at), v128.load(shares + at), v128.load(deviations + at)),
    );
  }
  for (let at: usize = 0; at < size * 8; at += 16) {
    v128.store(
      deviations + at,
      refineDeviation(v128.load(moneyness + at), v128.load(shares + at), v128.load(deviations + at)),
    );
  }
  for (let option: usize = 0; option < size; option += 2) {
    const at = option * 8;
    const first = recordOf(option, expiry, records, stride);
    const second = recordOf(option + 1, expiry, records, stride);
    const forward = fieldOf(first, second, FORWARD);
    const discount = fieldOf(first, second, DISCOUNT);
    const rootTime = fieldOf(first, second, ROOT_TIME);
    const struck = v128.load(strike + at);
    const s = v128.load(deviations + at);
    const d1 = f64x2.sub(f64x2.mul(s, entry(CONSTANTS, 0)), f64x2.div(f64x2.abs(v128.load(moneyness + at)), s));
    const byDeviation = f64x2.mul(
      f64x2.mul(discount, f64x2.pmin(forward, struck)),
      f64x2.mul(bell(d1), entry(CONSTANTS, 1)),
    );

    // In the money, the payoff is taken from the quote and leaves its rounding.
    const pays = f64x2.gt(f64x2.mul(v128.load(sign + at), f64x2.sub(forward, struck)), f64x2.splat(0));
    const amounts = f64x2.add(v128.load(quote + at), v128.and(f64x2.mul(discount, forward), pays));
    // The logarithms' rounding moves s by M(-d2) times as much, and M(-d2) < 1 / (0.75 - 0.75 d2).
    const logarithms = f64x2.add(f64x2.abs(fieldOf(first, second, LOG_FORWARD)), f64x2.abs(v128.load(logStrike + at)));
    const fromLogarithms = f64x2.div(
      addProduct(entry(CONSTANTS, 0), entry(CONSTANTS, 4), logarithms),
      addProduct(entry(CONSTANTS, 5), entry(CONSTANTS, 5), f64x2.sub(s, d1)),
    );
    const error = f64x2.mul(
      entry(CONSTANTS, 2),
      f64x2.add(f64x2.add(s, fromLogarithms), f64x2.div(amounts, byDeviation)),
    );

    const inRange = v128.and(f64x2.le(f64x2.sub(s, error), entry(CONSTANTS, 3)), f64x2.gt(rootTime, f64x2.splat(0)));
    // In a tail the price bends sharply, so the linear estimate needs a time value well above the rounding.
    const timeValue = f64x2.mul(f64x2.mul(discount, f64x2.pmin(forward, struck)), v128.load(shares + at));
    const clear = f64x2.gt(f64x2.mul(timeValue, entry(CONSTANTS, 4)), f64x2.mul(amounts, entry(CONSTANTS, 2)));
    const found = v128.and(v128.and(inRange, clear), f64x2.lt(error, f64x2.mul(s, entry(CONSTANTS, 4))));
    const failed = v128.not(found);
    v128.store(volatility + at, v128.or(f64x2.div(s, rootTime), failed));
    v128.store(vega + at, v128.or(f64x2.mul(byDeviation, rootTime), failed));
    v128.store(errorEstimate + at, v128.or(f64x2.div(error, rootTime), failed));
    store<u16>(status + option, OK);
    const lanes = i64x2.bitmask(failed);
    if (lanes & 1)
      store<u8>(status + option, causeOf(load<f64>(sign + at), load<f64>(strike + at), load<f64>(quote + at), first));
    if (lanes & 2)
      store<u8>(
        status + option + 1,
        causeOf(load<f64>(sign + at, 8), load<f64>(strike + at, 8), load<f64>(quote + at, 8), second),
      );
  }
}

/** Why a quote has no volatility. */
function causeOf(sign: f64, strike: f64, quote: f64, record: usize): u8 {
  const forward = load<f64>(record, FORWARD);
  const rootTime = load<f64>(record, ROOT_TIME);
  const payoff = max(sign * (forward - strike), 0);
  const timeValue = quote / load<f64>(record, DISCOUNT) - payoff;
  if (isNaN(timeValue) || isNaN(rootTime)) return MISSING;
  const rounding = payoff > 0 ? ROUNDING * (payoff + forward) : 0;
  if (timeValue < -rounding) return BELOW_BOUND;
  if (timeValue <= 4 * rounding) return UNDETERMINED;
  if (rootTime == 0) return ABOVE_BOUND;
  const bound = min(forward, strike);
  if (timeValue < LEAST_SHARE * bound) return UNDETERMINED;
  const x = f64x2.splat(Math.log(forward / strike));
  const greatest = f64x2.extract_lane(blackShare(x, f64x2.splat(GREATEST_DEVIATION), TERMS), 0);
  return timeValue > greatest * bound ? ABOVE_BOUND : UNDETERMINED;
}
