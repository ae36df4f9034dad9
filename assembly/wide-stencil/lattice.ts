// A wide stencil whose arms end on nodes, so that nothing is interpolated and it is of second order. Selling's reduction
// writes any diffusion as second differences along three such arms: Bonnans, Ottenwaelter and Zidani (2004).
import { entry } from '../sparse/layout';
import { link, rise, stencilNode, Terms } from './stencil-node';

/** A negative weight this small beside the diffusion is rounding. */
const ROUNDING = 1e-13;
/** A control's code is its place on the perimeter, from 0 to 4, plus this at the greater correlation. */
const AT_MOST_RHO: f64 = 8;

/** An arm: its step in index, and the weights of its two ends. */
@unmanaged
class Arm {
  forth: f64;
  back: f64;
  offset: i32;
}

/** A diffusion as weights on the arms u, v and u + v, each of which goes i cells along x and j along y. */
@unmanaged
class Split {
  onU: f64;
  onV: f64;
  onSum: f64;
  ui: i32;
  uj: i32;
  vi: i32;
  vj: i32;
}

const split = changetype<Split>(memory.data(40, 8));
const ARM_BYTES = 24;
const MOST_ARMS = 5;
const ARMS = memory.data(MOST_ARMS * ARM_BYTES, 8);

/** The cells along x and along y that a unit of each log spot moves, and how fast the cells shrink. Lanes are x and y. */
let first = f64x2.splat(0),
  second = f64x2.splat(0),
  shrinking = f64x2.splat(0);
/** The most cells that an arm may span. */
let roomX: i32, roomY: i32;
let armCount: i32;
let best: f64, bestCode: f64;
/** Whether the arms that were last placed end on the node's neighbours. */
export let isNarrow = false;


@inline
function armAt(k: i32): Arm {
  return changetype<Arm>(ARMS + k * ARM_BYTES);
}

/** Returns the arm's terms. Its drift is central, with the least added diffusion that leaves no weight negative. */
@inline
function placeArm(k: i32, i: i32, j: i32, diffusion: f64, drift: f64): f64 {
  const arm = armAt(k);
  const enough = diffusion > abs(drift) ? diffusion : abs(drift);
  arm.offset = i * stencilNode.width + j;
  arm.forth = 0.5 * (enough + drift);
  arm.back = 0.5 * (enough - drift);
  return arm.forth * rise(arm.offset) + arm.back * rise(-arm.offset);
}

/** The diffusion, in cells, that `placeArm` adds. */
@inline
function addedBy(i: i32, j: i32, diffusion: f64, drift: f64): f64 {
  return abs(drift) > diffusion ? (abs(drift) - diffusion) * (i * i + j * j) : 0;
}

/**
 * Sets `split` to a diffusion in cells. Each round trades an arm of negative weight for a longer one. If there is no room
 * for the last, that round counts in which it adds the least diffusion to leave the weight out.
 */
@inline
function reduce(xx: f64, xy: f64, yy: f64): void {
  let ui = 1,
    uj = 0,
    vi = 0,
    vj = 1;
  let onU = xx - xy,
    onV = yy - xy,
    onSum = xy;
  const least = -ROUNDING * abs(xx + yy);
  for (let leastAdded = Infinity; ;) {
    // At most one weight is negative. Turn the three arms until it is that of the sum.
    for (let turn = 0; turn < 2 && (onU < least || onV < least); turn++) {
      const i = -ui - vi;
      const j = -uj - vj;
      const weight = onU;
      ui = vi;
      uj = vj;
      vi = i;
      vj = j;
      onU = onV;
      onV = onSum;
      onSum = weight;
    }
    const added = onSum < least ? -onSum * ((ui + vi) * (ui + vi) + (uj + vj) * (uj + vj)) : 0;
    if (added <= leastAdded) {
      leastAdded = added;
      split.ui = ui;
      split.uj = uj;
      split.vi = vi;
      split.vj = vj;
      split.onU = onU < 0 ? 0 : onU;
      split.onV = onV < 0 ? 0 : onV;
      split.onSum = onSum < 0 ? 0 : onSum;
    }
    if (added == 0 || abs(ui - vi) > roomX || abs(uj - vj) > roomY) return;
    vi = -vi;
    vj = -vj;
    onU += 2 * onSum;
    onV += 2 * onSum;
    onSum = -onSum;
  }
}

