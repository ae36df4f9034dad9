// A kink or jump between nodes leaves sums over the nodes with an error that depends on where in its cell it falls.
// The Euler-Maclaurin formula gives that error's first three moments, which are put back on the nearest three nodes.

@inline
function add(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) + amount);
}

/** Where the parabola through three values at -1, 0 and 1 is zero, nearest to the middle. */
@inline
export function crossing(before: f64, middle: f64, after: f64): f64 {
  const slope = (after - before) / 2;
  const steepness = sqrt(max(0, slope * slope - 2 * (after - 2 * middle + before) * middle));
  return (-2 * middle) / (slope + copysign(steepness, slope));
}

/**
 * For a break `offset` cells from the node at `centre`, which holds the side before it if `centreBefore`.
 * The three values are those of the function after the break less the one before it, at that node and its neighbours.
 */
@inline
export function correctBreak(
  centre: usize,
  stride: i32,
  offset: f64,
  centreBefore: bool,
  before: f64,
  middle: f64,
  after: f64,
): void {
  const curve = after - 2 * middle + before;
  const slope = (after - before) / 2;
  const jump = middle + offset * (slope + (offset * curve) / 2);
  const kink = slope + offset * curve;
  const toNextNode = <f64>(centreBefore ? 1 : 0) - offset;
  const bernoulli1 = toNextNode - 0.5;
  const bernoulli2 = toNextNode * (toNextNode - 1) + 1.0 / 6;
  const bernoulli3 = toNextNode * (toNextNode - 1) * bernoulli1;
  const mass = bernoulli1 * jump + (bernoulli2 * kink) / 2 + (bernoulli3 * curve) / 6;
  const firstAboutBreak = (bernoulli2 * jump) / 2 + (bernoulli3 * kink) / 3;
  const first = firstAboutBreak + offset * mass;
  const second = (bernoulli3 * jump) / 3 + offset * (firstAboutBreak + first);
  add(centre, mass - second);
  add(centre - stride, (second - first) / 2);
  add(centre + stride, (second + first) / 2);
}
