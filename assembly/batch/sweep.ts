// One TR-BDF2 step of every lane of a batch, by Brennan-Schwartz sweeps.
// Exact when the nodes that touch the obstacle are the last ones of their lane, or there are none.
// Each sweep is one chain of dependent operations, so up to four vectors run side by side, carried in registers.
import {
  BACKWARD,
  DIAGONAL,
  FIELDS,
  FORWARD,
  IMPLICIT_WEIGHT,
  LOWER,
  OBSTACLE,
  PARTIAL,
  PIVOT,
  STAGE,
  STAGE_EXCESS,
  UPPER,
  VALUE,
} from './layout';
import { continuedExcess, riseAt } from './pasting';


@inline
function storeFactors(at: usize, field: usize, pivot: v128, lower: v128, backward: v128, previousPartial: v128): v128 {
  const forward = f64x2.mul(lower, pivot);
  const partial = f64x2.add(f64x2.mul(pivot, v128.load(at + VALUE * field)), f64x2.mul(forward, previousPartial));
  v128.store(at + PIVOT * field, pivot);
  v128.store(at + FORWARD * field, forward);
  v128.store(at + BACKWARD * field, backward);
  v128.store(at + PARTIAL * field, partial);
  return partial;
}

/**
 * Factors and eliminates two rows. The second pivot comes from the determinant of the pair, so that only one division in
 * two lies on the chain of dependent operations.
 */
@inline
function factorPair(at: usize, field: usize, weight: v128, previousBackward: v128): v128 {
  const one = f64x2.splat(1);
  const next = at + FIELDS * field;
  const lower = f64x2.mul(weight, v128.load(at + LOWER * field));
  const upper = f64x2.mul(weight, v128.load(at + UPPER * field));
  const diagonal = f64x2.sub(one, f64x2.mul(weight, v128.load(at + DIAGONAL * field)));
  const nextLower = f64x2.mul(weight, v128.load(next + LOWER * field));
  const nextUpper = f64x2.mul(weight, v128.load(next + UPPER * field));
  const nextDiagonal = f64x2.sub(one, f64x2.mul(weight, v128.load(next + DIAGONAL * field)));
  const reduced = f64x2.sub(diagonal, f64x2.mul(lower, previousBackward));
  const inverse = f64x2.div(one, f64x2.sub(f64x2.mul(nextDiagonal, reduced), f64x2.mul(nextLower, upper)));
  const backward = f64x2.mul(f64x2.mul(nextUpper, reduced), inverse);
  const pivot = f64x2.div(one, reduced);
  const previousPartial = v128.load(at - (FIELDS - PARTIAL) * field);
  const partial = storeFactors(at, field, pivot, lower, f64x2.mul(upper, pivot), previousPartial);
  storeFactors(next, field, f64x2.mul(reduced, inverse), nextLower, backward, partial);
  return backward;
}


@inline
function eliminateRow(at: usize, field: usize, previousPartial: v128): v128 {
  const stage = v128.load(at + STAGE * field);
  const change = f64x2.sub(stage, v128.load(at + VALUE * field));
  const rhs = f64x2.add(stage, f64x2.mul(f64x2.splat(STAGE_EXCESS), change));
  const scaled = f64x2.mul(rhs, v128.load(at + PIVOT * field));
  const partial = f64x2.add(scaled, f64x2.mul(v128.load(at + FORWARD * field), previousPartial));
  v128.store(at + PARTIAL * field, partial);
  return partial;
}


@inline
function substituteRow(at: usize, field: usize, unknown: usize, next: v128): v128 {
  const free = f64x2.add(v128.load(at + PARTIAL * field), f64x2.mul(v128.load(at + BACKWARD * field), next));
  const value = f64x2.pmax(free, v128.load(at + OBSTACLE * field));
  v128.store(at + unknown * field, value);
  return value;
}

/** By how much an eliminated row clears the obstacle if the next row touches it. */
@inline
function excessAt(at: usize, field: usize): f64 {
  const next = load<f64>(at + (FIELDS + OBSTACLE) * field);
  const free = load<f64>(at + PARTIAL * field) + load<f64>(at + BACKWARD * field) * next;
  return free - load<f64>(at + OBSTACLE * field);
}

/**
 * Finds each lane's last free row, searching from the previous one, and places the free boundary between it and the
 * next row.
 */
