// Exercise on a date. It works in the index of the nodes, where the engines' piecewise functions apply whatever the factor's sign.
import { upperEnvelope } from '../numerics/envelope';
import { Piece, PiecewiseFunction } from '../numerics/piecewise-function';
import { project } from '../numerics/projection';
import { Axis, Samples } from '../numerics/samples';
import { sidesOf, type Tables } from './tables';
import type { UserFunction } from './user-function';

/** Replaces the held `values` by the better of them and exercise, with the kinks that this makes corrected for. */
export function exerciseOnDate(tables: Tables, reward: UserFunction, time: number, values: Float64Array): void {
  const { along, across, width } = tables;
  const { low, high, breaks, places } = along;
  const count = high - low + 1;
  const indices = new Axis(Float64Array.from({ length: count }, (_, i) => i));
  const pieceOf = (own: Float64Array, first: number, last: number): Piece =>
    new Piece(first, 1, 0, new Samples(indices, own, first, last), 0);
  const sampled = tables.sampled(reward, time);

  for (let j = across.first; j <= across.last; j++) {
    const columnOf = (table: Float64Array): Float64Array => indices.nodes.map((i) => table[(low + i) * width + j]);
    const held = new PiecewiseFunction([pieceOf(columnOf(values), 0, count - 1)]);
    const sides = sidesOf(across, j);
    const total = sides.reduce((sum, { length }) => sum + length, 0);
    sides.forEach(({ at, length }, s) => {
      const valueAt = (x: number): number => tables.valueOf(reward, x, at, time);
      let own = sides.length > 1 ? indices.nodes.map((i) => valueAt(places[low + i])) : columnOf(sampled);
      const pieces: Piece[] = [];
      let first = 0;
      for (const { node, below, above, isStep } of breaks) {
        if (node - low === first) continue;
        pieces.push(pieceOf(own, first, node - low));
        first = node - low;
        if (!isStep) continue;
        own[first] = valueAt(below);
        own = own.slice();
        own[first] = valueAt(above);
      }
      pieces.push(pieceOf(own, first, count - 1));
      const better = project(upperEnvelope(held, new PiecewiseFunction(pieces), indices, 1), indices, 1, 0, count - 1);
      for (let i = along.first; i <= along.last; i++)
        values[i * width + j] = (s ? values[i * width + j] : 0) + (length / total) * better[i - low];
    });
  }
}
