// Reverse Cuthill-McKee order, which keeps neighbours close and so loses little to dropped fill.
import { entry, indexAt, setIndex } from '../sparse/layout';
import { keyOf, sortKeys } from './sort';

/** Lists the component of `root` breadth first from `first` on, each node's new neighbours by degree. Returns its end. */
function search(starts: usize, columns: usize, visits: usize, keys: usize, root: i32, first: i32): i32 {
  const visit = load<u8>(visits + root) + 1;
  store<u8>(visits + root, visit);
  store<u64>(entry(keys, first), root);
  let end = first + 1;
  for (let next = first; next < end; next++) {
    const node = load<i32>(entry(keys, next));
    const from = end;
    for (let p = indexAt(starts, node), last = indexAt(starts, node + 1); p < last; p++) {
      const other = indexAt(columns, p);
      if (load<u8>(visits + other) == visit) continue;
      store<u8>(visits + other, visit);
      store<u64>(entry(keys, end++), keyOf(indexAt(starts, other + 1) - indexAt(starts, other), other));
    }
    sortKeys<u64>(entry(keys, from), end - from);
  }
  return end;
}

/** The pattern must be symmetric. `visits` has a byte for each row, zero at first, and `keys` eight. */
export function reverseCuthillMcKee(
  starts: usize,
  columns: usize,
  rows: i32,
  visits: usize,
  keys: usize,
  order: usize,
): void {
  for (let node = 0, done = 0; node < rows; node++) {
    if (load<u8>(visits + node)) continue;
    // A first search ends at a remote node, which makes a good root.
    const remote = load<i32>(entry(keys, search(starts, columns, visits, keys, node, done) - 1));
    done = search(starts, columns, visits, keys, remote, done);
  }
  for (let k = 0; k < rows; k++) setIndex(order, rows - 1 - k, load<i32>(entry(keys, k)));
}
