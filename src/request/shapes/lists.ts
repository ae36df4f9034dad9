import * as v from 'valibot';
import { LIMITS } from '../limits';
import { mustBe } from '../wording';
import { limited } from './refusals';
import type { Shape } from './shape';

/** An array of `least` to `most` items. `allowed` completes "must be ...". */
export function list<T>(
  item: Shape<T>,
  allowed: string,
  least = 0,
  most = Infinity,
  accepts: typeof isList = Array.isArray,
): Shape<readonly T[]> {
  const message = ({ input }: v.BaseIssue<unknown>) => mustBe(allowed, input);
  const copyItem = item.copy;
  const anyLength: Shape<readonly T[]> = {
    schema: () =>
      v.pipe(
        v.unknown(),
        v.transform((input) => (accepts(input) ? Array.from(input) : input)),
        v.array(item.schema(), message),
        v.minLength(least, message),
        v.maxLength(most, message),
      ),
    copy: (input) => {
      if (!accepts(input) || input.length < least || input.length > most) return undefined;
      const items = new Array<T>(input.length);
      for (let i = 0; i < items.length; i++) {
        const copied = copyItem(input[i]);
        if (copied === undefined) return undefined;
        items[i] = copied;
      }
      return items;
    },
  };
  return limited(anyLength, (input) =>
    lengthOf(input) > LIMITS.listLength
      ? `has ${lengthOf(input)} entries; the limit is ${LIMITS.listLength}.`
      : undefined,
  );
}

export function triple<T>(item: Shape<T>, allowed: string): Shape<readonly [T, T, T]> {
  return list(item, allowed, 3, 3) as Shape<readonly [T, T, T]>;
}

export function pair<T>(item: Shape<T>): Shape<readonly [T, T]> {
  return list(item, 'a list of two, one for each asset', 2, 2) as Shape<readonly [T, T]>;
}

/** An array or a typed array. */
export const isList = (input: unknown): input is ArrayLike<unknown> =>
  Array.isArray(input) || (ArrayBuffer.isView(input) && 'length' in input);

/** As `list`, but it takes a typed array too. The copy is a plain one. */
export function series<T>(item: Shape<T>, allowed: string, least = 0): Shape<readonly T[]> {
  return list(item, allowed, least, Infinity, isList);
}

/** Zero for what is no list. */
export function lengthOf(input: unknown): number {
  return isList(input) ? input.length : 0;
}
