// Transfers that preserve the control: Han and Wan (2013), section 3.4. A bound is their penalty, taken to its limit.
import { indexAt } from '../sparse/layout';
import { bestOffer, chooseControls, makeOffers } from './choose';
import { boundOf, diagonalOf, FREE, get, Grid, policyAt, put, rowAt } from './grid';

/** Two controls whose diagonals differ by this factor are a jump apart. */
const JUMP: f64 = 100;
const NUDGE: f64 = 1e-10;
/** The local problems have 2 REACH + 1 nodes. */
const REACH = 3;
const KEPT = memory.data(64, 16);
const RATIOS = memory.data(64, 16);
const CHANGES = memory.data(64, 16);

function isJump(grid: Grid, node: i32, first: i32, second: i32): bool {
  if ((first & 3) != (second & 3)) return true;
  if (first == second || (first & 3) != FREE) return false;
  const a = diagonalOf(grid, node, first >> 2);
  const b = diagonalOf(grid, node, second >> 2);
  // A weak diffusion beside a strong one is no penalty, so the discounts must make the difference.
  const discounts =
    get(rowAt(grid, node, first >> 2), 2 * grid.slots) - get(rowAt(grid, node, second >> 2), 2 * grid.slots);
  return grid.weight * abs(discounts) > JUMP * min(a, b);
}

/** Eq. 3.10: moves a node's value until its best control is the wanted one, if the two are a jump apart. */
function nudge(grid: Grid, node: i32, wanted: i32): void {
  if ((wanted & 3) != FREE) {
    put(grid.u, node, boundOf(grid, node, wanted));
    return;
  }
  makeOffers(grid, node, false);
  const best = bestOffer(grid, 0, grid.maximisers);
  if (!isJump(grid, node, wanted, 4 * best)) return;
  const lead = get(grid.offers, wanted >> 2) - get(grid.offers, best);
  const slope = diagonalOf(grid, node, wanted >> 2) - diagonalOf(grid, node, best);
  put(grid.u, node, get(grid.u, node) + (lead + copysign(NUDGE, lead)) / slope);
}

/** Whether a node touches a bound between two free ones, of which `parent` is one. The coarse grid cannot see that. */
function hidesContact(fine: Grid, parent: i32, near: i32): bool {
  const beyond = 2 * near - parent;
  if (beyond < 0 || beyond >= fine.nx * fine.ny) return false;
  return (policyAt(fine, near) & 3) != FREE && (policyAt(fine, beyond) & 3) == FREE;
}

/**
 * Sets the coarse values, and the right-hand side N_H(R V) + R (B - N_h(V)), from a fine grid whose controls are
 * chosen. `parents` (i32) places the coarse nodes on the fine grid, and the compressed rows are R. No residual crosses
 * a jump, and a node beside a contact that the coarse grid would miss is held. /
 */
// prettier-ignore
export function restrictControls(fine: Grid, coarse: Grid, parents: usize, starts: usize, columns: usize, weights: usize): void {
  const count = coarse.nx * coarse.ny;
  for (let node = 0; node < count; node++) {
    const parent = indexAt(parents, node);
    put(coarse.u, node, get(fine.u, parent));
    put(coarse.lower, node, get(fine.lower, parent));
    put(coarse.upper, node, get(fine.upper, parent));
    put(coarse.rhs, node, 0);
  }
  for (let node = 0; node < count; node++) nudge(coarse, node, policyAt(fine, indexAt(parents, node)));
  chooseControls(coarse, 0, count, false);
  for (let node = 0; node < count; node++) {
    const parent = indexAt(parents, node);
    const policy = policyAt(fine, parent);
    let residual = get(fine.residual, parent);
    if ((policy & 3) == FREE) {
      residual = 0;
      for (let p = indexAt(starts, node); p < indexAt(starts, node + 1); p++) {
        const near = indexAt(columns, p);
        if (hidesContact(fine, parent, near)) {
          put(coarse.lower, node, get(coarse.u, node));
          put(coarse.upper, node, get(coarse.u, node));
        }
        if (!isJump(fine, near, policy, policyAt(fine, near))) residual += get(weights, p) * get(fine.defect, near);
      }
    }
    put(coarse.rhs, node, residual - get(coarse.residual, node));
  }
}

/** Eq. 3.11 on a line: solves for the nodes from `first` up to `end`, with one control before `split` and another from it on. */
function solveLocally(grid: Grid, first: i32, end: i32, split: i32, left: i32, right: i32): void {
  let ratio: f64 = 0;
  let change: f64 = 0;
  for (let node = first; node < end; node++) {
    const given = node < split ? left : right;
    const policy = isJump(grid, node, given, policyAt(grid, node)) ? given : policyAt(grid, node);
    if ((policy & 3) == FREE) {
      makeOffers(grid, node, false);
      const row = rowAt(grid, node, policy >> 2);
      const below = grid.weight * get(row, 0);
      const pivot = diagonalOf(grid, node, policy >> 2) - below * ratio;
      change = (get(grid.offers, policy >> 2) + below * change) / pivot;
      ratio = (grid.weight * get(row, 2)) / pivot;
    } else {
      change = boundOf(grid, node, policy) - get(grid.u, node);
      ratio = 0;
    }
    put(RATIOS, node - first, ratio);
    put(CHANGES, node - first, change);
  }
  change = 0;
  for (let node = end - 1; node >= first; node--) {
    change = get(CHANGES, node - first) + get(RATIOS, node - first) * change;
    put(grid.u, node, get(grid.u, node) + change);
  }
}

/** On a line, tries both controls at each fine node that lies in a jump of the coarse ones, and keeps the least residual. */
export function mendJumps(fine: Grid, coarse: Grid): void {
  for (let cell = 0; 2 * cell + 2 < fine.nx; cell++) {
    const left = policyAt(coarse, cell);
    const right = policyAt(coarse, cell + 1);
    const doubtful = 2 * cell + 1;
    if (!isJump(fine, doubtful, left, right)) continue;
    const first = max(doubtful - REACH, 0);
    const end = min(doubtful + REACH + 1, fine.nx);
    const values = fine.u + 8 * first;
    const bytes = 8 * (end - first);
    let least = chooseControls(fine, first, end, false);
    memory.copy(KEPT, values, bytes);
    for (let split = doubtful; split <= doubtful + 1; split++) {
      solveLocally(fine, first, end, split, left, right);
      const residual = chooseControls(fine, first, end, false);
      if (residual < least) {
        least = residual;
        memory.copy(KEPT, values, bytes);
      } else memory.copy(values, KEPT, bytes);
    }
  }
}
