import { assemble } from '../../wasm/sparse/entries';
import type { CompressedRows } from '../../wasm/sparse/layout';
import { SplineBasis } from './basis';

const FEWEST_CELLS = 2;

/** Takes coefficients to those of the same spline on more knots. No entry is negative, and rows sum to one. */
export function prolongation(coarse: SplineBasis, fine: SplineBasis): CompressedRows {
  const rows = Array.from({ length: fine.size }, (_, row) => {
    const { first, shares } = coarse.sharesIn(fine, row);
    const weighted = shares.map((share, k) => share * (coarse.weights?.[first + k] ?? 1));
    const sum = weighted.reduce((a, b) => a + b);
    return { first, shares: weighted.map((share) => share / sum) };
  });
  return assemble(fine.size, (add) =>
    rows.forEach(({ first, shares }, row) => shares.forEach((share, k) => share > 0 && add(row, first + k, share))),
  );
}

/** The prolongation as a function of coefficients. */
export function refined(coarse: SplineBasis, fine: SplineBasis): (coefficients: Float64Array) => Float64Array {
  const { starts, columns, values } = prolongation(coarse, fine);
  return (coefficients) =>
    Float64Array.from({ length: fine.size }, (_, row) => {
      let sum = 0;
      for (let p = starts[row]; p < starts[row + 1]; p++) sum += values[p] * coefficients[columns[p]];
      return sum;
    });
}

/** A basis that holds this one's functions, with further knots. */
export function withKnots(basis: SplineBasis, inserted: readonly number[]): SplineBasis {
  const { order, weights } = basis;
  const fine = new SplineBasis(
    order,
    [...basis.knots, ...inserted].sort((a, b) => a - b),
  );
  if (!weights) return fine;
  const weightOf = (_: unknown, row: number): number => {
    const { first, shares } = basis.sharesIn(fine, row);
    return shares.reduce((sum, share, k) => sum + share * weights[first + k], 0);
  };
  return new SplineBasis(order, fine.knots, Array.from({ length: fine.size }, weightOf));
}

/** B-splines without every other knot, or this basis if it has none to spare. Those repeated more than others stay. */
export function coarsened(basis: SplineBasis): SplineBasis {
  const inner = basis.knots.slice(1, -1);
  const repeats = new Map<number, number>();
  for (const knot of inner) repeats.set(knot, (repeats.get(knot) ?? 0) + 1);
  if (repeats.size < FEWEST_CELLS) return basis;
  const usual = [...repeats.values()].reduce((a, b) => Math.min(a, b));
  const dropped = new Set<number>();
  let mayDrop = true;
  for (const [knot, count] of repeats) {
    if (mayDrop && count === usual) dropped.add(knot);
    mayDrop = !dropped.has(knot);
  }
  return new SplineBasis(
    basis.order,
    basis.knots.filter((knot) => !dropped.has(knot)),
  );
}
