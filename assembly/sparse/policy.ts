import { entry, gatherSum, indexAt } from './layout';

/** A gain below this share of the terms that were summed for it is rounding, whose sign would never settle. */
const ROUNDING: f64 = 2e-15;

function sizeOfTerms(columns: usize, values: usize, from: i32, to: i32, x: usize): f64 {
  let size: f64 = 0;
  for (let p = from; p < to; p++) size += abs(load<f64>(entry(values, p)) * load<f64>(entry(x, indexAt(columns, p))));
  return size;
}

/**
 * Gives each row the choice k with the greatest `sense` (A_k x + b_k), and returns how many rows changed theirs.
 * `matrices` holds the entries of each A_k in turn, all of one pattern, and `loads` each b_k. `policy` (i32) has the
 * present choices, and `values` and `chosenLoad` their rows.
 */
export function chooseRows(
  starts: usize,
  columns: usize,
  values: usize,
  chosenLoad: usize,
  policy: usize,
  rows: i32,
  matrices: usize,
  loads: usize,
  choices: i32,
  sense: f64,
  x: usize,
): i32 {
  const entries = indexAt(starts, rows);
  let changes = 0;
  for (let row = 0; row < rows; row++) {
    const from = indexAt(starts, row);
    const to = indexAt(starts, row + 1);
    const present = indexAt(policy, row);
    const presentLoad = load<f64>(entry(chosenLoad, row));
    const held = gatherSum(columns, values, from, to, x) + presentLoad;
    let best = present;
    let most: f64 = 0;
    for (let k = 0; k < choices; k++) {
      if (k == present) continue;
      const sum = gatherSum(columns, entry(matrices, k * entries), from, to, x);
      const gain = sense * (sum + load<f64>(entry(loads, k * rows + row)) - held);
      if (!(gain > most)) continue;
      most = gain;
      best = k;
    }
    if (best == present) continue;
    const matrix = entry(matrices, best * entries);
    const size = sizeOfTerms(columns, values, from, to, x) + sizeOfTerms(columns, matrix, from, to, x);
    if (most <= ROUNDING * (size + abs(presentLoad))) continue;
    store<i32>(policy + ((<usize>row) << 2), best);
    store<f64>(entry(chosenLoad, row), load<f64>(entry(loads, best * rows + row)));
    memory.copy(entry(values, from), entry(matrix, from), (<usize>(to - from)) << 3);
    changes++;
  }
  return changes;
}
