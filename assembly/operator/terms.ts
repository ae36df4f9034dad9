// The terms of a second-order operator on one line of a tensor grid, two nodes at a time. Each place of the stencil has
// an array along the line. `centre` is that of the node itself, and a `step` leads to its neighbour's along an axis.
import { addProduct } from '../math/pairs';
import { entry } from '../sparse/layout';

/** The weights of the two neighbours along an axis, for a pair of nodes. Beyond an end they are zero. */
@unmanaged
export class Weights {
  secondBelow: v128;
  secondAbove: v128;
  /** Central, and at an end one-sided. */
  firstBelow: v128;
  firstAbove: v128;
  /** One over the distance. */
  inverseBelow: v128;
  inverseAbove: v128;
}

/** Writes a record for every `nodesEach` nodes: two for the axis of the lines, or one, in both lanes, for another. */
export function weighAxis(nodes: usize, count: i32, nodesEach: i32, table: usize): void {
  for (let k = 0; k < count + nodesEach - 1; k++) {
    const i = min(k, count - 1);
    const below = i > 0 ? load<f64>(entry(nodes, i)) - load<f64>(entry(nodes, i - 1)) : Infinity;
    const above = i < count - 1 ? load<f64>(entry(nodes, i + 1)) - load<f64>(entry(nodes, i)) : Infinity;
    const span = below + above;
    const isInside = span < Infinity;
    for (let lane = k % nodesEach; lane < 2; lane += nodesEach) {
      const at = table + offsetof<Weights>() * (k / nodesEach) + 8 * lane;
      store<f64>(at, 2 / (below * span), offsetof<Weights>('secondBelow'));
      store<f64>(at, 2 / (above * span), offsetof<Weights>('secondAbove'));
      store<f64>(at, isInside ? -above / (below * span) : -1 / below, offsetof<Weights>('firstBelow'));
      store<f64>(at, isInside ? below / (above * span) : 1 / above, offsetof<Weights>('firstAbove'));
      store<f64>(at, 1 / below, offsetof<Weights>('inverseBelow'));
      store<f64>(at, 1 / above, offsetof<Weights>('inverseAbove'));
    }
  }
}

export const enum Differences {
  Central,
  /** A cross term takes the diagonal that suits its sign, and a drift is one-sided where it outweighs the diffusion. */
  Upwind,
  /** The same, against what the cross terms leave of the diffusion. */
  Monotone,
}

/** A weight this small beside the diffusion's is rounding, where a cross term cancels it exactly. */
const ROUNDING: f64 = 1e-11;


@inline
function add(at: usize, value: v128): void {
  v128.store(at, f64x2.add(v128.load(at), value));
}


@inline
function subtract(at: usize, value: v128): void {
  v128.store(at, f64x2.sub(v128.load(at), value));
}

