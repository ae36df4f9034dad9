import { realFft, toeplitz as toeplitzOf } from 'freebound/kernels';
import { filled, rootsOf, uniform } from '../data.mjs';

/** A power of four. The circulant is twice as long, and its real transform is a complex one of this length. */
const count = 1024;
const weights = uniform(2 * count - 1, 0, 1);
const x = uniform(count, -1, 1);
const directSum = () => filled(count, (i) => x.reduce((sum, each, j) => sum + weights[i - j + count - 1] * each, 0));

export const toeplitz = {
  name: 'toeplitz',
  title: `Toeplitz product of ${count} rows, by real transforms of radix four`,
  item: 'row',
  items: count,
  gain: 1.5,
  sizes: { count },
  prepare() {
    const period = 2 * count;
    const spectrum = realFft(filled(period, (k) => (weights[(k + count - 1) % period] ?? 0) / period));
    const [z, result] = [new Float64Array(2 * period + 4), new Float64Array(count)];
    return { arrays: { x, spectrum, roots: rootsOf(period), z, result }, expected: directSum() };
  },
  driven({ kernelsModule, toeplitzProduct, Vector }) {
    const arena = kernelsModule.instantiate();
    const [source, target] = [Vector.of(arena, x), Vector.of(arena, x)];
    const product = toeplitzProduct(arena, { rows: 1, columns: count });
    product.setWeights((add) => weights.forEach((weight, k) => add(0, k - count + 1, weight)));
    return { run: () => product.apply(source, target), read: () => target.view() };
  },
  // Stockham's passes go to and fro between the two halves of `z`.
  loops({ x, spectrum, roots, z, result }, { count }) {
    let from = 0;
    for (let i = 0; i < count; i++) z[i] = x[i];
    for (let i = count; i < 2 * count; i++) z[i] = 0;
    for (let way = 0; way < 2; way++) {
      const sign = way === 0 ? -1.0 : 1.0;
      for (let span = 2; span < 2 * count; span *= 4) {
        const to = 2 * count + 2 - from;
        const quarter = count >> 1;
        for (let first = 0; first < quarter; first += span) {
          const r1 = roots[2 * first];
          const i1 = sign * roots[2 * first + 1];
          const r2 = roots[4 * first];
          const i2 = sign * roots[4 * first + 1];
          const r3 = roots[6 * first];
          const i3 = sign * roots[6 * first + 1];
          for (let k = 0; k < span; k += 2) {
            const a = from + first + k;
            const out = to + 4 * first + k;
            const sumR = z[a] + z[a + 2 * quarter];
            const sumI = z[a + 1] + z[a + 2 * quarter + 1];
            const gapR = z[a] - z[a + 2 * quarter];
            const gapI = z[a + 1] - z[a + 2 * quarter + 1];
            const oddR = z[a + quarter] + z[a + 3 * quarter];
            const oddI = z[a + quarter + 1] + z[a + 3 * quarter + 1];
            const turnR = sign * (z[a + 3 * quarter + 1] - z[a + quarter + 1]);
            const turnI = sign * (z[a + quarter] - z[a + 3 * quarter]);
            z[out] = sumR + oddR;
            z[out + 1] = sumI + oddI;
            z[out + span] = (gapR + turnR) * r1 - (gapI + turnI) * i1;
            z[out + span + 1] = (gapR + turnR) * i1 + (gapI + turnI) * r1;
            z[out + 2 * span] = (sumR - oddR) * r2 - (sumI - oddI) * i2;
            z[out + 2 * span + 1] = (sumR - oddR) * i2 + (sumI - oddI) * r2;
            z[out + 3 * span] = (gapR - turnR) * r3 - (gapI - turnI) * i3;
            z[out + 3 * span + 1] = (gapR - turnR) * i3 + (gapI - turnI) * r3;
          }
        }
        from = to;
      }
      if (way === 1) break;
      // Two frequencies at a time: from the packed transform to the real one, times the spectrum, and back.
      z[from + 2 * count] = z[from];
      z[from + 2 * count + 1] = z[from + 1];
      for (let low = 0; low <= count; low += 2) {
        const high = 2 * count - low;
        const cosine = roots[low];
        const sine = roots[low + 1];
        const evenR = 0.5 * (z[from + low] + z[from + high]);
        const evenI = 0.5 * (z[from + low + 1] - z[from + high + 1]);
        const turnR = 0.5 * (z[from + low + 1] + z[from + high + 1]);
        const turnI = 0.5 * (z[from + high] - z[from + low]);
        const oddR = turnR * cosine + turnI * sine;
        const oddI = turnI * cosine - turnR * sine;
        const lowR = (evenR + oddR) * spectrum[low] - (evenI + oddI) * spectrum[low + 1];
        const lowI = (evenR + oddR) * spectrum[low + 1] + (evenI + oddI) * spectrum[low];
        const highR = (evenR - oddR) * spectrum[high] - (oddI - evenI) * spectrum[high + 1];
        const highI = (evenR - oddR) * spectrum[high + 1] + (oddI - evenI) * spectrum[high];
        const backR = -(lowI + highI) * cosine - (lowR - highR) * sine;
        const backI = (lowR - highR) * cosine - (lowI + highI) * sine;
        z[from + low] = lowR + highR + backR;
        z[from + low + 1] = lowI - highI + backI;
        z[from + high] = lowR + highR - backR;
        z[from + high + 1] = highI - lowI + backI;
      }
    }
    for (let i = 0; i < count; i++) result[i] = z[from + i];
  },
  c: true,
  entry({ result }) {
    const matrix = toeplitzOf(weights);
    return () => matrix.multiply(x, result);
  },
};
