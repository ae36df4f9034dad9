// TR-BDF2 steps of options that share their nodes and their matrix, and differ in their strikes alone.
//
// The `system` is a batch of one lane, as in assembly/batch/layout.ts, whose OBSTACLE is the spot, negated for puts. The
// values are blocks with a row of eight lanes for each node. Sweeps start out of the money, so `stride`, the bytes from
// one row of a block to the next, is negative for puts, and the address of a block is that of the first row swept.
import {
  BACKWARD,
  DIAGONAL,
  FIELDS,
  FORWARD,
  IMPLICIT_WEIGHT,
  LOWER,
  OBSTACLE,
  PIVOT,
  STAGE_EXCESS,
  UPPER,
} from '../batch/layout';
import { continuedExcess } from '../batch/pasting';
import { addProduct } from '../math/pairs';

const ROW: usize = 8 * FIELDS;
const LANE_BYTES: usize = 64;


@inline
function entry(row: usize, field: usize): f64 {
  return load<f64>(row + 8 * field);
}

/** Factors the matrix of both stages of a step. */
export function factorShared(system: usize, count: i32, step: f64): void {
  const weight = IMPLICIT_WEIGHT * step;
  let backward: f64 = 0;
  for (let row = system; count > 0; count--, row += ROW) {
    const lower = weight * entry(row, LOWER);
    const pivot = 1 / (1 - weight * entry(row, DIAGONAL) - lower * backward);
    backward = weight * entry(row, UPPER) * pivot;
    store<f64>(row + 8 * PIVOT, pivot);
    store<f64>(row + 8 * FORWARD, lower * pivot);
    store<f64>(row + 8 * BACKWARD, backward);
  }
}


@inline
function eliminated(from: usize, at: usize, pivot: v128, forward: v128, previous: v128, isSecond: bool): v128 {
  let rhs = v128.load(from);
  if (isSecond) rhs = addProduct(rhs, f64x2.splat(STAGE_EXCESS), f64x2.sub(rhs, v128.load(at)));
  const partial = addProduct(f64x2.mul(pivot, rhs), forward, previous);
  v128.store(at, partial);
  return partial;
}


@inline
function eliminate(system: usize, count: i32, stride: i32, from: usize, at: usize, isSecond: bool): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let row = system; count > 0; count--, row += ROW, from += <usize>stride, at += <usize>stride) {
    const pivot = v128.load_splat<f64>(row + 8 * PIVOT);
    const forward = v128.load_splat<f64>(row + 8 * FORWARD);
    a = eliminated(from, at, pivot, forward, a, isSecond);
    b = eliminated(from + 16, at + 16, pivot, forward, b, isSecond);
    c = eliminated(from + 32, at + 32, pivot, forward, c, isSecond);
    d = eliminated(from + 48, at + 48, pivot, forward, d, isSecond);
  }
}

/** The elimination of the first stage, from `values` to `stage`, which may be the same. */
export function eliminateFirst(system: usize, count: i32, stride: i32, values: usize, stage: usize): void {
  eliminate(system, count, stride, values, stage, false);
}

/** That of the second, from `stage` and `values` to `values`. */
export function eliminateSecond(system: usize, count: i32, stride: i32, stage: usize, values: usize): void {
  eliminate(system, count, stride, stage, values, true);
}

/** By how much the eliminated row `i` of a lane clears its obstacle if the next row touches it. */
@inline
function excessAt(system: usize, lane: usize, stride: i32, strike: f64, i: i32): f64 {
  const row = system + ROW * i;
  const next = entry(row + ROW, OBSTACLE) - strike;
  return load<f64>(lane + <usize>(stride * i)) + entry(row, BACKWARD) * next - (entry(row, OBSTACLE) - strike);
}

/** As `riseAt` in assembly/batch/pasting.ts. `source` is the lane's jump term, or zero if there is none. */
@inline
function riseAt(system: usize, source: usize, stride: i32, strike: f64, i: i32): f64 {
  const row = system + ROW * i;
  const lower = entry(row, LOWER);
  const upper = entry(row, UPPER);
  const gain =
    lower * (entry(row - ROW, OBSTACLE) - strike) +
    entry(row, DIAGONAL) * (entry(row, OBSTACLE) - strike) +
    upper * (entry(row + ROW, OBSTACLE) - strike) +
    (source ? load<f64>(source + <usize>(stride * i)) : 0);
  return lower > 0 && upper > 0 && gain < 0 ? -gain / (lower + upper) : 0;
}

/**
 * Places each lane's exercise boundary between nodes, after an elimination. `strikes` are negated for puts, and `hints`
 * keep each lane's last free row from call to call.
 */
export function pasteLanes(
  system: usize,
  count: i32,
  stride: i32,
  partial: usize,
  strikes: usize,
  hints: usize,
  sources: usize,
): void {
  for (let offset: usize = 0; offset < LANE_BYTES; offset += 8) {
    const lane = partial + offset;
    const source = sources ? sources + offset : 0;
    const strike = load<f64>(strikes + offset);
    let i = <i32>load<f64>(hints + offset);
    while (i < count - 3 && excessAt(system, lane, stride, strike, i + 1) > 0) i++;
    while (i > 0 && excessAt(system, lane, stride, strike, i) <= 0) i--;
    store<f64>(hints + offset, <f64>i);
    if (i < 2 || i == count - 3) continue;
    let rise = riseAt(system, source, stride, strike, ++i);
    if (excessAt(system, lane, stride, strike, i) + entry(system + ROW * i, BACKWARD) * rise <= 0)
      rise = riseAt(system, source, stride, strike, --i);
    const response = entry(system + ROW * i, BACKWARD);
    const added = response * continuedExcess(excessAt(system, lane, stride, strike, i), response, rise);
    const at = lane + <usize>(stride * i);
    store<f64>(at, load<f64>(at) + added);
  }
}


@inline
function substituted(at: usize, backward: v128, next: v128, spot: v128, strikes: usize, mayExercise: bool): v128 {
  let value = addProduct(v128.load(at), backward, next);
  if (mayExercise) value = f64x2.pmax(value, f64x2.sub(spot, v128.load(strikes)));
  v128.store(at, value);
  return value;
}


@inline
function substitute(system: usize, count: i32, stride: i32, at: usize, strikes: usize, mayExercise: bool): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  at += <usize>(stride * (count - 1));
  for (let row = system + ROW * (count - 1); count > 0; count--, row -= ROW, at -= <usize>stride) {
    const backward = v128.load_splat<f64>(row + 8 * BACKWARD);
    const spot = v128.load_splat<f64>(row + 8 * OBSTACLE);
    a = substituted(at, backward, a, spot, strikes, mayExercise);
    b = substituted(at + 16, backward, b, spot, strikes + 16, mayExercise);
    c = substituted(at + 32, backward, c, spot, strikes + 32, mayExercise);
    d = substituted(at + 48, backward, d, spot, strikes + 48, mayExercise);
  }
}

/**
 * Finishes a stage in place, by Brennan and Schwartz's sweep. `strikes` is zero if nothing may be exercised. The result
 * is exact from the first row up to the exercise region. Beyond a region that has a far end it is of first order.
 */
export function substituteLanes(system: usize, count: i32, stride: i32, partial: usize, strikes: usize): void {
  if (strikes) substitute(system, count, stride, partial, strikes, true);
  else substitute(system, count, stride, partial, 0, false);
}
