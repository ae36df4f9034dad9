import { addProduct, storeBoth } from '../math/pairs';
import { DIAGONAL, FIELDS, LOWER, UPPER } from './layout';


@inline
function pair(address: usize, gap: usize): v128 {
  return gap ? v128.load(address) : v128.load_splat<f64>(address);
}

/**
 * Writes L = (sigma x)^2 / 2 d2/dx2 + drift x d/dx - rate into one lane of a batch, for the nodes `first` to `last`.
 *
 * `row` is the lane's row for node 0 and `stride` the bytes to the next node's, negative in a mirrored lane.
 * At node i, sigma = earlyWeight early[i] + lateWeight late[i]. The differences are central and exact for straight
 * lines; where drift would make a neighbour's weight negative, just enough diffusion is added to prevent it.
 * If `central`, that is done only next to `first` and `last`, where a fixed boundary value would start oscillations.
 * Node 0 stands for x = 0, where only discounting remains, and node `count - 1` for infinity, where u grows like x.
 */
export function assembleDiffusion(
  row: usize,
  stride: i32,
  nodes: usize,
  count: i32,
  first: i32,
  last: i32,
  early: usize,
  late: usize,
  earlyWeight: f64,
  lateWeight: f64,
  drift: f64,
  rate: f64,
  central: bool,
): void {
  const field = <usize>abs(stride) / FIELDS;
  const below = (stride > 0 ? LOWER : UPPER) * field;
  const above = (stride > 0 ? UPPER : LOWER) * field;
  const from = max(first, 1);
  const to = min(last, count - 2);
  for (let i = 0; i < count; i = i + 1 == from ? max(from, to + 1) : i + 1) {
    const at = row + <usize>(stride * i);
    store<f64>(at + below, 0);
    store<f64>(at + DIAGONAL * field, i < first || i > last ? 0 : i == 0 ? -rate : drift - rate);
    store<f64>(at + above, 0);
  }
  // Assemble two nodes at a time. A last odd node is paired with itself.
  for (let i = from; i <= to; i += 2) {
    const offset = <usize>i * 8;
    const next: usize = i < to ? 8 : 0;
    const x = pair(nodes + offset, next);
    const left = f64x2.sub(x, pair(nodes + offset - 8, next));
    const right = f64x2.sub(pair(nodes + offset + 8, next), x);
    const earlyPart = f64x2.mul(f64x2.splat(earlyWeight), pair(early + offset, next));
    const spread = f64x2.mul(x, addProduct(earlyPart, f64x2.splat(lateWeight), pair(late + offset, next)));
    const push = f64x2.mul(f64x2.splat(drift), x);
    const pushUp = f64x2.mul(push, right);
    const pushDown = f64x2.neg(f64x2.mul(push, left));
    const square = f64x2.mul(spread, spread);
    const diffusion = central && i > from && i < to - 1 ? square : f64x2.pmax(square, f64x2.pmax(pushUp, pushDown));
    const width = f64x2.add(left, right);
    const down = f64x2.div(f64x2.sub(diffusion, pushUp), f64x2.mul(left, width));
    const up = f64x2.div(f64x2.sub(diffusion, pushDown), f64x2.mul(right, width));
    const at = row + <usize>(stride * i);
    const other = next ? <usize>stride : 0;
    storeBoth(at + below, at + below + other, down);
    storeBoth(
      at + DIAGONAL * field,
      at + DIAGONAL * field + other,
      f64x2.sub(f64x2.neg(f64x2.add(down, up)), f64x2.splat(rate)),
    );
    storeBoth(at + above, at + above + other, up);
  }
}
