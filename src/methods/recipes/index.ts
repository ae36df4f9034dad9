import type { Method } from '../../request/options';

/** Each paper's own scheme, by the name that docs/methods.md gives it. */
export const recipes = Object.freeze({}) satisfies Record<string, Method>;
