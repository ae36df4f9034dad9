// A patch is a polynomial for what an option is worth beyond Black's formula, over a range of spots and volatilities
// and for a short time. Its coordinates are s, the log volatility scaled to [-1, 1], and the depth
// y = -sign ln(spot / strike), which grows away from exercise. Its near edge may follow the exercise boundary.
import { SHORT_RATE } from '../black/expiry';
import { addProduct } from '../math/pairs';
import { DRIFT, ELAPSED, get, isAmerican, LOG_SPOT, recordAt, RISKY_SPOT, Rows, set, SPOT } from './rows';

/** Powers of s, and of z, which is y scaled to [-1, 1] between the edges. */
const S_TERMS = 6;
const Z_TERMS = 14;
const TABLE_SIZE: usize = 8 * S_TERMS * Z_TERMS;

/** Amounts are shares of the strike. The coefficients of the price follow it in memory, and then those of rho. */
@unmanaged
export class Patch {
  key: f64;
  lastCall: f64;
  error: f64;
  /** The elapsed times between which it holds. */
  from: f64;
  until: f64;
  /** s = (ln volatility - middle) scale. */
  middle: f64;
  scale: f64;
  /** From here to the near edge the option is exercised. */
  deep: f64;
  far: f64;
  /** The near edge, as a cubic in s. */
  near0: f64;
  near1: f64;
  near2: f64;
  near3: f64;
  /** 1 if rho's coefficients are there. */
  hasRho: f64;
}


@inline
export function patchOf(rows: Rows, row: i32): Patch {
  return changetype<Patch>(load<usize>(rows.patch + 4 * row));
}


@inline
function depthOf(rows: Rows, row: i32, record: usize): f64 {
  return get(rows.sign, row) * (get(rows.logStrike, row) - load<f64>(record, LOG_SPOT));
}

/** Whether a patch is one of the row's, is good enough, and holds for its spot and time. */
@inline
export function holds(rows: Rows, row: i32, record: usize, patch: Patch): bool {
  if (changetype<usize>(patch) == 0) return false;
  const owner = patch.key - rows.key;
  const family = rows.shared + <f64>(2 * load<i32>(rows.expiry + 4 * row) + <i32>(get(rows.sign, row) > 0));
  const elapsed = load<f64>(record, ELAPSED);
  const depth = depthOf(rows, row, record);
  return (
    (owner == <f64>row || owner == family) &&
    elapsed >= patch.from &&
    elapsed <= patch.until &&
    depth >= patch.deep &&
    depth <= patch.far &&
    patch.error * get(rows.strike, row) <= rows.tolerance
  );
}

/** Whether a patch serves a row at a volatility, with `room` to spare in s. */
export function coversRow(rows: Rows, row: i32, patch: Patch, logVolatility: f64, room: f64): bool {
  return holds(rows, row, recordAt(rows, row), patch) && abs((logVolatility - patch.middle) * patch.scale) <= 1 - room;
}


@inline
function valueOf(parts: v128, z: f64): f64 {
  return f64x2.extract_lane(parts, 0) + z * f64x2.extract_lane(parts, 1);
}

/** A table is evaluated as even(z²) + z odd(z²), with the two parts in the two lanes. */
function tableAt(table: usize, s: f64, z: f64): f64 {
  let parts = f64x2.splat(0);
  for (let column = Z_TERMS - 2; column >= 0; column -= 2) {
    let term = f64x2.splat(0);
    for (let power = S_TERMS - 1; power >= 0; power--) {
      term = addProduct(v128.load(table + 8 * (Z_TERMS * power + column)), term, f64x2.splat(s));
    }
    parts = addProduct(term, parts, f64x2.splat(z * z));
  }
  return valueOf(parts, z);
}

/** Gamma and vega are negative only where a dividend may take the whole share. Less than `ripple` is the patch's own error. */
@inline
function withoutRipple(greek: f64, ripple: f64): f64 {
  return greek < 0 && greek > -ripple ? 0 : greek;
}

