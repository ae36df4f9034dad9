import assert from 'node:assert/strict';
import * as library from 'freebound/kernels';
import { createRandom } from '../accuracy/random.mjs';
import { assertFinite, outcomeOf, witness } from './promise.mjs';

const SOLVERS = ['penalty', 'policy-iteration', 'direct-sweep', 'relaxation', 'fixed-point', 'two-phase'];
const NUMBERS = [0, -0, 1, -1, 0.5, 2, 7, 5e-324, 1e-100, 1e-12, 1e12, 1e100, -1e100, 1e308, -1e308, 2 ** 31, 2 ** 53];
const NOT_FINITE = [NaN, Infinity, -Infinity];
const DETACHED = new Float64Array(4);
structuredClone(DETACHED, { transfer: [DETACHED.buffer] });
const STRANGERS = [
  DETACHED,
  undefined,
  null,
  true,
  '1',
  1n,
  [],
  [1],
  {},
  new Float32Array(4),
  new Float64Array(0),
  () => 1,
];

const filled = (length, entry) => Float64Array.from({ length }, (_, i) => entry(i));

/** Sound arguments for a problem with `size` unknowns. */
function partsFor(random, size) {
  const phase = random.uniform(0, 9);
  const wave = (length = size) => filled(length, (i) => Math.sin(phase * (i + 1)));
  const constant = (value) => filled(size, () => value);
  function bands(sign, systems = random.pick([1, 2, 9])) {
    const band = (entry) => filled(size * systems, (i) => sign * entry(Math.floor(i / systems)));
    const [lower, upper] = [0, size - 1].map((end) => band((row) => (row === end ? 0 : -1)));
    return [{ lower, diagonal: band(() => 2.5), upper, systems }, wave(size * systems), wave(size * systems).reverse()];
  }
  const offsets = random.pick([[0], [-1, 0, 1], [-1, 0, 1], [-3, -1, 0, 1, 3]]);
  const places = [...wave().keys()].flatMap((row) => offsets.map((offset) => [row, row + offset]));
  const inside = places.filter(([, column]) => column >= 0 && column < size);
  const [rows, columns] = [0, 1].map((side) => inside.map((place) => place[side]));
  const entries = { size, rows, columns, values: filled(rows.length, (k) => (rows[k] === columns[k] ? 4.5 : -1)) };
  const bounds = { lower: constant(-0.1), upper: constant(random.pick([0.2, Infinity])) };
  const axes = [{ nodes: filled(size, (i) => i * i), hasHeldEnds: random.chance(0.5), delay: 0 }];
  const rowCount = random.pick([1, 1, 2, 3]);
  return { wave, constant, bands, entries, bounds, axes, shape: { rows: rowCount }, rowCount, size, random };
}

const matrixOf = library.assembleSparse;
const transform = (name) => [({ wave, size, shape, rowCount }) => [wave(2 * size * rowCount), shape], library[name]];
const entrywise = (name) => [
  ({ wave }) => [wave(), wave()],
  // These pass special values on, as Math does.
  (...args) => library[name](...args).length,
];

