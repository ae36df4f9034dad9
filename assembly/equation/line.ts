/**
 * Writes L = variance / 2 d2/dx2 + drift d/dx - rate on the nodes `first` to `last` of a line, and zero on its others.
 *
 * `below`, `own` and `above` point to the weights at node 0, and `stride` leads to the next node's. `tableStride` does
 * so for the coefficients, of which `rates` may be absent. Differences are central. Outside the nodes `centralFrom` to
 * `centralTo`, just enough diffusion is added to keep a neighbour's weight from going negative. The first and last
 * nodes keep only a drift that leads inwards; if `reflects`, their diffusion is mirrored as well.
 */
export function assembleLine(
  below: usize,
  own: usize,
  above: usize,
  stride: i32,
  nodes: usize,
  count: i32,
  first: i32,
  last: i32,
  variances: usize,
  drifts: usize,
  rates: usize,
  tableStride: i32,
  centralFrom: i32,
  centralTo: i32,
  reflects: bool,
): void {
  for (let i = 0, at: usize = 0, entry: usize = 0; i < count; i++, at += stride, entry += tableStride, nodes += 8) {
    let down: f64 = 0;
    let up: f64 = 0;
    let rate: f64 = 0;
    if (i >= first && i <= last) {
      const drift = load<f64>(drifts + entry);
      let variance = load<f64>(variances + entry);
      const left = load<f64>(nodes) - load<f64>(i > 0 ? nodes - 8 : nodes);
      const right = load<f64>(i < count - 1 ? nodes + 8 : nodes) - load<f64>(nodes);
      if (rates) rate = load<f64>(rates + entry);
      if (i == 0) up = (max(drift, 0) + (reflects ? variance / right : 0)) / right;
      else if (i == count - 1) down = (max(-drift, 0) + (reflects ? variance / left : 0)) / left;
      else {
        if (i < centralFrom || i > centralTo) variance = max(variance, max(drift * right, -drift * left));
        down = (variance - drift * right) / (left * (left + right));
        up = (variance + drift * left) / (right * (left + right));
      }
    }
    store<f64>(below + at, down);
    store<f64>(own + at, -down - up - rate);
    store<f64>(above + at, up);
  }
}

/** Adds `factor` times `count` adjacent f64 to a run with a stride in bytes. */
export function addToColumn(target: usize, stride: i32, factor: f64, source: usize, count: i32): void {
  for (; count > 0; count--, target += stride, source += 8) {
    store<f64>(target, load<f64>(target) + factor * load<f64>(source));
  }
}
