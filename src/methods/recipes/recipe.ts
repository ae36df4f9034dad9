// A builder's call kept as data, so that it can be read and made again with other options.
import { PricingError } from '../../errors/pricing-error';
import { invalid } from '../../request/invalid';
import type { Method } from '../../request/options';
import { mustBe } from '../../request/wording';
import type { Solver } from '../../solver/method';
import { joined } from '../common/joined';

/** One call of a builder. */
export interface BuilderCall<Options> {
  /** The name under which `freebound/methods` exports the builder. */
  readonly builder: string;
  /** What the builder was given, frozen throughout. */
  readonly options: Readonly<Options>;
}

/** A paper's scheme. Its `builder` and `options` are those of the first of its `parts`. */
export interface Recipe<Options> extends Method, BuilderCall<Options> {
  /** A call for each class of request that has a scheme of its own. Most recipes have one. */
  readonly parts: readonly BuilderCall<Options>[];
  /**
   * The same method with these options replaced, each as a whole. `undefined` restores the builder's default. A part
   * that cannot take them drops out of `parts`, and a request of its class throws that builder's error.
   */
  with(options: { [Key in keyof Options]?: Options[Key] | undefined }): Recipe<Options>;
}

export interface Part<Options> extends BuilderCall<Options> {
  build(options: Options): Method;
}

/** The builder's name is given too, since a bundler renames its function. */
export const part = <Options>(
  builder: string,
  build: (options?: Options) => Method,
  options: NoInfer<Options>,
): Part<Options> => ({ builder, build, options });

export const recipe = <Options>(...call: Parameters<typeof part<Options>>): Recipe<Options> =>
  recipeOf([part(...call)]);

/** `combine` makes one method of the parts' methods. */
export function recipeOf<Options>(parts: readonly Part<Options>[], combine = joined): Recipe<Options> {
  const published = parts.map((each): Solver => each.build(each.options));

  function varied(changes: object): Recipe<Options> {
    const calls: BuilderCall<Options>[] = [];
    const names: string[] = [];
    const faults: PricingError[] = [];
    const solvers = parts.map((each, k): Solver => {
      try {
        const options = { ...each.options, ...changes };
        const solver = each.build(options);
        calls.push(Object.freeze({ builder: each.builder, options: frozenCopy(options, each.builder) }));
        names.push(solver.name);
        return solver;
      } catch (error) {
        if (!(error instanceof PricingError)) throw error;
        faults.push(error);
        return throwing(published[k], error);
      }
    });
    // The builder that knows an option says best what is wrong with it.
    if (calls.length === 0) throw faults.find(({ message }) => !message.includes('not a known field')) ?? faults[0];
    const [{ builder, options }] = calls;
    // The copies, which the caller cannot edit before a further `with`.
    const kept = Object.fromEntries(Object.keys(changes).map((key) => [key, options[key as keyof Options]]));
    return Object.freeze({
      ...combine(solvers[0], ...solvers.slice(1)),
      name: names[0],
      builder,
      options,
      parts: Object.freeze(calls),
      with(more: unknown = {}) {
        checkPlain(more, builder);
        return varied({ ...kept, ...more });
      },
    });
  }
  return varied({});
}

/** Takes the same kinds of problem as `solver`, and answers each with `error`. */
function throwing(solver: Solver, { code, message, path }: PricingError): Solver {
  const fail = (): never => {
    throw new PricingError(code, message, path);
  };
  return { ...Object.fromEntries(Object.keys(solver).map((key) => [key, fail])), name: solver.name };
}

/** Inherited fields and a class's getters would be lost in a copy. */
function checkPlain(input: unknown, path: string): asserts input is object {
  const isObject = typeof input === 'object' && input !== null;
  const prototype: unknown = isObject && Object.getPrototypeOf(input);
  if (!isObject || (prototype !== null && Object.getPrototypeOf(prototype) !== null))
    throw invalid(path, mustBe('a plain object of options', input));
}

/** Of options that a builder has accepted, without the fields that are `undefined`. */
function frozenCopy<T>(value: T, path: string): T {
  if (typeof value !== 'object') return value;
  if (Array.isArray(value)) return Object.freeze(value.map((item: unknown) => frozenCopy(item, path))) as T;
  checkPlain(value, path);
  const present = Object.entries(value).filter(([, field]) => field !== undefined);
  const copies = present.map(([key, field]): [string, unknown] => [key, frozenCopy(field, `${path}.${key}`)]);
  return Object.freeze(Object.fromEntries(copies)) as T;
}
