// What a date does to calls or puts that lie side by side: a block with a row for each node and a column for each.
// The first node is zero and the last stands for infinity.
import { addProduct } from '../math/pairs';

/**
 * Where the positive part of a smooth function has been sampled, adds what sums over the nodes miss at its kink, times
 * `scale`. That is the next two terms of Euler and Maclaurin's series. The function is `before` and `low` at two nodes
 * where it is not positive, and `high` and `after` at the next two. `at` is the address for `low`, and `stride` leads to
 * `high`. All goes to the side of `low`, where no obstacle clips it, and changes continuously as the kink passes a node.
 */
function correctKink(at: usize, stride: i32, before: f64, low: f64, high: f64, after: f64, scale: f64): void {
  const rise = high - low;
  const chord = -low / rise;
  const bend = (1 - chord) * (before - 2 * low + high) + chord * (low - 2 * high + after);
  const root = min(max(chord + (bend * chord * (1 - chord)) / (2 * rise), 0), 1);
  const slope = rise + bend * (root - 0.5);
  const gap = 1 - root;
  const second = 1.0 / 6.0 - gap * root;
  const third = gap * root * (0.5 - gap);
  const mass = scale * ((second * slope) / 2 + (third * bend) / 6);
  const nearest = (scale * third * slope) / 3 + mass * (1 + root);
  const spread = mass * gap;
  store<f64>(at, load<f64>(at) + nearest - spread);
  at -= <usize>stride;
  store<f64>(at, load<f64>(at) + mass - nearest + 2 * spread);
  at -= <usize>stride;
  store<f64>(at, load<f64>(at) - spread);
}


@inline
function nodeAt(nodes: usize, i: i32): f64 {
  return load<f64>(nodes + <usize>(8 * i));
}

/** Raises each column to what exercise at its strike pays. `sign` is 1 for calls and -1 for puts. */
export function exerciseColumns(values: usize, count: i32, width: i32, nodes: usize, sign: i32, strikes: usize): void {
  const stride = 8 * width * sign;
  const side = <f64>sign;
  for (let column = 0; column < width; column++) {
    const strike = nodeAt(strikes, column);
    let i = sign > 0 ? 0 : count - 1;
    let at = values + <usize>(8 * (i * width + column));
    let before: f64 = 0;
    let low: f64 = 0;
    for (let k = 0; k < count; k++, i += sign, at += <usize>stride) {
      const payoff = side * (nodeAt(nodes, i) - strike);
      const gain = payoff - load<f64>(at);
      if (gain > 0) {
        store<f64>(at, payoff);
        if (low <= 0 && k > 3 && k < count - 2) {
          const after = side * (nodeAt(nodes, i + sign) - strike) - load<f64>(at + <usize>stride);
          correctKink(at - <usize>stride, stride, before, low, gain, after, 1);
        }
      }
      before = low;
      low = gain;
    }
  }
}

/** Reads each column at max(factor x - amount, 0) for every node x, by cubics. `width` is even. */
export function dropColumns(
  source: usize,
  target: usize,
  count: i32,
  width: i32,
  nodes: usize,
  factor: f64,
  amount: f64,
): void {
  const stride = <usize>width * 8;
  let firstLeft = 0;
  for (let i = 0, cell = 0; i < count; i++) {
    const x = max(factor * nodeAt(nodes, i) - amount, 0);
    if (x == 0) firstLeft = i + 1;
    while (cell < count - 2 && nodeAt(nodes, cell + 1) <= x) cell++;
    const isEnd = cell == 0 || cell == count - 2;
    const first = isEnd ? min(cell, count - 4) : min(max(cell - 1, 1), count - 5);
    const a = x - nodeAt(nodes, first);
    const b = x - nodeAt(nodes, first + 1);
    const c = x - nodeAt(nodes, first + 2);
    const d = x - nodeAt(nodes, first + 3);
    let w0: f64 = 0;
    let w1: f64 = 0;
    let w2: f64 = 0;
    let w3: f64 = 0;
    if (!isEnd) {
      w0 = (b * c * d) / ((b - a) * (c - a) * (d - a));
      w1 = (a * c * d) / ((a - b) * (c - b) * (d - b));
      w2 = (a * b * d) / ((a - c) * (b - c) * (d - c));
      w3 = 1 - w0 - w1 - w2;
    } else if (cell == 0) {
      w1 = a / (a - b);
      w0 = 1 - w1;
    } else {
      w3 = c / (c - d);
      w2 = 1 - w3;
    }
    for (let column: usize = 0; column < stride; column += 16) {
      const at = source + stride * first + column;
      let sum = f64x2.mul(f64x2.splat(w0), v128.load(at));
      sum = addProduct(sum, f64x2.splat(w1), v128.load(at + stride));
      sum = addProduct(sum, f64x2.splat(w2), v128.load(at + 2 * stride));
      v128.store(target + stride * i + column, addProduct(sum, f64x2.splat(w3), v128.load(at + 3 * stride)));
    }
  }
  // Below the spot at which the dividend takes the whole share the values are flat, which makes a kink.
  if (firstLeft < 4 || firstLeft > count - 3) return;
  for (let column: usize = 0; column < stride; column += 8) {
    correctKink(
      target + stride * (firstLeft - 1) + column,
      <i32>stride,
      factor * nodeAt(nodes, firstLeft - 2) - amount,
      factor * nodeAt(nodes, firstLeft - 1) - amount,
      factor * nodeAt(nodes, firstLeft) - amount,
      factor * nodeAt(nodes, firstLeft + 1) - amount,
      (load<f64>(source + stride + column) - load<f64>(source + column)) / nodeAt(nodes, 1),
    );
  }
}