/** Places the arms u, v and u + v for one control, and returns the operator's value but for the decay. */
function placeArms(terms: Terms, a: f64, b: f64, rho: f64): f64 {
  const p = f64x2.mul(first, f64x2.splat(a));
  const q = f64x2.mul(second, f64x2.splat(b));
  const withP = f64x2.add(p, f64x2.mul(q, f64x2.splat(rho)));
  const withQ = f64x2.add(q, f64x2.mul(p, f64x2.splat(rho)));
  const squares = f64x2.add(f64x2.mul(p, withP), f64x2.mul(q, withQ));
  const cross =
    f64x2.extract_lane(p, 0) * f64x2.extract_lane(withP, 1) + f64x2.extract_lane(q, 0) * f64x2.extract_lane(withQ, 1);
  const drift = f64x2.add(
    f64x2.mul(shrinking, squares),
    f64x2.add(
      f64x2.mul(first, f64x2.splat(terms.driftX - 0.5 * a * a)),
      f64x2.mul(second, f64x2.splat(terms.driftY - 0.5 * b * b)),
    ),
  );

  reduce(f64x2.extract_lane(squares, 0), cross, f64x2.extract_lane(squares, 1));
  const ui = split.ui,
    uj = split.uj,
    vi = split.vi,
    vj = split.vj;
  const onU = split.onU,
    onV = split.onV,
    onSum = split.onSum;

  // The arms share the drift in proportion to their diffusion.
  const sign = <f64>(ui * vj - uj * vi);
  const alongU = sign * (f64x2.extract_lane(drift, 0) * vj - f64x2.extract_lane(drift, 1) * vi);
  const alongV = sign * (f64x2.extract_lane(drift, 1) * ui - f64x2.extract_lane(drift, 0) * uj);
  const determinant = onU * onV + onSum * (onU + onV);
  const alongSum = determinant > 0 ? (onSum * (alongU * onV + alongV * onU)) / determinant : 0;
  isNarrow = (abs(ui) | abs(uj) | abs(vi) | abs(vj) | abs(ui + vi) | abs(uj + vj)) == 1;
  const added =
    addedBy(ui, uj, onU, alongU - alongSum) +
    addedBy(vi, vj, onV, alongV - alongSum) +
    addedBy(ui + vi, uj + vj, onSum, alongSum);
  // Long arms that have too little diffusion for the drift would add more than upwind differences along the axes.
  const driftX = f64x2.extract_lane(drift, 0);
  const driftY = f64x2.extract_lane(drift, 1);
  const share: f64 = added > abs(driftX) + abs(driftY) ? 0 : 1;
  armCount = share == 0 ? MOST_ARMS : 3;
  return (
    placeArm(0, ui, uj, onU, share * (alongU - alongSum)) +
    placeArm(1, vi, vj, onV, share * (alongV - alongSum)) +
    placeArm(2, ui + vi, uj + vj, onSum, share * alongSum) +
    (share == 0 ? placeArm(3, 1, 0, 0, driftX) + placeArm(4, 0, 1, 0, driftY) : 0)
  );
}

/** Places the arms for the control of a code. The perimeter starts at the least a and b, and a rises first. */
function placeControl(terms: Terms, code: f64, leastRho: f64, mostRho: f64): f64 {
  const isMost = code >= AT_MOST_RHO;
  const place = isMost ? code - AT_MOST_RHO : code;
  const across = place < 1 ? place : place < 2 ? 1 : place < 3 ? 3 - place : 0;
  const up = place < 1 ? 0 : place < 2 ? place - 1 : place < 3 ? 1 : 4 - place;
  return placeArms(
    terms,
    terms.leastA + across * (terms.mostA - terms.leastA),
    terms.leastB + up * (terms.mostB - terms.leastB),
    isMost ? mostRho : leastRho,
  );
}


@inline
function consider(terms: Terms, code: f64, leastRho: f64, mostRho: f64, sense: f64): f64 {
  const value = sense * placeControl(terms, code, leastRho, mostRho);
  if (value > best) {
    best = value;
    bestCode = code;
  }
  return value;
}

/** Along a side of the box the operator is a parabola, but for terms of the order of its error. */
function searchSides(terms: Terms, origin: f64, leastRho: f64, mostRho: f64, sense: f64): void {
  const variesA = terms.mostA > terms.leastA;
  const variesB = terms.mostB > terms.leastB;
  let start = consider(terms, origin, leastRho, mostRho, sense);
  for (let side = 0; side < (variesA && variesB ? 4 : 2); side++) {
    if (!(side & 1 ? variesB : variesA)) continue;
    const centre = origin + side + 0.5;
    const middle = consider(terms, centre, leastRho, mostRho, sense);
    const end = consider(terms, centre + 0.5, leastRho, mostRho, sense);
    const bend = start + end - 2 * middle;
    if (abs(end - start) < -2 * bend) consider(terms, centre + (start - end) / (4 * bend), leastRho, mostRho, sense);
    start = end;
  }
}

/**
 * Writes the row of an inner node under its best control, and returns that control's code. Here `terms` are those of two
 * log spots, whose drifts are still to lose half their variances. `frame` holds x and y for a unit of the first log spot, then for
 * one of the second. The control of `previous` is tried too, so that policy iteration never steps back.
 */
export function linkLattice(terms: Terms, frame: usize, previous: f64, leastRho: f64, mostRho: f64, sense: f64): f64 {
  const below = f64x2(stencilNode.left, stencilNode.down);
  const above = f64x2(stencilNode.right, stencilNode.up);
  const perCell = f64x2.div(f64x2.splat(2), f64x2.add(below, above));
  first = f64x2.mul(v128.load(frame), perCell);
  second = f64x2.mul(v128.load(entry(frame, 2)), perCell);
  shrinking = f64x2.mul(f64x2.mul(f64x2.sub(below, above), perCell), f64x2.splat(0.5));
  const i = stencilNode.node / stencilNode.width;
  const j = stencilNode.node - i * stencilNode.width;
  // As in Ma's stencil, arms shrink with the root of the spacing.
  const reach = <i32>sqrt<f64>(max(stencilNode.lastI, stencilNode.lastJ));
  roomX = min(reach, min(i, stencilNode.lastI - i));
  roomY = min(reach, min(j, stencilNode.lastJ - j));

  bestCode = previous;
  if (terms.mostA > terms.leastA || terms.mostB > terms.leastB || mostRho > leastRho) {
    best = sense * placeControl(terms, previous, leastRho, mostRho);
    searchSides(terms, 0, leastRho, mostRho, sense);
    if (mostRho > leastRho) searchSides(terms, AT_MOST_RHO, leastRho, mostRho, sense);
  }
  placeControl(terms, bestCode, leastRho, mostRho);
  for (let k = 0; k < armCount; k++) {
    link(stencilNode.node + armAt(k).offset, armAt(k).forth);
    link(stencilNode.node - armAt(k).offset, armAt(k).back);
  }
  return bestCode;
}
