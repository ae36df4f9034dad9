import type { Options } from '../request/options';
import { readOptions } from '../request/read-options';
import { fields, isRecord, optional } from '../request/shapes/fields';
import { count, passing, text } from '../request/shapes/scalars';
import { read } from '../request/shapes/shape';
import { mustBe } from '../request/wording';
import type { BookOptions, PoolOptions } from './types';
import type { WireOptions } from './wire';

const MOST_THREADS = 1024;

export type Controls = Pick<BookOptions, 'signal' | 'onProgress'>;

export const callback = <T>() =>
  passing<T>(
    (input) => typeof input === 'function',
    (input) => mustBe('a function', input),
  );

export const threadCount = count(1, MOST_THREADS);

const poolOptions = fields<PoolOptions>({ size: optional(threadCount) });

const named = fields<Pick<WireOptions, 'method'>>({
  method: optional(text('the name of a recipe, since a method itself cannot be sent to a worker')),
});

const controls = fields<Controls>({
  signal: optional(
    passing(
      // Not instanceof, which would refuse the signal of another frame.
      (input) => isRecord(input) && typeof input.aborted === 'boolean' && typeof input.addEventListener === 'function',
      (input) => mustBe('an AbortSignal, such as controller.signal', input),
    ),
  ),
  onProgress: optional(callback()),
});

export function readPoolOptions(input: unknown = {}): PoolOptions {
  return read(poolOptions, input, 'options');
}

/** Parts the options that stay with the caller from those that travel, which go through `check`. */
export function readBookOptions(
  input: unknown,
  check: (input: unknown) => Options = readOptions,
): Controls & { wire: WireOptions } {
  if (!isRecord(input)) return { wire: check(input) as WireOptions };
  const { signal, onProgress, method } = input;
  // Masked, not spread, which would drop inherited options in silence.
  const masked = { value: undefined };
  const others: unknown = Object.create(input, { signal: masked, onProgress: masked, method: masked });
  // Only a worker holds the recipes, so it is the one to judge the name.
  const wire = { ...check(others), ...read(named, { method }, 'options') } as WireOptions;
  return { wire, ...read(controls, { signal, onProgress }, 'options') };
}
