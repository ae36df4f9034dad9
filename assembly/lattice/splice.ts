import { correctBreak, crossing } from '../math/break';


@inline
function levelAt(values: usize, level: usize, offset: usize, byLead: bool): f64 {
  return load<f64>(level + offset) - (byLead ? load<f64>(values + offset) : 0);
}


@inline
function leadAt(values: usize, other: usize, offset: usize): f64 {
  return load<f64>(other + offset) - load<f64>(values + offset);
}

/** Adds to `corrections` that of the break between the node at `offset` and the one before. */
function correctCell(
  values: usize,
  other: usize,
  level: usize,
  byLead: bool,
  offset: usize,
  bytes: usize,
  corrections: usize,
): void {
  if (offset < 16 || offset + 8 >= bytes) return;
  const right = levelAt(values, level, offset, byLead);
  const centreBefore = abs(levelAt(values, level, offset - 8, byLead)) < abs(right);
  const at = centreBefore ? offset - 8 : offset;
  const place = crossing(
    levelAt(values, level, at - 8, byLead),
    levelAt(values, level, at, byLead),
    levelAt(values, level, at + 8, byLead),
  );
  if (!(centreBefore ? place >= 0 && place <= 1 : place <= 0 && place >= -1)) return;
  const sign: f64 = right > 0 ? 1 : -1;
  correctBreak(
    corrections + at,
    8,
    place,
    centreBefore,
    sign * leadAt(values, other, at - 8),
    sign * leadAt(values, other, at),
    sign * leadAt(values, other, at + 8),
  );
}

/**
 * Replaces the values by `other` where `level` is above zero, or if `byLead` above the values, and corrects each break
 * that this leaves along a line. Lines have an even `length`, and start `stride` bytes apart. `scratch` has as many f64
 * as a line, zero before and after.
 */
export function spliceLines(
  values: usize,
  other: usize,
  level: usize,
  byLead: bool,
  lines: i32,
  length: i32,
  stride: i32,
  scratch: usize,
): void {
  const bytes = <usize>length * 8;
  const own = i64x2.splat(byLead ? -1 : 0);
  for (; lines > 0; lines--, values += stride, other += stride, level += stride) {
    let last = <i32>(levelAt(values, level, 0, byLead) > 0);
    // The part of the line that is replaced or corrected.
    let from: usize = last ? 0 : bytes;
    let to: usize = 0;
    for (let offset: usize = 0; offset < bytes; offset += 16) {
      const sides = i64x2.bitmask(f64x2.gt(v128.load(level + offset), v128.and(v128.load(values + offset), own)));
      if (sides == 3 * last) continue;
      if ((sides & 1) != last) correctCell(values, other, level, byLead, offset, bytes, scratch);
      last = sides >> 1;
      if ((sides & 1) != last) correctCell(values, other, level, byLead, offset + 8, bytes, scratch);
      from = min(from, max<usize>(offset, 16) - 16);
      to = min(offset + 32, bytes);
    }
    if (last) to = bytes;
    for (let offset = from; offset < to; offset += 16) {
      const value = v128.load(values + offset);
      const replaced = f64x2.gt(v128.load(level + offset), v128.and(value, own));
      v128.store(
        values + offset,
        f64x2.add(v128.bitselect(v128.load(other + offset), value, replaced), v128.load(scratch + offset)),
      );
      v128.store(scratch + offset, f64x2.splat(0));
    }
  }
}
