import { factorTridiagonal } from 'freebound/kernels';
import { diffusionMatrix } from '../data.mjs';

const [rows, systems] = [256, 8];
const blank = () => new Float64Array(rows * systems);

export const factor = {
  name: 'factor',
  title: `tridiagonal factorisation, ${systems} systems of ${rows} rows`,
  item: 'node',
  items: rows * systems,
  gain: 1,
  sizes: { rows, systems },
  arrays: { ...diffusionMatrix(rows, systems), forward: blank(), result: blank(), backward: blank() },
  simd: ({ factorTridiagonal: kernel }, { lower, diagonal, upper, forward, result, backward }) => ({
    run: () => kernel(lower, diagonal, upper, forward, result, backward, rows, systems, 8 * systems),
  }),
  loops({ lower, diagonal, upper, forward, result, backward }, { rows, systems }) {
    for (let i = 0; i < rows * systems; i++) {
      const scale = 1.0 / (i < systems ? diagonal[i] : diagonal[i] - lower[i] * backward[i - systems]);
      forward[i] = lower[i] * scale;
      result[i] = scale;
      backward[i] = upper[i] * scale;
    }
  },
  c: `
    for (int i = 0; i < systems; i++) backward[i] = upper[i] * (result[i] = 1 / diagonal[i]);
    for (int i = systems; i < rows * systems; i++) {
      result[i] = 1 / (diagonal[i] - lower[i] * backward[i - systems]);
      forward[i] = lower[i] * result[i];
      backward[i] = upper[i] * result[i];
    }`,
  entry:
    ({ lower, diagonal, upper }) =>
    () =>
      factorTridiagonal({ lower, diagonal, upper, systems }),
  // The public factors are opaque, but the solution for a 1 in the last row ends in the last inverse pivot.
  compared: (result) => (result.solve?.(blank().fill(1, -systems)) ?? result).subarray(-systems),
};
