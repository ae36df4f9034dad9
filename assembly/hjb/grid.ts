import { entry, indexAt } from '../sparse/layout';

/** A node's policy is four times its choice, plus one of these. */
export const FREE = 0;
export const ON_LOWER = 1;
export const ON_UPPER = 2;

/** The centre of a three-by-three stencil, whose cells are numbered with y fastest. */
export const CENTRE = 4;

/**
 * The equations max min F = 0 between two bounds, on a tensor grid with y fastest. For each choice at each node,
 * F = rhs - mass u + weight (sum of w (neighbour - u) - discount u + reward - constant).
 * The table holds, for each node and pair of choices, each slot's w, the discount and the reward, a choice to a lane.
 */
@unmanaged
export class Grid {
  mass!: f64;
  weight!: f64;
  constant!: f64;
  /** Added to every diagonal that is divided by, so that none is zero. */
  shift!: f64;
  /** The largest residual, as `chooseControls` last found it. */
  largest!: f64;
  nx!: i32;
  ny!: i32;
  /** Choice p * minimisers + q is the maximiser's p and the minimiser's q. */
  maximisers!: i32;
  minimisers!: i32;
  /** The number of neighbours: 2 in one dimension and 8 in two. */
  slots!: i32;
  xs!: usize;
  ys!: usize;
  table!: usize;
  /** Has ny + 1 finite numbers before it and after it. */
  u!: usize;
  rhs!: usize;
  lower!: usize;
  upper!: usize;
  policy!: usize;
  /** The best F, whatever the bounds. */
  residual!: usize;
  /** The residual at free nodes, and elsewhere the diagonal times the distance to the bound. */
  defect!: usize;
  /** 1 at free nodes, and else 0. */
  free!: usize;
  /** Room for a number for each choice, rounded up to a pair. */
  offers!: usize;
}


@inline
export function get(array: usize, i: i32): f64 {
  return load<f64>(entry(array, i));
}


@inline
export function put(array: usize, i: i32, value: f64): void {
  store<f64>(entry(array, i), value);
}


@inline
export function policyAt(grid: Grid, node: i32): i32 {
  return indexAt(grid.policy, node);
}


@inline
export function cellOf(grid: Grid, slot: i32): i32 {
  return grid.slots == 2 ? 1 + 6 * slot : slot + i32(slot >= CENTRE);
}


@inline
export function offsetOf(grid: Grid, slot: i32): i32 {
  const cell = cellOf(grid, slot);
  return (cell / 3 - 1) * grid.ny + (cell % 3) - 1;
}

/** The address of a choice's first weight. Its other entries follow 16 bytes apart. */
@inline
export function rowAt(grid: Grid, node: i32, choice: i32): usize {
  const pairs = (grid.maximisers * grid.minimisers + 1) >> 1;
  return entry(grid.table, 2 * (node * pairs + (choice >> 1)) * (grid.slots + 2) + (choice & 1));
}

export function diagonalOf(grid: Grid, node: i32, choice: i32): f64 {
  const row = rowAt(grid, node, choice);
  let sum: f64 = 0;
  for (let slot = 0; slot <= grid.slots; slot++) sum += get(row, 2 * slot);
  return grid.mass + grid.weight * sum + grid.shift;
}


@inline
export function boundOf(grid: Grid, node: i32, policy: i32): f64 {
  return get((policy & 3) == ON_LOWER ? grid.lower : grid.upper, node);
}
