// Early exercise after an explicit step, with the boundary between nodes.
// Beside the boundary the excess of the value over the payoff is a parabola, whose curvature follows from what waiting
// loses. A step across the boundary sees zero in place of that parabola's other branch. Adding the difference back
// removes the error of second order in the cell that taking the greater of value and payoff would leave.
import { entry, line } from '../math/elementary';
import { addProduct } from '../math/pairs';

export const NO_NODE: i32 = 1 << 24;

const ONE = memory.data<f64>([1]);
const HALF = memory.data<f64>([0.5]);
const THREE = memory.data<f64>([3]);
const MOST_SKEW = memory.data<f64>([12]);
/** A line in the depth. Times that depth, it solves two nodes' equations to first order in a cubic term, within a few percent. */
const SKEW_WEIGHT = memory.data<f64>([0.126, -0.076]);

/** What depends on a step's fullness alone. */
const SHAPE = memory.data(8 * 5, 8);
const FULLNESS = 0;
const THIRD = 1;
/** A node one cell from the boundary has an excess of this many steps' loss. */
const NEARNESS = 2;
const STEEPNESS = 3;
const FLATNESS = 4;

export function setFullness(fullness: f64): void {
  const steepness = 3 / fullness - 0.5;
  store<f64>(SHAPE, fullness, 8 * FULLNESS);
  store<f64>(SHAPE, fullness / 3, 8 * THIRD);
  store<f64>(SHAPE, 3 / fullness, 8 * NEARNESS);
  store<f64>(SHAPE, 4 * steepness, 8 * STEEPNESS);
  store<f64>(SHAPE, 0.5 / steepness, 8 * FLATNESS);
}

/** The true excess of two nodes within a cell of the boundary, from their stepped ones and their neighbours'. */
@inline
function raised(excess: v128, loss: v128, deeper: v128, shallower: v128): v128 {
  const zero = f64x2.splat(0);
  const one = entry(ONE, 0);
  const half = entry(HALF, 0);
  const perLoss = f64x2.div(one, loss);
  const height = f64x2.pmax(addProduct(half, excess, perLoss), zero);
  // How far the node is from the boundary, in cells.
  const depth = f64x2.mul(
    f64x2.sub(f64x2.sqrt(addProduct(one, entry(SHAPE, STEEPNESS), height)), one),
    entry(SHAPE, FLATNESS),
  );
  const shortfall = f64x2.sub(one, depth);
  // Where the excess is small but flat, as it is some way before a dividend, there is no boundary and no parabola.
  const second = f64x2.sub(f64x2.add(deeper, shallower), f64x2.add(excess, excess));
  const bend = f64x2.pmin(f64x2.pmax(f64x2.mul(second, entry(SHAPE, THIRD)), zero), loss);
  // A boundary that moves adds a cubic term, which shows in how far the next held node is off the parabola.
  const next = f64x2.add(one, depth);
  const parabola = f64x2.mul(entry(THREE, 0), f64x2.mul(next, next));
  const skew = f64x2.sub(f64x2.mul(f64x2.mul(shallower, entry(SHAPE, FULLNESS)), perLoss), parabola);
  const weight = f64x2.mul(depth, line(SKEW_WEIGHT, 0, depth));
  const share = addProduct(f64x2.mul(half, shortfall), f64x2.pmin(skew, entry(MOST_SKEW, 0)), weight);
  return f64x2.pmax(addProduct(excess, f64x2.mul(bend, shortfall), share), zero);
}


@inline
function excessOver(slopes: v128, intercepts: v128, values: usize, growths: usize): v128 {
  return f64x2.sub(v128.load(values), addProduct(intercepts, slopes, v128.load(growths)));
}

/**
 * The payoff is a line in the growth, with its slope in the first lane and its intercept in the second. So is what
 * waiting through the step has lost of it. Visits the nodes from the deepest in the money to the end of exercise.
 * Returns the node nearest to the money at which exercise came into question, or `NO_NODE`.
 */
@inline
export function exercise(
  values: usize,
  growths: usize,
  reach: i32,
  payoffLine: v128,
  lossLine: v128,
  isConvex: bool,
): i32 {
  const slopes = v128.shuffle<f64>(payoffLine, payoffLine, 0, 0);
  const intercepts = v128.shuffle<f64>(payoffLine, payoffLine, 1, 1);
  const lossSlopes = v128.shuffle<f64>(lossLine, lossLine, 0, 0);
  const lossIntercepts = v128.shuffle<f64>(lossLine, lossLine, 1, 1);
  const nearness = entry(SHAPE, NEARNESS);
  const zero = f64x2.splat(0);
  const isCall = f64x2.extract_lane(slopes, 0) > 0;
  const stride = isCall ? -16 : 16;
  const end = stride * ((reach >> 1) + 1);
  let exercised = false;
  let last = 8 * NO_NODE;
  for (let offset = stride - end; offset != end; offset += stride) {
    const growth = v128.load(growths + offset);
    const payoff = addProduct(intercepts, slopes, growth);
    const loss = addProduct(lossIntercepts, lossSlopes, growth);
    const value = v128.load(values + offset);
    const excess = f64x2.sub(value, payoff);
    const losing = f64x2.gt(f64x2.pmin(loss, payoff), zero);
    if (i64x2.bitmask(v128.and(losing, f64x2.le(f64x2.add(f64x2.add(excess, excess), loss), zero))) == 3) {
      v128.store(values + offset, payoff);
      exercised = true;
      last = offset;
      continue;
    }
    const near = v128.and(losing, f64x2.lt(excess, f64x2.mul(nearness, loss)));
    if (i64x2.bitmask(near) == 0) {
      // A value that is convex in the spot is exercised on one interval at most.
      if ((exercised && isConvex) || i64x2.bitmask(payoff) != 0) break;
      continue;
    }
    const own = f64x2.pmax(excess, zero);
    const lower = f64x2.pmax(excessOver(slopes, intercepts, values + offset - 16, growths + offset - 16), zero);
    const upper = f64x2.pmax(excessOver(slopes, intercepts, values + offset + 16, growths + offset + 16), zero);
    const below = v128.shuffle<f64>(lower, own, 1, 2);
    const above = v128.shuffle<f64>(own, upper, 1, 2);
    const settled = f64x2.add(payoff, raised(excess, loss, isCall ? above : below, isCall ? below : above));
    v128.store(values + offset, v128.bitselect(settled, value, near));
    last = offset;
  }
  return last == 8 * NO_NODE ? NO_NODE : (last >> 3) + <i32>!isCall;
}
