import { PricingError } from '../../errors/pricing-error';
import type { RelaxationArena } from '../../kernels/relaxation/kernels';
import { FreeSet } from '../../kernels/relaxation/rows';
import type { Vector } from '../../kernels/vector';
import type { MultigridChoice } from './choices';
import { Hierarchy } from './hierarchy';
import { type Complementarity, type ComplementaritySolver, Convergence } from './problem';

const MOST_CYCLES = 1000;
/** About what all levels need, for each entry of the finest matrix. */
const FLOATS_PER_ENTRY = 7;

/** Monotone multigrid. Coarse bounds keep every correction feasible, so none is clipped. */
export function multigridSolver(
  arena: RelaxationArena,
  problem: Complementarity,
  choice: MultigridChoice,
): ComplementaritySolver {
  const { matrix, lower, prolongations, scale } = problem;
  if (!prolongations) throw new PricingError('unsupported', 'Multigrid needs a discretisation with nested grids.');
  const { smoothing = [2, 1], levels = Infinity, truncated, nested, tolerance, maxIterations = MOST_CYCLES } = choice;
  if (smoothing[0] + smoothing[1] === 0) throw new PricingError('invalid-input', 'Multigrid needs a smoothing step.');
  const cycling = { smoothing, optimisesBounds: choice.coarseObstacle !== 'quasi-optimal' };
  // Each growth of a large memory sets off a collection of garbage, so it grows once.
  arena.briefly(() => void arena.allocate(FLOATS_PER_ENTRY * matrix.values.length));
  const hierarchy = new Hierarchy(arena, matrix, problem, prolongations.slice(0, levels - 1), cycling);
  const { relaxation } = hierarchy;
  const [free, start] = [0, 1].map(() => new FreeSet(arena, matrix.rows, problem));
  const counts = { cycles: 0, coarsenings: 0, overshoot: 0 };
  /** What the coarse matrices were computed from. */
  let coarsened: 'nothing' | 'all' | 'free' = 'nothing';
  const coarsen = (from: 'all' | 'free', changed = false): void => {
    if (coarsened === from && !changed) return;
    hierarchy.coarsen(from === 'free' ? free.marks : undefined);
    coarsened = from;
    counts.coarsenings++;
  };
  const truncate = (): Vector => {
    coarsen('free', free.mark(relaxation.x) > 0);
    return free.marks;
  };
  return {
    counts,
    refresh() {
      relaxation.refresh();
      coarsened = 'nothing';
    },
    solve(side, x, watch) {
      relaxation.side.copy(side);
      start.mark(choice.start === 'bound' && lower && lower.largest() < Infinity ? lower : x);
      relaxation.x.copy(start.nearest);
      if (nested || !truncated) coarsen('all');
      if (nested) hierarchy.startFromBelow();
      const convergence = new Convergence(choice.type, scale, relaxation.x, { tolerance, maxIterations });
      do {
        x.copy(relaxation.x);
        hierarchy.cycle(truncated ? truncate : undefined);
        counts.cycles++;
        watch?.(relaxation.x);
        x.combine(1, relaxation.x, -1, x);
      } while (!convergence.isReached(choice.norm === 'euclidean' ? Math.sqrt(x.dot(x)) : x.largest()));
      x.copy(relaxation.x);
      counts.overshoot = hierarchy.overshoot;
    },
  };
}
