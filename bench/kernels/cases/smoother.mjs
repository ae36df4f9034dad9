import { assembleSparse } from 'freebound/kernels';
import { filled, uniform } from '../data.mjs';
import { diagonalOf, loaded, problemOf } from './matrix.mjs';

export const smoother = {
  name: 'smoother',
  title: 'two sweeps of projected Gauss-Seidel',
  item: 'row and sweep',
  gain: 1.5,
  onMatrix(entries) {
    const { matrix, size, rows, x, rhs, weighted } = problemOf(entries);
    const [lower, start] = [filled(size, () => -0.5), x.map((each) => Math.max(-0.5, 0.9 * each))];
    const { sweep } = matrix.smoother({ lower });
    const steps = Float64Array.from(diagonalOf(rows), (place) => 1 / rows.values[place]);
    return {
      items: 2 * size,
      sizes: { size },
      arrays: { ...rows, steps, rhs, lower, start, result: new Float64Array(size) },
      compared: weighted,
      driven(drivers) {
        const { arena, matrix: own, vector } = loaded(drivers, rows);
        const [relaxation, from] = [new drivers.Relaxation(arena, own, { lower: vector(lower) }), vector(start)];
        relaxation.rhs.copy(vector(rhs));
        relaxation.refresh();
        const run = () => (relaxation.x.copy(from), relaxation.sweep(), relaxation.sweep());
        return { run, read: () => relaxation.x.view() };
      },
      entry:
        ({ result }) =>
        () =>
          sweep(rhs, start, 2, result),
    };
  },
  loops({ starts, columns, values, steps, rhs, lower, start, result }, { size }) {
    for (let row = 0; row < size; row++) result[row] = start[row];
    for (let sweep = 0; sweep < 2; sweep++) {
      for (let row = 0; row < size; row++) {
        const end = starts[row + 1];
        let sum = rhs[row];
        for (let p = starts[row]; p < end; p++) sum -= values[p] * result[columns[p]];
        let value = result[row] + steps[row] * sum;
        if (value < lower[row]) value = lower[row];
        result[row] = value;
      }
    }
  },
  c: true,
};

// Nine points on a square grid, with a unit diagonal. A third of the unknowns are in contact.
const [line, size, margin] = [64, 64 * 64, 72];
const FAR = [-line - 1, -line, -line + 1, 0, 1, line - 1, line, line + 1];
const OFFSETS = [...FAR, -1];
const isInside = (column) => column >= 0 && column < size;
/** Minus the entries, one diagonal after another. */
const weights = uniform(9 * size, 0.1, 0.12).map((weight, k) => {
  const offset = OFFSETS[Math.floor(k / size)];
  return offset === 0 ? -1 : isInside((k % size) + offset) ? weight : 0;
});
const rhs = uniform(size, 0.1, 0.2);
const lower = filled(size, (row) => (row < size / 3 ? 5 : 0));
const padded = (values) => filled(size + 2 * margin, (k) => values[k - margin] ?? 0);

function matrix() {
  const places = [...weights.keys()].filter((k) => weights[k] !== 0);
  const rows = places.map((k) => k % size);
  const columns = places.map((k) => (k % size) + OFFSETS[Math.floor(k / size)]);
  return assembleSparse({ size, rows, columns, values: Float64Array.from(places, (k) => -weights[k]) });
}

export const stencilSmoother = {
  name: 'stencil-smoother',
  title: `one sweep and the norms of its changes on ${size} rows, beside loops written for its nine-point stencil`,
  item: 'row',
  items: size,
  sizes: { size, line, margin },
  arrays: {
    weights,
    rhs,
    lower,
    steps: filled(size, () => 1),
    result: padded(lower),
    norms: new Float64Array(2),
    far: filled(8 * size, (k) => weights[((k >> 3) % 8) * size + 8 * (k >> 6) + (k % 8)]),
    offsets: Int32Array.from(FAR, (offset) => 8 * offset),
  },
  compared: (result) => (result.length > size ? result.subarray(margin, margin + size) : result),
  simd({ relaxStencil }, at, allocate) {
    const [x, near, sums] = [at.result + 8 * margin, at.weights + 8 * 8 * size, allocate(8)];
    return {
      run: () =>
        relaxStencil(at.far, at.offsets, 8, near, 1, sums, size, at.steps, at.rhs, at.lower, 0, x, x, 0, at.norms),
    };
  },
  loops({ weights, rhs, lower, steps, result, norms }, { size, line, margin }) {
    let largest = 0.0;
    let squares = 0.0;
    let previous = 0.0;
    for (let row = 0; row < size; row++) {
      const at = margin + row;
      const old = result[at];
      let sum = old + steps[row] * rhs[row] + weights[3 * size + row] * old + weights[4 * size + row] * result[at + 1];
      sum += weights[row] * result[at - line - 1] + weights[5 * size + row] * result[at + line - 1];
      sum += weights[size + row] * result[at - line] + weights[6 * size + row] * result[at + line];
      sum += weights[2 * size + row] * result[at - line + 1] + weights[7 * size + row] * result[at + line + 1];
      previous = sum + weights[8 * size + row] * previous;
      if (previous < lower[row]) previous = lower[row];
      result[at] = previous;
      const change = Math.abs(previous - old);
      if (change > largest) largest = change;
      squares += change * change;
    }
    norms[0] = largest;
    norms[1] = squares;
  },
  c: true,
  entry() {
    const [{ sweep }, out] = [matrix().smoother({ lower }), new Float64Array(size)];
    return () => sweep(rhs, lower, 1, out);
  },
};
