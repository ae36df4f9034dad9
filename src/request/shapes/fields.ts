import * as v from 'valibot';
import { suggestName } from '../near-name';
import { alternatives, mustBe } from '../wording';
import { refused } from './refusals';
import type { Schema, Shape } from './shape';

type Fields = Record<string, unknown>;
type Table = Record<string, Shape<unknown> & { optional?: true }>;

export interface Optional<T> extends Shape<T> {
  readonly optional: true;
}

/** A shape for each field of `T`, optional where the field is, so the compiler keeps types and schema in step. */
export type Entries<T> = {
  [Key in keyof Required<T>]: undefined extends T[Key]
    ? Optional<Exclude<T[Key], undefined>>
    : Shape<T[Key]> & { optional?: never };
};

/** Keys that are no field, each with a better answer than "unknown". */
export type Strays = Readonly<Record<string, Shape<never>>>;

export function optional<T>(shape: Shape<T>): Optional<T> {
  return { ...shape, optional: true };
}

export function isRecord(input: unknown): input is Fields {
  return typeof input === 'object' && input !== null && !Array.isArray(input);
}

/** An object with these fields and no others. A key whose value is `undefined` counts as absent. */
export function fields<T>(entries: Entries<T>, strays: Strays = {}): Shape<T> {
  const table = entries as Table;
  const names = Object.keys(table);
  const required = names.filter((name) => !table[name].optional);
  const copiers = names.map((name) => table[name].copy);
  let schema: Schema<unknown> | undefined;
  return {
    schema: () => (schema ??= fieldSchema(table, required, strays)),
    copy: fieldCopier(names, copiers, required),
  } as Shape<T>;
}

function fieldSchema(table: Table, required: string[], strays: Strays): Schema<unknown> {
  const names = Object.keys(table);
  const schemas = names.map((name) => [
    name,
    table[name].optional ? v.optional(table[name].schema()) : table[name].schema(),
  ]);
  const known = v.object(Object.fromEntries(schemas));

  const unknownKey = (key: string) =>
    refused(() => `is not a known field. ${suggestName(key, names) ?? `Use ${alternatives(names)}.`}`);

  // A stray key is reported first, because it usually explains the other faults: `strik` is why `strike` is missing.
  const straysFirst = v.lazy((input) => {
    const keys = Object.keys(input as Fields).filter((key) => !names.includes(key));
    const key = keys.find((key) => Object.hasOwn(strays, key));
    if (key !== undefined) return v.object({ [key]: strays[key].schema() });
    return keys.length > 0 ? v.object({ [keys[0]]: unknownKey(keys[0]).schema() }) : known;
  });

  return v.pipe(
    v.custom<Fields>(isPlainData, ({ input }) => mustBe(`an object { ${names.join(', ')} }`, input)),
    // A missing field is passed on as undefined so that its own shape says what belongs there.
    v.transform((input) => presentFields(input, names, required)),
    straysFirst,
  );
}

/** Excludes a Map, a Date or a Promise, whose content would go unseen. */
function isPlainData(input: unknown): boolean {
  return Object.prototype.toString.call(input) === '[object Object]';
}

/** Known names are read directly, because a class's getters are not enumerable. */
function presentFields(input: Fields, names: readonly string[], always: readonly string[] = []): Fields {
  const present = Object.create(null) as Fields;
  for (const key in input) if (input[key] !== undefined) present[key] = input[key];
  for (const name of names) if (input[name] !== undefined || always.includes(name)) present[name] = input[name];
  return present;
}

function fieldCopier(names: string[], copiers: Shape<unknown>['copy'][], required: string[]): Shape<Fields>['copy'] {
  const weights = names.map((name) => (required.includes(name) ? 1 : 0));
  return (input) => {
    if (!isRecord(input)) return undefined;
    let source = input;
    if (input.constructor !== Object) {
      if (!isPlainData(input)) return undefined;
      source = presentFields(input, names);
    }
    const output: Fields = {};
    let missing = required.length;
    for (const key in source) {
      const value = source[key];
      if (value === undefined) continue;
      let index = 0;
      while (names[index] !== key) if (++index === names.length) return undefined;
      const copied = copiers[index](value);
      if (copied === undefined) return undefined;
      output[key] = copied;
      missing -= weights[index];
    }
    return missing === 0 ? output : undefined;
  };
}
