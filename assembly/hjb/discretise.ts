import { entry, indexAt } from '../sparse/layout';
import { cellOf, CENTRE, get, Grid, put, rowAt } from './grid';

const WEIGHTS = memory.data(72, 16);
/** A weight this small beside the diffusion's is rounding, where a cross term cancels it exactly. */
const ROUNDING: f64 = 1e-11;

/** The distance to the next node in a direction. Beyond an end lies the mirror image of the node inside. */
@inline
function gap(nodes: usize, count: i32, i: i32, direction: i32): f64 {
  const next = i + direction;
  return abs(get(nodes, next < 0 || next >= count ? i - direction : next) - get(nodes, i));
}

/** -1 or 1 on the low or the high end of an axis, and else 0. */
@inline
function endOf(i: i32, count: i32): i32 {
  return count == 1 ? 0 : i == 0 ? -1 : i32(i == count - 1);
}


@inline
function isOpen(end: i32, reflecting: i32): bool {
  return end != 0 && !(reflecting & (end < 0 ? 1 : 2));
}

/**
 * Sets the two weights along an axis, less what a cross term has `taken`. If `monotone`, it adds the least diffusion
 * that leaves neither negative. Returns whether the diffusion covers the cross term.
 */
// prettier-ignore
function setAxis(stride: i32, diffusion: f64, drift: f64, below: f64, above: f64, taken: f64, open: i32, monotone: bool): bool {
  let low = open > 0 ? -drift / below : 0;
  let high = open < 0 ? drift / above : 0;
  if (open == 0) {
    const least = monotone ? max(drift * above + taken * below * (below + above), -drift * below + taken * above * (below + above)) : 0;
    const twice = max(2 * diffusion, least);
    low = (twice - drift * above) / (below * (below + above)) - taken;
    high = (twice + drift * below) / (above * (below + above)) - taken;
  }
  put(WEIGHTS, CENTRE - stride, monotone ? max(low, 0) : low);
  put(WEIGHTS, CENTRE + stride, monotone ? max(high, 0) : high);
  return taken * below * above * (1 - ROUNDING) <= diffusion;
}

/** Moves the weights of nodes beyond an edge to their mirror images, and returns what the edge's slope adds. */
function reflect(grid: Grid, i: i32, j: i32, origins: usize, slopes: usize): f64 {
  const endX = endOf(i, grid.nx);
  const endY = endOf(j, grid.ny);
  let added: f64 = 0;
  for (let cell = 0; cell < 9; cell++) {
    const weight = get(WEIGHTS, cell);
    const di = cell / 3 - 1;
    const dj = (cell % 3) - 1;
    const pastX = di != 0 && di == endX;
    const pastY = dj != 0 && dj == endY;
    if (weight == 0 || !(pastX || pastY)) continue;
    const departure = indexAt(origins, (pastX ? i : i + di) * grid.ny + (pastY ? j : j + dj));
    if (pastX) added += 2 * weight * gap(grid.xs, grid.nx, i, di) * get(slopes, 2 * departure);
    if (pastY) added += 2 * weight * gap(grid.ys, grid.ny, j, dj) * get(slopes, 2 * departure + 1);
    const image = CENTRE + 3 * (pastX ? -di : di) + (pastY ? -dj : dj);
    put(WEIGHTS, image, get(WEIGHTS, image) + weight);
    put(WEIGHTS, cell, 0);
  }
  return added;
}

/**
 * Fills the table. `terms` has discount, reward, xx, x and in two dimensions yy, y, xy for each choice at each node of
 * the finest grid, and `slopes` the outward slopes across x and y there; `origins` (i32) places this grid's nodes on
 * that. The bits of `reflecting` mark the edges that have a slope: low x, high x, low y, high y. The others keep only a
 * one-sided drift across them. A cross term takes seven points if `monotone`, and else the four corners. Returns the
 * largest diagonal, or -1 - n if a cross term is too strong for a monotone row at free node n. /
 */
// prettier-ignore
export function discretiseControls(grid: Grid, terms: usize, slopes: usize, origins: usize, reflecting: i32, monotone: bool): f64 {
  const choices = grid.maximisers * grid.minimisers;
  const isTwoFactor = grid.ny > 1;
  let largest: f64 = 0;
  let fault = -1;
  for (let node = 0; node < grid.nx * grid.ny; node++) {
    const i = node / grid.ny;
    const j = node % grid.ny;
    const endX = endOf(i, grid.nx);
    const endY = endOf(j, grid.ny);
    const openX = isOpen(endX, reflecting) ? endX : 0;
    const openY = isOpen(endY, reflecting >> 2) ? endY : 0;
    const west = gap(grid.xs, grid.nx, i, -1);
    const east = gap(grid.xs, grid.nx, i, 1);
    const south = isTwoFactor ? gap(grid.ys, grid.ny, j, -1) : 1;
    const north = isTwoFactor ? gap(grid.ys, grid.ny, j, 1) : 1;
    for (let choice = 0; choice < choices; choice++) {
      const own = entry(terms, (indexAt(origins, node) * choices + choice) * (isTwoFactor ? 7 : 4));
      const cross = isTwoFactor && openX == 0 && openY == 0 ? get(own, 6) / ((west + east) * (south + north)) : 0;
      const rising = monotone ? 2 * max(cross, 0) : cross;
      const falling = monotone ? 2 * max(-cross, 0) : -cross;
      const taken = rising + falling;
      put(WEIGHTS, 0, rising);
      put(WEIGHTS, 8, rising);
      put(WEIGHTS, 2, falling);
      put(WEIGHTS, 6, falling);
      let covers = setAxis(3, get(own, 2), get(own, 3), west, east, taken, openX, monotone);
      if (isTwoFactor) covers = setAxis(1, get(own, 4), get(own, 5), south, north, taken, openY, monotone) && covers;
      else for (let cell = 3; cell <= 5; cell++) put(WEIGHTS, cell, 0);
      if (!covers && taken > 0 && get(grid.lower, node) < get(grid.upper, node)) fault = node;
      const added = endX != 0 || endY != 0 ? reflect(grid, i, j, origins, slopes) : 0;
      const row = rowAt(grid, node, choice);
      let diagonal = abs(get(own, 0));
      for (let slot = 0; slot < grid.slots; slot++) {
        const weight = get(WEIGHTS, cellOf(grid, slot));
        put(row, 2 * slot, weight);
        diagonal += abs(weight);
      }
      put(row, 2 * grid.slots, get(own, 0));
      put(row, 2 * grid.slots + 2, get(own, 1) + added);
      largest = max(largest, diagonal);
    }
  }
  return fault < 0 ? largest : <f64>(-1 - fault);
}
