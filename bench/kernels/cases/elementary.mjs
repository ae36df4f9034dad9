// JavaScript, scalar WebAssembly and C each use their own library's function.
import { exp, log } from 'freebound/kernels';
import { uniform } from '../data.mjs';

const count = 2048;

/** What the cases of a function of each entry share. */
export const elementwise = (name, kernel, publicFunction, min, max) => ({
  name,
  title: `${count} arguments from ${min} to ${max}`,
  item: 'entry',
  items: count,
  sizes: { count },
  arrays: { x: uniform(count, min, max), result: new Float64Array(count) },
  simd: ({ [kernel]: map }, { x, result }) => ({ run: () => map(result, x, count) }),
  entry:
    ({ x, result }) =>
    () =>
      publicFunction(x, result),
  tolerance: 1e-14,
});

export const exponential = {
  ...elementwise('exp', 'expArray', exp, -10, 10),
  loops({ x, result }, { count }) {
    for (let i = 0; i < count; i++) result[i] = Math.exp(x[i]);
  },
  c: 'for (int i = 0; i < count; i++) result[i] = exp(x[i]);',
};

export const logarithm = {
  ...elementwise('log', 'logArray', log, 0.01, 100),
  loops({ x, result }, { count }) {
    for (let i = 0; i < count; i++) result[i] = Math.log(x[i]);
  },
  c: 'for (int i = 0; i < count; i++) result[i] = log(x[i]);',
};
