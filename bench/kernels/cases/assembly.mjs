import { assembleOperator } from 'freebound/kernels';
import { filled, uniform } from '../data.mjs';
import { SIDE as side } from './matrix.mjs';

const size = side * side;
const count = (3 * side - 2) ** 2;

/** For each node: the weights of its two neighbours in the second derivative, and then in the first. */
function weightsOf(nodes) {
  return Float64Array.from(
    [...nodes].flatMap((node, i) => {
      const [below, above] = [node - nodes[i - 1], nodes[i + 1] - node];
      if (i === 0) return [0, 0, 0, 1 / above];
      if (i === side - 1) return [0, 0, -1 / below, 0];
      return [2 / below, 2 / above, -above / below, below / above].map((weight) => weight / (below + above));
    }),
  );
}

export const assembly = {
  name: 'assembly',
  title: `the compressed rows of an operator with a mixed term, from six coefficients at ${side} by ${side} nodes`,
  item: 'row',
  items: size,
  gain: 1.5,
  sizes: { side },
  prepare() {
    const axes = [2, 3].map((power) => filled(side, (i) => i + (i / 16) ** power));
    const [xx, xy, yy, x, y, reaction] = [1, 2, 3, 4, 5, 6].map((k) => uniform(size, k / 10, 1));
    const [across, along] = axes.map(weightsOf);
    const rows = { starts: new Int32Array(size + 1), columns: new Int32Array(count), result: new Float64Array(count) };
    return {
      arrays: { across, along, xx, xy, yy, x, y, reaction, ...rows },
      driven({ assembler, operatorRows, Vector }) {
        const arena = assembler.instantiate();
        const { rows: at, write } = operatorRows(arena, {
          axes: axes.map((nodes, a) => ({
            nodes,
            diffusion: arena.copyIn([xx, yy][a]),
            drift: arena.copyIn([x, y][a]),
          })),
          crosses: [{ axes: [0, 1], coefficient: arena.copyIn(xy) }],
          reaction: arena.copyIn(reaction),
          differences: 'central',
        });
        return { run: write, read: () => new Vector(arena, count, at[2]).view() };
      },
      entry() {
        const half = xy.map((each) => each / 2);
        const operator = {
          axes,
          diffusion: [
            [xx, half],
            [half, yy],
          ],
          drift: [x, y],
          reaction,
        };
        return () => assembleOperator(operator);
      },
    };
  },
  compared: (result) => result.toCompressedRows?.().values ?? result,
  loops({ across, along, xx, xy, yy, x, y, reaction, starts, columns, result }, { side }) {
    let p = 0;
    for (let i = 0; i < side; i++) {
      const secondBelow = across[4 * i];
      const secondAbove = across[4 * i + 1];
      const below = across[4 * i + 2];
      const above = across[4 * i + 3];
      for (let j = 0; j < side; j++) {
        const row = i * side + j;
        const left = xy[row] * along[4 * j + 2];
        const right = xy[row] * along[4 * j + 3];
        const drift = x[row] - left - right;
        const speed = y[row] - xy[row] * (below + above);
        const south = xx[row] * secondBelow + drift * below;
        const north = xx[row] * secondAbove + drift * above;
        const west = yy[row] * along[4 * j] + speed * along[4 * j + 2];
        const east = yy[row] * along[4 * j + 1] + speed * along[4 * j + 3];
        const centre = reaction[row] - south - north - west - east - (below + above) * (left + right);
        if (i > 0 && j > 0) {
          columns[p] = row - side - 1;
          result[p++] = below * left;
        }
        if (i > 0) {
          columns[p] = row - side;
          result[p++] = south;
        }
        if (i > 0 && j < side - 1) {
          columns[p] = row - side + 1;
          result[p++] = below * right;
        }
        if (j > 0) {
          columns[p] = row - 1;
          result[p++] = west;
        }
        columns[p] = row;
        result[p++] = centre;
        if (j < side - 1) {
          columns[p] = row + 1;
          result[p++] = east;
        }
        if (i < side - 1 && j > 0) {
          columns[p] = row + side - 1;
          result[p++] = above * left;
        }
        if (i < side - 1) {
          columns[p] = row + side;
          result[p++] = north;
        }
        if (i < side - 1 && j < side - 1) {
          columns[p] = row + side + 1;
          result[p++] = above * right;
        }
        starts[row + 1] = p;
      }
    }
  },
  c: true,
};
