// Equations on the unknowns that are free, with the others held.
import { entry, indexAt } from '../sparse/product';

/**
 * Copies compressed rows and their side, with each unknown whose mark in `free` is zero held at its entry of `held`.
 * If `large` is zero, such an unknown gets the row of an identity and leaves the other rows. If not, it is drawn
 * there by a penalty of `large` times its diagonal.
 */
export function holdUnknowns(
  starts: usize,
  columns: usize,
  values: usize,
  rows: i32,
  side: usize,
  free: usize,
  held: usize,
  large: f64,
  newValues: usize,
  newSide: usize,
): void {
  for (let row = 0, p = 0; row < rows; row++) {
    const isHeld = load<f64>(entry(free, row)) == 0;
    let sum = load<f64>(entry(isHeld && large == 0 ? held : side, row));
    for (const end = indexAt(starts, row + 1); p < end; p++) {
      const column = indexAt(columns, p);
      let value = load<f64>(entry(values, p));
      if (large != 0) {
        if (isHeld && column == row) {
          sum += large * value * load<f64>(entry(held, row));
          value += large * value;
        }
      } else if (isHeld) value = column == row ? 1 : 0;
      else if (load<f64>(entry(free, column)) == 0) {
        sum -= value * load<f64>(entry(held, column));
        value = 0;
      }
      store<f64>(entry(newValues, p), value);
    }
    store<f64>(entry(newSide, row), sum);
  }
}
