// A coarse bound whose prolongation keeps a correction within a fine bound (Holtz and Kunoth 2005). The restriction R
// is in compressed rows with positive entries. `sign` is 1 for a lower bound and -1 for an upper; gaps and coarse
// bounds are kept times the sign, as lower bounds.
import { loadLanes, storeLanes } from '../banded/lanes';
import { loadBoth, storeBoth } from '../math/pairs';
import { entry, indexAt } from '../sparse/layout';
import { loadShifted } from '../sparse/product';
import { BLOCK, Run, runAt } from '../sparse/runs';

/** Writes one over the sum of each row. */
export function invertRowSums(starts: usize, values: usize, rows: i32, scales: usize): void {
  for (let row = 0, p = 0; row < rows; row++) {
    let sum: f64 = 0;
    for (const end = indexAt(starts, row + 1); p < end; p++) sum += load<f64>(entry(values, p));
    store<f64>(entry(scales, row), 1 / sum);
  }
}


@inline
function gapAt(
  x: usize,
  bound: usize,
  free: usize,
  signs: v128,
  scales: usize,
  gaps: usize,
  scaled: usize,
  at: usize,
  lanes: i32,
): void {
  let gap = f64x2.mul(signs, f64x2.sub(loadLanes(bound + at, lanes), loadLanes(x + at, lanes)));
  if (free) gap = v128.bitselect(f64x2.splat(-Infinity), gap, f64x2.eq(loadLanes(free + at, lanes), f64x2.splat(0)));
  storeLanes(gaps + at, gap, lanes);
  storeLanes(scaled + at, f64x2.mul(gap, loadLanes(scales + at, lanes)), lanes);
}

/** Writes the gaps from x to its bound, and those times `scales`. A zero in any `free` makes a gap endless. */
export function gapsToBound(
  x: usize,
  bound: usize,
  free: usize,
  sign: f64,
  scales: usize,
  gaps: usize,
  scaled: usize,
  count: i32,
): void {
  const signs = f64x2.splat(sign);
  let at: usize = 0;
  for (; count > 1; count -= 2, at += 16) gapAt(x, bound, free, signs, scales, gaps, scaled, at, 2);
  if (count) gapAt(x, bound, free, signs, scales, gaps, scaled, at, 1);
}


@inline
function tightestInRun(run: Run, starts: usize, columns: usize, gaps: usize, coarse: usize, shift: i32): void {
  const from = indexAt(starts, run.row);
  const to = indexAt(starts, run.row + 1);
  const step = <usize>run.rowStep * 8;
  const half = <usize>shift * 16;
  const zero = f64x2.splat(0);
  coarse = entry(coarse, run.row);
  for (let left = run.count; left > 0; left -= BLOCK, gaps += 2 * half, coarse += 4 * step) {
    let a = f64x2.splat(-Infinity);
    let b = a;
    for (let p = from; p < to; p++) {
      const at = entry(gaps, indexAt(columns, p));
      a = f64x2.pmax(a, loadShifted(at, shift));
      b = f64x2.pmax(b, loadShifted(at + half, shift));
    }
    storeBoth(coarse, coarse + step, f64x2.pmin(a, zero));
    storeBoth(coarse + 2 * step, coarse + 3 * step, f64x2.pmin(b, zero));
  }
}

/** Each coarse entry becomes the tightest gap under its function, and at most zero. */
export function tightestGaps(
  starts: usize,
  columns: usize,
  runs: usize,
  runCount: i32,
  gaps: usize,
  coarse: usize,
): void {
  for (let k = 0; k < runCount; k++) {
    const run = runAt(runs, k);
    if (run.shift == 1) tightestInRun(run, starts, columns, gaps, coarse, 1);
    else if (run.shift == 2) tightestInRun(run, starts, columns, gaps, coarse, 2);
    else {
      for (let row = run.row, end = row + run.count; row < end; row++) {
        let tightest = f64x2.splat(-Infinity);
        for (let p = indexAt(starts, row), to = indexAt(starts, row + 1); p < to; p++) {
          tightest = f64x2.pmax(tightest, v128.load_splat<f64>(entry(gaps, indexAt(columns, p))));
        }
        v128.store_lane<f64>(entry(coarse, row), f64x2.pmin(tightest, f64x2.splat(0)), 0);
      }
    }
  }
}

/**
 * Each coarse entry in turn takes up the slack under its function: what the fine gaps leave beyond the prolonged coarse
 * bound. Where both are endless the slack is NaN, which `pmax` passes over.
 */
export function takeUpSlack(
  starts: usize,
  columns: usize,
  weights: usize,
  rows: i32,
  slack: usize,
  coarse: usize,
): void {
  for (let row = 0, from = 0; row < rows; from = indexAt(starts, ++row)) {
    const last = indexAt(starts, row + 1) - 1;
    let tightest = f64x2.splat(-Infinity);
    for (let p = from; p <= last; p += 2) {
      const q = p < last ? p + 1 : p;
      const room = loadBoth(entry(slack, indexAt(columns, p)), entry(slack, indexAt(columns, q)));
      tightest = f64x2.pmax(tightest, f64x2.div(room, loadBoth(entry(weights, p), entry(weights, q))));
    }
    const change = f64x2.extract_lane(f64x2.pmax(tightest, v128.shuffle<f64>(tightest, tightest, 1, 0)), 0);
    if (change >= 0) continue;
    store<f64>(entry(coarse, row), load<f64>(entry(coarse, row)) + change);
    for (let p = from; p <= last; p++) {
      const at = entry(slack, indexAt(columns, p));
      store<f64>(at, load<f64>(at) - change * load<f64>(entry(weights, p)));
    }
  }
}
