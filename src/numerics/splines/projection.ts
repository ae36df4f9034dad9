// From a function of one or two variables to coefficients, with the second axis innermost.
import type { MethodArena } from '../../kernels/methods';
import { Vector } from '../../kernels/vector';
import { type AddPair, Pencil } from '../pencil';
import type { SplineBasis } from './basis';
import { gaussPoints } from './forms';

export type Field = (...point: number[]) => number;

/** The spline that agrees with a function at Greville's abscissae. A spline of the basis is its own. */
export function interpolate(arena: MethodArena, bases: readonly SplineBasis[], field: Field): Float64Array {
  const [outer, inner] = [bases[0].centres(), bases.at(1)?.centres()];
  const values = Float64Array.from([...outer].flatMap((x) => (inner ? [...inner].map((y) => field(x, y)) : field(x))));
  const release = arena.mark();
  bases.forEach((basis, a) => {
    const { size } = basis;
    const rows = Array.from(basis.centres(), (x) => basis.at(x, 0));
    const fill = (add: AddPair): void =>
      rows.forEach(({ first, weights }, row) =>
        Array.from(weights[0]).forEach((each, k) => add(row, first + k, each, 0)),
      );
    // The matrix is totally positive, so it needs no pivoting.
    const pencil = new Pencil(arena, size, fill, { kind: 'band' });
    const [side, solution] = [0, 1].map(() => new Vector(arena, size));
    const lines = values.length / size;
    for (let line = 0; line < lines; line++) {
      const placeOf = (k: number): number => (a === 0 ? k * lines + line : line * size + k);
      side.view().set(rows.map((_, k) => values[placeOf(k)]));
      pencil.solve(0, side, solution);
      solution.view().forEach((each, k) => (values[placeOf(k)] = each));
    }
  });
  release();
  return values;
}

/** The integral of a function against each of the basis. */
export function moments(bases: readonly SplineBasis[], field: Field): Float64Array {
  const [outer, inner] = [0, 1].map((a) => (a < bases.length ? gaussPoints(bases[a]).flat() : []));
  const width = bases.at(1)?.size ?? 1;
  const sums = new Float64Array(bases[0].size * width);
  const line = new Float64Array(width);
  for (const { x, weight, first, weights } of outer) {
    line.fill(bases.length > 1 ? 0 : field(x));
    for (const across of inner) {
      const value = across.weight * field(x, across.x);
      for (let j = 0; j < bases[1].order; j++) line[across.first + j] += value * across.weights[0][j];
    }
    for (let i = 0; i < bases[0].order; i++)
      for (let j = 0; j < width; j++) sums[(first + i) * width + j] += weight * weights[0][i] * line[j];
  }
  return sums;
}
