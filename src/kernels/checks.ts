import { PricingError } from '../errors/pricing-error';
import { copyOut, type Workspace } from './module';

/** Keeps every index within 32 bits. */
export const MOST_ENTRIES = 2 ** 24;

/** The numbers that an array may hold, and how to say so. */
export interface Allowed {
  least: number;
  most: number;
  words: string;
}

export const FINITE: Allowed = { least: -Number.MAX_VALUE, most: Number.MAX_VALUE, words: 'finite' };

/** Holds for arrays of another realm too, which `instanceof` does not. */
export const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice('[object '.length, -1);

export function mustBe(path: string, allowed: string, value: unknown): PricingError {
  const found = typeof value === 'number' ? value : value === undefined ? 'missing' : `of type ${kindOf(value)}`;
  return new PricingError('invalid-input', `${path} must be ${allowed}, but is ${found}.`, path);
}

export const isList = (value: unknown): boolean => Array.isArray(value);

/** Returns the array's length. One whose buffer has gone has none, and refuses to be read. */
export function checkAttached(array: ArrayLike<number>, path: string): number {
  try {
    if (array.length === 0) (array as Float64Array).at(0);
    return array.length;
  } catch {
    throw new PricingError('invalid-input', `${path} is detached: its buffer was transferred or has shrunk.`, path);
  }
}

/** Returns the array's length, which must be `length` if that is given. */
export function checkArray(array: Float64Array, path: string, length?: number): number {
  if (!ArrayBuffer.isView(array) || kindOf(array) !== 'Float64Array') throw mustBe(path, 'a Float64Array', array);
  checkAttached(array, path);
  if (length !== undefined && array.length !== length) throw mustBe(`${path}.length`, String(length), array.length);
  if (array.length <= MOST_ENTRIES) return array.length;
  throw new PricingError('limit-exceeded', `${path} has ${array.length} entries; the most is ${MOST_ENTRIES}.`, path);
}

export function checkOut(out: Float64Array | undefined, length: number): void {
  if (out !== undefined) checkArray(out, 'out', length);
}

export function checkCount(count: number, path: string, most = Infinity): number {
  if (!Number.isSafeInteger(count) || count < 1) throw mustBe(path, 'a whole number from 1 up', count);
  if (count > most) throw mustBe(path, `at most ${most}`, count);
  return count;
}

export function checkFlag(flag: boolean, path: string): void {
  if (typeof flag !== 'boolean') throw mustBe(path, 'true or false', flag);
}

export function checkKeys(object: object, path: string, keys: readonly string[]): void {
  if (kindOf(object) !== 'Object') throw mustBe(path, `an object with the fields ${keys.join(', ')}`, object);
  const unknown = Object.keys(object).find((key) => !keys.includes(key));
  if (unknown === undefined) return;
  const field = `${path}.${unknown}`;
  throw new PricingError('invalid-input', `${field} is unknown. The fields are ${keys.join(', ')}.`, field);
}

/** The address of a copy of an array whose entries are all allowed. */
export function copyInChecked(
  space: Workspace,
  array: Float64Array,
  path: string,
  allowed = FINITE,
  address = space.reserve(array.length),
): number {
  space.floats.set(array, address / 8);
  const index = space.kernels.firstOutside(address, array.length, allowed.least, allowed.most);
  if (index >= 0) throw mustBe(`${path}[${index}]`, allowed.words, array[index]);
  return address;
}

/** Throws if a result has left the range of the arithmetic. */
export function checkResult(space: Workspace, address: number, count: number, { least, most } = FINITE): void {
  const index = space.kernels.firstOutside(address, count, least, most);
  if (index >= 0) throw new PricingError('numerical-failure', `The result overflows at index ${index}.`);
}

/** As `copyOut`, but leaves `out` alone and throws if the result has overflowed. */
export function copyOutChecked(
  space: Workspace,
  address: number,
  count: number,
  out?: Float64Array,
  allowed = FINITE,
): Float64Array {
  checkResult(space, address, count, allowed);
  return copyOut(space, address, count, out);
}
