import { entry, indexAt } from '../sparse/layout';

/**
 * Adds `large` W (held - u) to compressed rows and their right-hand side, over the unknowns whose mark in `free` is
 * zero. `weights` holds the entries of W, in the same pattern. /
 */
export function penaliseColumns(
  starts: usize,
  columns: usize,
  weights: usize,
  rows: i32,
  free: usize,
  held: usize,
  large: f64,
  matrix: usize,
  rhs: usize,
): void {
  for (let row = 0, p = 0; row < rows; row++) {
    let sum = load<f64>(entry(rhs, row));
    for (const end = indexAt(starts, row + 1); p < end; p++) {
      const column = indexAt(columns, p);
      if (load<f64>(entry(free, column)) != 0) continue;
      const weight = large * load<f64>(entry(weights, p));
      store<f64>(entry(matrix, p), load<f64>(entry(matrix, p)) + weight);
      sum += weight * load<f64>(entry(held, column));
    }
    store<f64>(entry(rhs, row), sum);
  }
}

/** Adds the tangent at `values` of strength / (u - floor + epsilon) to the equations. Below the floor, that at the floor. */
export function penaliseSmoothly(
  starts: usize,
  columns: usize,
  matrix: usize,
  rows: i32,
  rhs: usize,
  values: usize,
  floor: usize,
  epsilon: f64,
  strength: f64,
): void {
  for (let row = 0; row < rows; row++) {
    const least = load<f64>(entry(floor, row));
    const value = max(load<f64>(entry(values, row)), least);
    const term = strength / (value - least + epsilon);
    const slope = term / (value - least + epsilon);
    let p = indexAt(starts, row);
    while (indexAt(columns, p) != row) p++;
    store<f64>(entry(matrix, p), load<f64>(entry(matrix, p)) + slope);
    store<f64>(entry(rhs, row), load<f64>(entry(rhs, row)) + term + slope * value);
  }
}
