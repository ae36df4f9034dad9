// The compensated jump term, the integral of u(x + J) - u(x) - J u'(x) over a Lévy measure, on any nodes. By parts it is
// the integral of u''(x + a) K(a), where K(a) is the measure's mean excess of a jump over a, on a's side. With u''
// piecewise linear through the second differences, the weights are differences of F, where F'' = K and F(0) = F'(0) = 0.
// That is of second order however many small jumps there are, and exact for straight lines.
//
// The measure is a list of point masses for each side, by increasing size. An entry is five f64: the size; the sums of
// mass times size and of mass from this entry on; and the sums of mass times the size's square and cube before it. The
// list ends with an infinite size.

/** In a cell shorter than this share of its distance, a difference of F would be mostly rounding. */
const SHORT_CELL: f64 = 1e-4;

/**
 * Sets `slopes` to the mean of F' over each cell from the node `from` outwards, until K has vanished. Returns the last
 * node reached. Sizes are multiples of `unit`.
 */
function slopesOutwards(nodes: usize, from: i32, end: i32, step: i32, masses: usize, unit: f64, slopes: usize): i32 {
  const origin = load<f64>(nodes + from * 8);
  let earlier: f64 = 0;
  let earlierValue: f64 = 0;
  let earlierSlope: f64 = 0;
  let j = from;
  for (let beyond = 0; j != end && beyond < 3;) {
    j += step;
    const a = abs(load<f64>(nodes + j * 8) - origin) / unit;
    while (load<f64>(masses) <= a) masses += 40;
    if (load<f64>(masses) == Infinity) beyond++;
    const mean = load<f64>(masses, 8);
    const mass = a * load<f64>(masses, 16);
    const square = load<f64>(masses, 24);
    const value = (a * (a * (3 * mean - mass) + 3 * square) - load<f64>(masses, 32)) * (1.0 / 6);
    const slope = a * (mean - 0.5 * mass) + 0.5 * square;
    const cell = a - earlier;
    const chord = cell > SHORT_CELL * a ? (value - earlierValue) / cell : 0.5 * (slope + earlierSlope);
    store<f64>(slopes + min(j, j - step) * 8, <f64>step * unit * unit * chord);
    earlier = a;
    earlierValue = value;
    earlierSlope = slope;
  }
  return j;
}


@inline
function add(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) + amount);
}

/**
 * Writes the rows `first` to `last` of the jump term less a tridiagonal part, as jump/bands.ts reads them, and leaves the
 * others empty. That part has three f64 for each node in `implicit`. A jump is its size times the node if `proportional`.
 * `weights` has room for count (count + 1) f64, and `slopes` for count.
 */
export function assembleJumps(
  spans: usize,
  weights: usize,
  nodes: usize,
  count: i32,
  first: i32,
  last: i32,
  ups: usize,
  downs: usize,
  proportional: bool,
  implicit: usize,
  slopes: usize,
): void {
  for (let i = 0; i < count; i++, spans += 8, implicit += 24) {
    const unit = proportional ? load<f64>(nodes + i * 8) : 1;
    store<i64>(spans, 0);
    if (i < first || i > last || unit == 0) continue;
    const low = slopesOutwards(nodes, i, 0, -1, unit > 0 ? downs : ups, abs(unit), slopes);
    const high = slopesOutwards(nodes, i, count - 1, 1, unit > 0 ? ups : downs, abs(unit), slopes);
    const row = weights - low * 8;
    let mean: f64 = 0;
    let flux: f64 = 0;
    for (let j = low; j < high; j++) {
      const x = nodes + j * 8;
      const slope = slopes + j * 8;
      // The mean of K under the next node's hat.
      const next =
        j + 1 < high ? (2 * (load<f64>(slope, 8) - load<f64>(slope))) / (load<f64>(x, 16) - load<f64>(x)) : 0;
      const own = (mean - next) / (load<f64>(x, 8) - load<f64>(x));
      store<f64>(row + j * 8, flux - own);
      mean = next;
      flux = own;
    }
    store<f64>(row + high * 8, flux);
    store<f64>(row + high * 8, 0, 8);
    for (let j = max(i - 1, 0); j <= min(i + 1, count - 1); j++)
      add(row + j * 8, -load<f64>(implicit + (j - i + 1) * 8));
    const length = (high - low + 2) & ~1;
    store<i32>(spans, low);
    store<i32>(spans, length, 4);
    weights += length * 8;
  }
}
