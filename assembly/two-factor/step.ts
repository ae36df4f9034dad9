// A step of u' = (A + B + C) u, u >= g on a two-factor grid: a batch with a lane for each value of the second factor.
// A acts along lanes, B across them, and C is the rest. The step is BDF2 in factored form (Beam and Warming 1980),
//   (I - weight A) y = base + weight (C guess + carry),  y >= g;     (I - weight B) u = y - weight carry,
// where `carry` is B u of the step before. The first solve is an exact complementarity problem, so only the coupling
// across lanes sees the obstacle late. The other order of solves is unstable where A vanishes.
//
// Blocks are row-major by node, with an even `width`. `values` points to the batch's VALUE at node 0, lane 0, and
// `stride` leads to the next node's.
import { addProduct } from '../math/pairs';
import { BACKWARD, DIAGONAL, LOWER, OBSTACLE, STAGE, UPPER, VALUE } from '../batch/layout';

/** Sets `guess` to `count` values plus `share` times their change from `previous`, which they replace. */
export function extrapolateGrid(values: usize, count: i32, previous: usize, guess: usize, share: f64): void {
  const shares = f64x2.splat(share);
  for (let offset: usize = 0; offset < <usize>count * 8; offset += 16) {
    const value = v128.load(values + offset);
    v128.store(guess + offset, addProduct(value, shares, f64x2.sub(value, v128.load(previous + offset))));
    v128.store(previous + offset, value);
  }
}

/**
 * The solve along lanes, into STAGE, by a Brennan-Schwartz sweep. If not `sweeps`, only its right-hand side, into VALUE.
 * Rows outside `first` to `last` have VALUE as their right-hand side.
 *
 * base is previous + share (guess - previous). C u is intensity (jumped - u) and a mixed difference. For that, `mixed`
 * has seven vectors for each pair of lanes: the weights of the lanes j - 2 to j + 2, and room for the differences on
 * the last two rows. `stencils` has the three weights along the lanes for each row, which are zero on the outer two at
 * either end. Where nothing couples the lanes, `mixed` is zero, and neither they nor `carry` count.
 */
export function solveAlong(
  values: usize,
  stride: i32,
  count: i32,
  first: i32,
  last: i32,
  width: i32,
  previous: usize,
  guess: usize,
  carry: usize,
  jumped: usize,
  mixed: usize,
  stencils: usize,
  intensity: f64,
  share: f64,
  weight: f64,
  sweeps: bool,
): void {
  const field = <usize>width * 8;
  const rowBytes = <usize>abs(stride);
  const direction = stride > 0 ? 1 : -1;
  const ahead = guess + <usize>direction * field - 16;
  const scale = f64x2.splat(weight);
  const shares = f64x2.splat(share);
  // Not a constant, which the runtime would build anew at every use.
  const one = f64x2.div(scale, scale);
  let node = stride > 0 ? 0 : count - 1;
  const start = values - VALUE * field + stride * node;
  let row = start;
  for (; count > 0; count--, node += direction, row += rowBytes) {
    const stencil = stencils + node * 24;
    const behindWeight = v128.load_splat<f64>(stencil + 8 - 8 * direction);
    const ownWeight = v128.load_splat<f64>(stencil, 8);
    const aheadWeight = v128.load_splat<f64>(stencil + 8 + 8 * direction);
    const isFixed = node < first || node > last;
    for (let at = row, offset = field * node, entry = mixed; at < row + field; at += 16, offset += 16) {
      let terms = f64x2.splat(0);
      if (mixed) {
        const next = ahead + offset;
        const low = addProduct(f64x2.mul(v128.load(entry), v128.load(next)), v128.load(entry, 16), v128.load(next, 8));
        let high = f64x2.mul(v128.load(entry, 48), v128.load(next, 24));
        high = addProduct(high, v128.load(entry, 64), v128.load(next, 32));
        const slope = addProduct(f64x2.add(low, high), v128.load(entry, 32), v128.load(next, 16));
        const ownSlope = v128.load(entry, 96);
        terms = addProduct(v128.load(carry + offset), behindWeight, v128.load(entry, 80));
        terms = addProduct(addProduct(terms, ownWeight, ownSlope), aheadWeight, slope);
        v128.store(entry, ownSlope, 80);
        v128.store(entry, slope, 96);
        entry += 112;
      }
      const guessed = v128.load(guess + offset);
      if (jumped) terms = addProduct(terms, f64x2.splat(intensity), f64x2.sub(v128.load(jumped + offset), guessed));
      const old = v128.load(previous + offset);
      let rhs = addProduct(addProduct(old, shares, f64x2.sub(guessed, old)), scale, terms);
      if (isFixed) rhs = v128.load(at + VALUE * field);
      if (!sweeps) {
        v128.store(at + VALUE * field, rhs);
        continue;
      }
      const lower = f64x2.mul(scale, v128.load(at + LOWER * field));
      const diagonal = f64x2.sub(one, f64x2.mul(scale, v128.load(at + DIAGONAL * field)));
      const backward = at + BACKWARD * field;
      const stage = at + STAGE * field;
      const pivot = f64x2.div(one, f64x2.sub(diagonal, f64x2.mul(lower, v128.load(backward - rowBytes))));
      v128.store(backward, f64x2.mul(f64x2.mul(scale, v128.load(at + UPPER * field)), pivot));
      v128.store(stage, f64x2.mul(addProduct(rhs, lower, v128.load(stage - rowBytes)), pivot));
    }
  }
  while (sweeps && row > start) {
    row -= rowBytes;
    for (let at = row + STAGE * field, end = at + field; at < end; at += 16) {
      const free = addProduct(v128.load(at), v128.load(at + (BACKWARD - STAGE) * field), v128.load(at + rowBytes));
      v128.store(at, f64x2.pmax(free, v128.load(at - (STAGE - OBSTACLE) * field)));
    }
  }
}

/**
 * Sets VALUE to u, the `solved`, put back on the obstacle where STAGE touches it. That is only for output: the next step
 * starts from u, or it would be unstable.
 */
export function settleGrid(values: usize, stride: i32, count: i32, width: i32, solved: usize): void {
  const field = <usize>width * 8;
  for (; count > 0; count--, values += stride) {
    for (let at = values; at < values + field; at += 16, solved += 16) {
      const obstacle = v128.load(at + (OBSTACLE - VALUE) * field);
      const touches = f64x2.le(v128.load(at + (STAGE - VALUE) * field), obstacle);
      v128.store(at, v128.bitselect(obstacle, f64x2.pmax(v128.load(solved), obstacle), touches));
    }
  }
}
