// Steps on a lattice of two axes whose parameters are chosen at each node. A `sense` of 1 is for the greatest value.
import { addProduct } from '../math/pairs';

/** Stands for the curvature of a parabola that has no peak, so that its best point is an end. */
const FLAT: f64 = 1e-100;


@inline
function clamped(x: v128, least: v128, most: v128): v128 {
  return f64x2.pmin(f64x2.pmax(x, least), most);
}

/** How far a parabola's peak lies for each unit of slope, given half its second derivative. */
@inline
function reachOf(bend: v128): v128 {
  return f64x2.div(f64x2.splat(0.5), f64x2.pmax(f64x2.neg(bend), f64x2.splat(FLAT)));
}

/** The greatest `own a^2 + cross a b + other b^2` for b from `least` to `most`. */
@inline
function bestOnEdge(a: v128, own: v128, cross: v128, other: v128, reach: v128, least: v128, most: v128): v128 {
  const ends = f64x2.add(least, most);
  const linear = f64x2.mul(cross, a);
  const peak = addProduct(f64x2.mul(ends, f64x2.splat(0.5)), addProduct(linear, other, ends), reach);
  const b = clamped(peak, least, most);
  return addProduct(f64x2.mul(own, f64x2.mul(a, a)), b, addProduct(linear, other, b));
}

/**
 * An explicit step in the log spots by the seven-point stencil, with the best volatilities and correlation at each
 * node (Ma 2015, Algorithm 4.2). Edges are copied. `columns` is even.
 *
 * `bounds` holds the step's deviations in cells: the least at each column, the greatest, and then both for the rows.
 * A tilt is exp(spacing / 2), and a drift is the weight of the central difference.
 */
export function stepUncertain(
  target: usize,
  source: usize,
  rows: i32,
  columns: i32,
  bounds: usize,
  sense: f64,
  lowCorrelation: f64,
  highCorrelation: f64,
  tiltX: f64,
  tiltY: f64,
  driftX: f64,
  driftY: f64,
  discount: f64,
): void {
  const line = <usize>columns * 8;
  const half = sense / 2;
  const eastward = f64x2.splat(half / tiltX);
  const westward = f64x2.splat(half * tiltX);
  const northward = f64x2.splat(half / tiltY);
  const southward = f64x2.splat(half * tiltY);
  const lowRising = f64x2.splat(half * max(lowCorrelation, 0));
  const lowFalling = f64x2.splat(half * max(-lowCorrelation, 0));
  const highRising = f64x2.splat(half * max(highCorrelation, 0));
  const highFalling = f64x2.splat(half * max(-highCorrelation, 0));
  const last = <usize>(rows - 1) * line;
  memory.copy(target, source, line);
  memory.copy(target + last, source + last, line);
  for (let start = line, row = bounds + 2 * line + 8; start < last; start += line, row += 8) {
    const leastY = v128.load_splat<f64>(row);
    const mostY = v128.load_splat<f64>(row + <usize>rows * 8);
    store<f64>(target + start, load<f64>(source + start));
    store<f64>(target + start + line - 8, load<f64>(source + start + line - 8));
    for (let offset: usize = 8; offset < line - 8; offset += 16) {
      const at = source + start + offset - 8;
      const value = v128.load(at, 8);
      const west = f64x2.sub(v128.load(at), value);
      const east = f64x2.sub(v128.load(at, 16), value);
      const south = f64x2.sub(v128.load(at - line, 8), value);
      const north = f64x2.sub(v128.load(at + line, 8), value);
      const axes = f64x2.add(f64x2.add(f64x2.add(east, west), f64x2.add(north, south)), f64x2.add(value, value));
      const rising = f64x2.sub(f64x2.add(v128.load(at + line, 16), v128.load(at - line)), axes);
      const falling = f64x2.sub(f64x2.add(v128.load(at + line), v128.load(at - line, 16)), axes);
      const drifted = addProduct(
        addProduct(value, f64x2.splat(driftX), f64x2.sub(east, west)),
        f64x2.splat(driftY),
        f64x2.sub(north, south),
      );
      const bendX = addProduct(f64x2.mul(eastward, east), westward, west);
      const bendY = addProduct(f64x2.mul(northward, north), southward, south);
      const cross = f64x2.pmax(
        addProduct(f64x2.mul(lowRising, rising), lowFalling, falling),
        addProduct(f64x2.mul(highRising, rising), highFalling, falling),
      );
      // The form is homogeneous in the two volatilities, so its best is on the perimeter of their box.
      const leastX = v128.load(bounds + offset);
      const mostX = v128.load(bounds + line + offset);
      const reachX = reachOf(bendX);
      const reachY = reachOf(bendY);
      const best = f64x2.pmax(
        f64x2.pmax(
          bestOnEdge(leastX, bendX, cross, bendY, reachY, leastY, mostY),
          bestOnEdge(mostX, bendX, cross, bendY, reachY, leastY, mostY),
        ),
        f64x2.pmax(
          bestOnEdge(leastY, bendY, cross, bendX, reachX, leastX, mostX),
          bestOnEdge(mostY, bendY, cross, bendX, reachX, leastX, mostX),
        ),
      );
      const stepped = addProduct(drifted, f64x2.splat(sense), best);
      v128.store(target + start + offset, f64x2.mul(f64x2.splat(discount), stepped));
    }
  }
}

/** Improves each of an even `count` of values to the best on the parabola through three evenly spaced rivals. */
export function keepBest(values: usize, left: usize, middle: usize, right: usize, count: i32, sense: f64): void {
  const sign = f64x2.splat(sense);
  const half = f64x2.splat(sense / 2);
  for (let offset: usize = 0; offset < <usize>count * 8; offset += 16) {
    const before = f64x2.mul(half, v128.load(left + offset));
    const centre = f64x2.mul(sign, v128.load(middle + offset));
    const after = f64x2.mul(half, v128.load(right + offset));
    const slope = f64x2.sub(after, before);
    const bend = f64x2.sub(f64x2.add(after, before), centre);
    const place = clamped(f64x2.mul(slope, reachOf(bend)), f64x2.splat(-1), f64x2.splat(1));
    const peak = addProduct(centre, place, addProduct(slope, bend, place));
    const best = f64x2.pmax(f64x2.pmax(peak, f64x2.add(after, after)), f64x2.mul(sign, v128.load(values + offset)));
    v128.store(values + offset, f64x2.mul(sign, best));
  }
}
