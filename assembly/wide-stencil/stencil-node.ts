// The node in hand, and the row that is being written for it. Each call of the kernel sets both afresh.
import { entry, indexAt } from '../sparse/layout';

/** The coefficients of a^2 u_xx / 2 + rho a b u_xy + b^2 u_yy / 2 + driftX u_x + driftY u_y - decay u, at one node. */
@unmanaged
export class Terms {
  leastA: f64;
  mostA: f64;
  leastB: f64;
  mostB: f64;
  driftX: f64;
  driftY: f64;
  decay: f64;
  /** Not zero if the node keeps its value. */
  held: f64;
}

/** An axis has two f64 for each node: its place, and one over the distance to the next. */
@unmanaged
export class StencilNode {
  xs: usize;
  ys: usize;
  lastI: i32;
  lastJ: i32;
  /** The step in index from a node to the next along x. */
  width: i32;
  node: i32;
  values: usize;
  x: f64;
  y: f64;
  /** The distances to the four neighbours. Zero beyond an edge. */
  left: f64;
  right: f64;
  down: f64;
  up: f64;
}


@unmanaged
export class Row {
  columns: usize;
  entries: usize;
  /** For each column, an i32: one more than the last place that it was given. */
  slots: usize;
  first: i32;
  end: i32;
}

export const stencilNode = changetype<StencilNode>(memory.data(80, 16));
export const row = changetype<Row>(memory.data(32, 16));


@inline
export function placeOf(axis: usize, i: i32): f64 {
  return load<f64>(axis + ((<usize>i) << 4));
}

export function visit(i: i32, j: i32): void {
  stencilNode.node = i * stencilNode.width + j;
  stencilNode.x = placeOf(stencilNode.xs, i);
  stencilNode.y = placeOf(stencilNode.ys, j);
  stencilNode.left = i > 0 ? stencilNode.x - placeOf(stencilNode.xs, i - 1) : 0;
  stencilNode.right = i < stencilNode.lastI ? placeOf(stencilNode.xs, i + 1) - stencilNode.x : 0;
  stencilNode.down = j > 0 ? stencilNode.y - placeOf(stencilNode.ys, j - 1) : 0;
  stencilNode.up = j < stencilNode.lastJ ? placeOf(stencilNode.ys, j + 1) - stencilNode.y : 0;
}

/** How far the value so many nodes on is above that of the node in hand. */
@inline
export function rise(offset: i32): f64 {
  return (
    load<f64>(entry(stencilNode.values, stencilNode.node + offset)) -
    load<f64>(entry(stencilNode.values, stencilNode.node))
  );
}

/** Starts a row with its diagonal entry, at zero. */
export function openRow(): void {
  row.first = row.end++;
  store<i32>(row.columns + 4 * <usize>row.first, stencilNode.node);
  store<f64>(entry(row.entries, row.first), 0);
}

/** Adds the term weight (u[column] - u[node]), but for its part on the diagonal. */
export function link(column: i32, weight: f64): void {
  if (weight == 0 || column == stencilNode.node) return;
  const slot = indexAt(row.slots, column) - 1;
  if (slot > row.first) {
    store<f64>(entry(row.entries, slot), load<f64>(entry(row.entries, slot)) + weight);
    return;
  }
  store<i32>(row.columns + 4 * <usize>row.end, column);
  store<f64>(entry(row.entries, row.end++), weight);
  store<i32>(row.slots + 4 * <usize>column, row.end);
}
