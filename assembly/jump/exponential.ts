// Means over exponential jumps, which have no memory: the mean at a node follows from its neighbour's.
// Blocks are row-major, with a row for each node and `width` columns.

/**
 * Sets `target` to the sum of two recurrences, y[i] = a y[i + 1] + b x[i] + c x[i + 1] down the rows and its mirror
 * image up them. `weights` holds a, b, c of the first and then of the second for each row.
 */
export function twoSidedRecurrence(weights: usize, count: i32, source: usize, target: usize, width: i32): void {
  const stride = <usize>width * 8;
  for (let column: usize = 0; column < stride; column += 8) {
    let sum: f64 = 0;
    let previous: f64 = 0;
    for (let i = count - 1; i >= 0; i--) {
      const entry = weights + <usize>i * 48;
      const at = stride * i + column;
      const value = load<f64>(source + at);
      sum = load<f64>(entry) * sum + (load<f64>(entry, 8) * value + load<f64>(entry, 16) * previous);
      previous = value;
      store<f64>(target + at, sum);
    }
    for (let i = 0; i < count; i++) {
      const entry = weights + <usize>i * 48;
      const at = stride * i + column;
      const value = load<f64>(source + at);
      sum = load<f64>(entry, 24) * sum + (load<f64>(entry, 32) * value + load<f64>(entry, 40) * previous);
      previous = value;
      store<f64>(target + at, load<f64>(target + at) + sum);
    }
  }
}

/**
 * Replaces W by its mean U over an exponential jump along a ray that leads to later columns, and to later rows if
 * `direction` is 1 or earlier ones if -1. That solves U - mean jump x (derivative of U along the ray) = W.
 * `byRow` and `byColumn` hold three weights each of that term: of the node, the next one on the ray, and the one after.
 * The block is read, with zero weights, two rows beyond its ends.
 */
export function rayRecurrence(
  block: usize,
  count: i32,
  width: i32,
  byRow: usize,
  byColumn: usize,
  direction: i32,
): void {
  const stride = <usize>width * 8;
  const ahead = <usize>(direction * width * 8);
  for (let k = 0, i = direction > 0 ? count - 1 : 0; k < count; k++, i -= direction) {
    const own = 1 - load<f64>(byRow + <usize>i * 24);
    const near = load<f64>(byRow + <usize>i * 24, 8);
    const far = load<f64>(byRow + <usize>i * 24, 16);
    let next: f64 = 0;
    let after: f64 = 0;
    for (let j = width - 1; j >= 0; j--) {
      const at = block + stride * i + <usize>j * 8;
      const entry = byColumn + <usize>j * 24;
      const inverse = 1 / (own - load<f64>(entry));
      const known =
        load<f64>(at) +
        near * load<f64>(at + ahead) +
        far * load<f64>(at + ahead + ahead) +
        load<f64>(entry, 16) * after;
      after = next;
      next = known * inverse + load<f64>(entry, 8) * inverse * next;
      store<f64>(at, next);
    }
  }
}
