import { invalid } from '../request/invalid';
import type { Method } from '../request/options';
import { notOneOf } from '../request/shapes/scalars';

/** The recipe of a name, for callers that can pass only text. They load `recipes`, so that others need not. */
export function methodNamed(name: string, recipes: Readonly<Record<string, Method>>): Method {
  if (Object.hasOwn(recipes, name)) return recipes[name];
  throw invalid('options.method', notOneOf(Object.keys(recipes), name));
}
