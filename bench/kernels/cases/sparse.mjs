import { assembleSparse } from 'freebound/kernels';
import { loaded, problemOf } from './matrix.mjs';

export const triplets = {
  name: 'triplets',
  title: 'compressed rows from triplets, by a counting sort that keeps the place of each',
  item: 'entry',
  gain: 1,
  onMatrix(entries) {
    const { size, rows, columns, values } = entries;
    const count = values.length;
    const places = problemOf(entries).rows.values.length;
    const indices = (length) => new Int32Array(length);
    const work = { starts: indices(size + 2), sorted: indices(count), origins: indices(count), slots: indices(count) };
    return {
      items: count,
      sizes: { size, count },
      arrays: { rows, columns, values, ...work, result: new Float64Array(count) },
      compared: (result) => result.toCompressedRows?.().values ?? result.subarray(0, places),
      driven({ assembler, copyInIndices, sortTriplets, Vector }) {
        const arena = assembler.instantiate();
        const given = [copyInIndices(arena, rows), copyInIndices(arena, columns), arena.copyIn(values)];
        const release = arena.mark();
        const run = () => (release(), sortTriplets(arena, size, count, given));
        return { run, read: (sorted) => new Vector(arena, count, sorted.rows[2]).view() };
      },
      entry: () => () => assembleSparse(entries),
    };
  },
  loops({ rows, columns, values, starts, sorted, origins, slots, result }, { size, count }) {
    for (let row = 0; row < size + 2; row++) starts[row] = 0;
    for (let k = 0; k < count; k++) starts[rows[k] + 2] += 1;
    for (let row = 2; row < size + 2; row++) starts[row] += starts[row - 1];
    for (let k = 0; k < count; k++) {
      const p = starts[rows[k] + 1];
      starts[rows[k] + 1] = p + 1;
      sorted[p] = columns[k];
      origins[p] = k;
    }
    let place = -1;
    let first = 0;
    for (let row = 1; row <= size; row++) {
      const end = starts[row];
      for (let p = first + 1; p < end; p++) {
        const column = sorted[p];
        const origin = origins[p];
        let q = p;
        for (; q > first && sorted[q - 1] > column; q--) {
          sorted[q] = sorted[q - 1];
          origins[q] = origins[q - 1];
        }
        sorted[q] = column;
        origins[q] = origin;
      }
      for (let last = -1; first < end; first++) {
        const k = origins[first];
        if (sorted[first] === last) result[place] += values[k];
        else {
          place++;
          last = sorted[first];
          sorted[place] = last;
          result[place] = values[k];
        }
        slots[k] = place;
      }
      starts[row] = place + 1;
    }
  },
  c: true,
};

export const sparseProduct = {
  name: 'sparse-product',
  title: 'the product with a vector',
  item: 'row',
  onMatrix(entries) {
    const { matrix, size, rows, x } = problemOf(entries);
    return {
      items: size,
      sizes: { size },
      arrays: { ...rows, x, result: new Float64Array(size) },
      tolerance: 1e-12 * rows.values.reduce((most, value) => Math.max(most, Math.abs(value)), 1),
      driven(drivers) {
        const { matrix: own, vector } = loaded(drivers, rows);
        const [source, target] = [vector(x), vector(x)];
        return { run: () => own.apply(source, target), read: () => target.view() };
      },
      entry:
        ({ result }) =>
        () =>
          matrix.multiply(x, result),
    };
  },
  loops({ starts, columns, values, x, result }, { size }) {
    for (let row = 0; row < size; row++) {
      const end = starts[row + 1];
      let sum = 0.0;
      for (let k = starts[row]; k < end; k++) sum += values[k] * x[columns[k]];
      result[row] = sum;
    }
  },
  c: true,
};
