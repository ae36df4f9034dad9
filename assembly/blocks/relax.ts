import { combineVectors, dotProduct } from '../dense/vectors';
import { clipped } from '../relaxation/project';
import { entry } from '../sparse/layout';
import { BlockRow, gather, linkOf, rowAt } from './layout';
import { solveLogarithm } from './logarithm';

/** Rounding leaves no more than this on the diagonal of a coarse unknown that truncation has removed. */
const VANISHED: f64 = 1e-290;

/** The sum of the sizes of row i's entries in blocks outside `from` to `to`. */
function sizeOutside(rows: usize, row: BlockRow, i: i32, from: i32, to: i32): f64 {
  let sum: f64 = 0;
  for (let link = 0, at = entry(row.values, i * row.width); link < row.links; link++) {
    const block = linkOf(row, link);
    const end = entry(at, rowAt(rows, block).size);
    if (block < from || block >= to) for (; at < end; at += 8) sum += abs(load<f64>(at));
    at = end;
  }
  return sum;
}

/**
 * A Gauss-Seidel sweep over the blocks `from` to `to` of a symmetric (A + shift) x + weights atanh(x) = rhs, with
 * `repeats` passes through each block's unknowns. They stay within the bounds, and fixed where `free` is zero.
 * Any of those five vectors may be at address zero. Without weights, steps are `omega` times as long. Returns the largest change.
 *
 * If `outside` is not x, other blocks are read from it and their couplings join the diagonal: the l1 smoother,
 * Hinrichsen-Bischoff (2022), (4.25). `work` holds three times the widest block row's width.
 */
export function relaxBlocks(
  rows: usize,
  from: i32,
  to: i32,
  work: usize,
  shift: usize,
  weights: usize,
  lower: usize,
  upper: usize,
  free: usize,
  rhs: usize,
  x: usize,
  outside: usize,
  repeats: i32,
  omega: f64,
): f64 {
  let largest: f64 = 0;
  for (let block = from; block < to; block++) {
    const row = rowAt(rows, block);
    const size = row.size;
    const width = row.width;
    const values = row.values;
    const start = <usize>row.first * 8;
    if (free && dotProduct(free + start, free + start, size) == 0) continue;
    const residuals = entry(work, row.width);
    const extras = entry(residuals, size);
    gather(rows, row, x, outside, from, to, work);
    // Blocks are so small that calls would be much of the cost.
    for (let i = 0; i < size; i++) {
      const added = shift ? load<f64>(entry(shift + start, i)) : 0;
      const product =
        inline.always(dotProduct(values + <usize>(i * width) * 8, work, width)) + added * load<f64>(entry(work, i));
      store<f64>(entry(residuals, i), load<f64>(entry(rhs + start, i)) - product);
      store<f64>(entry(extras, i), outside == x ? added : added + sizeOutside(rows, row, i, from, to));
    }
    for (let pass = 0; pass < repeats; pass++) {
      for (let i = 0; i < size; i++) {
        const offset = entry(start, i);
        const entries = entry(values, i * width);
        const extra = load<f64>(entry(extras, i));
        const diagonal = load<f64>(entry(entries, i)) + extra;
        if (diagonal <= VANISHED || (free && load<f64>(free + offset) == 0)) continue;
        const old = load<f64>(x + offset);
        const residual = load<f64>(entry(residuals, i));
        const best = weights
          ? solveLogarithm(diagonal, load<f64>(weights + offset), residual + diagonal * old)
          : old + residual * (omega / diagonal);
        const value = clipped(best, lower, upper, offset);
        if (value == old) continue;
        store<f64>(x + offset, value);
        if (extra != 0) store<f64>(entry(residuals, i), residual - extra * (value - old));
        // By symmetry the row stands for the column.
        inline.always(combineVectors(residuals, 1, residuals, old - value, entries, size));
        if (abs(value - old) > largest) largest = abs(value - old);
      }
    }
  }
  return largest;
}
