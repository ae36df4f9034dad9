// What all projected sweeps do at a row. A bound at address zero is absent.

/** Branches, which a contact set makes predictable, keep the bounds out of a sweep's chain of dependent operations. */
@inline
export function clipped(value: f64, lower: usize, upper: usize, offset: usize): f64 {
  if (lower && value < load<f64>(lower + offset)) return load<f64>(lower + offset);
  if (upper && value > load<f64>(upper + offset)) return load<f64>(upper + offset);
  return value;
}

/** The change of a row from `old` to `value`. If `unclipped` is kept, it is the change of that to `free`. */
@inline
export function changeOf(old: f64, value: f64, free: f64, unclipped: usize, offset: usize): f64 {
  if (!unclipped) return abs(value - old);
  const change = abs(free - load<f64>(unclipped + offset));
  store<f64>(unclipped + offset, free);
  return change;
}

/**
 * Sets `free` to 1 where the values lie strictly between the bounds and to 0 elsewhere, and `nearest` to the values
 * clipped. Returns how many entries of `free` changed.
 */
export function markFree(values: usize, lower: usize, upper: usize, free: usize, nearest: usize, count: i32): i32 {
  let changed = 0;
  for (let offset: usize = 0; offset < <usize>count * 8; offset += 8) {
    const value = load<f64>(values + offset);
    const held = (lower && value <= load<f64>(lower + offset)) || (upper && value >= load<f64>(upper + offset));
    const mark: f64 = held ? 0 : 1;
    changed += <i32>(mark != load<f64>(free + offset));
    store<f64>(free + offset, mark);
    store<f64>(nearest + offset, clipped(value, lower, upper, offset));
  }
  return changed;
}

export function clipValues(values: usize, lower: usize, upper: usize, count: i32): void {
  for (let offset: usize = 0; offset < <usize>count * 8; offset += 8) {
    store<f64>(values + offset, clipped(load<f64>(values + offset), lower, upper, offset));
  }
}
