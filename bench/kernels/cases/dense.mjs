import { multiplyDense } from 'freebound/kernels';
import { uniform } from '../data.mjs';

const [rows, columns] = [250, 200];

export const denseProduct = {
  name: 'dense-product',
  title: `dense product, ${rows} by ${rows} by ${columns}`,
  item: 'term',
  items: rows * rows * columns,
  sizes: { rows, columns },
  arrays: {
    a: uniform(rows * rows, -1, 1),
    b: uniform(rows * columns, -1, 1),
    result: new Float64Array(rows * columns),
  },
  simd: ({ denseProduct: kernel }, { a, b, result }) => ({ run: () => kernel(result, a, b, rows, rows, columns) }),
  loops({ a, b, result }, { rows, columns }) {
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) result[i * columns + j] = 0.0;
      for (let k = 0; k < rows; k++) {
        const factor = a[i * rows + k];
        for (let j = 0; j < columns; j++) result[i * columns + j] += factor * b[k * columns + j];
      }
    }
  },
  c: `
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) result[i * columns + j] = 0;
      for (int k = 0; k < rows; k++)
        for (int j = 0; j < columns; j++) result[i * columns + j] += a[i * rows + k] * b[k * columns + j];
    }`,
  entry:
    ({ a, b, result }) =>
    () =>
      multiplyDense(a, b, rows, result),
};
