// The wide stencil: second differences along two directions that leave no cross term, read bilinearly.
// Ma (2015), equations 2.19 to 2.24, 2.28 and 2.29.
import { entry } from '../sparse/layout';
import { link, placeOf, stencilNode } from './stencil-node';

/** The end of an arm: its cell, how far across that it lies, and its weight. */
@unmanaged
class Tip {
  s: f64;
  t: f64;
  weight: f64;
  i: i32;
  j: i32;
}

const TIP_BYTES = 32;
const TIPS = memory.data(4 * TIP_BYTES, 16);


@inline
function tipAt(k: i32): Tip {
  return changetype<Tip>(TIPS + k * TIP_BYTES);
}

/** A tip looks for its cell from where it last was, so this must come first on another mesh. */
export function resetArms(): void {
  memory.fill(TIPS, 0, 4 * TIP_BYTES);
}


@inline
function cellOf(axis: usize, last: i32, cell: i32, place: f64): i32 {
  while (place < placeOf(axis, cell) && cell > 0) cell--;
  while (place > placeOf(axis, cell + 1) && cell < last - 1) cell++;
  return cell;
}

/** Returns the weighted rise from the node to the tip. The lanes are x and y. */
@inline
function placeTip(tip: Tip, point: v128, weight: f64): f64 {
  const i = cellOf(stencilNode.xs, stencilNode.lastI, tip.i, f64x2.extract_lane(point, 0));
  const j = cellOf(stencilNode.ys, stencilNode.lastJ, tip.j, f64x2.extract_lane(point, 1));
  const alongX = v128.load(stencilNode.xs + ((<usize>i) << 4));
  const alongY = v128.load(stencilNode.ys + ((<usize>j) << 4));
  const past = f64x2.sub(point, f64x2.shuffle(alongX, alongY, 0, 2));
  const raw = f64x2.mul(past, f64x2.shuffle(alongX, alongY, 1, 3));
  const shares = f64x2.pmin(f64x2.pmax(raw, f64x2.splat(0)), f64x2.splat(1));
  v128.store(changetype<usize>(tip), shares);
  tip.weight = weight;
  tip.i = i;
  tip.j = j;
  const corner = entry(stencilNode.values, i * stencilNode.width + j);
  const near = v128.load(corner);
  const far = v128.load(entry(corner, stencilNode.width));
  const pair = f64x2.add(near, f64x2.mul(f64x2.shuffle(shares, shares, 0, 0), f64x2.sub(far, near)));
  const low = f64x2.extract_lane(pair, 0);
  const value = low + f64x2.extract_lane(shares, 1) * (f64x2.extract_lane(pair, 1) - low);
  return weight * (value - load<f64>(entry(stencilNode.values, stencilNode.node)));
}

/** How much of an arm fits within an axis. */
function shareWithin(axis: usize, last: i32, place: f64, arm: f64): f64 {
  const room = placeOf(axis, arm < 0 ? 0 : last) - place;
  return abs(arm) > abs(room) ? room / arm : 1;
}

/** `weight` times the second derivative along an arm. One that would cross an edge ends on it. */
function placePair(first: i32, dx: f64, dy: f64, weight: f64): f64 {
  const centre = f64x2(stencilNode.x, stencilNode.y);
  let forth = f64x2(dx, dy);
  let back = forth;
  let forthWeight = weight;
  let backWeight = weight;
  const least = f64x2(placeOf(stencilNode.xs, 0), placeOf(stencilNode.ys, 0));
  const most = f64x2(placeOf(stencilNode.xs, stencilNode.lastI), placeOf(stencilNode.ys, stencilNode.lastJ));
  if (v128.any_true(f64x2.gt(f64x2.abs(forth), f64x2.pmin(f64x2.sub(centre, least), f64x2.sub(most, centre))))) {
    const p = min(
      shareWithin(stencilNode.xs, stencilNode.lastI, stencilNode.x, dx),
      shareWithin(stencilNode.ys, stencilNode.lastJ, stencilNode.y, dy),
    );
    const q = min(
      shareWithin(stencilNode.xs, stencilNode.lastI, stencilNode.x, -dx),
      shareWithin(stencilNode.ys, stencilNode.lastJ, stencilNode.y, -dy),
    );
    forth = f64x2.mul(forth, f64x2.splat(p));
    back = f64x2.mul(back, f64x2.splat(q));
    forthWeight *= 2 / (p * (p + q));
    backWeight *= 2 / (q * (p + q));
  }
  return (
    placeTip(tipAt(first), f64x2.add(centre, forth), forthWeight) +
    placeTip(tipAt(first + 1), f64x2.sub(centre, back), backWeight)
  );
}

/**
 * Places the four tips, and returns the second-order terms. The arms are `arm` times the unit eigenvectors of the
 * diffusion, or if `factored` times the columns of its Cholesky factor.
 */
@inline
export function wideDiffusion(a: f64, b: f64, rho: f64, arm: f64, factored: bool): f64 {
  const unit = 0.5 / (arm * arm);
  if (factored)
    return placePair(0, arm * a, arm * rho * b, unit) + placePair(2, 0, arm * b * sqrt(1 - rho * rho), unit);
  const mean = 0.5 * (a * a + b * b);
  const gap = 0.5 * (a * a - b * b);
  const cross = rho * a * b;
  const radius = sqrt(gap * gap + cross * cross);
  // Take whichever of the eigenvector's two forms has no cancellation.
  const large = radius > 0 ? abs(gap) + radius : 1;
  const scale = arm / sqrt(large * large + cross * cross);
  const dx = scale * (gap >= 0 ? large : cross);
  const dy = scale * (gap >= 0 ? cross : large);
  return placePair(0, dx, dy, unit * (mean + radius)) + placePair(2, -dy, dx, unit * max(mean - radius, 0));
}

/** Adds the weights of the arms' tips, as they were last placed. */
export function linkTips(): void {
  for (let k = 0; k < 4; k++) {
    const tip = tipAt(k);
    const corner = tip.i * stencilNode.width + tip.j;
    link(corner, tip.weight * (1 - tip.s) * (1 - tip.t));
    link(corner + 1, tip.weight * (1 - tip.s) * tip.t);
    link(corner + stencilNode.width, tip.weight * tip.s * (1 - tip.t));
    link(corner + stencilNode.width + 1, tip.weight * tip.s * tip.t);
  }
}
