import { entry, gatherSum, indexAt } from '../sparse/layout';
import { decidedPart, decidedValue } from './decisions';

/**
 * One sweep of projected SOR over a convertible's bond part and value together (Li 2007, Algorithms 4.6 and 4.9).
 * Their matrices share a pattern, and `steps` are omega over their diagonals. The value's right-hand side gains the
 * credit source of the newest bond part, with the factors of `creditSource`. Returns the largest change.
 */
export function relaxConstraints(
  starts: usize,
  columns: usize,
  rows: i32,
  valueMatrix: usize,
  valueSteps: usize,
  valueRhs: usize,
  values: usize,
  partMatrix: usize,
  partSteps: usize,
  partRhs: usize,
  parts: usize,
  conversion: usize,
  call: f64,
  put: f64,
  isCash: bool,
  onShares: f64,
  onPart: f64,
  spread: f64,
): f64 {
  const calls = f64x2.splat(call);
  const puts = f64x2.splat(put);
  let change: f64 = 0;
  for (let row = 0; row < rows; row++) {
    const from = indexAt(starts, row);
    const to = indexAt(starts, row + 1);
    const shares = load<f64>(entry(conversion, row));
    const oldPart = load<f64>(entry(parts, row));
    const oldValue = load<f64>(entry(values, row));
    const partResidual = load<f64>(entry(partRhs, row)) - gatherSum(columns, partMatrix, from, to, parts);
    const part = oldPart + load<f64>(entry(partSteps, row)) * partResidual;
    const rhs = load<f64>(entry(valueRhs, row)) + max(onShares * shares, onPart * part) - spread * part;
    const residual = rhs - gatherSum(columns, valueMatrix, from, to, values);
    const held = f64x2.splat(oldValue + load<f64>(entry(valueSteps, row)) * residual);
    const newValue = f64x2.extract_lane(decidedValue(held, f64x2.splat(shares), calls, puts), 0);
    const newPart = f64x2.extract_lane(
      decidedPart(held, f64x2.splat(part), f64x2.splat(shares), calls, puts, isCash),
      0,
    );
    store<f64>(entry(values, row), newValue);
    store<f64>(entry(parts, row), newPart);
    change = max(change, max(abs(newValue - oldValue), abs(newPart - oldPart)));
  }
  return change;
}
