import fc from 'fast-check';

export const nodesIn = (value) =>
  typeof value === 'object' && value !== null ? [value, ...Object.values(value).flatMap(nodesIn)] : [];

/** An arbitrary of `samples` with a field or two overwritten or added, so that they fall on both sides of each rule. */
export function nearlyValid(samples) {
  const parts = samples.flatMap(nodesIn);
  const replacement = fc.oneof(
    fc.constantFrom(undefined, null, NaN, Infinity, -0, 0, 1, -1, 10, 100, 101, 1e15, 1e16, '', '1', '2027-06-18'),
    fc.double({ min: 0, max: 2 }),
    fc.constantFrom(...parts.flatMap((part) => Object.values(part))),
    fc.anything({ maxDepth: 1, withBigInt: true, withDate: true, withMap: true, withTypedArray: true }),
  );
  const keys = new Set(parts.filter((part) => !Array.isArray(part)).flatMap(Object.keys));
  const newKey = fc.constantFrom('credit', 'constructor', ...keys);
  const edit = fc.record({ node: fc.nat(), key: fc.oneof(fc.nat(), fc.nat(), newKey), value: replacement });
  return fc.tuple(fc.constantFrom(...samples), fc.array(edit, { maxLength: 2 })).map(([sample, edits]) => {
    const input = structuredClone(sample);
    const nodes = nodesIn(input);
    for (const { node, key, value } of edits) {
      const target = nodes[node % nodes.length];
      const present = Object.keys(target);
      target[typeof key === 'string' ? key : present[key % present.length]] = structuredClone(value);
    }
    return input;
  });
}
