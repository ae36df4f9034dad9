// Reads values at the spots that a date's dividends leave. The lattice's axes are turned, so a drop moves a node along
// all of them, and cash moves each node by a distance of its own.
import { exp, log } from '../math/elementary';
import { addProduct } from '../math/pairs';

/** An asset that pays. It is ten f64. */
@unmanaged
class Payer {
  factor: f64;
  amount: f64;
  /** No drop takes a spot below this, and a spot that is below it stays where it is. */
  floor: f64;
  /** The log spot at the first node, and its rise in a cell along each axis. */
  origin: f64;
  riseX: f64;
  riseY: f64;
  riseZ: f64;
  /** The cells along each axis by which this log spot alone rises by one. */
  cellsX: f64;
  cellsY: f64;
  cellsZ: f64;
}

const WEIGHTS = memory.data(3 * 48, 16);

/**
 * Writes the weights of the six nodes around a place, and returns the first. Values go on level from the third node
 * at either end, as a stencil that is off centre would amplify ripples.
 */
@inline
function stencilAt(place: f64, count: i32, weights: usize): i32 {
  const last = <f64>(count - 3);
  if (!(place > 2)) place = 2;
  if (place > last) place = last;
  const node = min(<i32>place, count - 4);
  const t = place - <f64>node;
  const inner = t * (t - 1);
  const middle = (t + 1) * (t - 2);
  const outer = (t + 2) * (t - 3);
  const ends = inner * middle * (1.0 / 120);
  const sides = inner * outer * (1.0 / 24);
  const centre = middle * outer * (1.0 / 12);
  store<f64>(weights, ends * (3 - t));
  store<f64>(weights, sides * (t - 2), 8);
  store<f64>(weights, centre * (1 - t), 16);
  store<f64>(weights, centre * t, 24);
  store<f64>(weights, sides * (-1 - t), 32);
  store<f64>(weights, ends * (t + 2), 40);
  return node - 2;
}

/** One line's share of a plane's sum, in two halves. `offset` is that of its weight. */
@inline
function lineSum(line: usize, offset: usize): v128 {
  let sum = f64x2.mul(v128.load(WEIGHTS), v128.load(line));
  sum = addProduct(sum, v128.load(WEIGHTS, 16), v128.load(line, 16));
  sum = addProduct(sum, v128.load(WEIGHTS, 32), v128.load(line, 32));
  return f64x2.mul(sum, v128.load_splat<f64>(WEIGHTS + offset, 48));
}

/** For each two nodes of a line, writes where the dividends take them along each axis, in cells. */
function placeLine(count: i32, y: f64, z: f64, payers: usize, payerCount: i32, places: usize): void {
  for (let xs = f64x2(0, 1); count > 0; count -= 2, places += 48, xs = f64x2.add(xs, f64x2.splat(2))) {
    let atX = xs;
    let atY = f64x2.splat(y);
    let atZ = f64x2.splat(z);
    for (let i = 0; i < payerCount; i++) {
      const payer = changetype<Payer>(payers + i * offsetof<Payer>());
      const first = f64x2.splat(payer.origin + payer.riseY * y + payer.riseZ * z);
      const before = addProduct(first, f64x2.splat(payer.riseX), xs);
      const left = addProduct(f64x2.splat(-payer.amount), f64x2.splat(payer.factor), exp(before));
      const move = f64x2.pmin(f64x2.splat(0), f64x2.sub(log(f64x2.pmax(f64x2.splat(payer.floor), left)), before));
      atX = addProduct(atX, move, f64x2.splat(payer.cellsX));
      atY = addProduct(atY, move, f64x2.splat(payer.cellsY));
      atZ = addProduct(atZ, move, f64x2.splat(payer.cellsZ));
    }
    v128.store(places, atX);
    v128.store(places, atY, 16);
    v128.store(places, atZ, 32);
  }
}

/**
 * Writes the plane `z` of a box of `countX` by `countY` by `countZ` nodes, by the polynomial through six nodes of the
 * source along each axis. Lines start `lineBytes` apart, and planes `planeBytes`. On two axes `countZ` is 1.
 * `countX` is even, and `scratch` has three times as many f64.
 */
export function readExDividend(
  source: usize,
  target: usize,
  countX: i32,
  countY: i32,
  countZ: i32,
  z: i32,
  lineBytes: i32,
  planeBytes: i32,
  payers: usize,
  payerCount: i32,
  scratch: usize,
): void {
  const planes = countZ > 1 ? 6 : 1;
  store<f64>(WEIGHTS, 1, 96);
  for (let y = 0; y < countY; y++) {
    placeLine(countX, <f64>y, <f64>z, payers, payerCount, scratch);
    for (let x = 0; x < countX; x++) {
      const places = scratch + 48 * (x >> 1) + 8 * (x & 1);
      let plane = source + 8 * stencilAt(load<f64>(places), countX, WEIGHTS);
      plane += lineBytes * stencilAt(load<f64>(places, 16), countY, WEIGHTS + 48);
      if (planes > 1) plane += planeBytes * stencilAt(load<f64>(places, 32), countZ, WEIGHTS + 96);
      let sum = f64x2.splat(0);
      for (let k = 0; k < planes; k++, plane += planeBytes) {
        let inPlane = lineSum(plane, 0);
        inPlane = f64x2.add(inPlane, lineSum(plane + lineBytes, 8));
        inPlane = f64x2.add(inPlane, lineSum(plane + 2 * lineBytes, 16));
        inPlane = f64x2.add(inPlane, lineSum(plane + 3 * lineBytes, 24));
        inPlane = f64x2.add(inPlane, lineSum(plane + 4 * lineBytes, 32));
        inPlane = f64x2.add(inPlane, lineSum(plane + 5 * lineBytes, 40));
        sum = addProduct(sum, v128.load_splat<f64>(WEIGHTS + 8 * k, 96), inPlane);
      }
      store<f64>(
        target + 8 * x + lineBytes * y + planeBytes * z,
        f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1),
      );
    }
  }
}
