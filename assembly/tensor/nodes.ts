// Work on single nodes of a tensor grid. Faces are listed by `count` i32 `indices`.
import { loadLanes, storeLanes } from '../banded/lanes';

const SUM = 0;
const PRODUCT = 1;
const LEAST = 2;


@inline
function mark(penalty: usize, values: usize, obstacle: usize, large: v128, lanes: i32): v128 {
  const next = v128.and(large, f64x2.lt(loadLanes(values, lanes), loadLanes(obstacle, lanes)));
  const change = v128.xor(next, loadLanes(penalty, lanes));
  storeLanes(penalty, next, lanes);
  return change;
}

/** Sets `penalty` to `large` where `values` are below the obstacle, and elsewhere to zero. Returns whether it changed. */
export function markPenalty(penalty: usize, values: usize, obstacle: usize, large: f64, count: i32): bool {
  const larges = f64x2.splat(large);
  let changes = i64x2.splat(0);
  for (; count > 1; count -= 2, penalty += 16, values += 16, obstacle += 16)
    changes = v128.or(changes, mark(penalty, values, obstacle, larges, 2));
  if (count > 0) changes = v128.or(changes, mark(penalty, values, obstacle, larges, 1));
  return v128.any_true(changes);
}

/** target += a b, entry by entry. The target may be one of the others. */
export function addProducts(target: usize, a: usize, b: usize, count: i32): void {
  for (; count > 1; count -= 2, target += 16, a += 16, b += 16)
    v128.store(target, f64x2.add(v128.load(target), f64x2.mul(v128.load(a), v128.load(b))));
  if (count > 0) store<f64>(target, load<f64>(target) + load<f64>(a) * load<f64>(b));
}

/** target += penalty (obstacle - values), entry by entry. */
export function addShortfall(target: usize, penalty: usize, obstacle: usize, values: usize, count: i32): void {
  for (; count > 1; count -= 2, target += 16, penalty += 16, obstacle += 16, values += 16) {
    const shortfall = f64x2.sub(v128.load(obstacle), v128.load(values));
    v128.store(target, f64x2.add(v128.load(target), f64x2.mul(v128.load(penalty), shortfall)));
  }
  if (count > 0) store<f64>(target, load<f64>(target) + load<f64>(penalty) * (load<f64>(obstacle) - load<f64>(values)));
}

/** Sets the faces of `target` to `share` times `faces`, which has an entry for each index, less those of any `base`. */
export function setFaces(target: usize, share: f64, faces: usize, base: usize, indices: usize, count: i32): void {
  for (; count > 0; count--, indices += 4, faces += 8) {
    const at = <usize>load<i32>(indices) * 8;
    store<f64>(target + at, share * load<f64>(faces) - (base ? load<f64>(base + at) : 0));
  }
}

/**
 * Raises each of `count` targets to `slope` times an aggregate plus `intercept`. Each has `assets` terms in a row, which
 * are scaled by `factors`. Their aggregate is by `kind` the sum, the product, the least or the greatest.
 */
export function raiseToAggregate(
  target: usize,
  terms: usize,
  factors: usize,
  assets: i32,
  kind: i32,
  slope: f64,
  intercept: f64,
  count: i32,
): void {
  for (; count > 0; count--, target += 8, terms += 8 * assets) {
    let level = load<f64>(terms) * load<f64>(factors);
    for (let a = 1; a < assets; a++) {
      const term = load<f64>(terms + 8 * a) * load<f64>(factors + 8 * a);
      if (kind == SUM) level += term;
      else if (kind == PRODUCT) level *= term;
      else level = kind == LEAST ? min(level, term) : max(level, term);
    }
    store<f64>(target, max(load<f64>(target), slope * level + intercept));
  }
}
