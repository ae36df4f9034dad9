// Finite differences, as in S. S. Clift's thesis (Waterloo, 2007), section 2.5.3 and appendix E.
import { assembler, copyOutRows } from '../../wasm/assembler';
import type { CompressedRows } from '../../wasm/sparse/layout';
import { operatorRows } from '../../wasm/sparse/operator';
import type { TensorMesh } from './mesh';
import type { Operator } from './operator';

/**
 * The weights of the neighbours at distances `below` and `above` in diffusion u'' + drift u'. The drift is central
 * unless that leaves a negative weight; then it is one-sided.
 */
export function lineWeights(
  diffusion: number,
  drift: number,
  below: number,
  above: number,
): [below: number, above: number] {
  const span = below + above;
  const [lower, upper] = [below, above].map((distance) => (2 * diffusion) / (distance * span));
  const central: [number, number] = [
    lower - (drift * above) / (below * span),
    upper + (drift * below) / (above * span),
  ];
  if (central[0] >= 0 && central[1] >= 0) return central;
  return [lower + Math.max(-drift, 0) / below, upper + Math.max(drift, 0) / above];
}

/**
 * An operator on seven points, with the diagonal that suits the sign of its cross term. If `monotone`, the choice of
 * drift heeds the cross term too, so that no weight is negative where the spacing allows it.
 * The edges keep the terms along them, and a drift from inside.
 */
export function differenceRows({ xs, ys }: TensorMesh, operator: Operator, monotone: boolean): CompressedRows {
  const size = xs.length * ys.length;
  const [xx, xy, yy, x, y, reaction] = Array.from({ length: 6 }, () => new Float64Array(size));
  for (let node = 0; node < size; node++) {
    const terms = operator(xs[Math.floor(node / ys.length)], ys[node % ys.length]);
    [xx[node], xy[node], yy[node]] = [terms.xx, terms.xy, terms.yy];
    [x[node], y[node], reaction[node]] = [terms.x, terms.y, -terms.decay];
  }
  return assembler.use((arena) => {
    const { rows, write } = operatorRows(arena, {
      axes: [
        { nodes: xs, diffusion: arena.copyIn(xx), drift: arena.copyIn(x) },
        { nodes: ys, diffusion: arena.copyIn(yy), drift: arena.copyIn(y) },
      ],
      crosses: [{ axes: [0, 1], coefficient: arena.copyIn(xy) }],
      reaction: arena.copyIn(reaction),
      differences: monotone ? 'monotone' : 'upwind',
    });
    write();
    return copyOutRows(arena, size, rows);
  });
}
