// Ways to finish a step under the call, put and conversion constraints of its new time.
import type { MethodArena } from '../../wasm/methods';
import { BandLu } from '../../wasm/relaxation/band';
import { divideByDiagonal, FreeSet } from '../../wasm/relaxation/rows';
import { penaliseColumns } from '../../wasm/bond-constraints';
import { slotOf } from '../../wasm/sparse/layout';
import type { SparseMatrix } from '../../wasm/sparse/matrix';
import { Vector } from '../../wasm/vector';
import { Convergence, failure } from '../../numerics/complementarity/problem';
import { AdaptiveOmega, MOST_SWEEPS } from '../../numerics/complementarity/sweeps';
import type { Pencil } from '../../numerics/pencil';
import type { Redemption } from '../../problem/bond';
import type { Step } from '../common/time-grid';
import type { BondEquations } from './equations';
import type { BondSchemeOptions } from './options';

/** Finishes one step under the constraints of its new time. Returns the count of iterations. */
export type StepSolver = (constraints: Redemption, step: Step) => number;

type Choice<Type> = Extract<BondSchemeOptions['constraint'], { type: Type }>;

const SPARE_ITERATIONS = 100;
const NEWTON_TOLERANCE = 1e-10;
/**
 * Newton's method can wander under a consistent mass. A step that has taken so many iterations goes on with row sums.
 */
const MOST_CONSISTENT = 20;
/** As a multiple of the scale, a hundredth of the solution. A sweep that changes more is diverging. */
const DIVERGENT = 1e4;

/** A decision at a node or two can flip for ever. Then the size of a change comes round again, and either will do. */
function cycleWatch(counts: Record<string, number>): (change: number) => boolean {
  const seen = new Set<number>();
  return (change) => {
    const repeats = seen.size === seen.add(Math.fround(change)).size;
    if (repeats) counts.cycles = ((counts.cycles as number | undefined) ?? 0) + 1;
    return repeats;
  };
}

function lumped(pencil: Pencil): SparseMatrix {
  const matrix = pencil.blank();
  const { starts } = matrix.pattern;
  const [mass, sums] = [pencil.mass.values.view(), matrix.values.view()];
  for (let row = 0; row < pencil.size; row++)
    sums[slotOf(matrix.pattern, row, row)] = mass.subarray(starts[row], starts[row + 1]).reduce((a, b) => a + b);
  return matrix;
}

/**
 * Both equations are solved freely; the constraints reset the bond part. Then Newton's method finds the value under a
 * penalty on both bounds, and its active set resets the bond part again (Li 2007, Algorithm 4.12; Kazbek et al.).
 */
export function penaltySteps(
  arena: MethodArena,
  equations: BondEquations,
  { large = 1e7, mass }: Choice<'penalty'>,
  scale: number,
  counts: Record<string, number>,
): StepSolver {
  const { unknowns, ofValues, ofParts } = equations;
  const { values, parts } = unknowns;
  const { size } = ofValues;
  const [lower, upper, rhs, penalised, change] = [0, 1, 2, 3, 4].map(() => new Vector(arena, size));
  const free = new FreeSet(arena, size, { lower, upper });
  const rowSums = lumped(ofValues);
  const jacobian = ofValues.blank();
  // A consistent mass scales columns, which leaves no dominant diagonal.
  const factors = new BandLu(arena, jacobian.pattern, 'pivoted');
  return (constraints) => {
    const { weight } = equations;
    unknowns.writeBounds(constraints, lower, upper);
    free.mark(values);
    ofParts.solve(weight, equations.partRhs, parts);
    equations.completeRhs(rhs);
    ofValues.solve(weight, rhs, values);
    unknowns.exercise(constraints);
    equations.completeRhs(rhs);
    const cycles = cycleWatch(counts);
    for (let iterations = 1; iterations < size + SPARE_ITERATIONS; iterations++) {
      jacobian.values.combine(1, ofValues.mass.values, -weight, ofValues.local.values);
      penalised.copy(rhs);
      const isConsistent = mass === 'consistent' && iterations <= MOST_CONSISTENT;
      penaliseColumns(arena, isConsistent ? ofValues.mass : rowSums, free, large, jacobian, penalised);
      if (factors.factor(jacobian) !== undefined) throw failure('penalty', 'met a matrix with a zero pivot');
      change.copy(values);
      factors.apply(penalised, values);
      change.combine(1, values, -1, change);
      const moved = iterations > 1 ? change.largestRelativeTo(values, scale) : Infinity;
      if (free.mark(values) > 0 && moved > NEWTON_TOLERANCE && !cycles(moved)) continue;
      unknowns.exercise(constraints);
      return iterations;
    }
    throw failure('penalty', 'did not settle');
  };
}

/** Projected SOR on both unknowns, node by node (Li 2007, Algorithms 4.6 and 4.9). */
export function relaxationSteps(
  arena: MethodArena,
  equations: BondEquations,
  { omega = 'adaptive', tolerance }: Choice<'relaxation'>,
  scale: number,
  counts: Record<string, number>,
): StepSolver {
  const { unknowns } = equations;
  let adaptive = new AdaptiveOmega();
  const [ofValues, ofParts] = [equations.ofValues, equations.ofParts].map((pencil, k) => {
    const matrix = pencil.blank();
    const rhs = k === 0 ? equations.valueRhs : equations.partRhs;
    return { pencil, matrix, rhs, steps: new Vector(arena, pencil.size) };
  });
  const both = [unknowns.values, unknowns.parts];
  const saved = both.map(({ length }) => new Vector(arena, length));

  /** Sweeps with one relaxation factor. Returns the count of sweeps, or nothing if they diverge. */
  function sweepsWith(factor: number, constraints: Redemption): number | undefined {
    for (const { pencil, matrix, steps } of [ofValues, ofParts]) {
      matrix.values.combine(1, pencil.mass.values, -equations.weight, pencil.local.values);
      divideByDiagonal(arena, matrix, (counts.omega = factor), steps);
    }
    const convergence = new Convergence('relaxation', scale, unknowns.values, {
      tolerance,
      maxIterations: MOST_SWEEPS,
    });
    const cycles = cycleWatch(counts);
    const bound = DIVERGENT * scale + unknowns.values.largest();
    for (let sweeps = 1; ; sweeps++) {
      const change = unknowns.sweep(ofValues, ofParts, equations.weight, constraints);
      if (!(change < bound)) return undefined;
      if (convergence.isReached(change) || (sweeps > SPARE_ITERATIONS && cycles(change))) return sweeps;
    }
  }

  return (constraints) => {
    saved.forEach((copy, k) => copy.copy(both[k]));
    let sweeps = sweepsWith(omega === 'adaptive' ? adaptive.value : omega, constraints);
    if (sweeps === undefined && omega === 'adaptive') {
      saved.forEach((copy, k) => both[k].copy(copy));
      adaptive = new AdaptiveOmega();
      sweeps = sweepsWith(adaptive.value, constraints);
    }
    if (sweeps === undefined) throw failure('relaxation', 'diverged');
    adaptive.learn(sweeps);
    return sweeps;
  };
}
