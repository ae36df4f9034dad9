import { floats } from './floats';
import type { PiecewiseFunction } from './piecewise-function';
import { type Axis, LocalValues } from './samples';

const before = new LocalValues();
const after = new LocalValues();

/** The function's value at `scale` times each node. */
export function sample(
  piecewise: PiecewiseFunction,
  axis: Axis,
  scale: number,
  into = floats(axis.nodes.length),
): Float64Array {
  const { nodes } = axis;
  const { pieces } = piecewise;
  for (let k = 0, i = 0; k < pieces.length; k++) {
    const piece = pieces[k];
    const end = k + 1 < pieces.length ? pieces[k + 1].start : Infinity;
    const { samples } = piece;
    // A date that leaves the spot alone needs no interpolation.
    const own = samples?.axis === axis && piece.slope * scale === 1 && piece.intercept === 0 ? samples : undefined;
    for (; i < nodes.length && scale * nodes[i] < end; i++)
      into[i] = own && i >= own.first && i <= own.last ? own.values[i] : piece.value(scale * nodes[i]);
  }
  return into;
}

/**
 * Samples a function so that sums over the nodes match integrals against any smooth function.
 *
 * A kink or jump between nodes leaves an error that depends on where in its cell it falls, which extrapolation cannot
 * remove. The Euler-Maclaurin formula gives that error's first three moments; they are put back on the nearest three
 * nodes. Only breaks and nodes strictly between the nodes `low` and `high` are corrected.
 */
export function project(
  piecewise: PiecewiseFunction,
  axis: Axis,
  scale: number,
  low: number,
  high: number,
): Float64Array {
  const values = sample(piecewise, axis, scale);
  const { nodes } = axis;
  const { pieces } = piecewise;
  for (let k = 1; k < pieces.length; k++) {
    const { start } = pieces[k];
    const x = start / scale;
    if (high - low < 2 || !(x > nodes[low] * (1 + 1e-14) && x < nodes[high] * (1 - 1e-14))) continue;
    const centre = Math.min(Math.max(axis.nearest(x), low + 1), high - 1);

    // Work in the node index, along the parabola through the three nodes.
    const spacing = (nodes[centre + 1] - nodes[centre - 1]) / 2;
    const bend = nodes[centre + 1] - 2 * nodes[centre] + nodes[centre - 1];
    const localSpacing = Math.sqrt(Math.max(0, spacing * spacing + 2 * bend * (x - nodes[centre])));
    const offset = (2 * (x - nodes[centre])) / (spacing + localSpacing);
    const toNextNode = (scale * nodes[centre] < start ? 1 : 0) - offset;
    const cell = scale * localSpacing;
    pieces[k - 1].readCoarsely(start, Math.max(pieces[k - 1].start, start - cell), cell, before);
    pieces[k].readCoarsely(start, Math.min(pieces.at(k + 1)?.start ?? Infinity, start + cell), cell, after);
    const jump = after.value - before.value;
    const kink = (after.slope - before.slope) * cell;
    const curve = (after.curvature - before.curvature) * cell * cell + (after.slope - before.slope) * scale * bend;

    const bernoulli1 = toNextNode - 0.5;
    const bernoulli2 = toNextNode * (toNextNode - 1) + 1 / 6;
    const bernoulli3 = toNextNode * (toNextNode - 1) * bernoulli1;
    const mass = bernoulli1 * jump + (bernoulli2 * kink) / 2 + (bernoulli3 * curve) / 6;
    const firstAboutBreak = (bernoulli2 * jump) / 2 + (bernoulli3 * kink) / 3;
    const first = firstAboutBreak + offset * mass;
    const second = (bernoulli3 * jump) / 3 + offset * (firstAboutBreak + first);
    values[centre] += mass - second;
    if (centre - 1 > low) values[centre - 1] += (second - first) / 2;
    if (centre + 1 < high) values[centre + 1] += (second + first) / 2;
  }
  return values;
}