/** Sets the corners of a cross term, and adds to the other places. Only the axis `b` may be that of the line. */
@inline
export function addCross(
  mixed: usize,
  a: Weights,
  aStep: usize,
  bTable: usize,
  bStride: usize,
  bStep: usize,
  centre: usize,
  count: i32,
  differences: Differences,
): void {
  const zero = f64x2.splat(0);
  const below = a.firstBelow;
  const above = a.firstAbove;
  for (; count > 0; count -= 2, mixed += 16, centre += 16, bTable += bStride) {
    const b = changetype<Weights>(bTable);
    const lower = centre - aStep;
    const upper = centre + aStep;
    let value = v128.load(mixed);
    if (differences == Differences.Central) {
      const left = f64x2.mul(value, b.firstBelow);
      const right = f64x2.mul(value, b.firstAbove);
      const both = f64x2.add(left, right);
      const own = f64x2.add(below, above);
      v128.store(lower - bStep, f64x2.mul(below, left));
      v128.store(lower + bStep, f64x2.mul(below, right));
      v128.store(upper - bStep, f64x2.mul(above, left));
      v128.store(upper + bStep, f64x2.mul(above, right));
      subtract(lower, f64x2.mul(below, both));
      subtract(upper, f64x2.mul(above, both));
      subtract(centre - bStep, f64x2.mul(own, left));
      subtract(centre + bStep, f64x2.mul(own, right));
      add(centre, f64x2.mul(own, both));
      continue;
    }
    const isInside = v128.and(f64x2.gt(a.secondBelow, zero), f64x2.gt(b.secondBelow, zero));
    value = v128.and(f64x2.mul(value, f64x2.splat(0.5)), isInside);
    const rising = f64x2.pmax(zero, value);
    const falling = f64x2.sub(rising, value);
    const lowLeft = f64x2.mul(f64x2.mul(rising, a.inverseBelow), b.inverseBelow);
    const lowRight = f64x2.mul(f64x2.mul(falling, a.inverseBelow), b.inverseAbove);
    const highLeft = f64x2.mul(f64x2.mul(falling, a.inverseAbove), b.inverseBelow);
    const highRight = f64x2.mul(f64x2.mul(rising, a.inverseAbove), b.inverseAbove);
    v128.store(lower - bStep, lowLeft);
    v128.store(lower + bStep, lowRight);
    v128.store(upper - bStep, highLeft);
    v128.store(upper + bStep, highRight);
    subtract(lower, f64x2.add(lowLeft, lowRight));
    subtract(upper, f64x2.add(highLeft, highRight));
    subtract(centre - bStep, f64x2.add(lowLeft, highLeft));
    subtract(centre + bStep, f64x2.add(lowRight, highRight));
    add(centre, f64x2.add(f64x2.add(lowLeft, lowRight), f64x2.add(highLeft, highRight)));
  }
}

/** What the cross terms, whose weight is `taken`, leave of the diffusion's. */
@inline
function leftOf(weight: v128, taken: v128): v128 {
  const left = f64x2.add(weight, taken);
  return v128.andnot(left, f64x2.lt(f64x2.abs(left), f64x2.mul(weight, f64x2.splat(ROUNDING))));
}

/** Adds the diffusion and the drift along an axis, to what the cross terms have left if there `areCrosses`. */
@inline
export function addAxis(
  diffusion: usize,
  drift: usize,
  table: usize,
  stride: usize,
  step: usize,
  centre: usize,
  count: i32,
  differences: Differences,
  areCrosses: bool,
): void {
  const zero = f64x2.splat(0);
  for (; count > 0; count -= 2, diffusion += 16, drift += 16, centre += 16, table += stride) {
    const weights = changetype<Weights>(table);
    const speed = v128.load(drift);
    const takenBelow = areCrosses ? v128.load(centre - step) : zero;
    const takenAbove = areCrosses ? v128.load(centre + step) : zero;
    let below = f64x2.mul(v128.load(diffusion), weights.secondBelow);
    let above = f64x2.mul(v128.load(diffusion), weights.secondAbove);
    if (differences == Differences.Monotone) {
      below = leftOf(below, takenBelow);
      above = leftOf(above, takenAbove);
    }
    let lower = addProduct(below, speed, weights.firstBelow);
    let upper = addProduct(above, speed, weights.firstAbove);
    if (differences != Differences.Central) {
      const isNegative = f64x2.lt(f64x2.pmin(lower, upper), zero);
      const forwards = f64x2.pmax(zero, speed);
      lower = v128.bitselect(addProduct(below, f64x2.sub(forwards, speed), weights.inverseBelow), lower, isNegative);
      upper = v128.bitselect(addProduct(above, forwards, weights.inverseAbove), upper, isNegative);
    }
    if (differences == Differences.Monotone) {
      add(centre, f64x2.sub(f64x2.add(takenBelow, takenAbove), f64x2.add(lower, upper)));
    } else {
      subtract(centre, f64x2.add(lower, upper));
      lower = f64x2.add(lower, takenBelow);
      upper = f64x2.add(upper, takenAbove);
    }
    v128.store(centre - step, lower);
    v128.store(centre + step, upper);
  }
}
