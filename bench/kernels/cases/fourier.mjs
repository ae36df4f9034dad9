// The JavaScript is the package fft.js.
import FFT from 'fft.js';
import { fft, realFft } from 'freebound/kernels';
import { rootsOf, uniform } from '../data.mjs';

const size = 1024;

/** The kernels work in place, so their time includes a copy of the input. */
const copier = ({ memory }, target, source, count) => {
  const floats = new Float64Array(memory.buffer);
  return () => floats.copyWithin(target / 8, source / 8, source / 8 + count);
};

const transformOf = (inputs, outputs, length) => ({
  item: 'point',
  arrays: {
    x: uniform(inputs, -1, 1),
    result: new Float64Array(outputs),
    scratch: new Float64Array(outputs),
    roots: rootsOf(length),
  },
});

export const complexFourier = {
  ...transformOf(2 * size, 2 * size, size),
  name: 'fft',
  title: `Fourier transform of ${size} complex numbers, beside fft.js`,
  items: size,
  simd(kernels, { x, result, scratch, roots }) {
    const copy = copier(kernels, result, x, 2 * size);
    return { run: () => (copy(), kernels.fourierTransform(result, scratch, size, 1, roots, 16, -1)) };
  },
  library({ x, result }) {
    const plan = new FFT(size);
    return () => plan.transform(result, x);
  },
  entry:
    ({ x, result }) =>
    () =>
      fft(x, {}, result),
};

export const realFourier = {
  ...transformOf(2 * size, 4 * size, 2 * size),
  name: 'real-fft',
  title: `Fourier transform of ${2 * size} real numbers, beside fft.js`,
  items: 2 * size,
  simd(kernels, { x, result, scratch, roots }) {
    const copy = copier(kernels, result, x, 2 * size);
    return { run: () => (copy(), kernels.realToSpectrum(result, scratch, size, roots)) };
  },
  library({ x, result }) {
    const plan = new FFT(2 * size);
    return () => plan.realTransform(result, x);
  },
  entry({ x, result }) {
    const out = result.subarray(0, 2 * size + 2);
    return () => realFft(x, {}, out);
  },
  compared: (result) => result.subarray(0, 2 * size + 2),
};

const side = 128;

export const planeFourier = {
  ...transformOf(2 * side * side, 2 * side * side, side),
  name: 'plane-fft',
  title: `Fourier transform of ${side} by ${side} complex numbers, beside fft.js on rows and columns`,
  items: side * side,
  simd(kernels, { x, result, scratch, roots }) {
    const copy = copier(kernels, result, x, 2 * side * side);
    function run() {
      copy();
      for (let row = 0; row < side; row++)
        kernels.fourierTransform(result + 16 * side * row, scratch, side, 1, roots, 16, -1);
      kernels.fourierTransform(result, scratch, side, side, roots, 16, -1);
    }
    return { run };
  },
  library({ x, result, scratch }) {
    const plan = new FFT(side);
    const line = new Float64Array(2 * side);
    function rowsToColumns(source, target) {
      for (let row = 0; row < side; row++) {
        plan.transform(line, source.subarray(2 * side * row, 2 * side * (row + 1)));
        for (let k = 0; k < side; k++) {
          target[2 * (k * side + row)] = line[2 * k];
          target[2 * (k * side + row) + 1] = line[2 * k + 1];
        }
      }
    }
    return () => (rowsToColumns(x, scratch), rowsToColumns(scratch, result));
  },
  entry:
    ({ x, result }) =>
    () =>
      fft(x, { rows: side }, result),
  tolerance: 1e-11,
};
