// Newton's method on the smooth-pasting form of the equation. At each node, with s the elapsed time, d the usual d+
// from the node's boundary to the later one, and h = exp(-q s) density(d) / (sigma sqrt s):
//   exp(-q tau) N(d to the strike) + q integral (exp(-q s) N(d) + h) ds = r integral h / B ds.
// Both sides are kept positive and their logarithms compared, which is nearly linear in the depths.
//
// A collocation rule holds, for each pair of nodes, a record whose ELAPSED is their times to maturity and then the
// `points` records of their integrals.
import { entry, exp, log } from '../math/elementary';
import { bell, DENSITY_PEAK, weightedNormal } from '../math/normal';
import { addProduct } from '../math/pairs';
import {
  CEILING,
  depthAt,
  DEVIATION,
  ELAPSED,
  INVERSE_ROOT,
  LOG_CEILING,
  NODE_WEIGHTS,
  RATE,
  recordBytes,
  shareDrift,
  WEIGHT,
  YIELD,
} from './layout';

/** A step may change a depth by at most this factor. */
const TRUST: f64 = 3;


@inline
function square(x: v128): v128 {
  return f64x2.mul(x, x);
}

/** A first guess that joins the boundary's behaviour near maturity to the perpetual put's. Fitted on random markets. */
export function guessDepths(rule: usize, nodes: i32, points: i32, market: usize, depths: usize): void {
  const rate = load<f64>(market, 8 * RATE);
  const carry = rate - load<f64>(market, 8 * YIELD);
  const deviation = load<f64>(market, 8 * DEVIATION);
  const variance = deviation * deviation;
  const logCeiling = load<f64>(market, 8 * LOG_CEILING);
  const drift = carry - 0.5 * variance;
  const exponent = (drift + sqrt(drift * drift + 2 * rate * variance)) / variance;
  const perpetual = logCeiling + f64x2.extract_lane(log(f64x2.splat(1 + 1 / max(exponent, 1e-100))), 0);
  for (let node = 0; node < nodes; node += 2, rule += recordBytes(nodes) * (points + 1), depths += 16) {
    const time = v128.load(rule, ELAPSED);
    const accrued = f64x2.mul(f64x2.splat(variance), time);
    const drifts = addProduct(f64x2.splat(3 * logCeiling * logCeiling), f64x2.splat(25 * carry * carry), square(time));
    const pull = addProduct(f64x2.div(drifts, accrued), f64x2.splat(49 * rate * rate), square(time));
    const spread = f64x2.add(f64x2.splat(0.41), log(f64x2.add(f64x2.splat(1), f64x2.div(f64x2.splat(0.3), pull))));
    const near = f64x2.mul(spread, accrued);
    const saturation = addProduct(f64x2.splat(1), near, f64x2.splat(1 / (perpetual * perpetual)));
    v128.store(depths, f64x2.sqrt(f64x2.div(near, saturation)));
  }
}

/** Reads the `nodes` depths of another rule at this one's nodes, by `rule`: one record for each pair of those. */
export function transferDepths(rule: usize, nodes: i32, depths: usize, targetNodes: i32, target: usize): void {
  for (; targetNodes > 0; targetNodes -= 2, rule += recordBytes(nodes), target += 16) {
    v128.store(target, depthAt(rule, depths, nodes));
  }
}

