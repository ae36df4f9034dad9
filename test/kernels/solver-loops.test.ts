// The calls that a solver repeats, against the plain loops of the benchmark and against identities.
import { describe, expect, it } from 'vitest';
import { imageOf } from '../../bench/kernels/image.mjs';
import { KERNELS, prepared } from '../../bench/kernels/list.mjs';
import { parseMatrixMarket } from '../../bench/kernels/matrix-market.mjs';
import * as library from '../../src/kernels/index';
import { expectClose, expectRefusal, filled, floats, uniform } from './helpers';

const { assembleOperator, assembleSparse, gridProlongations, relax, solveComplementarity } = library;

/** Entries on some diagonals, last row first, with a dominant main one. `gap` drops one entry in so many. */
function onDiagonals(size: number, offsets: number[], gap = Infinity) {
  const places = [...Array(size).keys()]
    .reverse()
    .flatMap((row) => [0, ...offsets].map((offset) => [row, row + offset]))
    .filter(([row, column], k) => column >= 0 && column < size && (row === column || (k + 1) % gap !== 0));
  const [rows, columns] = [0, 1].map((side) => Int32Array.from(places, (place) => place[side]));
  const values = uniform(places.length, -1, -0.2).map((each, k) =>
    rows[k] === columns[k] ? offsets.length + 1 : each,
  );
  return { size, rows, columns, values };
}

const PATTERNS = {
  tridiagonal: onDiagonals(150, [-1, 1]),
  band: onDiagonals(90, [-3, -2, -1, 1, 2, 3]),
  'five points': onDiagonals(13 * 21, [-21, -1, 1, 21]),
  'nine points': onDiagonals(12 * 20, [-21, -20, -19, -1, 1, 19, 20, 21]),
  'three axes': onDiagonals(4 * 5 * 12, [-60, -12, -1, 1, 12, 60]),
  lopsided: onDiagonals(200, [-17, -1, 5, 6, 30]),
  'no neighbours': onDiagonals(200, [-9, 1, 14]),
  arrow: ((band) => ({
    size: band.size,
    rows: Int32Array.from([...band.rows, ...filled(190, () => 0), ...filled(190, (k) => k + 10)]),
    columns: Int32Array.from([...band.columns, ...filled(190, (k) => k + 10), ...filled(190, () => 0)]),
    values: Float64Array.from([...band.values, ...uniform(380, -0.01, 0)]),
  }))(onDiagonals(200, [-1, 1])),
  gappy: onDiagonals(12 * 20, [-20, -1, 1, 20], 53),
};

/** ILU(`fill`) of a dense copy by the textbook's loops, applied to `values`. */
function densely({ size, rows, columns, values: entries }, fill: number, values: Float64Array) {
  const a = Array.from({ length: size }, () => new Float64Array(size));
  const levels = a.map((row) => row.map(() => Infinity));
  entries.forEach((value, k) => ([a[rows[k]][columns[k]], levels[rows[k]][columns[k]]] = [value, 0]));
  for (let i = 0; i < size; i++)
    for (let k = 0; k < i; k++)
      for (let j = k + 1; j < size && levels[i][k] <= fill; j++)
        if (levels[k][j] <= fill) levels[i][j] = Math.min(levels[i][j], levels[i][k] + levels[k][j] + 1);
  const x = values.slice();
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < i; k++) {
      if (levels[i][k] > fill) continue;
      a[i][k] /= a[k][k];
      x[i] -= a[i][k] * x[k];
      for (let j = k + 1; j < size; j++) if (levels[i][j] <= fill) a[i][j] -= a[i][k] * a[k][j];
    }
  }
  for (let i = size - 1; i >= 0; i--)
    x[i] = x.reduce((sum, each, j) => (j > i ? sum - a[i][j] * each : sum), x[i]) / a[i][i];
  return x;
}

