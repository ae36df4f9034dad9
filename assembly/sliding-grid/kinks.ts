// The payoff, exercise before a dividend and a dividend that takes the whole share each leave a kink between nodes.
// The first step after it is made exact for the kink. That keeps the order of the steps, and unlike a correction of
// the nodes before the step it leaves no undershoot for early exercise to clip.
import { correctBreak, crossing } from '../math/break';
import { bell, DENSITY_PEAK, weightedNormal } from '../math/normal';
import { addProduct } from '../math/pairs';
import { at, Grid } from './nodes';

/** The standard deviation of a full step, in cells. */
const DEVIATION: f64 = 0.5773502691896257;
/** A step that is less full than this leaves a kink too sharp for the nodes, so its moments are corrected instead. */
const FULL: f64 = 0.99;


@inline
function ramp(distance: v128, kink: v128, halfCurve: v128): v128 {
  const beyond = f64x2.pmax(distance, f64x2.splat(0));
  return f64x2.mul(beyond, addProduct(kink, halfCurve, beyond));
}

/** Adds what a step misses of a ramp that starts `offset` cells from the node at `centre`, to pairs of the nodes `from` to `to`. */
function addExactStep(centre: usize, from: i32, to: i32, offset: f64, kink: f64, curve: f64): void {
  const kinks = f64x2.splat(kink);
  const curves = f64x2.splat(0.5 * curve);
  const one = f64x2.splat(1);
  for (let node = from; node < to; node += 2) {
    const distance = f64x2(<f64>node - offset, <f64>(node + 1) - offset);
    const z = f64x2.mul(distance, f64x2.splat(1 / DEVIATION));
    const height = bell(z);
    const chance = weightedNormal(z, one, height);
    const mean = addProduct(f64x2.mul(distance, chance), f64x2.splat(DEVIATION * DENSITY_PEAK), height);
    const square = addProduct(f64x2.mul(distance, mean), f64x2.splat(1.0 / 3), chance);
    const sides = f64x2.add(
      ramp(f64x2.sub(distance, one), kinks, curves),
      ramp(f64x2.add(distance, one), kinks, curves),
    );
    const stepped = addProduct(sides, f64x2.splat(4), ramp(distance, kinks, curves));
    const missed = addProduct(addProduct(f64x2.mul(kinks, mean), curves, square), f64x2.splat(-1.0 / 6), stepped);
    v128.store(centre + 8 * node, f64x2.add(v128.load(centre + 8 * node), missed));
  }
}

/**
 * Takes the greater (`sense` 1) or lesser (-1) of the values and the line slope growth + intercept. What is to be added
 * after the next step, for the kinks that this leaves, is added to `corrections`. `gaps` is scratch.
 */
export function splice(
  grid: Grid,
  gaps: usize,
  corrections: usize,
  slope: f64,
  intercept: f64,
  sense: f64,
  fullness: f64,
): void {
  const values = grid.values;
  const growths = grid.growths;
  const reach = grid.reach;
  const slopes = f64x2.splat(slope);
  const intercepts = f64x2.splat(intercept);
  const senses = f64x2.splat(sense);
  for (let offset = -8 * reach; offset <= 8 * reach; offset += 16) {
    const value = v128.load(values + offset);
    const line = addProduct(intercepts, slopes, v128.load(growths + offset));
    const gap = f64x2.mul(senses, f64x2.sub(value, line));
    v128.store(gaps + offset, gap);
    v128.store(values + offset, v128.bitselect(line, value, i64x2.shr_s(gap, 63)));
  }
  for (let node = 1 - reach; node < reach; node++) {
    if ((load<i64>(gaps + 8 * node) ^ load<i64>(gaps + 8 * node, 8)) >= 0) continue;
    const nearer = abs(at(gaps, node)) <= abs(at(gaps, node + 1)) ? node : node + 1;
    // These are of the function above the kink less the one below it.
    const order = load<i64>(gaps + 8 * node) < 0 ? sense : -sense;
    const before = order * at(gaps, nearer - 1);
    const middle = order * at(gaps, nearer);
    const after = order * at(gaps, nearer + 1);
    const offset = crossing(before, middle, after);
    if (!(abs(offset) <= 1)) continue;
    const centre = corrections + 8 * nearer;
    const curve = after - 2 * middle + before;
    const kink = (after - before) / 2 + offset * curve;
    if (fullness < FULL) correctBreak(centre, 8, offset, nearer == node, before, middle, after);
    else addExactStep(centre, max(node - 2, -reach) - nearer, min(node + 3, reach + 1) - nearer, offset, kink, curve);
  }
}

export function addCorrections(values: usize, corrections: usize, reach: i32): void {
  for (let offset = -8 * reach; offset <= 8 * reach; offset += 16) {
    v128.store(values + offset, f64x2.add(v128.load(values + offset), v128.load(corrections + offset)));
  }
}
