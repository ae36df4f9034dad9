// A prolongation P that takes each block's unknowns from one coarse block. For each block, `parents` holds two i32:
// that block's number, and the address of the dense matrix. F keeps the unknowns that `free` marks, or at address zero all.
import { dotProduct } from '../dense/vectors';
import { entry } from '../sparse/layout';
import { BlockRow, linkOf, rowAt } from './layout';
import { addProduct } from './product';


@inline
function parentOf(parents: usize, block: i32): i32 {
  return load<i32>(parents + <usize>block * 8);
}


@inline
function weightsOf(parents: usize, block: i32): usize {
  return load<usize>(parents + <usize>block * 8, 4);
}


@inline
function markOf(free: usize, unknown: i32): f64 {
  return free ? load<f64>(entry(free, unknown)) : 1;
}

/** target += P' F (rhs - product). `product` is overwritten. */
export function restrictBlocks(
  rows: usize,
  blocks: i32,
  coarseRows: usize,
  parents: usize,
  free: usize,
  rhs: usize,
  product: usize,
  target: usize,
): void {
  for (let block = 0; block < blocks; block++) {
    const row = rowAt(rows, block);
    const coarse = rowAt(coarseRows, parentOf(parents, block));
    for (let i = row.first; i < row.first + row.size; i++)
      store<f64>(entry(product, i), markOf(free, i) * (load<f64>(entry(rhs, i)) - load<f64>(entry(product, i))));
    const residual = entry(product, row.first);
    const size = coarse.size;
    addProduct(entry(target, coarse.first), 0, residual, 0, 1, weightsOf(parents, block), size, 1, row.size, size);
  }
}

/** x += F P source. */
export function prolongBlocks(
  rows: usize,
  blocks: i32,
  coarseRows: usize,
  parents: usize,
  free: usize,
  source: usize,
  x: usize,
): void {
  for (let block = 0; block < blocks; block++) {
    const row = rowAt(rows, block);
    const coarse = rowAt(coarseRows, parentOf(parents, block));
    for (let i = 0; i < row.size; i++) {
      const weights = entry(weightsOf(parents, block), i * coarse.size);
      const change = markOf(free, row.first + i) * dotProduct(weights, entry(source, coarse.first), coarse.size);
      store<f64>(entry(x, row.first + i), load<f64>(entry(x, row.first + i)) + change);
    }
  }
}

/** The address of the first entry of a block in a block row. */
function placeOf(rows: usize, row: BlockRow, block: i32): usize {
  let at = row.values;
  for (let link = 0; linkOf(row, link) != block; link++) at = entry(at, rowAt(rows, linkOf(row, link)).size);
  return at;
}

/** Writes a block's part of F P, unless that is P's. Returns its address, or zero if it vanishes. */
function truncated(row: BlockRow, weights: usize, columns: i32, free: usize, into: usize): usize {
  if (!free) return weights;
  const kept = <i32>dotProduct(entry(free, row.first), entry(free, row.first), row.size);
  if (kept == 0) return 0;
  if (kept == row.size) return weights;
  for (let i = 0, p = 0; i < row.size; i++) {
    const mark = markOf(free, row.first + i);
    for (let j = 0; j < columns; j++, p++) store<f64>(entry(into, p), mark * load<f64>(entry(weights, p)));
  }
  return into;
}

/** Adds P' F (A + shift) F P to the coarse matrix. `work` holds three times the entries of the largest block row. */
export function coarsenBlocks(
  rows: usize,
  blocks: i32,
  coarseRows: usize,
  parents: usize,
  free: usize,
  shift: usize,
  work: usize,
): void {
  for (let block = 0; block < blocks; block++) {
    const row = rowAt(rows, block);
    const coarse = rowAt(coarseRows, parentOf(parents, block));
    const size = coarse.size;
    const spare = entry(work, size * row.width);
    const left = truncated(row, weightsOf(parents, block), size, free, spare);
    if (!left) continue;
    memory.fill(work, 0, spare - work);
    addProduct(work, row.width, left, 1, size, row.values, row.width, size, row.size, row.width);
    for (let i = 0; shift && i < row.size; i++) {
      const added = entry(shift, row.first + i);
      addProduct(entry(work, i), row.width, entry(left, i * size), 1, 0, added, 0, size, 1, 1);
    }
    for (let link = 0, half = work; link < row.links; link++) {
      const other = linkOf(row, link);
      const column = rowAt(rows, other);
      const parent = parentOf(parents, other);
      const columns = rowAt(coarseRows, parent).size;
      const right = truncated(column, weightsOf(parents, other), columns, free, spare);
      const place = placeOf(coarseRows, coarse, parent);
      if (right) addProduct(place, coarse.width, half, row.width, 1, right, columns, size, column.size, columns);
      half = entry(half, column.size);
    }
  }
}
