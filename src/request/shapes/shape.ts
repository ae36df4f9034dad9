import * as v from 'valibot';
import { PricingError, type PricingErrorCode } from '../../errors/pricing-error';
import { shorten } from '../wording';

export type Schema<T> = v.GenericSchema<unknown, T>;

/**
 * What a value may look like. A valibot parse takes longer than some prices do, so each builder in this folder
 * pairs its schema with a plain function that accepts the same inputs and explains nothing.
 */
export interface Shape<T> {
  /**
   * Has the last word, and says what is wrong. Its messages continue a sentence that starts with the path.
   * It is built on demand: building them all would take a third of the time of an import.
   */
  readonly schema: () => Schema<T>;
  /** A deep copy of a valid input, or `undefined`. */
  readonly copy: (input: unknown) => T | undefined;
}

/** The valibot issue types that only `notBuilt` and `limited` raise. All others are invalid input. */
const CODE_OF_ISSUE: Partial<Record<string, PricingErrorCode>> = { never: 'unsupported', check: 'limit-exceeded' };

/** A deep copy of `input`, or a `PricingError` for its first fault. `root` starts each path; a request's is empty. */
export function read<T>(shape: Shape<T>, input: unknown, root: string): T {
  return shape.copy(input) ?? parse(shape.schema(), input, root);
}

function parse<T>(schema: Schema<T>, input: unknown, root: string): T {
  const result = v.safeParse(schema, input, { abortEarly: true });
  if (result.success) return result.output;
  const [{ type, message, path: steps = [] }] = result.issues;
  const tail = steps.map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${shorten(String(key))}`));
  const path = (root + tail.join('')).replace(/^\./, '');
  const code = CODE_OF_ISSUE[type] ?? 'invalid-input';
  throw new PricingError(code, `${path || 'A request'} ${message}`, path || undefined);
}
