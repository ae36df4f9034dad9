// A real sequence of 2 `half` terms is transformed as `half` complex ones. Its spectrum has `half + 1` terms, and takes
// its place. exp(pi i k / half) is at `roots + 16 k`.
import { imaginaryOf, realOf, times, turned, turnOf } from './complex';
import { fourierTransform } from './transform';

/** Parts the spectra of the even and the odd terms and joins them into the whole one, or with sign 1 the reverse. */
function untangle(data: usize, half: i32, roots: usize, sign: f64, scale: f64): void {
  const turn = turnOf(sign);
  const conjugate = turnOf(-1);
  const factor = f64x2.splat(scale);
  for (let low = data, high = data + <usize>half * 16; low <= high; low += 16, high -= 16, roots += 16) {
    const a = f64x2.mul(v128.load(low), factor);
    const b = f64x2.mul(f64x2.mul(v128.load(high), factor), conjugate);
    const even = f64x2.add(a, b);
    const odd = times(turned(f64x2.sub(a, b), turn), realOf(roots), imaginaryOf(roots, turn));
    v128.store(low, f64x2.add(even, odd));
    v128.store(high, f64x2.mul(f64x2.sub(even, odd), conjugate));
  }
}

export function realToSpectrum(data: usize, scratch: usize, half: i32, roots: usize): void {
  fourierTransform(data, scratch, half, 1, roots, 32, -1);
  v128.store(data + <usize>half * 16, v128.load(data));
  untangle(data, half, roots, -1, 0.5);
}

/** Leaves 2 `half` times the sequence. The imaginary parts of the first and last terms count as zero. */
export function spectrumToReal(data: usize, scratch: usize, half: i32, roots: usize): void {
  store<f64>(data, 0, 8);
  store<f64>(data + <usize>half * 16, 0, 8);
  untangle(data, half, roots, 1, 1);
  fourierTransform(data, scratch, half, 1, roots, 32, 1);
}