/** Turns a row's price and Greeks by Black's formula into its own, by a patch that covers it. */
export function applyPatch(rows: Rows, row: i32, record: usize, patch: Patch): void {
  const sign = get(rows.sign, row);
  const strike = get(rows.strike, row);
  const spot = load<f64>(record, SPOT);
  const s = (get(rows.logVolatility, row) - patch.middle) * patch.scale;
  const near = patch.near0 + s * (patch.near1 + s * (patch.near2 + s * patch.near3));
  const beyond = depthOf(rows, row, record) - near;
  const payoff = sign * (spot - strike);
  patch.lastCall = rows.call;
  set(rows.errorEstimate, row, patch.error * strike);
  if ((beyond <= 0 && near > patch.deep) || near == patch.far) {
    set(rows.price, row, payoff);
    set(rows.delta, row, sign);
    set(rows.gamma, row, 0);
    set(rows.theta, row, 0);
    set(rows.vega, row, 0);
    set(rows.rho, row, 0);
    return;
  }

  const perDepth = 2 / (patch.far - near);
  const z = beyond * perDepth - 1;
  const w = z * z;
  const ss = f64x2.splat(s);
  const ws = f64x2.splat(w);
  const table = changetype<usize>(patch) + offsetof<Patch>();
  let value = f64x2.splat(0);
  let byW = value;
  let halfByWW = value;
  let byS = value;
  for (let address = table + 8 * (Z_TERMS - 2); address >= table; address -= 16) {
    let slope = v128.load(address, 40 * Z_TERMS);
    let term = addProduct(v128.load(address, 32 * Z_TERMS), slope, ss);
    slope = addProduct(term, slope, ss);
    term = addProduct(v128.load(address, 24 * Z_TERMS), term, ss);
    slope = addProduct(term, slope, ss);
    term = addProduct(v128.load(address, 16 * Z_TERMS), term, ss);
    slope = addProduct(term, slope, ss);
    term = addProduct(v128.load(address, 8 * Z_TERMS), term, ss);
    slope = addProduct(term, slope, ss);
    term = addProduct(v128.load(address), term, ss);
    halfByWW = addProduct(byW, halfByWW, ws);
    byW = addProduct(value, byW, ws);
    value = addProduct(term, value, ws);
    byS = addProduct(slope, byS, ws);
  }
  const byZ = f64x2.extract_lane(value, 1) + 2 * z * valueOf(byW, z);
  const byZZ = 2 * valueOf(byW, 3 * z) + 8 * w * valueOf(halfByWW, z);
  const byLogSpot = -sign * perDepth * byZ;
  const nearByS = patch.near1 + s * (2 * patch.near2 + 3 * s * patch.near3);
  const volatility = get(rows.volatility, row);
  const perSpot = 1 / spot;

  const held = get(rows.price, row) + strike * valueOf(value, z);
  const delta = get(rows.delta, row) + strike * perSpot * byLogSpot;
  const perSquare = strike * perSpot * perSpot;
  const rawGamma = get(rows.gamma, row) + perSquare * (perDepth * perDepth * byZZ - byLogSpot);
  const gamma = withoutRipple(rawGamma, 100 * patch.error * perSquare * perDepth * perDepth);
  const noise = volatility * load<f64>(record, RISKY_SPOT);
  const theta =
    load<f64>(record, SHORT_RATE) * held - load<f64>(record, DRIFT) * spot * delta - 0.5 * noise * noise * gamma;
  // Black's formula is at today's time already. The pricing equation moves the rest on from the patch's.
  const price = held + (load<f64>(record, ELAPSED) - patch.from) * (theta - get(rows.theta, row));
  const alongS = valueOf(byS, z) - 0.5 * byZ * nearByS * (1 - z) * perDepth;
  set(rows.price, row, max(price, isAmerican(rows, row) ? max(payoff, 0) : 0));
  set(rows.delta, row, delta);
  set(rows.gamma, row, gamma);
  set(rows.theta, row, theta);
  const perVolatility = (strike * patch.scale) / volatility;
  set(rows.vega, row, withoutRipple(get(rows.vega, row) + alongS * perVolatility, 10 * patch.error * perVolatility));
  if (patch.hasRho != 0) set(rows.rho, row, get(rows.rho, row) + strike * tableAt(table + TABLE_SIZE, s, z));
}
