// What a step of two-factor/step.ts needs where the terms across lanes differ from node to node. Blocks are row-major
// by node, with an even `width` and spare rows at either end.
import { addProduct, storeBoth } from '../math/pairs';

/** Pairs of rows that are solved side by side, so that their divisions overlap. */
const GROUP = 4;

/**
 * Sets `target` to `guess` + `carry` + `sources` + `mixed` times the mixed difference of `guess`. `along` has that
 * difference's three weights for each row, and `across` three runs of `width`. `slopes` is a scratch block.
 */
export function addExplicitTerms(
  target: usize,
  guess: usize,
  carry: usize,
  sources: usize,
  mixed: usize,
  along: usize,
  across: usize,
  slopes: usize,
  count: i32,
  width: i32,
): void {
  const bytes = <usize>width * 8;
  for (let i = -1, at: usize = 0 - bytes; i < count; i++) {
    const weights = along + max(i, 0) * 24;
    const behind = v128.load_splat<f64>(weights);
    const own = v128.load_splat<f64>(weights, 8);
    const ahead = v128.load_splat<f64>(weights, 16);
    for (let entry = across; entry < across + bytes; entry += 16, at += 16) {
      const next = guess + at + bytes;
      let slope = f64x2.mul(v128.load(entry), v128.load(next - 8));
      slope = addProduct(slope, v128.load(entry + bytes), v128.load(next));
      slope = addProduct(slope, v128.load(entry + 2 * bytes), v128.load(next + 8));
      v128.store(slopes + at + bytes, slope);
      if (i < 0) continue;
      const earlier = addProduct(f64x2.mul(behind, v128.load(slopes + at - bytes)), own, v128.load(slopes + at));
      const sum = f64x2.add(f64x2.add(v128.load(guess + at), v128.load(carry + at)), v128.load(sources + at));
      v128.store(target + at, addProduct(sum, v128.load(mixed + at), addProduct(earlier, ahead, slope)));
    }
  }
}


@inline
function twoRows(at: usize, bytes: usize): v128 {
  return v128.load_lane<f64>(at + bytes, v128.load_zero<f64>(at), 1);
}

/**
 * Replaces y in `values` by the u with (I - weight B) u = y - weight carry, and `carry` by B u. For each pair of rows and
 * each lane, `bands` has the vectors of B's three weights. `scratch` has room for 24 (width + 2) f64, zero at first.
 */
export function solveAcrossLanes(
  values: usize,
  carry: usize,
  bands: usize,
  count: i32,
  width: i32,
  weight: f64,
  scratch: usize,
): void {
  const bytes = <usize>width * 8;
  const scale = f64x2.splat(weight);
  const inverse = f64x2.splat(1 / weight);
  const one = f64x2.div(scale, scale);
  const lane: usize = 48 * GROUP;
  for (let pair = 0, pairs = (count + 1) >> 1; pair < pairs; pair += GROUP) {
    const used = <usize>min(pairs - pair, GROUP) * 48;
    const start = bytes * <usize>(2 * pair);
    let kept = scratch;
    for (let j: usize = 0; j < bytes; j += 8) {
      kept += lane;
      let band = bands + start * 3 + j * 6;
      for (let own = kept, at = start + j; own < kept + used; own += 48, at += bytes << 1, band += bytes * 6) {
        const rhs = f64x2.sub(twoRows(values + at, bytes), f64x2.mul(scale, twoRows(carry + at, bytes)));
        const lower = f64x2.mul(scale, v128.load(band));
        const diagonal = f64x2.sub(one, f64x2.mul(scale, v128.load(band, 16)));
        const pivot = f64x2.div(one, f64x2.sub(diagonal, f64x2.mul(lower, v128.load(own - lane))));
        v128.store(own, f64x2.mul(f64x2.mul(scale, v128.load(band, 32)), pivot));
        v128.store(own, f64x2.mul(addProduct(rhs, lower, v128.load(own - lane, 16)), pivot), 16);
        v128.store(own, rhs, 32);
      }
    }
    for (let j = bytes; j > 0; kept -= lane) {
      j -= 8;
      for (let own = kept, at = start + j; own < kept + used; own += 48, at += bytes << 1) {
        const solved = addProduct(v128.load(own, 16), v128.load(own), v128.load(own + lane, 16));
        v128.store(own, solved, 16);
        storeBoth(values + at, values + at + bytes, solved);
        storeBoth(carry + at, carry + at + bytes, f64x2.mul(f64x2.sub(solved, v128.load(own, 32)), inverse));
      }
    }
  }
}
