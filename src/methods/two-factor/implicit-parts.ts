// What implicit differences share, whether the second factor is a variance or another asset.
import type { CompressedRows } from '../../wasm/sparse/layout';
import { clamp } from '../../numerics/floats';
import { type LatticeLaw, latticeOver } from '../../numerics/two-factor/correlation';
import type { Box } from '../../numerics/two-factor/operator';
import type { Iteration } from '../../numerics/two-factor/theta-stepper';
import { doubled } from '../common/method-of';
import type { GridSize } from '../../solver/scheme';
import type { GridKind } from './log-grids';

/** A node-step with its iterations, in those of the default grid; and the nodes that fit in memory. */
const COST = 150;
const MOST_NODES = 5e5;
const MOST_LATTICE_NODES = 2e6;
/** The further cost for each policy of uncertain jumps. */
const POLICY_COST = 1;
const MOST_POLICIES = 2e5;
const MOST_SPECTRUM_ENTRIES = 3e7;
/** What stopped iterations and the penalty may cost, in tolerances of the solution's size. */
const STOPPING_ERROR = 200;

/** The settings of a step's iteration, for a price within `wanted` and a solution of the given size. */
export function iterationFor(
  wanted: number,
  size: number,
  floor: number,
  kind: GridKind,
  fill: number,
): { iteration: Iteration; stoppingError: number } {
  const tolerance = clamp((1e-4 * wanted) / size, 1e-12, 1e-7);
  // The thesis reorders a rotated grid too. But its lines nearly follow the axes, and are up to twice as good an order.
  const ordering = kind === 'skewed' ? 'rcm' : 'natural';
  return {
    iteration: { tolerance, floor, penalty: { large: 0.01 / tolerance, power: 1 }, fill, ordering },
    stoppingError: STOPPING_ERROR * tolerance * size,
  };
}

/** Where only the steps are of first order, cells that grow as their root keep the two errors in proportion. */
export const withSlowerCells = (size: GridSize, levels: number): GridSize => ({
  cells: doubled(size, levels / 2).cells,
  steps: doubled(size, levels).steps,
});

export function stepWork(
  nodes: number,
  law: LatticeLaw | undefined,
  box: Box,
  policies = { transforms: 1, size: 0 },
): number {
  const [rows, columns] = law ? latticeOver(law.frame, box).counts : [0, 0];
  const transformed = rows * columns * policies.transforms;
  if (nodes > MOST_NODES || rows * columns > MOST_LATTICE_NODES) return Infinity;
  if (transformed > MOST_SPECTRUM_ENTRIES || policies.size > MOST_POLICIES) return Infinity;
  return COST * (nodes + transformed / 8) + POLICY_COST * nodes * policies.size;
}

export function negativeWeights({ starts, columns, values }: CompressedRows): number {
  let count = 0;
  for (let row = 0; row + 1 < starts.length; row++) {
    for (let p = starts[row]; p < starts[row + 1]; p++) if (columns[p] !== row && values[p] < 0) count++;
  }
  return count;
}
