import { floats } from './floats';
import { Piece, PiecewiseFunction } from './piecewise-function';
import { Samples } from './samples';

/** Nodes beyond a piece that its interpolation may read. */
const SPARE_NODES = 4;

/** a + factor b. A piece that is sampled in either is sampled on the same nodes. */
export function piecewiseSum(a: PiecewiseFunction, factor: number, b: PiecewiseFunction): PiecewiseFunction {
  const starts = [...new Set([...a.pieces, ...b.pieces].map(({ start }) => start))].sort((x, y) => x - y);
  return new PiecewiseFunction(
    starts.map((start, k) => {
      const [own, other] = [a.pieceAt(start), b.pieceAt(start)];
      const { samples, slope, intercept } = own.samples ? own : other;
      if (!samples)
        return new Piece(start, own.slope + factor * slope, own.intercept + factor * intercept, undefined, own.region);
      const { axis } = samples;
      const first = Math.max(samples.first, Math.min(axis.cell(slope * start + intercept), samples.last) - SPARE_NODES);
      const end = axis.cell(slope * (starts[k + 1] ?? Infinity) + intercept);
      const last = Math.min(samples.last, Math.max(end, first) + SPARE_NODES);
      const values = floats(axis.nodes.length);
      // Samples on the same nodes need no interpolation.
      const valueAt = (piece: Piece, i: number): number =>
        piece.samples?.axis === axis &&
        piece.slope === slope &&
        piece.intercept === intercept &&
        i >= piece.samples.first &&
        i <= piece.samples.last
          ? piece.samples.values[i]
          : piece.value((axis.nodes[i] - intercept) / slope);
      for (let i = first; i <= last; i++) values[i] = valueAt(own, i) + factor * valueAt(other, i);
      return new Piece(start, slope, intercept, new Samples(axis, values, first, last), 0);
    }),
  );
}
