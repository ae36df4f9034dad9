import { Bands } from '../../wasm/jump';

/** The cubic that is 1 at zero and 0 at the other whole numbers. */
function cardinal(x: number): number {
  const t = Math.abs(x);
  return t < 1 ? ((1 - t * t) * (2 - t)) / 2 : ((1 - t) * (2 - t) * (3 - t)) / 6;
}

/**
 * Takes values to every `ratio`th of their `nodes`, so that sums against smooth functions keep what lay between. It is
 * the transpose of cubic interpolation, and keeps straight lines. The nodes for zero and infinity stay.
 */
export function restriction(nodes: Float64Array, ratio: number): Bands {
  const bands = new Bands();
  const top = nodes.length - 2;
  const reach = 2 * ratio - 1;
  const shape = Array.from({ length: 2 * reach + 1 }, (_, k) => cardinal((k - reach) / ratio) / ratio);
  bands.addRow(0, [1]);
  for (let i = 1; i <= top; i += ratio) {
    if (i - reach < 1 || i + reach > top) {
      bands.addRow(i, [1]);
      continue;
    }
    const weights = [...shape];
    const drift = shape.reduce((sum, weight, k) => sum + weight * (nodes[i - reach + k] - nodes[i]), 0);
    const tilt = drift / (nodes[i + ratio] - nodes[i - ratio]);
    weights[reach + ratio] -= tilt;
    weights[reach - ratio] += tilt;
    bands.addRow(i - reach, weights);
  }
  bands.addRow(top + 1, [1]);
  return bands;
}
