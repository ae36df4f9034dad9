// Curves, surfaces and lists of dividends that the requests of a book have in common. Such a part is copied once and
// frozen, and whatever is derived from a frozen part is kept with it.
import { isRecord } from './shapes/fields';
import { isList } from './shapes/lists';
import type { Shape } from './shapes/shape';

/** Bounds a table when every request has a part of its own. */
export const MOST_KEPT = 4096;

/** For each shape, the copies made so far: by the object that was written, and by their fingerprints. */
export type Parts = Map<unknown, Map<unknown, unknown>>;

let parts: Parts | undefined;

/** Runs `read` so that it adds to `known`, and copies no part that is there already. */
export function withParts<T>(known: Parts, read: () => T): T {
  const outer = parts;
  parts = known;
  try {
    return read();
  } finally {
    parts = outer;
  }
}

/** Within `withParts`, gives one frozen copy for the same object and for equal ones. */
export function shared<T>(shape: Shape<T>): Shape<T> {
  const copy = (input: unknown): T | undefined => {
    if (!parts || typeof input !== 'object') return shape.copy(input);
    let table = parts.get(shape);
    if (!table || table.size > 2 * MOST_KEPT) parts.set(shape, (table = new Map()));
    let part = table.get(input);
    if (!part && (part = shape.copy(input))) {
      const print = fingerprint(part);
      const twin = table.get(print);
      if (isCopyOf(part, twin)) part = twin;
      table.set(print, Object.freeze(part)).set(input, part);
    }
    return part as T | undefined;
  };
  return { ...shape, copy };
}

function fingerprint(data: unknown): number {
  if (typeof data !== 'object') return typeof data === 'number' ? data : 0;
  let sum = 0;
  for (const item of Array.isArray(data) ? data : Object.values(data as object)) sum = 0.999 * sum + fingerprint(item);
  return sum;
}

/** Keeps the last result that was made for each frozen part, for as long as it is asked for with the same key. */
export function keeper(): <T>(part: object, key: unknown, make: () => T) => T {
  const kept = new WeakMap<object, [key: unknown, result: unknown]>();
  return <T>(part: object, key: unknown, make: () => T): T => {
    if (!Object.isFrozen(part)) return make();
    let last = kept.get(part);
    if (!last || last[0] !== key) kept.set(part, (last = [key, Object.freeze(make())]));
    return last[1] as T;
  };
}

/** Whether `other` is the same plain data. It looks no deeper than `valid` goes. */
export function isCopyOf(valid: unknown, other: unknown): boolean {
  if (Object.is(valid, other)) return true;
  if (Array.isArray(valid))
    return isList(other) && other.length === valid.length && valid.every((item, i) => isCopyOf(item, other[i]));
  if (!isRecord(valid) || !isRecord(other) || valid.constructor !== Object || other.constructor !== Object)
    return false;
  for (const key in valid) if (!isCopyOf(valid[key], other[key])) return false;
  for (const key in other) if (!Object.hasOwn(valid, key)) return false;
  return true;
}
