// Dates on a lane whose nodes follow the dividends, so that no value is ever interpolated.
// `row`, `stride`, `nodes` and `count` are as for `assembleDiffusion`.
import { correctBreak, crossing } from '../math/break';
import { FIELDS, NO_OBSTACLE, OBSTACLE, VALUE } from './layout';

/** Moves each node but the one at zero to the spot from which a drop to `factor x - amount` leads to it. */
export function slideNodes(nodes: usize, count: i32, factor: f64, amount: f64): void {
  const inverse = 1 / factor;
  for (let at = nodes + <usize>(count - 1) * 8; at > nodes; at -= 8) store<f64>(at, (load<f64>(at) + amount) * inverse);
}


@inline
function leadAt(values: usize, stride: i32, nodes: usize, i: i32, slope: f64, intercept: f64): f64 {
  return slope * load<f64>(nodes + <usize>i * 8) + intercept - load<f64>(values + <usize>(stride * i));
}

/**
 * Raises the values to the line `slope x + intercept`, which they cross at most once, and makes it the obstacle at the
 * nodes from `binding` up.
 * The kink there is corrected.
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
  const values = row + VALUE * field;
  let below = 0;
  for (let i = 0, at = row; i < count; i++, at += stride) {
    const x = load<f64>(nodes + <usize>i * 8);
    const bound = slope * x + intercept;
    store<f64>(at + OBSTACLE * field, x < binding ? NO_OBSTACLE : bound);
    below += <i32>(load<f64>(at + VALUE * field) < bound);
  }
  if (below == 0) return;

  // The parabola through the line's lead at the three nodes nearest to the crossing.
  const next = slope > 0 ? count - below : below;
  const crosses = next > 2 && next < count - 2;
  let middle = crosses ? next : 1;
  const last = leadAt(values, stride, nodes, middle - 1, slope, intercept);
  const nearerBefore = crosses && abs(last) < abs(leadAt(values, stride, nodes, middle, slope, intercept));
  if (nearerBefore) middle--;
  const before = leadAt(values, stride, nodes, middle - 1, slope, intercept);
  const lead = leadAt(values, stride, nodes, middle, slope, intercept);
  const after = leadAt(values, stride, nodes, middle + 1, slope, intercept);
  for (let i = slope > 0 ? count - 1 : 0; below > 0; i += slope > 0 ? -1 : 1) {
    const bound = slope * load<f64>(nodes + <usize>i * 8) + intercept;
    const at = values + <usize>(stride * i);
    if (load<f64>(at) < bound) {
      store<f64>(at, bound);
      below--;
    }
  }
  if (!crosses) return;

  const offset = crossing(before, lead, after);
  if (!(abs(offset) <= 1)) return;
  const sign = copysign<f64>(1, slope);
  correctBreak(
    values + <usize>(stride * middle),
    stride,
    offset,
    nearerBefore,
    sign * before,
    sign * lead,
    sign * after,
  );
}
