// A step from x along a direction, within bounds. A bound at address zero is absent.
import { clipped } from '../relaxation/project';

/** Shortens each entry of `direction` that would take x past a bound. Returns the longest multiple that does not. */
export function clipStep(x: usize, direction: usize, lower: usize, upper: usize, count: i32): f64 {
  let longest = Infinity;
  for (let offset: usize = 0; offset < <usize>count * 8; offset += 8) {
    const step = load<f64>(direction + offset);
    const bound = step < 0 ? lower : upper;
    if (step == 0 || !bound) continue;
    const room = load<f64>(bound + offset) - load<f64>(x + offset);
    if (abs(room) < abs(step)) store<f64>(direction + offset, room);
    if (abs(room) < longest * abs(step)) longest = max(1, room / step);
  }
  return longest;
}

/** x += length direction, where only rounding could take it past a bound. */
export function takeStep(x: usize, direction: usize, lower: usize, upper: usize, count: i32, length: f64): void {
  for (let offset: usize = 0; offset < <usize>count * 8; offset += 8) {
    const value = load<f64>(x + offset) + length * load<f64>(direction + offset);
    store<f64>(x + offset, clipped(value, lower, upper, offset));
  }
}
