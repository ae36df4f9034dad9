import * as v from 'valibot';
import { suggestName } from '../near-name';
import { alternatives, isNumeric, mustBe } from '../wording';
import type { Shape } from './shape';

export interface Quantity {
  /** Completes "must be ...". */
  allowed: string;
  min: number;
  max: number;
  /** The likely cause of a finite number out of range. */
  slip?: (value: number) => string | undefined;
}

/** A number from `min` to `max`, both included. */
export function quantity({ allowed, min, max, slip }: Quantity): Shape<number> {
  const message = ({ input }: v.BaseIssue<unknown>) => {
    if (isNumeric(input)) return mustBe(allowed, input, 'That is a string: write the number without quotes.');
    return mustBe(allowed, input, Number.isFinite(input) ? slip?.(input as number) : undefined);
  };
  return {
    schema: () => v.pipe(v.number(message), v.minValue(min, message), v.maxValue(max, message)),
    copy: (input) => (typeof input === 'number' && input >= min && input <= max ? input : undefined),
  };
}

/** A whole number from `min` to `max`. */
export function count(min: number, max: number, allowed = `a whole number from ${min} to ${max}`): Shape<number> {
  const message = ({ input }: v.BaseIssue<unknown>) => mustBe(allowed, input);
  const { copy } = quantity({ allowed, min, max });
  return {
    schema: () => v.pipe(v.number(message), v.integer(message), v.minValue(min, message), v.maxValue(max, message)),
    copy: (input) => (Number.isInteger(input) ? copy(input) : undefined),
  };
}

export function text(allowed: string): Shape<string> {
  return {
    schema: () => v.string(({ input }) => mustBe(allowed, input)),
    copy: (input) => (typeof input === 'string' ? input : undefined),
  };
}

/** A value that is taken as it is, not copied. */
export function passing<T>(accepts: (input: unknown) => boolean, complaint: (input: unknown) => string): Shape<T> {
  return {
    schema: () => v.custom<T>(accepts, ({ input }) => complaint(input)),
    copy: (input) => (accepts(input) ? (input as T) : undefined),
  };
}

/** One of a few words. `allowed` replaces their list in the message. */
export function oneOf<const Word extends string>(words: readonly Word[], allowed = alternatives(words)): Shape<Word> {
  return {
    schema: () => v.picklist(words, ({ input }) => notOneOf(words, input, allowed)),
    copy: (input) => {
      for (let i = 0; i < words.length; i++) if (words[i] === input) return words[i];
      return undefined;
    },
  };
}

export function notOneOf(words: readonly string[], input: unknown, allowed = alternatives(words)): string {
  return mustBe(allowed, input, typeof input === 'string' ? suggestName(input, words) : undefined);
}
