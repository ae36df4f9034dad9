import { assembleProlongation, assembleSparse } from 'freebound/kernels';
import { filled } from '../data.mjs';
import { diagonalOf, loaded, problemOf } from './matrix.mjs';

/** The nodes on a line, if the matrix looks like that of a grid; else all its rows. */
function lineOf({ starts, columns }, size) {
  const counts = new Map();
  for (let row = 0; row < size; row++) {
    for (const column of columns.subarray(starts[row], starts[row + 1]))
      if (column - row > 2 && size % (column - row) === 0)
        counts.set(column - row, (counts.get(column - row) ?? 0) + 1);
  }
  const lines = [...counts].filter(([, count]) => count > size / 2).map(([line]) => line);
  return Math.min(size, ...lines);
}

const coarser = (count) => (count > 4 ? Math.floor(count / 2) + 1 : count);

/** The coarse nodes beside a fine one, each with its weight. */
const parentsOf = (i, count) =>
  count > 4 && i % 2 ? [(i - 1) / 2, (i + 1) / 2].map((parent) => [parent, 0.5]) : [[count > 4 ? i / 2 : i, 1]];

/** The entries of linear interpolation on a grid, and so on down. */
function interpolations(lines, line) {
  if (lines <= 4 && line <= 4) return [];
  const [rows, columns, values] = [[], [], []];
  for (let row = 0; row < lines * line; row++) {
    for (const [i, outer] of parentsOf(Math.floor(row / line), lines))
      for (const [j, inner] of parentsOf(row % line, line)) {
        rows.push(row);
        columns.push(i * coarser(line) + j);
        values.push(outer * inner);
      }
  }
  const coarseSize = coarser(lines) * coarser(line);
  const own = { size: lines * line, coarseSize, rows, columns, values: Float64Array.from(values) };
  return [own, ...interpolations(coarser(lines), coarser(line))];
}

function compressed(size, { rows, columns, values }) {
  const { rowStarts: starts, ...rest } = assembleSparse({ size, rows, columns, values }).toCompressedRows();
  return { starts, ...rest };
}

function hierarchyOf(entries) {
  const problem = problemOf(entries);
  const line = lineOf(problem.rows, problem.size);
  const transfers = interpolations(problem.size / line, line);
  if (transfers.length === 0) throw new Error('The matrix is too small to coarsen.');
  return { ...problem, transfers, prolongations: transfers.map(assembleProlongation) };
}

/** All levels as one matrix, in which the rows of each follow those of the finer. */
function stacked(size, parts) {
  const joined = (key, shift) => parts.flatMap((part) => Array.from(part[key], (each) => each + (part[shift] ?? 0)));
  const [rows, columns] = [joined('rows', 'firstRow'), joined('columns', 'firstColumn')];
  return compressed(size, { rows, columns, values: Float64Array.from(joined('values')) });
}

function entriesOf(matrix) {
  const { rowStarts, columns, values } = matrix.toCompressedRows();
  const rows = new Int32Array(values.length);
  rowStarts.forEach((start, row) => rows.fill(row, start, rowStarts[row + 1] ?? start));
  return { rows, columns, values };
}

const named = (prefix, { starts, columns, values }) => ({
  [`${prefix}Starts`]: starts,
  [`${prefix}Columns`]: columns,
  [`${prefix}Values`]: values,
});

