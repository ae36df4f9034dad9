import { PricingError } from '../errors/pricing-error';
import { constraint as constraintShape } from '../solver/options/constraint-shape';
import { type Constraint, needsProlongations } from '../numerics/complementarity/choices';
import { complementaritySolver } from '../numerics/complementarity/solver';
import { read } from '../request/shapes/shape';
import { FreeSet } from '../wasm/relaxation/rows';
import { SparseMatrix } from '../wasm/sparse/matrix';
import { Vector } from '../wasm/vector';
import { checkKeys, copyOutChecked } from './checks';
import { withKernels } from './module';
import { boundsOf, MODERATE, type Space, vectorOf } from './operands';
import { chainOf } from './prolongation-chain';
import type { BoundOptions, Prolongation, Sparse } from './sparse-types';
import { checkDiagonal, storedOf } from './stored-matrix';

export interface ComplementarityOptions extends BoundOptions {
  /** The solver. Default: nested, truncated multigrid if there are `prolongations`, and else policy iteration. */
  constraint?: Constraint;
  /** For multigrid, finest first. */
  prolongations?: readonly Prolongation[];
  /** Is clipped to the bounds. Default: zeros. */
  guess?: Float64Array;
}

export interface ComplementarityResult {
  x: Float64Array;
  /** The solver's work, such as `sweeps`, `solves` or `cycles`. */
  counts: Record<string, number>;
}

/** The fastest on fine grids from a poor guess. */
const NESTED_MULTIGRID: Constraint = { type: 'multigrid', nested: true, truncated: true, smoothing: [4, 4] };

/**
 * The x within the bounds at which `values` - Ax is zero where x is free, and pushes it against its bound elsewhere.
 * @throws {PricingError} with code `numerical-failure` if the solver does not converge.
 */
export function solveComplementarity(
  matrix: Sparse,
  values: Float64Array,
  options: ComplementarityOptions = {},
): ComplementarityResult {
  const { rows, size } = storedOf(matrix);
  checkKeys(options, 'options', ['lower', 'upper', 'constraint', 'prolongations', 'guess']);
  const { guess } = options;
  const prolongations = options.prolongations === undefined ? undefined : chainOf(options.prolongations, size);
  const { constraint = prolongations ? NESTED_MULTIGRID : { type: 'policy-iteration' } } = options;
  const choice = read(constraintShape, constraint, 'options.constraint');
  if (needsProlongations(choice) !== (prolongations !== undefined)) {
    const path = 'options.prolongations';
    throw new PricingError('invalid-input', `${path} must be given for multigrid, and for no other solver.`, path);
  }
  return withKernels((space: Space) => {
    const loaded = checkDiagonal(space, new SparseMatrix(space, rows));
    const rhs = vectorOf(space, values, 'values', size, MODERATE);
    const bounds = boundsOf(space, options, size);
    const start = new FreeSet(space, size, bounds);
    start.mark(guess === undefined ? new Vector(space, size) : vectorOf(space, guess, 'options.guess', size, MODERATE));
    const problem = { matrix: loaded, ...bounds, prolongations };
    const solver = complementaritySolver(space, problem, choice);
    solver.refresh();
    solver.solve(rhs, start.nearest);
    return { x: copyOutChecked(space, start.nearest.address, size), counts: solver.counts };
  });
}