/** For each use of the library: its arguments, and the call. */
const USES = {
  ...Object.fromEntries(['exp', 'log', 'normalCdf'].map((name) => [name, entrywise(name)])),
  ...Object.fromEntries(['fft', 'inverseFft', 'realFft', 'inverseRealFft'].map((name) => [name, transform(name)])),
  toeplitz: [
    ({ wave, size, shape, rowCount }) => [wave((2 * size - 1) * (2 * rowCount - 1)), shape, wave(size * rowCount)],
    (weights, shape, x) => library.toeplitz(weights, shape).multiply(x),
  ],
  factorTridiagonal: [
    ({ bands }) => bands(1),
    (matrix, values, out) => library.factorTridiagonal(matrix).solve(values, out),
  ],
  solveObstacle: [({ bands }) => bands(1), library.solveObstacle],
  stepObstacle: [({ bands }) => [...bands(-1), { dt: 0.1, steps: 3 }], library.stepObstacle],
  multiplyDense: [({ wave, size }) => [wave(3 * size), wave(5 * size), size], library.multiplyDense],
  invertDense: [
    ({ wave, size }) => [wave(size * size).map((x, k) => (k % (size + 1) ? x : size))],
    library.invertDense,
  ],
  multiply: [({ entries, wave }) => [entries, wave()], (entries, x) => matrixOf(entries).multiply(x)],
  solveBanded: [({ entries, wave }) => [entries, wave()], (entries, x) => matrixOf(entries).solveBanded(x)],
  iterate: [
    ({ entries, wave, constant, random }) => [
      entries,
      {
        fill: random.integer(0, 2),
        ordering: random.pick(['rcm', 'natural']),
        modified: random.chance(0.5),
        free: constant(1),
      },
      wave(),
      { tolerance: 1e-8, maxIterations: 50, guess: wave(), restart: random.pick([undefined, 5]) },
    ],
    (entries, options, values, settings) => matrixOf(entries).factor(options).solve(values, settings),
  ],
  assembleOperator: [
    ({ wave, size, random }) => {
      const counts = [...Array(random.integer(0, 2)).fill(3), size + 1];
      const field = () => (random.chance(0.3) ? 0.5 : wave(counts.reduce((a, b) => a * b)).map(Math.abs));
      const axes = counts.map((count) => ({ nodes: filled(count, (i) => i * i), hasHeldEnds: random.chance(0.3) }));
      const [diffusion, differences] = [counts.map(() => counts.map(field)), random.pick(['central', 'upwind'])];
      return [{ axes, diffusion, drift: counts.map(field), reaction: field(), differences, dt: 0.1 }];
    },
    (operator) => library.assembleOperator(operator).toCompressedRows(),
  ],
  refactor: [
    ({ entries, wave }) => [matrixOf(entries).toCompressedRows(), wave(entries.values.length), wave()],
    (compressed, values, x) => {
      const matrix = matrixOf(compressed);
      return matrix.factor().refactor(matrix.withValues(values)).precondition(x);
    },
  ],
  smoother: [
    ({ entries, wave, bounds }) => [entries, { ...bounds, omega: 1.2 }, wave(), wave(), 2, wave()],
    (entries, options, ...rest) =>
      matrixOf(entries)
        .smoother(options)
        .sweep(...rest),
  ],
  cycle: [
    ({ entries, wave, bounds, axes, random }) => [
      entries,
      { ...bounds, smoothing: [1, random.integer(0, 1)], truncated: random.chance(0.5) },
      axes,
      wave(),
      wave(),
    ],
    (entries, options, axes, ...rest) =>
      matrixOf(entries)
        .multigrid({ ...options, prolongations: library.gridProlongations(axes) })
        .cycle(...rest),
  ],
  relax: [
    ({ entries, wave, bounds, random }) => [
      entries,
      wave(),
      wave(),
      { ...bounds, sweeps: 3, omega: 1.2, simultaneous: random.chance(0.5) },
    ],
    (entries, ...rest) => library.relax(matrixOf(entries), ...rest),
  ],
  solveComplementarity: [
    ({ entries, wave, bounds, random }) => [
      entries,
      wave(),
      { ...bounds, guess: wave(), constraint: { type: random.pick(SOLVERS) } },
    ],
    (entries, ...rest) => library.solveComplementarity(matrixOf(entries), ...rest),
  ],
  multigrid: [
    ({ entries, wave, bounds, axes, random }) => [
      entries,
      wave(),
      {
        ...bounds,
        constraint: {
          type: random.pick(['multigrid', 'newton-multigrid']),
          nested: random.chance(0.5),
          maxIterations: 100,
          tolerance: 1e-9,
        },
      },
      axes,
    ],
    (entries, values, options, axes) =>
      library.solveComplementarity(matrixOf(entries), values, {
        ...options,
        prolongations: library.gridProlongations(axes),
      }),
  ],
  prolongation: [
    ({ entries, wave, constant, bounds, size }) => [
      { ...entries, coarseSize: size, values: entries.values.map(Math.abs) },
      entries,
      wave(),
      constant(0),
      { ...bounds, free: constant(1) },
    ],
    (weights, entries, values, x, options) => {
      const transfer = library.assembleProlongation(weights);
      const { lower = [], upper = [] } = transfer.coarsenBounds(x, options);
      assert.ok(![...lower, ...upper].some(Number.isNaN), 'a coarse bound is NaN');
      return [
        transfer.prolong(values),
        transfer.restrict(values),
        transfer.coarsen(matrixOf(entries)).multiply(values),
      ];
    },
  ],
};

const isPlain = (value) => Array.isArray(value) || value?.constructor === Object;
const placesIn = (holder) =>
  Object.keys(holder).flatMap((key) => [
    { holder, key },
    ...(isPlain(holder[key]) && typeof holder[key][0] !== 'number' ? placesIn(holder[key]) : []),
  ]);

function spoilt(random, value) {
  const number = random.pick(random.chance(0.2) ? NOT_FINITE : NUMBERS);
  if (random.chance(0.1)) return random.pick(STRANGERS);
  if (typeof value?.[0] !== 'number') return number;
  const at = random.integer(0, value.length - 1);
  return random.pick([
    () => value.with(at, number),
    () => value.with(at, number),
    () => value.map((each) => each * number),
    () => value.map(() => number),
    () => value.slice(at),
  ])();
}

const nextSolveIsUnharmed = witness(() => {
  const [draw, call] = USES.stepObstacle;
  return call(...draw(partsFor(createRandom('witness'), 5)));
});

/** Every function of freebound/kernels, with up to three of its arguments, fields or entries spoilt. */
export const kernels = {
  name: 'kernels',
  cases: 20_000,
  draw(seed, number) {
    const random = createRandom('kernels', seed, number);
    const use = Object.keys(USES)[number % Object.keys(USES).length];
    const args = USES[use][0](partsFor(random, random.pick([1, 2, 3, 4, 5, 8, 9, 17, 30, 64])));
    const places = placesIn(args);
    for (let count = random.integer(0, 3); count > 0; count--) {
      const { holder, key } = random.pick(places);
      holder[key] = spoilt(random, holder[key]);
    }
    return { use, args };
  },
  attempt({ use, args }) {
    nextSolveIsUnharmed();
    const outcome = outcomeOf(() => USES[use][1](...args), assertFinite);
    nextSolveIsUnharmed();
    return outcome;
  },
};
