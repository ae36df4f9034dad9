import { timed } from '../../../errors/time-limit';
import { type MethodArena, methodKernels } from '../../../wasm/methods';
import { assemble } from '../../../wasm/sparse/entries';
import { SparseMatrix } from '../../../wasm/sparse/matrix';
import { Vector } from '../../../wasm/vector';
import { needsProlongations } from '../../../numerics/complementarity/choices';
import { complementaritySolver } from '../../../numerics/complementarity/solver';
import { combined, SplineBasis } from '../../../numerics/splines/basis';
import { MASS } from '../../../numerics/splines/forms';
import { type Field, interpolate, moments } from '../../../numerics/splines/projection';
import { TensorSpace } from '../../../numerics/splines/tensor-space';
import { invalid } from '../../../request/invalid';
import { readObstacleOptions, type SplineObstacleOptions } from './obstacle-options';

export interface SplineObstacleSolution {
  /** The spline and its derivative along each axis. Throws outside the knots. */
  at(...point: number[]): { value: number; gradient: number[] };
  /** The coefficients of the B-splines, with the last axis varying fastest. */
  coefficients: Float64Array;
  /** The solver's, as in `diagnostics.counts`. */
  counts: Readonly<Record<string, number>>;
  /** With `history`, how far the coefficients of each iterate are from the last, at most. */
  errors: number[];
}

/** Solves a stationary obstacle problem on an interval or a rectangle with B-splines, to study a basis or a solver. */
export function splineObstacle(input: SplineObstacleOptions): SplineObstacleSolution {
  const options = readObstacleOptions(input);
  const bases = options.axes.map(({ knots }) => new SplineBasis(options.order, knots));
  const solved = timed(options.timeLimit, () => methodKernels.use((arena) => solveOn(arena, bases, options)));
  return { ...solved, at: (...point) => read(bases, solved.coefficients, point) };
}

function solveOn(
  arena: MethodArena,
  bases: SplineBasis[],
  options: SplineObstacleOptions,
): Omit<SplineObstacleSolution, 'at'> {
  const {
    axes,
    load = () => 0,
    boundary = () => 0,
    start = () => 0,
    constraint = { type: 'policy-iteration' },
  } = options;
  const [space, whole] = [true, false].map(
    (end) => new TensorSpace(bases.map((basis) => ({ basis, fixed: [end, end] }))),
  );
  const terms = axes.map(({ diffusion = () => 1, drift, decay }, a) =>
    axes.map((_, b) => (a === b ? { flux: diffusion, slope: drift, value: decay } : MASS)),
  );
  const coefficientsOf = (field: Field): Float64Array => interpolate(arena, bases, field);
  const unknownsOf = (field: Field): Vector => Vector.of(arena, space.unknownsOf(coefficientsOf(field)));

  const isFree = space.coefficientsOf(new Float64Array(space.size).fill(1));
  const edge = coefficientsOf(boundary).map((each, k) => (isFree[k] ? 0 : each));
  const loads = moments(bases, load);
  whole.entries(terms)((row, column, _, entry) => (loads[row] -= entry * edge[column]));
  const rhs = Vector.of(arena, space.unknownsOf(loads));

  const entries = space.entries(terms);
  const rows = assemble(space.size, (add) =>
    entries((row, column, _, entry) => {
      if (row === column && !(entry > 0))
        throw invalid('splineObstacle.axes', 'must give a matrix with a positive diagonal.');
      add(row, column, entry);
    }),
  );
  const [lower, upper] = [options.lower, options.upper].map((bound) => bound && unknownsOf(bound));
  if (upper && lower?.view().some((least, k) => least > upper.view()[k]))
    throw invalid('splineObstacle.lower', 'must have no coefficient above that of upper.');
  const prolongations = needsProlongations(constraint) ? space.prolongations() : undefined;
  const solver = complementaritySolver(
    arena,
    { matrix: new SparseMatrix(arena, rows), lower, upper, prolongations },
    constraint,
  );
  const first = unknownsOf(start);
  const [solution, again, gap] = [0, 1, 2].map(() => Vector.of(arena, first.view().slice()));
  solver.refresh();
  solver.solve(rhs, solution);
  const counts = { ...solver.counts };
  const errors: number[] = [];
  if (options.history) {
    solver.solve(rhs, again, (iterate) => {
      gap.combine(1, iterate, -1, solution);
      errors.push(gap.largest());
    });
  }
  return { coefficients: space.coefficientsOf(solution.view()).map((each, k) => each + edge[k]), counts, errors };
}

function read(
  bases: SplineBasis[],
  coefficients: Float64Array,
  point: number[],
): { value: number; gradient: number[] } {
  const covers = ({ breaks }: SplineBasis, a: number): boolean =>
    Number.isFinite(point[a]) && point[a] >= breaks[0] && point[a] <= breaks[breaks.length - 1];
  if (point.length !== bases.length || !bases.every(covers))
    throw invalid('point', 'must have a number for each axis, within its knots.');
  const [outer, inner = { first: 0, weights: [[1]] }] = bases.map((basis, a) => basis.at(point[a], 1));
  const width = bases.at(1)?.size ?? 1;
  const derivative = (m: number, n: number): number =>
    Array.from(outer.weights[m]).reduce(
      (sum, weight, i) => sum + weight * combined(inner, n, coefficients, (outer.first + i) * width),
      0,
    );
  return { value: derivative(0, 0), gradient: bases.map((_, a) => derivative(1 - a, a)) };
}