export const multigridCycle = {
  name: 'multigrid-cycle',
  title: 'a monotone V(2, 1)-cycle with optimised coarse bounds, by linear interpolation',
  item: 'row',
  gain: 1.5,
  // Each coarse bound takes up what the one before leaves, which amplifies rounding.
  tolerance: 1e-6,
  onMatrix(entries) {
    const { matrix, size, rows, x, rhs, weighted, transfers, prolongations } = hierarchyOf(entries);
    const [lower, start] = [filled(size, () => -0.5), x.map((each) => Math.max(-0.5, 0.5 * each))];
    const multigrid = matrix.multigrid({ prolongations, lower });
    const matrices = prolongations.reduce((all, { coarsen }) => [...all, coarsen(all.at(-1))], [matrix]);
    const firsts = matrices.reduce((all, each) => [...all, all.at(-1) + each.size], [0]);
    const total = firsts.at(-1);
    const a = stacked(
      total,
      matrices.map((each, k) => ({ ...entriesOf(each), firstRow: firsts[k], firstColumn: firsts[k] })),
    );
    const down = transfers.map((each, k) => ({ ...each, firstRow: firsts[k], firstColumn: firsts[k + 1] }));
    const p = stacked(total, down);
    const r = stacked(
      total,
      down.map(({ rows: fine, columns, values, firstRow, firstColumn }) => ({
        rows: columns,
        columns: fine,
        values,
        firstRow: firstColumn,
        firstColumn: firstRow,
      })),
    );
    const padded = (values = []) => filled(total, (row) => values[row] ?? 0);
    return {
      items: size,
      sizes: { size, last: transfers.length },
      arrays: {
        firsts: Int32Array.from(firsts),
        ...named('a', a),
        ...named('p', p),
        ...named('r', r),
        steps: Float64Array.from(diagonalOf(a), (place) => 1 / a.values[place]),
        start,
        rhs: padded(rhs),
        lower: padded(lower),
        work: padded(),
        result: padded(),
      },
      compared: weighted,
      driven(drivers) {
        const { arena, matrix: own, vector } = loaded(drivers, rows);
        const levels = transfers.map((each) => compressed(each.size, each));
        const problem = { matrix: own, lower: vector(lower), prolongations: levels };
        const cycles = new drivers.MonotoneCycles(arena, problem, { type: 'multigrid' });
        const [{ finest }, from] = [cycles, vector(start)];
        finest.rhs.copy(vector(rhs));
        cycles.refresh();
        cycles.begin();
        return { run: () => (finest.x.copy(from), cycles.cycle()), read: () => finest.x.view() };
      },
      entry({ result }) {
        const out = result.subarray(0, size);
        return () => multigrid.cycle(rhs, start, out);
      },
    };
  },
  // The rows of the prolongations sum to one, so the gaps need no scaling.
  loops(
    {
      firsts,
      aStarts,
      aColumns,
      aValues,
      pStarts,
      pColumns,
      pValues,
      rStarts,
      rColumns,
      rValues,
      steps,
      start,
      rhs,
      lower,
      work,
      result,
    },
    { size, last },
  ) {
    for (let row = 0; row < size; row++) result[row] = start[row];
    for (let stage = 0; stage <= 2 * last; stage++) {
      const level = stage <= last ? stage : 2 * last - stage;
      const first = firsts[level];
      const end = firsts[level + 1];
      if (stage > last) {
        for (let row = first; row < end; row++) {
          const to = pStarts[row + 1];
          let sum = result[row];
          for (let p = pStarts[row]; p < to; p++) sum += pValues[p] * result[pColumns[p]];
          result[row] = sum;
        }
      }
      const sweeps = stage < last ? 2 : stage > last ? 1 : 100;
      let enough = 0.0;
      for (let sweep = 0; sweep < sweeps; sweep++) {
        let largest = 0.0;
        for (let row = first; row < end; row++) {
          const to = aStarts[row + 1];
          const old = result[row];
          let sum = rhs[row];
          for (let p = aStarts[row]; p < to; p++) sum -= aValues[p] * result[aColumns[p]];
          let value = old + steps[row] * sum;
          if (value < lower[row]) value = lower[row];
          result[row] = value;
          if (Math.abs(value - old) > largest) largest = Math.abs(value - old);
        }
        if (sweep === 0) enough = 1e-3 * largest;
        else if (largest <= enough && stage === last) break;
      }
      if (stage >= last) continue;

      const coarseEnd = firsts[level + 2];
      for (let row = first; row < end; row++) {
        const to = aStarts[row + 1];
        let sum = rhs[row];
        for (let p = aStarts[row]; p < to; p++) sum -= aValues[p] * result[aColumns[p]];
        work[row] = sum;
      }
      for (let row = end; row < coarseEnd; row++) {
        const to = rStarts[row + 1];
        let sum = 0.0;
        let tightest = -Infinity;
        for (let p = rStarts[row]; p < to; p++) {
          const fine = rColumns[p];
          const gap = lower[fine] - result[fine];
          sum += rValues[p] * work[fine];
          if (gap > tightest) tightest = gap;
        }
        rhs[row] = sum;
        lower[row] = tightest < 0 ? tightest : 0.0;
        result[row] = 0;
      }
      for (let row = first; row < end; row++) {
        const to = pStarts[row + 1];
        let slack = lower[row] - result[row];
        for (let p = pStarts[row]; p < to; p++) slack -= pValues[p] * lower[pColumns[p]];
        work[row] = slack;
      }
      for (let row = end; row < coarseEnd; row++) {
        const to = rStarts[row + 1];
        let change = -Infinity;
        for (let p = rStarts[row]; p < to; p++) {
          const room = work[rColumns[p]] / rValues[p];
          if (room > change) change = room;
        }
        if (change >= 0) continue;
        lower[row] += change;
        for (let p = rStarts[row]; p < to; p++) work[rColumns[p]] -= change * rValues[p];
      }
    }
  },
  c: true,
};

export const coarsening = {
  name: 'coarsening',
  title: "Galerkin's coarse matrix and its pattern",
  item: 'row',
  tolerance: 1e-9,
  onMatrix(entries) {
    const { matrix, size, prolongations } = hierarchyOf(entries);
    const [{ coarsen, prolong, restrict, coarseSize }] = prolongations;
    const wave = filled(coarseSize, Math.sin);
    return {
      items: size,
      expected: restrict(matrix.multiply(prolong(wave))),
      compared: (coarse) => coarse.multiply(wave),
      entry: () => () => coarsen(matrix),
    };
  },
};
