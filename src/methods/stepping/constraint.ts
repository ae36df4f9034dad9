import type { MethodArena } from '../../kernels/methods';
import { PenaltyTerm } from '../../kernels/sparse/penalty';
import { Vector } from '../../kernels/vector';
import type { Pencil } from '../../numerics/pencil';
import { fields, optional } from '../../request/shapes/fields';
import { oneOf } from '../../request/shapes/scalars';
import { variant } from '../../request/shapes/unions';
import { between } from '../scheme/options';
import type { ImplicitSolver } from './system';

/** How a step keeps an American option at or above its payoff. */
export interface Constraint {
  /** Adds `large` times the shortfall to the equations, and iterates (Forsyth and Vetzal 2002). */
  type: 'penalty';
  /** Default: 1e6. */
  large?: number;
}

export const constraint = variant<Constraint>({
  penalty: fields<Constraint>({ type: oneOf(['penalty']), large: optional(between(1e2, 1e6)) }),
});

const LARGE = 1e6;

export const unconstrained = (pencil: Pencil): ImplicitSolver => ({
  improve(weight, side, u) {
    pencil.solve(weight, side, u);
    return true;
  },
});

/** The obstacle bounds the values Mu, which in a basis that does not interpolate are not the unknowns. */
export function constrained(
  arena: MethodArena,
  pencil: Pencil,
  obstacle: Float64Array,
  choice?: Constraint,
): ImplicitSolver {
  const penalty = new PenaltyTerm(arena, pencil.mass, Vector.of(arena, obstacle), choice?.large ?? LARGE);
  const [before, after, penalised] = [0, 1, 2].map(() => new Vector(arena, pencil.size));
  return {
    improve(weight, side, u) {
      pencil.mass.apply(u, before);
      penalised.copy(side);
      pencil.solve(weight, penalised, u, (matrix) => penalty.addTo(matrix, penalised, before));
      pencil.mass.apply(u, after);
      return penalty.actsAlike(before, after);
    },
  };
}
