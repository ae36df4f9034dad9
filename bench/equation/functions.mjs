/** A wrapper that declares as many arguments as the function that it wraps. */
export const standingFor = (own, wrapper) =>
  [() => wrapper(), (x) => wrapper(x), (x, y) => wrapper(x, y), (x, y, t) => wrapper(x, y, t)][own.length];

/** A copy of plain objects and lists, with `replace` applied to each value of the given `type`. */
export function replaceAll(value, type, replace) {
  if (typeof value === type) return replace(value);
  const inner = (each) => replaceAll(each, type, replace);
  if (Array.isArray(value)) return Object.assign([], inner({ ...value }));
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, inner(each)]));
}