/** Writes the rows of two nodes into `rows` of a column-major Jacobian, whose last column is the residual. */
function linearise(
  rule: usize,
  nodes: i32,
  points: i32,
  market: usize,
  depths: usize,
  node: i32,
  rows: usize,
  kept: usize,
): void {
  const bytes = recordBytes(nodes);
  const column = <usize>nodes * 8;
  const dividendYield = load<f64>(market, 8 * YIELD);
  const decay = f64x2.splat(-dividendYield);
  const drift = shareDrift(market);
  const precision = f64x2.splat(1 / load<f64>(market, 8 * DEVIATION));
  const peak = f64x2.splat(DENSITY_PEAK);
  const own = v128.load(depths + <usize>node * 8);
  const zero = f64x2.splat(0);

  let share = zero;
  let shareSlope = zero;
  let interest = zero;
  let interestSlope = zero;
  for (let k = 0, record = rule + bytes; k < points; k++, record += bytes) {
    const elapsed = v128.load(record, ELAPSED);
    const sharpness = f64x2.mul(precision, v128.load(record, INVERSE_ROOT));
    const depth = depthAt(record, depths, nodes);
    const d = f64x2.mul(addProduct(f64x2.sub(depth, own), drift, elapsed), sharpness);
    const weight = f64x2.mul(v128.load(record, WEIGHT), exp(f64x2.mul(decay, elapsed)));
    const weighted = f64x2.mul(weight, bell(d));
    const h = f64x2.mul(weighted, f64x2.mul(peak, sharpness));
    const fall = f64x2.mul(h, f64x2.mul(d, sharpness));
    const slope = f64x2.sub(h, fall);
    const inverseBoundary = exp(depth);
    share = f64x2.add(share, f64x2.add(weightedNormal(d, weight, weighted), h));
    shareSlope = f64x2.add(shareSlope, slope);
    interest = addProduct(interest, inverseBoundary, h);
    interestSlope = addProduct(interestSlope, inverseBoundary, fall);
    v128.store(kept + <usize>k * 32, slope);
    v128.store(kept + <usize>k * 32, f64x2.mul(slope, inverseBoundary), 16);
  }

  const time = v128.load(rule, ELAPSED);
  const sharpness = f64x2.mul(precision, v128.load(rule, INVERSE_ROOT));
  const d = f64x2.mul(addProduct(f64x2.sub(entry(market, LOG_CEILING), own), drift, time), sharpness);
  const discount = exp(f64x2.mul(decay, time));
  const weighted = f64x2.mul(discount, bell(d));
  const received = f64x2.splat(max(dividendYield, 0));
  const paid = f64x2.splat(max(-dividendYield, 0));
  const rate = f64x2.div(entry(market, RATE), entry(market, CEILING));
  const left = addProduct(weightedNormal(d, discount, weighted), received, share);
  const right = addProduct(f64x2.mul(rate, interest), paid, share);
  const byShare = f64x2.sub(f64x2.div(received, left), f64x2.div(paid, right));
  const byInterest = f64x2.div(rate, right);
  v128.store(rows + column * nodes, log(f64x2.div(left, right)));

  for (let j = 0; j < nodes; j++) v128.store(rows + column * j, zero);
  for (let k = 0, record = rule + bytes; k < points; k++, record += bytes, kept += 32) {
    const slope = f64x2.sub(f64x2.mul(byShare, v128.load(kept)), f64x2.mul(byInterest, v128.load(kept, 16)));
    for (let at = rows, weight = record + NODE_WEIGHTS; weight < record + bytes; at += column, weight += 16) {
      v128.store(at, addProduct(v128.load(at), slope, v128.load(weight)));
    }
  }
  const european = f64x2.div(f64x2.mul(weighted, f64x2.mul(peak, sharpness)), left);
  const diagonal = addProduct(addProduct(european, byShare, shareSlope), byInterest, interestSlope);
  const first = rows + column * node;
  v128.store(first, f64x2.sub(v128.load(first), f64x2.replace_lane(diagonal, 1, 0)));
  v128.store(first + column, f64x2.sub(v128.load(first + column), f64x2.replace_lane(diagonal, 0, 0)));
}

/**
 * Gauss-Jordan elimination of a column-major system, whose last column becomes the solution.
 * Each equation looks mostly backwards in time, so the matrix is nearly triangular and needs no pivoting.
 */
function eliminate(system: usize, size: i32): void {
  const column = <usize>size * 8;
  const end = system + column * (size + 1);
  for (let row: usize = 0, pivots = system; row < column; row += 8, pivots += column) {
    const inverse = f64x2.splat(1 / load<f64>(pivots + row));
    // With one less on the diagonal, the same update scales the pivot's own row.
    const pair = pivots + (row & ~15);
    v128.store(pair, f64x2.sub(v128.load(pair), row & 8 ? f64x2(0, 1) : f64x2(1, 0)));
    for (let other = pivots + column; other < end; other += column) {
      const factor = f64x2.mul(v128.load_splat<f64>(other + row), inverse);
      for (let at: usize = 0; at < column; at += 16) {
        v128.store(other + at, f64x2.sub(v128.load(other + at), f64x2.mul(factor, v128.load(pivots + at))));
      }
    }
  }
}

/**
 * One Newton step on `depths`. Returns its largest move, in standard deviations of each node's time; NaN on failure.
 * `scratch` has room for nodes (nodes + 1) + 4 points f64.
 */
export function improveDepths(rule: usize, nodes: i32, points: i32, market: usize, depths: usize, scratch: usize): f64 {
  const pairBytes = recordBytes(nodes) * (points + 1);
  const column = <usize>nodes * 8;
  const moves = scratch + column * nodes;
  for (let node = 0; node < nodes; node += 2) {
    linearise(
      rule + pairBytes * (node >> 1),
      nodes,
      points,
      market,
      depths,
      node,
      scratch + <usize>node * 8,
      moves + column,
    );
  }
  eliminate(scratch, nodes);
  let largest = f64x2.splat(0);
  for (let at: usize = 0; at < column; at += 16, rule += pairBytes) {
    const depth = v128.load(depths + at);
    const move = v128.load(moves + at);
    const floored = f64x2.pmax(f64x2.sub(depth, move), f64x2.mul(depth, f64x2.splat(1 / TRUST)));
    v128.store(depths + at, f64x2.pmin(floored, f64x2.mul(depth, f64x2.splat(TRUST))));
    largest = f64x2.max(largest, f64x2.mul(f64x2.abs(move), v128.load(rule, INVERSE_ROOT)));
  }
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)) / load<f64>(market, 8 * DEVIATION);
}
