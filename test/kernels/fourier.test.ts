import { describe, expect, it } from 'vitest';
import { fft, inverseFft, inverseRealFft, realFft, toeplitz } from '../../src/kernels/index';

const noise = (length: number) => Float64Array.from({ length }, (_, i) => Math.sin(i * i + length));

function expectSame(actual: Float64Array, expected: ArrayLike<number>): void {
  expect(actual.length).toBe(expected.length);
  expect(Math.max(...actual.map((each, i) => Math.abs(each - expected[i])))).toBeLessThan(1e-10);
}

function directSum(values: Float64Array, rows: number, columns: number): Float64Array {
  const sums = new Float64Array(values.length);
  for (let k = 0; k < rows * columns; k++) {
    for (let j = 0; j < rows * columns; j++) {
      const turns = (Math.floor(k / columns) * Math.floor(j / columns)) / rows + ((k * j) % columns) / columns;
      const [re, im] = [Math.cos(2 * Math.PI * turns), -Math.sin(2 * Math.PI * turns)];
      sums[2 * k] += values[2 * j] * re - values[2 * j + 1] * im;
      sums[2 * k + 1] += values[2 * j] * im + values[2 * j + 1] * re;
    }
  }
  return sums;
}

describe.each([
  [1, 2],
  [1, 360],
  [1, 512],
  [3, 10],
  [8, 8],
  [20, 6],
  [1, 1],
  [1, 15],
  [1, 149],
  [1, 298],
  [7, 4],
  [6, 7],
  [11, 13],
])('%i rows of %i', (rows, columns) => {
  it('complex numbers go to the direct sum and back', () => {
    const values = noise(2 * rows * columns);
    const spectrum = fft(values, { rows });
    expectSame(spectrum, directSum(values, rows, columns));
    expectSame(inverseFft(spectrum, { rows }, spectrum), values);
  });

  it('real numbers go to half of it and back', () => {
    const values = noise(rows * columns);
    const whole = directSum(Float64Array.from([...values].flatMap((each) => [each, 0])), rows, columns);
    const spectrum = realFft(values, { rows });
    expectSame(
      spectrum,
      whole.filter((_, i) => i % (2 * columns) < columns + 2 - (columns % 2)),
    );
    expectSame(inverseRealFft(spectrum, columns % 2 ? { rows, columns } : { rows }), values);
  });
});

it('a long prime length finds the one frequency of a wave', () => {
  const length = 100_003;
  const spectrum = realFft(
    Float64Array.from({ length }, (_, j) => Math.cos((2 * Math.PI * ((j * 777) % length)) / length)),
  );
  spectrum[2 * 777] -= length / 2;
  expect(spectrum.reduce((most, each) => Math.max(most, Math.abs(each)))).toBeLessThan(1e-9);
});

it.each([
  [1, 1],
  [1, 37],
  [7, 1],
  [5, 11],
])('a Toeplitz product on %i rows of %i is the direct one', (rows, columns) => {
  const width = 2 * columns - 1;
  const weights = noise((2 * rows - 1) * width);
  const values = noise(rows * columns);
  const place = (i: number) => Math.floor(i / columns) * width + (i % columns);
  const middle = (weights.length - 1) / 2;
  const direct = values.map((_, i) => values.reduce((sum, x, j) => sum + x * weights[middle + place(i) - place(j)], 0));
  expectSame(toeplitz(weights, { rows }).multiply(values), direct);
});

it.each<[string, () => unknown]>([
  ['values.length', () => fft(noise(15))],
  ['values.length', () => fft(noise(0))],
  ['values.length', () => realFft(noise(9), { rows: 2 })],
  ['values.length', () => inverseRealFft(noise(2))],
  ['values.length', () => inverseRealFft(noise(8), { columns: 9 })],
  ['shape.rows', () => fft(noise(28), { rows: 0 })],
  ['shape.row', () => fft(noise(8), { row: 2 } as object)],
  ['values[1]', () => inverseFft(Float64Array.of(0, NaN))],
  ['out.length', () => realFft(noise(8), {}, noise(8))],
  ['weights.length', () => toeplitz(noise(6))],
  ['values.length', () => toeplitz(noise(5)).multiply(noise(5))],
])('a wrong %s is named', (path, call) => {
  expect(call).toThrow(expect.objectContaining({ code: 'invalid-input', path }));
});
