// Carries values from one stage's grid to the next, across any cash dividend between them.
import { entry, log as logOfBoth } from '../math/elementary';
import { addProduct } from '../math/pairs';
import { exp } from '../math/scalar';
import { at, Grid, put } from './nodes';

/** Offsets of a six-point stencil, then the reciprocal denominators of its Lagrange weights. */
const STENCIL = memory.data<f64>([1, 2, 3, -1.0 / 120, 1.0 / 24, -1.0 / 12]);


@inline
function weighted(sum: v128, weight: v128, first: v128, second: v128, lane: i32): v128 {
  return addProduct(
    sum,
    weight,
    lane == 0 ? v128.shuffle<f64>(first, second, 0, 2) : v128.shuffle<f64>(first, second, 1, 3),
  );
}

/** Six-point interpolation at two places, given in cells from node 0 and within the nodes. */
@inline
function interpolate(values: usize, reach: i32, place: v128): v128 {
  const cells = f64x2.pmin(f64x2.pmax(f64x2.floor(place), f64x2.splat(2 - reach)), f64x2.splat(reach - 2));
  const first = values + 8 * (<i32>f64x2.extract_lane(cells, 0) - 2);
  const second = values + 8 * (<i32>f64x2.extract_lane(cells, 1) - 2);
  const t = f64x2.sub(place, cells);
  const d0 = f64x2.add(t, entry(STENCIL, 1));
  const d1 = f64x2.add(t, entry(STENCIL, 0));
  const d3 = f64x2.sub(t, entry(STENCIL, 0));
  const d4 = f64x2.sub(t, entry(STENCIL, 1));
  const d5 = f64x2.sub(t, entry(STENCIL, 2));
  const outer = f64x2.mul(d0, d5);
  const middle = f64x2.mul(d1, d4);
  const inner = f64x2.mul(t, d3);
  const forOuter = f64x2.mul(f64x2.mul(middle, inner), entry(STENCIL, 3));
  const forMiddle = f64x2.mul(f64x2.mul(outer, inner), entry(STENCIL, 4));
  const forInner = f64x2.mul(f64x2.mul(outer, middle), entry(STENCIL, 5));
  const a = v128.load(first);
  const b = v128.load(second);
  const c = v128.load(first, 16);
  const d = v128.load(second, 16);
  const e = v128.load(first, 32);
  const f = v128.load(second, 32);
  const low = weighted(weighted(f64x2.splat(0), f64x2.mul(forOuter, d5), a, b, 0), f64x2.mul(forMiddle, d4), a, b, 1);
  const high = weighted(weighted(f64x2.splat(0), f64x2.mul(forMiddle, d1), e, f, 0), f64x2.mul(forOuter, d0), e, f, 1);
  return f64x2.sub(weighted(low, f64x2.mul(forInner, d3), c, d, 0), weighted(high, f64x2.mul(forInner, t), c, d, 1));
}

/**
 * Fills a grid with the source's values at each spot less a dividend, which is `drop` times the spot at its node 0.
 * `atZero` is the value at a spot of zero.
 */
export function transfer(source: Grid, grid: Grid, drop: f64, atZero: f64): void {
  const values = grid.values;
  const growths = grid.growths;
  const reach = grid.reach;
  const origin = grid.origin;
  const cell = grid.cell;
  const centre = exp(origin - source.origin);
  const shift = drop * centre;
  const perCell = f64x2.splat(1 / source.cell);
  // The places come first, in a loop of their own, so that the logarithms overlap.
  if (drop == 0) {
    let place = f64x2.mul(
      f64x2.add(f64x2.splat(origin - source.origin), f64x2(-reach * cell, (1 - reach) * cell)),
      perCell,
    );
    const stride = f64x2.splat((2 * cell) / source.cell);
    for (let offset = -8 * reach; offset <= 8 * reach; offset += 16) {
      v128.store(values + offset, place);
      place = f64x2.add(place, stride);
    }
  } else {
    for (let offset = -8 * reach; offset <= 8 * reach; offset += 16) {
      const spots = addProduct(f64x2.splat(-shift), f64x2.splat(centre), v128.load(growths + offset));
      v128.store(values + offset, f64x2.mul(logOfBoth(f64x2.pmax(spots, f64x2.splat(1e-300))), perCell));
    }
  }
  const from = source.values;
  const sourceReach = source.reach;
  let first = -reach;
  let last = reach + 1;
  while (first <= last && at(values, first) < -sourceReach) first++;
  while (first <= last && at(values, last) > sourceReach + 1) last--;
  for (let offset = 8 * (first & ~1); offset <= 8 * last; offset += 16) {
    v128.store(values + offset, interpolate(from, sourceReach, v128.load(values + offset)));
  }
  if (first == -reach && last == reach + 1) return;
  // Beyond its nodes the source's values are straight in the spot. Spots here are in units of that at its node 0.
  const growth = at(source.growths, 1);
  const low = at(source.growths, -sourceReach);
  const high = at(source.growths, sourceReach + 1);
  const lowest = at(from, -sourceReach);
  const highest = at(from, sourceReach + 1);
  // A put, which alone is worth something at zero, falls from there. Rounding must not turn the chord.
  const chord = atZero > 0 ? min(lowest - atZero, 0) : max(lowest, 0);
  const isNearZero = low < 0.02 * shift;
  const lowSlope = (isNearZero ? chord : (at(from, 1 - sourceReach) - lowest) / (growth - 1)) / low;
  const highSlope = (highest - at(from, sourceReach)) / (high - high / growth);
  for (let node = -reach; node < first; node++) {
    put(values, node, lowest + lowSlope * (centre * at(growths, node) - shift - low));
  }
  for (let node = last + 1; node <= reach + 1; node++) {
    put(values, node, highest + highSlope * (centre * at(growths, node) - shift - high));
  }
}
