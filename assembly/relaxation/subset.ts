// Equations on the unknowns that are free, with the others held.
import { entry, indexAt } from '../sparse/layout';

/**
 * Copies compressed rows and their right-hand side, with each unknown whose mark in `free` is zero held at its entry of
 * `held`. If `large` is zero, such an unknown gets the row of an identity and leaves the other rows. If not, it is
 * drawn there by a penalty of `large` times its diagonal. Its row is then divided by 1 + `large`, or else it would
 * swamp the others in a search for pivots and in a residual's norm. /
 */
export function holdUnknowns(
  starts: usize,
  columns: usize,
  values: usize,
  rows: i32,
  rhs: usize,
  free: usize,
  held: usize,
  large: f64,
  newValues: usize,
  newRhs: usize,
): void {
  for (let row = 0, p = 0; row < rows; row++) {
    const isHeld = load<f64>(entry(free, row)) == 0;
    const share: f64 = isHeld ? 1 / (1 + large) : 1;
    let sum = share * load<f64>(entry(isHeld && large == 0 ? held : rhs, row));
    for (const end = indexAt(starts, row + 1); p < end; p++) {
      const column = indexAt(columns, p);
      let value = load<f64>(entry(values, p));
      if (large != 0) {
        if (isHeld && column == row) sum += (1 - share) * value * load<f64>(entry(held, row));
        else value *= share;
      } else if (isHeld) value = column == row ? 1 : 0;
      else if (load<f64>(entry(free, column)) == 0) {
        sum -= value * load<f64>(entry(held, column));
        value = 0;
      }
      store<f64>(entry(newValues, p), value);
    }
    store<f64>(entry(newRhs, row), sum);
  }
}
