// One TR-BDF2 step of one lane of a sheet, for a contact set of any shape.
// For an M-matrix, a node whose inequality fails with all others on the obstacle is free in the solution
// (Chandrasekaran). Scanning as for a convex hull, such a node is eliminated at once and its left neighbour is tested
// again, so the complementarity problem is solved exactly in linear time.
import {
  BACKWARD,
  DIAGONAL,
  FIELDS,
  FORWARD,
  IMPLICIT_WEIGHT,
  LOWER,
  NO_OBSTACLE,
  OBSTACLE,
  PARTIAL,
  PIVOT,
  STAGE,
  STAGE_EXCESS,
  UPPER,
  VALUE,
} from './layout';

/** Scratch for each row: the stack of kept rows takes 4 bytes, and an elimination's three addresses 12. */
export const HULL_SCRATCH_BYTES: usize = 16;

/** Writes row `at` of the system PIVOT x - FORWARD x[left] - BACKWARD x[right] >= PARTIAL. */
@inline
function setRow(at: usize, field: usize, weight: f64, side: f64): void {
  store<f64>(at + FORWARD * field, weight * load<f64>(at + LOWER * field));
  store<f64>(at + PIVOT * field, 1 - weight * load<f64>(at + DIAGONAL * field));
  store<f64>(at + BACKWARD * field, weight * load<f64>(at + UPPER * field));
  store<f64>(at + PARTIAL * field, side);
}


@inline
function pull(at: usize, field: usize, left: f64, right: f64): f64 {
  const neighbours = load<f64>(at + FORWARD * field) * left + load<f64>(at + BACKWARD * field) * right;
  return load<f64>(at + PARTIAL * field) + neighbours;
}

/** Substitutes the equation of `at`, scaled to a unit diagonal, into that of a neighbour. */
@inline
function absorb(neighbour: usize, at: usize, field: usize, towards: usize, back: usize): void {
  const coupling = load<f64>(neighbour + towards * field);
  const pivot = neighbour + PIVOT * field;
  const partial = neighbour + PARTIAL * field;
  store<f64>(pivot, load<f64>(pivot) - coupling * load<f64>(at + back * field));
  store<f64>(partial, load<f64>(partial) + coupling * load<f64>(at + PARTIAL * field));
  store<f64>(neighbour + towards * field, coupling * load<f64>(at + towards * field));
}


@inline
function scale(address: usize, factor: f64): void {
  store<f64>(address, load<f64>(address) * factor);
}

/** Solves the rows set by `setRow`. The field at byte offset `unknown` holds the bound, and then the solution. */
function solveRows(header: usize, rows: i32, field: usize, unknown: usize, scratch: usize): void {
  const stride = field * FIELDS;
  const end = header + stride * rows;
  const log = scratch + 4 * (rows + 1);
  let logged = log;
  let top = scratch;
  store<usize>(top, header);
  for (let next = header + stride; next <= end; next += stride) {
    const right = next + stride;
    let at = next;
    while (true) {
      const left = load<usize>(top);
      const bound = load<f64>(at + unknown);
      const pivot = load<f64>(at + PIVOT * field);
      const pulled = pull(at, field, load<f64>(left + unknown), load<f64>(right + unknown));
      if (bound > NO_OBSTACLE / 4 && pivot * bound >= pulled) {
        top += 4;
        store<usize>(top, at);
        break;
      }
      const inverse = 1 / pivot;
      scale(at + FORWARD * field, inverse);
      scale(at + BACKWARD * field, inverse);
      scale(at + PARTIAL * field, inverse);
      absorb(right, at, field, FORWARD, BACKWARD);
      store<usize>(logged, at);
      store<usize>(logged, left, 4);
      store<usize>(logged, right, 8);
      logged += 12;
      if (left == header) break;
      absorb(left, at, field, BACKWARD, FORWARD);
      at = left;
      top -= 4;
    }
  }
  while (logged > log) {
    logged -= 12;
    const at = load<usize>(logged);
    const left = load<f64>(load<usize>(logged, 4) + unknown);
    const right = load<f64>(load<usize>(logged, 8) + unknown);
    store<f64>(at + unknown, pull(at, field, left, right));
  }
}

/** As `sweepPredict`, for the lane whose first f64 is at `header`. `scratch` has HULL_SCRATCH_BYTES for rows + 1. */
export function hullPredict(header: usize, rows: i32, lanes: i32, scratch: usize): void {
  const field = <usize>lanes * 8;
  const stride = field * FIELDS;
  const end = header + stride * rows;
  const weight = IMPLICIT_WEIGHT * load<f64>(header + VALUE * field);
  for (let at = header + stride; at <= end; at += stride) {
    const value = load<f64>(at + VALUE * field);
    setRow(at, field, weight, value);
    store<f64>(at + STAGE * field, 0.5 * (value + load<f64>(at + OBSTACLE * field)));
  }
  solveRows(header, rows, field, STAGE * field, scratch);
  for (let at = header + stride; at <= end; at += stride) {
    store<f64>(at + STAGE * field, 2 * load<f64>(at + STAGE * field) - load<f64>(at + VALUE * field));
  }
}

/** As `sweepCorrect`, with the arguments of `hullPredict`. */
export function hullCorrect(header: usize, rows: i32, lanes: i32, scratch: usize): void {
  const field = <usize>lanes * 8;
  const stride = field * FIELDS;
  const end = header + stride * rows;
  const weight = IMPLICIT_WEIGHT * load<f64>(header + VALUE * field);
  for (let at = header + stride; at <= end; at += stride) {
    const stage = load<f64>(at + STAGE * field);
    setRow(at, field, weight, stage + STAGE_EXCESS * (stage - load<f64>(at + VALUE * field)));
    store<f64>(at + VALUE * field, load<f64>(at + OBSTACLE * field));
  }
  solveRows(header, rows, field, VALUE * field, scratch);
}
