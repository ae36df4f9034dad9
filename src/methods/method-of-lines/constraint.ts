import { PricingError } from '../../errors/pricing-error';
import type { MethodArena } from '../../wasm/methods';
import { PenaltyTerm } from '../../wasm/sparse/penalty';
import { Vector } from '../../wasm/vector';
import { type Constraint, needsProlongations } from '../../numerics/complementarity/choices';
import { guardedSolver } from '../../numerics/complementarity/guarded';
import { DEFAULT_PENALTY } from '../../numerics/complementarity/solver';
import type { Pencil } from '../../numerics/pencil';
import type { Space } from './space';
import type { ImplicitSolver } from './system';

/** Steps whose lengths differ by less than this share count as equal, since uniform ones differ by rounding. */
const SAME_STEP = 1e-11;

export const unconstrained = (pencil: Pencil): ImplicitSolver => ({
  improve(weight, rhs, u) {
    pencil.solve(weight, rhs, u);
    return true;
  },
});

/** An implicit solver that keeps the solution above an obstacle. `scale` is the size of the solution. */
export function constrained(
  arena: MethodArena,
  pencil: Pencil,
  obstacle: Float64Array,
  space: Pick<Space, 'bounded' | 'prolongations'>,
  scale: number,
  choice: Constraint = { type: 'penalty' },
): ImplicitSolver {
  const lower = Vector.of(arena, obstacle);
  if (choice.type === 'penalty' && space.bounded !== 'coefficients')
    return penalisingValues(arena, pencil, lower, choice.large ?? DEFAULT_PENALTY);
  if (!space.bounded) {
    const message = 'Collocation bounds values that are not its unknowns, so its only constraint is the penalty.';
    throw new PricingError('unsupported', message, 'options.method');
  }
  const matrix = pencil.blank();
  const prolongations = needsProlongations(choice) ? space.prolongations?.() : undefined;
  const solver = guardedSolver(arena, { matrix, lower, prolongations, scale }, choice);
  let [current, revision] = [NaN, NaN];
  return {
    counts: solver.counts,
    improve(weight, rhs, u) {
      if (!(Math.abs(weight - current) <= SAME_STEP * weight) || revision !== pencil.revision) {
        ({ revision } = pencil);
        matrix.values.combine(1, pencil.mass.values, -(current = weight), pencil.local.values);
        solver.refresh();
      }
      solver.solve(rhs, u);
      return true;
    },
  };
}

/** The obstacle bounds the values Mu, which in a basis that does not interpolate are not the unknowns. */
function penalisingValues(arena: MethodArena, pencil: Pencil, obstacle: Vector, large: number): ImplicitSolver {
  const penalty = new PenaltyTerm(arena, pencil.mass, obstacle, large);
  const [before, after, penalised] = [0, 1, 2].map(() => new Vector(arena, pencil.size));
  return {
    improve(weight, rhs, u) {
      pencil.mass.apply(u, before);
      penalised.copy(rhs);
      pencil.solve(weight, penalised, u, (matrix) => penalty.addTo(matrix, penalised, before));
      pencil.mass.apply(u, after);
      return penalty.actsAlike(before, after);
    },
  };
}
