// What van Leer's limiter adds to upstream face values: d1 d2 / (d1 + d2) where the two agree in sign, else nothing.
// d2 is the difference across the face, from upstream to downstream, and d1 that over an equal distance further upstream.
// A face has nine i32: its cell, the upstream and the downstream node, the two nodes between which the second
// upstream point lies, and the places in the cell's row of those four. The last two places may be -1.
// It has three f64: its weight in the cell's equation, and the weights in d1 of the differences from those two nodes.
import { entry } from '../sparse/layout';


@inline
function add(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) + amount);
}

/**
 * Adds `factor` times the limiter's term at `values` to `rhs`. Given a matrix, its derivatives are subtracted from
 * that instead, for Newton's method. A second upstream point that has no places stays in `rhs`.
 */
export function addLimitedFluxes(
  indices: usize,
  weights: usize,
  faces: i32,
  values: usize,
  factor: f64,
  rhs: usize,
  matrix: usize,
): void {
  for (; faces > 0; faces--, indices += 36, weights += 24) {
    const up = load<f64>(entry(values, load<i32>(indices, 4)));
    const across = load<f64>(entry(values, load<i32>(indices, 8))) - up;
    const first = load<f64>(weights, 8);
    const second = load<f64>(weights, 16);
    const far =
      first * load<f64>(entry(values, load<i32>(indices, 12))) +
      second * load<f64>(entry(values, load<i32>(indices, 16)));
    const behind = (first + second) * up - far;
    if (!(behind * across > 0)) continue;
    const weight = factor * load<f64>(weights);
    const share = across / (behind + across);
    const cell = entry(rhs, load<i32>(indices));
    if (!matrix) {
      add(cell, weight * share * behind);
      continue;
    }
    const byBehind = weight * share * share;
    const byAcross = weight * (1 - share) * (1 - share);
    add(entry(matrix, load<i32>(indices, 20)), byAcross - byBehind * (first + second));
    add(entry(matrix, load<i32>(indices, 24)), -byAcross);
    if (load<i32>(indices, 28) < 0) {
      add(cell, -byBehind * far);
      continue;
    }
    add(entry(matrix, load<i32>(indices, 28)), byBehind * first);
    add(entry(matrix, load<i32>(indices, 32)), byBehind * second);
  }
}
