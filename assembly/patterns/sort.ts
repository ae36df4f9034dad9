/** Longer lists are not sorted by insertion, which takes quadratic time. */
const LONGEST_INSERTED = 48;

/** Puts `key` among the sorted keys from `first` up to `end`, which grow by one. */
@inline
function insertKey<Key>(first: usize, end: usize, key: Key): void {
  for (; end > first; end -= sizeof<Key>()) {
    const before = load<Key>(end - sizeof<Key>());
    if (before <= key) break;
    store<Key>(end, before);
  }
  store<Key>(end, key);
}

function siftDown<Key>(keys: usize, parent: usize, count: usize, key: Key): void {
  const size = sizeof<Key>();
  for (let child = parent * 2 + 1; child < count; parent = child, child = 2 * child + 1) {
    if (child + 1 < count && load<Key>(keys + size * (child + 1)) > load<Key>(keys + size * child)) child++;
    if (key >= load<Key>(keys + size * child)) break;
    store<Key>(keys + size * parent, load<Key>(keys + size * child));
  }
  store<Key>(keys + size * parent, key);
}

function heapSort<Key>(keys: usize, count: usize): void {
  const size = sizeof<Key>();
  let sorted: usize = 1;
  while (sorted < count && load<Key>(keys + size * sorted) >= load<Key>(keys + size * (sorted - 1))) sorted++;
  if (sorted == count) return;
  for (let parent = count / 2; parent-- > 0;) siftDown<Key>(keys, parent, count, load<Key>(keys + size * parent));
  while (--count) {
    const key = load<Key>(keys + size * count);
    store<Key>(keys + size * count, load<Key>(keys));
    siftDown<Key>(keys, 0, count, key);
  }
}

/** Sorts integers upwards. */
@inline
export function sortKeys<Key>(keys: usize, count: i32): void {
  if (count > LONGEST_INSERTED) heapSort<Key>(keys, count);
  else {
    const end = keys + sizeof<Key>() * count;
    for (let at = keys + sizeof<Key>(); at < end; at += sizeof<Key>()) insertKey<Key>(keys, at, load<Key>(at));
  }
}

/** A key that sorts by `major`, and then by `minor`. Neither may be negative. */
@inline
export function keyOf(major: i32, minor: i32): u64 {
  return ((<u64>(<u32>major)) << 32) | (<u32>minor);
}
