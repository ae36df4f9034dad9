// The search over controls, and the relaxation of Han and Wan (2013), eq. 3.6, 3.7 and 3.9.
import { entry, indexAt } from '../sparse/layout';
import { boundOf, diagonalOf, FREE, get, Grid, offsetOf, ON_LOWER, ON_UPPER, policyAt, put, rowAt } from './grid';

const RISES = memory.data(64, 16);
/** Stands in for the diagonal of a row that has only the shift, as a multiple of that. */
const IDLE_DIAGONAL: f64 = 1e10;

/** Sets each choice's offer to its F, or if `divided` to the change in u that would make its F zero. */
export function makeOffers(grid: Grid, node: i32, divided: bool): void {
  const slots = grid.slots;
  const own = get(grid.u, node);
  for (let slot = 0; slot < slots; slot++) put(RISES, slot, get(grid.u, node + offsetOf(grid, slot)) - own);
  const weight = f64x2.splat(grid.weight);
  const fixed = f64x2.splat(get(grid.rhs, node) - grid.mass * own - grid.weight * grid.constant);
  const mass = f64x2.splat(grid.mass + grid.shift);
  const value = f64x2.splat(own);
  const end = entry(grid.offers, grid.maximisers * grid.minimisers);
  let row = rowAt(grid, node, 0);
  for (let offer = grid.offers; offer < end; offer += 16, row += 32) {
    let sum = f64x2.splat(0);
    let diagonal = sum;
    for (let slot = 0; slot < slots; slot++, row += 16) {
      const w = v128.load(row);
      sum = f64x2.add(sum, f64x2.mul(w, v128.load64_splat(entry(RISES, slot))));
      diagonal = f64x2.add(diagonal, w);
    }
    const discount = v128.load(row);
    sum = f64x2.add(sum, f64x2.sub(v128.load(row, 16), f64x2.mul(discount, value)));
    sum = f64x2.add(fixed, f64x2.mul(weight, sum));
    if (divided) sum = f64x2.div(sum, f64x2.add(mass, f64x2.mul(weight, f64x2.add(diagonal, discount))));
    v128.store(offer, sum);
  }
}

/** The choice with the max-min offer, among the maximiser's from `first` up to `end`. */
export function bestOffer(grid: Grid, first: i32, end: i32): i32 {
  const offers = grid.offers;
  const count = grid.minimisers;
  let best = first * count;
  let most = -Infinity;
  for (let from = best; from < end * count; from += count) {
    let reply = from;
    let least = get(offers, from);
    for (let k = from + 1; k < from + count; k++) {
      if (!(get(offers, k) < least)) continue;
      least = get(offers, k);
      reply = k;
    }
    if (!(least > most)) continue;
    most = least;
    best = reply;
  }
  return best;
}

/**
 * Sets the policy, the residuals and `free` of the nodes from `first` up to `end`. If `frozen`, the maximiser keeps its
 * choices, of which the lower bound is one. Returns the largest change that a row asks of its own node.
 */
export function chooseControls(grid: Grid, first: i32, end: i32, frozen: bool): f64 {
  let change: f64 = 0;
  let largest: f64 = 0;
  for (let node = first; node < end; node++) {
    makeOffers(grid, node, false);
    const before = policyAt(grid, node);
    const kept = frozen ? (before >> 2) / grid.minimisers : 0;
    const choice = bestOffer(grid, kept, frozen ? kept + 1 : grid.maximisers);
    const residual = get(grid.offers, choice);
    const diagonal = diagonalOf(grid, node, choice);
    const own = get(grid.u, node);
    const lower = get(grid.lower, node);
    const upper = get(grid.upper, node);
    const step = residual / (diagonal > 2 * grid.shift ? diagonal : IDLE_DIAGONAL * grid.shift);
    const isLow = lower >= upper || (frozen ? (before & 3) == ON_LOWER : step < lower - own);
    const state = isLow ? ON_LOWER : step > upper - own ? ON_UPPER : FREE;
    const way = state == FREE ? step : boundOf(grid, node, state) - own;
    store<i32>(grid.policy + 4 * node, 4 * choice + state);
    put(grid.residual, node, residual);
    put(grid.defect, node, state == FREE ? residual : diagonal * way);
    put(grid.free, node, state == FREE ? 1 : 0);
    change = max(change, abs(way));
    largest = max(largest, abs(state == FREE ? residual : way));
  }
  grid.largest = largest;
  return change;
}

/**
 * One sweep into `target`, which is u itself for Gauss-Seidel. The diagonal is inside the optimisation.
 * Returns the largest residual that it met.
 */
export function relaxControls(grid: Grid, target: usize, damping: f64, backwards: bool): f64 {
  const count = grid.nx * grid.ny;
  let largest: f64 = 0;
  for (let k = 0; k < count; k++) {
    const node = backwards ? count - 1 - k : k;
    makeOffers(grid, node, true);
    const choice = bestOffer(grid, 0, grid.maximisers);
    const own = get(grid.u, node);
    const wanted = own + damping * get(grid.offers, choice);
    const value = max(get(grid.lower, node), min(get(grid.upper, node), wanted));
    put(target, node, value);
    largest = max(largest, abs(value - own) * (value == wanted ? diagonalOf(grid, node, choice) / damping : 1));
  }
  return largest;
}

/** Writes the policy's matrix, the derivative of -F, on compressed rows that have every neighbour. Returns whether it changed. */
export function loadChosenRows(grid: Grid, starts: usize, columns: usize, values: usize): bool {
  let changed = false;
  for (let node = 0; node < grid.nx * grid.ny; node++) {
    const policy = policyAt(grid, node);
    const row = rowAt(grid, node, policy >> 2);
    const weight = (policy & 3) == FREE ? -grid.weight : 0;
    for (let p = indexAt(starts, node), slot = 0; p < indexAt(starts, node + 1); p++) {
      const offset = indexAt(columns, p) - node;
      while (offset != 0 && offsetOf(grid, slot) < offset) slot++;
      const value = offset == 0 ? diagonalOf(grid, node, policy >> 2) : weight * get(row, 2 * slot);
      if (value != get(values, p)) changed = true;
      put(values, p, value);
    }
  }
  return changed;
}
