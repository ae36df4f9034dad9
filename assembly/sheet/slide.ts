// Dates on a lane whose nodes follow the dividends, so that no value is ever interpolated.
// `row`, `stride`, `nodes` and `count` are as for `assembleDiffusion`.
import { FIELDS, NO_OBSTACLE, OBSTACLE, VALUE } from './layout';

/** Moves each node but the one at zero to the spot from which a drop to `factor x - amount` leads to it. */
export function slideNodes(nodes: usize, count: i32, factor: f64, amount: f64): void {
  const inverse = 1 / factor;
  for (let at = nodes + <usize>(count - 1) * 8; at > nodes; at -= 8) store<f64>(at, (load<f64>(at) + amount) * inverse);
}


@inline
function add(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) + amount);
}

/**
 * Raises the values to the line `slope x + intercept`, which they cross at most once, and makes it the obstacle at the
 * nodes from `binding` up.
 * The kink there gets the Euler-Maclaurin correction of src/numerics/projection.ts.
 */
export function raiseToLine(
  row: usize,
  stride: i32,
  nodes: usize,
  count: i32,
  slope: f64,
  intercept: f64,
  binding: f64,
): void {
  const field = <usize>abs(stride) / FIELDS;
  let below = 0;
  for (let i = 0, at = row; i < count; i++, at += stride) {
    const bound = slope * load<f64>(nodes + <usize>i * 8) + intercept;
    store<f64>(at + OBSTACLE * field, bound);
    below += <i32>(load<f64>(at + VALUE * field) < bound);
  }
  const next = slope > 0 ? count - below : below;
  const crosses = next > 2 && next < count - 2;
  const gap = OBSTACLE * field - VALUE * field;
  let centre = row + <usize>(stride * (crosses ? next : 1)) + VALUE * field;
  // The parabola through the line's lead at three nodes, the outer two on either side of the crossing.
  const last = load<f64>(centre - stride + gap) - load<f64>(centre - stride);
  const nearerBefore = crosses && abs(last) < abs(load<f64>(centre + gap) - load<f64>(centre));
  if (nearerBefore) centre -= stride;
  const before = load<f64>(centre - stride + gap) - load<f64>(centre - stride);
  const lead = load<f64>(centre + gap) - load<f64>(centre);
  const after = load<f64>(centre + stride + gap) - load<f64>(centre + stride);
  for (let i = 0, at = row + VALUE * field; below > 0 && i < count; i++, at += stride) {
    if (load<f64>(at) < load<f64>(at + gap)) store<f64>(at, load<f64>(at + gap));
  }
  for (let i = 0, at = row; i < count && load<f64>(nodes + <usize>i * 8) < binding; i++, at += stride) {
    store<f64>(at + OBSTACLE * field, NO_OBSTACLE);
  }
  if (!crosses) return;

  const sign = copysign<f64>(1, slope);
  const rise = (sign * (after - before)) / 2;
  const curve = sign * (after - 2 * lead + before);
  const kink = sqrt(max(0, rise * rise - 2 * curve * sign * lead));
  const offset = (-2 * sign * lead) / (rise + kink);
  if (!(abs(offset) <= 1)) return;
  const toNextNode = <f64>(nearerBefore ? 1 : 0) - offset;
  const bernoulli2 = toNextNode * (toNextNode - 1) + 1.0 / 6;
  const bernoulli3 = toNextNode * (toNextNode - 1) * (toNextNode - 0.5);
  const mass = (bernoulli2 * kink) / 2 + (bernoulli3 * curve) / 6;
  const first = (bernoulli3 * kink) / 3 + offset * mass;
  const second = offset * ((bernoulli3 * kink) / 3 + first);
  add(centre, mass - second);
  add(centre - stride, (second - first) / 2);
  add(centre + stride, (second + first) / 2);
}