describe.each(Object.entries(PATTERNS))('a matrix: %s', (_, entries) => {
  const matrix = assembleSparse(entries);
  const x = uniform(entries.size, -1, 1);

  it.each([0, 1, 3])('has the factors ILU(%i) of the textbook', (fill) => {
    expectClose(matrix.factor({ fill, ordering: 'natural' }).precondition(x), densely(entries, fill, x), 1e-13);
  });

  it('is solved in the default order, and exactly with all the fill', () => {
    const product = matrix.multiply(x);
    expectClose(matrix.factor().solve(product).x, x, 1e-8);
    expectClose(matrix.factor({ fill: entries.size }).precondition(product), x, 1e-13);
  });

  it.each(KERNELS.filter(({ onMatrix, loops }) => onMatrix && loops))('gives what plain loops do: $name', (listed) => {
    const kernel = prepared(listed, entries);
    const [plain, called] = [0, 1].map(() => imageOf(kernel)).map(({ views, floats: block }) => views(block));
    kernel.loops(plain, kernel.sizes);
    const { compared = (result) => result } = kernel;
    expectClose(compared(kernel.entry(called)()), compared(plain.result), 1e-9);
  });

  it('takes new values in the order of its entries, and so do its factors', () => {
    const values = entries.values.map((each, k) => each * (1 + (k % 5) / 50));
    const [changed, fresh, factors] = [
      matrix.withValues(values),
      assembleSparse({ ...entries, values }),
      matrix.factor(),
    ];
    const before = factors.precondition(x);
    expect(changed.toCompressedRows()).toEqual(fresh.toCompressedRows());
    for (const other of [changed, fresh])
      expect(factors.refactor(other).precondition(x)).toEqual(fresh.factor().precondition(x));
    expect(factors.precondition(x)).toEqual(before);
    expect(assembleSparse(matrix.toCompressedRows()).multiply(x)).toEqual(matrix.multiply(x));
  });
});

it("in the default order, modified factors keep a grid's row sums, and much fill nearly does", () => {
  const axes = [30, 37].map((count) => filled(count, (i) => i));
  const matrix = assembleOperator({ axes, diffusion: uniform(30 * 37, 1, 2), dt: 1 });
  const ones = filled(matrix.size, () => 1);
  expectClose(matrix.factor({ modified: true }).precondition(matrix.multiply(ones)), ones, 1e-12);
  expectClose(matrix.factor({ fill: 12 }).precondition(matrix.multiply(ones)), ones, 1e-4);
});

it('new values are summed where entries were, and compressed rows may be unsorted', () => {
  const matrix = assembleSparse({ rowStarts: [0, 3, 3], columns: [1, 0, 1], values: floats(1, 2, 3) });
  expect(matrix.withValues(floats(10, 20, 40)).toCompressedRows()).toEqual({
    rowStarts: Int32Array.of(0, 2, 2),
    columns: Int32Array.of(0, 1),
    values: floats(20, 50),
  });
  matrix.toCompressedRows().values.fill(0);
  expect(matrix.multiply(floats(1, 1))).toEqual(floats(6, 0));
});

describe('a membrane between two obstacles', () => {
  const axes = [33, 40].map((count) => ({ nodes: filled(count, (i) => i / count), hasHeldEnds: true }));
  const matrix = assembleOperator({ axes, diffusion: -1 });
  const isInside = (k: number) => k > 40 && k < 32 * 40 && k % 40 > 0 && k % 40 < 39;
  const values = filled(matrix.size, (k) => (isInside(k) ? 30 * Math.sin(k / 200) : 0));
  const bounds = () => ({
    lower: filled(matrix.size, () => -0.2),
    upper: filled(matrix.size, (k) => (k % 7 ? 0.25 : Infinity)),
  });
  const { x: exact } = solveComplementarity(matrix, values, bounds());

  it.each([{}, { truncated: true }, { smoothing: [3, 0], coarseObstacle: 'quasi-optimal' }])(
    'is found by cycles that stay within the bounds and lower the energy: %j',
    (options) => {
      const { lower, upper } = bounds();
      const { cycle } = matrix.multigrid({ prolongations: gridProlongations(axes), lower, upper, ...options });
      const x = new Float64Array(matrix.size);
      for (let count = 0, last = 0; count < 120; count++) {
        cycle(values, x, x);
        expect(x.every((each, k) => each >= lower[k] && each <= upper[k])).toBe(true);
        const energy = matrix.multiply(x).reduce((sum, each, k) => sum + x[k] * (each / 2 - values[k]), 0);
        expect(energy).toBeLessThan(last + 1e-9);
        last = energy;
      }
      expect([-0.2, 0.25].every((bound) => exact.includes(bound))).toBe(true);
      expectClose(x, exact, 1e-8);
    },
  );

  it('is found by a smoother, which keeps the bounds that it was given', () => {
    const given = bounds();
    const { sweep } = matrix.smoother({ ...given, omega: 1.8 });
    given.lower.fill(0);
    expectClose(sweep(values, new Float64Array(matrix.size), 400), exact, 1e-10);
  });

  it('is relaxed within the bounds and by the factor of each call', () => {
    for (const options of [bounds(), { ...bounds(), lower: filled(matrix.size, () => 0) }, { omega: 0.5 }, {}])
      expect(relax(matrix, values, values, options)).toEqual(matrix.smoother(options).sweep(values, values));
  });
});

