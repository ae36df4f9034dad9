// What implicit differences share, whether the second factor is a variance or another asset.
import type { CompressedRows } from '../../kernels/sparse/entries';
import { clamp } from '../../numerics/floats';
import { type LatticeLaw, latticeOver } from '../../numerics/two-factor/correlation';
import type { Box } from '../../numerics/two-factor/operator';
import type { Iteration } from '../../numerics/two-factor/theta-stepper';
import type { GridKind } from './log-grids';

/** A node-step with its iterations, in those of the default grid; and the nodes that fit in memory. */
const COST = 150;
const MOST_NODES = 5e5;
const MOST_LATTICE_NODES = 2e6;
/** What stopped iterations and the penalty may cost, in tolerances of the solution's size. */
const STOPPING_ERROR = 200;

/** For a price that is `wanted` so closely, of a solution of a size. */
export function iterationFor(
  wanted: number,
  size: number,
  floor: number,
  kind: GridKind,
  fill: number,
): { iteration: Iteration; stoppingError: number } {
  const tolerance = clamp((1e-4 * wanted) / size, 1e-12, 1e-7);
  const ordering = kind === 'plain' || kind === 'restricted' ? 'natural' : 'rcm';
  return {
    iteration: { tolerance, floor, penalty: { large: 0.01 / tolerance, power: 1 }, fill, ordering },
    stoppingError: STOPPING_ERROR * tolerance * size,
  };
}

export function stepWork(nodes: number, law: LatticeLaw | undefined, box: Box): number {
  const [rows, columns] = law ? latticeOver(law.frame, box).counts : [0, 0];
  return nodes > MOST_NODES || rows * columns > MOST_LATTICE_NODES ? Infinity : COST * (nodes + (rows * columns) / 8);
}

export function negativeWeights({ starts, columns, values }: CompressedRows): number {
  let count = 0;
  for (let row = 0; row + 1 < starts.length; row++) {
    for (let p = starts[row]; p < starts[row + 1]; p++) if (columns[p] !== row && values[p] < 0) count++;
  }
  return count;
}
