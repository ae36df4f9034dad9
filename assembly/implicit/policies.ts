// The search over the parameters of a jump: Clift (2007), section 4.4.3. A policy's local terms are a blend of four
// matrices with one pattern. Policies come in pairs that differ only in intensity, one in each lane. A pair has 12 f64:
// its shift on the lattice along both axes, the two intensities, and the two weights of each of the four matrices.
import { entry, indexAt } from '../sparse/layout';

const PAIR_BYTES = 96;
const INTENSITY = 16;
const WEIGHTS = 32;

/**
 * Tries pairs that share one correlation, `lattice`, at `count` `nodes` (i32) whose coordinates on it are `places`.
 * `products` are the four matrices times `values`, one after another, of `size` each. Where `sense` times a policy's
 * terms beats `best`, that is updated, `choices` (i32) gets the policy's address and `integral` its jump integral.
 */
export function searchJumps(
  nodes: usize,
  places: usize,
  count: i32,
  lattice: usize,
  width: i32,
  pairs: usize,
  pairCount: i32,
  products: usize,
  values: usize,
  size: i32,
  sense: f64,
  best: usize,
  choices: usize,
  integral: usize,
): void {
  const end = pairs + pairCount * PAIR_BYTES;
  for (let k = 0; k < count; k++) {
    const node = indexAt(nodes, k);
    const place = v128.load(entry(places, 2 * k));
    const own = load<f64>(entry(values, node));
    const p0 = f64x2.splat(sense * load<f64>(entry(products, node)));
    const p1 = f64x2.splat(sense * load<f64>(entry(products, size + node)));
    const p2 = f64x2.splat(sense * load<f64>(entry(products, 2 * size + node)));
    const p3 = f64x2.splat(sense * load<f64>(entry(products, 3 * size + node)));
    let most = load<f64>(entry(best, k));
    for (let pair = pairs; pair < end; pair += PAIR_BYTES) {
      const point = f64x2.add(place, v128.load(pair));
      const cell = f64x2.floor(point);
      const shares = f64x2.sub(point, cell);
      const corner = entry(lattice, <i32>(f64x2.extract_lane(cell, 0) * width + f64x2.extract_lane(cell, 1)));
      const near = v128.load(corner);
      const rise = f64x2.sub(v128.load(entry(corner, width)), near);
      const line = f64x2.add(near, f64x2.mul(f64x2.shuffle(shares, shares, 0, 0), rise));
      const low = f64x2.extract_lane(line, 0);
      const mean = low + f64x2.extract_lane(shares, 1) * (f64x2.extract_lane(line, 1) - low);
      const local = f64x2.add(
        f64x2.add(f64x2.mul(p0, v128.load(pair, WEIGHTS)), f64x2.mul(p1, v128.load(pair, WEIGHTS + 16))),
        f64x2.add(f64x2.mul(p2, v128.load(pair, WEIGHTS + 32)), f64x2.mul(p3, v128.load(pair, WEIGHTS + 48))),
      );
      const terms = f64x2.add(local, f64x2.mul(v128.load(pair, INTENSITY), f64x2.splat(sense * (mean - own))));
      if (!v128.any_true(f64x2.gt(terms, f64x2.splat(most)))) continue;
      const second = f64x2.extract_lane(terms, 1) > f64x2.extract_lane(terms, 0);
      const policy = second ? pair + 8 : pair;
      most = second ? f64x2.extract_lane(terms, 1) : f64x2.extract_lane(terms, 0);
      store<u32>(choices + 4 * <usize>k, <u32>policy);
      store<f64>(entry(integral, node), load<f64>(policy, INTENSITY) * mean);
    }
    store<f64>(entry(best, k), most);
  }
}

/** Writes the rows of `nodes` under their `choices`. `matrices` has the four sets of entries, of `size` each. */
export function blendRows(
  nodes: usize,
  count: i32,
  choices: usize,
  matrices: usize,
  size: i32,
  starts: usize,
  columns: usize,
  target: usize,
): void {
  for (let k = 0; k < count; k++) {
    const node = indexAt(nodes, k);
    const policy = <usize>indexAt(choices, k);
    for (let p = indexAt(starts, node), end = indexAt(starts, node + 1); p < end; p++) {
      let sum = indexAt(columns, p) == node ? -load<f64>(policy, INTENSITY) : 0;
      for (let m = 0; m < 4; m++) sum += load<f64>(policy + 16 * m, WEIGHTS) * load<f64>(entry(matrices, m * size + p));
      store<f64>(entry(target, p), sum);
    }
  }
}
