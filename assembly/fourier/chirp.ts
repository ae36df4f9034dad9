// What transforms of any length need besides those of transform.ts.

/** Writes exp(sign pi i k^2 / count) for each k, from the 2 `count` roots of unity. */
export function writeChirp(roots: usize, count: i32, sign: f64, target: usize): void {
  const signs = f64x2(1, sign);
  for (let k = 0, square = 0; k < count; square = (square + 2 * k++ + 1) % (2 * count), target += 16) {
    v128.store(target, f64x2.mul(v128.load(roots + 16 * <usize>square), signs));
  }
}

/** Copies `count` f64. The steps are in bytes. */
export function copySpaced(target: usize, targetStep: usize, source: usize, sourceStep: usize, count: i32): void {
  for (; count > 0; count--, target += targetStep, source += sourceStep) store<f64>(target, load<f64>(source));
}
