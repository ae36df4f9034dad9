// Block sparse rows. Each block row is one dense matrix, row by row: its diagonal block, then its neighbours' blocks.

@unmanaged
export class BlockRow {
  /** The first unknown, and how many there are. */
  first: i32;
  size: i32;
  /** The address of `links` block numbers, as i32, of which the first is this row's. */
  columns: usize;
  links: i32;
  /** The address of `size` by `width` entries. */
  values: usize;
  width: i32;
}


@inline
export function rowAt(rows: usize, block: i32): BlockRow {
  return changetype<BlockRow>(rows + <usize>block * offsetof<BlockRow>());
}


@inline
export function linkOf(row: BlockRow, link: i32): i32 {
  return load<i32>(row.columns + <usize>link * 4);
}

/** Lines up the unknowns that a block row multiplies. Those of blocks outside `from` to `to` come from `outside`. */
@inline
export function gather(rows: usize, row: BlockRow, x: usize, outside: usize, from: i32, to: i32, into: usize): void {
  for (let link = 0; link < row.links; link++) {
    const block = linkOf(row, link);
    const column = rowAt(rows, block);
    let source = (block >= from && block < to ? x : outside) + <usize>column.first * 8;
    let left = column.size;
    for (; left > 1; left -= 2, source += 16, into += 16) v128.store(into, v128.load(source));
    if (left > 0) store<f64>(into, load<f64>(source));
    into += <usize>left * 8;
  }
}