function placeBoundaries(batch: usize, rows: i32, field: usize): void {
  const stride = field * FIELDS;
  for (let header = batch; header < batch + field; header += 8) {
    let row = <i32>load<f64>(header + STAGE * field);
    if (row == 0) continue;
    const hint = row;
    while (row < rows && excessAt(header + stride * (row + 1), field) > 0) row++;
    while (row > 1 && excessAt(header + stride * row, field) <= 0) row--;
    store<f64>(header + STAGE * field, <f64>row);
    if (row == rows) continue;
    const source = load<f64>(header + LOWER * field);
    // The source term was read at the previous boundary, and does not hold for one far from there. How far
    // goes by the lane's own rows, since a result must not depend on the other lanes.
    if (source != 0 && abs(row - hint) > hint >> 3) continue;
    let at = header + stride * (row + 1);
    let rise = riseAt(at, field, source);
    if (excessAt(at, field) + load<f64>(at + BACKWARD * field) * rise <= 0) {
      at -= stride;
      rise = riseAt(at, field, source);
    }
    const response = load<f64>(at + BACKWARD * field);
    const added = response * continuedExcess(excessAt(at, field), response, rise);
    store<f64>(at + PARTIAL * field, load<f64>(at + PARTIAL * field) + added);
  }
}


@inline
function substituteVectors(batch: usize, rows: i32, vectors: usize, unknown: usize): void {
  const field = vectors * 16;
  const stride = field * FIELDS;
  placeBoundaries(batch, rows, field);
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let at = batch + stride * rows; at > batch; at -= stride) {
    a = substituteRow(at, field, unknown, a);
    if (vectors > 1) b = substituteRow(at + 16, field, unknown, b);
    if (vectors > 2) c = substituteRow(at + 32, field, unknown, c);
    if (vectors > 2) d = substituteRow(at + 48, field, unknown, d);
  }
}


@inline
function implicitWeight(header: usize, field: usize): v128 {
  return f64x2.mul(f64x2.splat(IMPLICIT_WEIGHT), v128.load(header + VALUE * field));
}


@inline
function predictVectors(batch: usize, rows: i32, vectors: usize): void {
  const field = vectors * 16;
  const stride = field * FIELDS;
  const end = batch + stride * rows;
  const w0 = implicitWeight(batch, field);
  const w1 = vectors > 1 ? implicitWeight(batch + 16, field) : w0;
  const w2 = vectors > 2 ? implicitWeight(batch + 32, field) : w0;
  const w3 = vectors > 2 ? implicitWeight(batch + 48, field) : w0;
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  // An odd last row pairs with the zeroed row after it.
  for (let at = batch + stride; at <= end; at += 2 * stride) {
    a = factorPair(at, field, w0, a);
    if (vectors > 1) b = factorPair(at + 16, field, w1, b);
    if (vectors > 2) c = factorPair(at + 32, field, w2, c);
    if (vectors > 2) d = factorPair(at + 48, field, w3, d);
  }
  substituteVectors(batch, rows, vectors, STAGE);
}


@inline
function correctVectors(batch: usize, rows: i32, vectors: usize): void {
  const field = vectors * 16;
  const stride = field * FIELDS;
  const end = batch + stride * rows;
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let at = batch + stride; at <= end; at += stride) {
    a = eliminateRow(at, field, a);
    if (vectors > 1) b = eliminateRow(at + 16, field, b);
    if (vectors > 2) c = eliminateRow(at + 32, field, c);
    if (vectors > 2) d = eliminateRow(at + 48, field, d);
  }
  substituteVectors(batch, rows, vectors, VALUE);
}

/** Factors the step's matrix and takes the trapezoidal stage, from VALUE to STAGE. `lanes` is 2, 4 or 8. */
export function sweepPredict(batch: usize, rows: i32, lanes: i32): void {
  if (lanes == 2) predictVectors(batch, rows, 1);
  else if (lanes == 4) predictVectors(batch, rows, 2);
  else predictVectors(batch, rows, 4);
}

/** Takes the BDF2 stage with the factors of `sweepPredict`, from VALUE and STAGE to VALUE. */
export function sweepCorrect(batch: usize, rows: i32, lanes: i32): void {
  if (lanes == 2) correctVectors(batch, rows, 1);
  else if (lanes == 4) correctVectors(batch, rows, 2);
  else correctVectors(batch, rows, 4);
}
