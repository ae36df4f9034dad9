// The rows of an implicit step on any mesh. `diagonals` holds the place of each row's diagonal entry, as an i32.
// A node's role is an i32 too: free, held on the low or the high line, or held at its value.
import { entry, indexAt } from '../sparse/layout';

const enum Role {
  Free,
  LowLine,
  HighLine,
}

/** Puts the nodes of the two lines at `slope * position + intercept`, or at the obstacle if that is higher. */
export function holdOnLines(
  values: usize,
  roles: usize,
  positions: usize,
  obstacle: usize,
  count: i32,
  lowSlope: f64,
  lowIntercept: f64,
  highSlope: f64,
  highIntercept: f64,
): void {
  for (let node = 0; node < count; node++) {
    const role = indexAt(roles, node);
    if (role != Role.LowLine && role != Role.HighLine) continue;
    const position = load<f64>(entry(positions, node));
    const line = role == Role.LowLine ? lowSlope * position + lowIntercept : highSlope * position + highIntercept;
    store<f64>(entry(values, node), max(line, load<f64>(entry(obstacle, node))));
  }
}

/**
 * Adds the identity to a matrix, and the penalty `large * shortfall^power` as Newton's method has it at `values`.
 * The power is 1 or 2. The row of a held node becomes one that keeps its value.
 */
export function completeRows(
  starts: usize,
  matrix: usize,
  diagonals: usize,
  rhs: usize,
  count: i32,
  values: usize,
  roles: usize,
  obstacle: usize,
  large: f64,
  power: i32,
): void {
  for (let row = 0; row < count; row++) {
    const diagonal = entry(matrix, indexAt(diagonals, row));
    const value = load<f64>(entry(values, row));
    if (indexAt(roles, row) != Role.Free) {
      for (let p = indexAt(starts, row); p < indexAt(starts, row + 1); p++) store<f64>(entry(matrix, p), 0);
      store<f64>(diagonal, 1);
      store<f64>(entry(rhs, row), value);
      continue;
    }
    const least = load<f64>(entry(obstacle, row));
    const shortfall = least - value;
    const stiffness = shortfall > 0 ? (power == 1 ? large : 2 * large * shortfall) : 0;
    store<f64>(diagonal, load<f64>(diagonal) + 1 + stiffness);
    if (stiffness == 0) continue;
    const aim = power == 1 ? least : least - shortfall / 2;
    store<f64>(entry(rhs, row), load<f64>(entry(rhs, row)) + stiffness * aim);
  }
}
