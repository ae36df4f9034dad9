// Vectors of `count` f64. A target may be one of the sources.

export function dotProduct(a: usize, b: usize, count: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  for (; count > 3; count -= 4, a += 32, b += 32) {
    even = f64x2.add(even, f64x2.mul(v128.load(a), v128.load(b)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
  }
  even = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
  for (; count > 0; count--, a += 8, b += 8) sum += load<f64>(a) * load<f64>(b);
  return sum;
}

/** target = p a + q b. */
export function combineVectors(target: usize, p: f64, a: usize, q: f64, b: usize, count: i32): void {
  const ps = f64x2.splat(p);
  const qs = f64x2.splat(q);
  for (; count > 1; count -= 2, target += 16, a += 16, b += 16) {
    v128.store(target, f64x2.add(f64x2.mul(ps, v128.load(a)), f64x2.mul(qs, v128.load(b))));
  }
  if (count > 0) store<f64>(target, p * load<f64>(a) + q * load<f64>(b));
}

/** The largest |change| / max(floor, |value|). NaN if there is one among the changes. */
export function largestRelative(changes: usize, values: usize, floor: f64, count: i32): f64 {
  const floors = f64x2.splat(floor);
  let most = f64x2.splat(0);
  let sum = most;
  for (; count > 1; count -= 2, changes += 16, values += 16) {
    const share = f64x2.div(f64x2.abs(v128.load(changes)), f64x2.pmax(floors, f64x2.abs(v128.load(values))));
    most = f64x2.pmax(most, share);
    sum = f64x2.add(sum, share);
  }
  if (isNaN(f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1))) return NaN;
  const last = count > 0 ? abs(load<f64>(changes)) / max(floor, abs(load<f64>(values))) : 0;
  return max(last, max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)));
}

/** The largest entry in size. NaN if there is one. */
export function largestEntry(values: usize, count: i32): f64 {
  let most = f64x2.splat(0);
  let sum = most;
  for (; count > 1; count -= 2, values += 16) {
    const size = f64x2.abs(v128.load(values));
    most = f64x2.pmax(most, size);
    sum = f64x2.add(sum, size);
  }
  if (isNaN(f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1))) return NaN;
  return max(count > 0 ? abs(load<f64>(values)) : 0, max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)));
}
