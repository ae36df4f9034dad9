const PAGE_FLOATS = 512;
const LINE_FLOATS = 8;

/** Lays a kernel's arrays out in one block, so that every variant has the same alignment and cache conflicts. */
export function imageOf({ arrays = {} }) {
  const starts = {};
  let length = 0;
  Object.entries(arrays).forEach(([name, array], index) => {
    // Staggered, since processors confuse addresses that are whole pages apart.
    starts[name] = Math.ceil(length / PAGE_FLOATS) * PAGE_FLOATS + 9 * LINE_FLOATS * index;
    length = starts[name] + Math.ceil(array.byteLength / 8);
  });
  const mapStarts = (change) =>
    Object.fromEntries(Object.keys(arrays).map((name) => [name, change(starts[name], arrays[name])]));
  const views = ({ buffer, byteOffset }) =>
    mapStarts((start, array) => new array.constructor(buffer, byteOffset + 8 * start, array.length));
  const floats = new Float64Array(length);
  for (const [name, view] of Object.entries(views(floats))) view.set(arrays[name]);
  return { floats, starts, addresses: (base) => mapStarts((start) => base + 8 * start), views };
}