it('many large matrices, used in turn, each keep their own values', () => {
  const size = 200_000;
  const first = assembleOperator({ axes: [filled(size, (i) => i)], reaction: 1 });
  const { values } = first.toCompressedRows();
  const all = [...Array(12).keys()].map((k) => first.withValues(values.map((each) => each * (k + 1))));
  const factors = all.map(first.factor({ fill: 0, ordering: 'natural' }).refactor);
  const x = filled(size, () => 1);
  for (let round = 0; round < 3; round++) {
    expect(() => first.withValues(values.map(() => 0)).smoother()).toThrow('diagonal');
    all.forEach((matrix, k) =>
      expect([matrix.multiply(x)[k], factors[k].precondition(x)[size - 1]]).toEqual([k + 1, 1 / (k + 1)]),
    );
  }
});

describe('refusals', () => {
  const matrix = assembleSparse(PATTERNS.band);
  const x = new Float64Array(matrix.size);
  const compressed = (rowStarts: number[]) => assembleSparse({ rowStarts, columns: [0, 1], values: floats(1, 1) });
  const detached = <Kind extends Float64Array | Int32Array>(array: Kind) => (
    structuredClone(array, { transfer: [array.buffer] }),
    array
  );

  it.each<[string, () => unknown]>([
    ['entries.rowStarts[0]', () => compressed([1, 2, 2])],
    ['entries.rowStarts[2]', () => compressed([0, 1, 1])],
    ['entries.rowStarts[2]', () => compressed([0, 2, 1, 2])],
    ['entries.rowStarts.length', () => compressed([0])],
    [
      'entries.columns[0]',
      () => assembleSparse({ size: 1, rows: [0], columns: Uint32Array.of(2 ** 32 - 1), values: floats(1) }),
    ],
    ['values.length', () => matrix.withValues(x)],
    ['matrix', () => matrix.factor().refactor(assembleSparse(PATTERNS.lopsided))],
    ['options.lower.length', () => matrix.smoother({ lower: floats(1) })],
    ['options.upper[0]', () => matrix.smoother({ lower: x, upper: x.map(() => -1) })],
    ['sweeps', () => matrix.smoother().sweep(x, x, 0)],
    ['options.prolongations', () => matrix.multigrid({} as never)],
    ['options.smoothing[0]', () => matrix.multigrid({ prolongations: [], smoothing: [-1, 1] })],
    ['x', () => library.exp(detached(floats(1)))],
    ['out', () => library.exp(floats(), detached(floats(1)))],
    ['x', () => matrix.multiply(detached(x.slice()))],
    [
      'entries.rows',
      () => assembleSparse({ size: 1, rows: detached(Int32Array.of(0)), columns: [], values: floats() }),
    ],
  ])('%s', (path, action) => expectRefusal(action, path));
});

describe('a Matrix Market file', () => {
  it('may be symmetric, and have comments, blank lines and the exponents of Fortran', () => {
    const text =
      '%%MatrixMarket Matrix Coordinate Real Symmetric\r\n% a comment\r\n\r\n 2 2 2\r\n1 1 4\r\n2\t1 -1.5D+01\r\n';
    expect(assembleSparse(parseMatrixMarket(text)).multiply(floats(1, 2))).toEqual(floats(-26, -15));
  });

  it.each([
    ['complex general\n1 1 0', 'line 1'],
    ['real general\n2 3 0', 'square'],
    ['real general\n2 2 2\n1 1 1', '2 entries, but 1 follow'],
    ['real general\n2 2 1\n0 1 1', 'line 3'],
  ])('is refused with its fault: %j', (rest, words) =>
    expect(() => parseMatrixMarket(`%%MatrixMarket matrix coordinate ${rest}`)).toThrow(words),
  );
});
