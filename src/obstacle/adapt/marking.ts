// Which elements to refine, and how: Hinrichsen-Bischoff (2022), section 5.2.
import { legendre, nodesOf, remembered } from '../elements/basis';
import type { Field } from '../elements/field';
import type { Cell } from '../mesh/mesh';

/** The share of the squared error that the marked elements hold. */
const BULK = 0.7;
/** Legendre coefficients that fall by this factor with each degree are those of a smooth function. */
const SMOOTH_DECAY = 0.3;

/** Dörfler's marking: the fewest of the cells that hold the bulk of their squared error. */
export function marked(cells: readonly Cell[], indicators: Float64Array): Cell[] {
  const worstFirst = [...cells].sort((a, b) => indicators[b.index] - indicators[a.index]);
  let left = BULK * cells.reduce((sum, { index }) => sum + indicators[index] ** 2, 0);
  let count = 0;
  while (left > 0 && count < cells.length) left -= indicators[worstFirst[count++].index] ** 2;
  return worstFirst.slice(0, count);
}

/** For each orthonormal Legendre polynomial, the weights that give its coefficient from values at the nodes. */
const projectionsOf = remembered((degree) => {
  const { points, weights } = nodesOf(degree);
  const values = points.map((t) => legendre(degree, 2 * t - 1));
  // Lobatto's rule is exact but for the square of the last, to which it gives 1 / degree.
  return points.map((_, k) =>
    weights.map((weight, a) => (weight * values[a][k] * (k < degree ? 2 * k + 1 : degree)) / Math.sqrt(2 * k + 1)),
  );
});

/** By a line through the logarithms of the coefficients' sizes. The constant one says nothing of smoothness. */
export function isSmooth(field: Field, cell: Cell): boolean {
  const [values, projections] = [field.valuesOf(cell), projectionsOf(cell.degree)];
  const count = cell.degree + 1;
  const squares = new Float64Array(count);
  projections.forEach((across, k) => {
    const rows = across.map((_, b) => across.reduce((sum, weight, a) => sum + weight * values[a + count * b], 0));
    projections.forEach(
      (up, l) => (squares[Math.max(k, l)] += up.reduce((sum, weight, b) => sum + weight * rows[b], 0) ** 2),
    );
  });
  let [moment, spread] = [0, 0];
  for (let k = 1; k < count; k++) {
    moment += ((k - count / 2) * Math.log(squares[k] + Number.MIN_VALUE)) / 2;
    spread += (k - count / 2) ** 2;
  }
  return Math.exp(moment / spread) <= SMOOTH_DECAY;
}
