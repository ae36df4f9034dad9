import * as v from 'valibot';
import { mustBe } from '../wording';
import { isRecord } from './fields';
import { notBuilt, refused } from './refusals';
import { notOneOf } from './scalars';
import type { Schema, Shape } from './shape';

/** The shape that `select` picks for the input. Deciding first gives one exact complaint, not one for each option. */
export function pick<T>(select: (input: unknown) => Shape<T>): Shape<T> {
  return { schema: () => v.lazy((input) => select(input).schema()), copy: (input) => select(input).copy(input) };
}

type Variants<T extends { type: string }> = { [Name in T['type']]: Shape<Extract<T, { type: Name }>> };

/** An object whose `type` names its shape. The `planned` types are answered with `unsupported`. */
export function variant<T extends { type: string }>(
  variants: Variants<T>,
  planned: readonly string[] = [],
  setting = '',
): Shape<T> {
  const names = Object.keys(variants);
  const shapes = Object.values<Shape<T>>(variants);
  const notAnObject = refused((input) => mustBe(`an object whose type is one of ${names.join(', ')}`, input));
  const unknownType = refused((type) => notOneOf(names, type));

  const wrongType = (type: unknown): Shape<never> => {
    const isPlanned = typeof type === 'string' && planned.includes(type);
    return atType(type, isPlanned ? notBuilt(`"${type}"${setting}`, `Available: ${names.join(', ')}.`) : unknownType);
  };

  return pick((input) => {
    if (!isRecord(input)) return notAnObject;
    const { type } = input;
    for (let i = 0; i < names.length; i++) if (names[i] === type) return shapes[i];
    return wrongType(type);
  });
}

/** Lays a refusal at the `type` field, even when that key is missing. */
export function atType(type: unknown, { schema, copy }: Shape<never>): Shape<never> {
  const onlyType = () => v.transform(() => ({ type }));
  const refusal = (): Schema<unknown> => v.pipe(v.unknown(), onlyType(), v.object({ type: schema() }));
  return { schema: refusal as () => Schema<never>, copy };
}
