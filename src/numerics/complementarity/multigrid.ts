import { PricingError } from '../../errors/pricing-error';
import type { RelaxationArena } from '../../wasm/relaxation/kernels';
import type { Relaxation } from '../../wasm/relaxation/relaxation';
import { FreeSet } from '../../wasm/relaxation/rows';
import type { Vector } from '../../wasm/vector';
import type { MultigridChoice } from './choices';
import { hierarchyOf, solvingByCycles } from './cycles';
import type { Hierarchy } from './hierarchy';
import type { Complementarity, ComplementaritySolver } from './problem';

/** Monotone multigrid on the vectors of `finest`. Coarse bounds keep every correction feasible, so none is clipped. */
export class MonotoneCycles {
  readonly finest: Relaxation;
  readonly counts = { cycles: 0, coarsenings: 0, overshoot: 0 };
  private readonly hierarchy: Hierarchy;
  private readonly free: FreeSet;
  /** What the coarse matrices were computed from. */
  private coarsened: 'nothing' | 'all' | 'free' = 'nothing';

  constructor(
    arena: RelaxationArena,
    problem: Complementarity,
    private readonly choice: MultigridChoice,
  ) {
    const { smoothing = [2, 1] } = choice;
    if (smoothing[0] + smoothing[1] === 0) throw new PricingError('invalid-input', 'Multigrid needs a smoothing step.');
    const cycling = { smoothing, optimisesBounds: choice.coarseObstacle !== 'quasi-optimal' };
    this.hierarchy = hierarchyOf(arena, problem, problem, choice, cycling);
    this.finest = this.hierarchy.relaxation;
    this.free = new FreeSet(arena, problem.matrix.rows, problem);
  }

  /** Takes the matrix's present values. */
  refresh(): void {
    this.finest.refresh();
    this.coarsened = 'nothing';
  }

  /** Comes before the first cycle. */
  begin(): void {
    const { nested, truncated } = this.choice;
    if (nested || !truncated) this.coarsen('all');
    if (nested) this.hierarchy.startFromBelow();
  }

  cycle(): void {
    const { hierarchy, counts } = this;
    hierarchy.cycle(this.choice.truncated ? () => this.truncate() : undefined);
    counts.cycles++;
    counts.overshoot = hierarchy.overshoot;
  }

  private truncate(): Vector {
    this.coarsen('free', this.free.mark(this.finest.x) > 0);
    return this.free.marks;
  }

  private coarsen(from: 'all' | 'free', changed = false): void {
    if (this.coarsened === from && !changed) return;
    this.hierarchy.coarsen(from === 'free' ? this.free.marks : undefined);
    this.coarsened = from;
    this.counts.coarsenings++;
  }
}

export function multigridSolver(
  arena: RelaxationArena,
  problem: Complementarity,
  choice: MultigridChoice,
): ComplementaritySolver {
  const cycles = new MonotoneCycles(arena, problem, choice);
  return {
    counts: cycles.counts,
    refresh: () => cycles.refresh(),
    solve: solvingByCycles(arena, problem, choice, cycles.finest, cycles),
  };
}
