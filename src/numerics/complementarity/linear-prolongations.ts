import { assemble } from '../../wasm/sparse/entries';
import type { CompressedRows } from '../../wasm/sparse/layout';

/** An axis is not coarsened below this many nodes. */
const LEAST_NODES = 5;

export interface GridAxis {
  /** Increasing. */
  nodes: Float64Array;
  /** Whether its two end nodes take no correction. Default: false. */
  hasHeldEnds?: boolean;
  /** Stays as it is for this many levels, which suits an axis whose couplings are the weaker. */
  delay?: number;
}

/** Every other node and the last, unless there are few. */
export const coarserNodes = (nodes: Float64Array): Float64Array =>
  nodes.filter((_, i) => nodes.length <= LEAST_NODES || i % 2 === 0 || i === nodes.length - 1);

/** Linear interpolation from every other node of a tensor grid, the last axis fastest, and so on down. Finest first. */
export function linearProlongations(axes: readonly GridAxis[]): CompressedRows[] {
  if (axes.every(({ nodes }) => nodes.length <= LEAST_NODES)) return [];
  const coarser = axes.map(({ nodes, hasHeldEnds, delay = 0 }) => ({
    hasHeldEnds,
    delay: delay - 1,
    nodes: delay > 0 ? nodes : coarserNodes(nodes),
  }));
  const factors = axes.map((axis, a) => ({
    rows: interpolation(axis, coarser[a].nodes),
    width: coarser[a].nodes.length,
  }));
  const prolongation = factors
    .slice(1)
    .reduce((product, { rows, width }) => kronecker(product, rows, width), factors[0].rows);
  return [prolongation, ...linearProlongations(coarser)];
}

function interpolation({ nodes, hasHeldEnds }: GridAxis, coarse: Float64Array): CompressedRows {
  return assemble(nodes.length, (add) => {
    for (let i = 0, cell = 0; i < nodes.length; i++) {
      if (cell + 2 < coarse.length && nodes[i] >= coarse[cell + 1]) cell++;
      const share = (nodes[i] - coarse[cell]) / (coarse[cell + 1] - coarse[cell]);
      if (share < 1 && !(hasHeldEnds && cell === 0)) add(i, cell, 1 - share);
      if (share > 0 && !(hasHeldEnds && cell + 2 === coarse.length)) add(i, cell + 1, share);
    }
  });
}

/** `width` is the number of the inner matrix's columns. */
function kronecker(outer: CompressedRows, inner: CompressedRows, width: number): CompressedRows {
  const [outerRows, innerRows] = [outer.starts.length - 1, inner.starts.length - 1];
  return assemble(outerRows * innerRows, (add) => {
    for (let i = 0; i < outerRows; i++)
      for (let j = 0; j < innerRows; j++)
        for (let p = outer.starts[i]; p < outer.starts[i + 1]; p++)
          for (let q = inner.starts[j]; q < inner.starts[j + 1]; q++)
            add(i * innerRows + j, outer.columns[p] * width + inner.columns[q], outer.values[p] * inner.values[q]);
  });
}
