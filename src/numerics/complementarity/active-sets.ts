// Solvers that guess which unknowns the bounds hold, and solve for the others.
import type { RelaxationArena } from '../../wasm/relaxation/kernels';
import { Relaxation } from '../../wasm/relaxation/relaxation';
import { divideByDiagonal, residualOf } from '../../wasm/relaxation/rows';
import { Vector } from '../../wasm/vector';
import type { TwoPhaseChoice } from './choices';
import { FreeSolver } from './free-solver';
import { type Complementarity, type ComplementaritySolver, Convergence } from './problem';
import { omegaFor } from './sweeps';

/** The contact set can shrink by as little as one unknown in an iteration. */
const SPARE_ITERATIONS = 100;

const EXACT = { preconditioner: 'ilu', restart: 20, reduction: 1e-7 } as const;

/** Howard's algorithm on min(x - lower, A x - rhs) = 0, with each row divided by its diagonal. */
export function policySolver(arena: RelaxationArena, problem: Complementarity): ComplementaritySolver {
  const { matrix, scale } = problem;
  const name = 'policy-iteration';
  const solver = new FreeSolver(arena, problem, { solver: name, ...EXACT });
  const [inverses, step, trial] = [0, 1, 2].map(() => new Vector(arena, matrix.rows));
  return {
    counts: solver.counts,
    refresh: () => divideByDiagonal(arena, matrix, 1, inverses),
    solve(rhs, x, watch) {
      const convergence = new Convergence(name, scale, x, { maxIterations: matrix.rows + SPARE_ITERATIONS });
      for (;;) {
        residualOf(arena, matrix, rhs, x, step, inverses);
        trial.combine(1, x, 1, step);
        solver.free.mark(trial);
        step.combine(1, solver.free.nearest, -1, x);
        if (convergence.isReached(step.largest())) break;
        solver.solve(rhs, x);
        watch?.(x);
      }
      x.copy(solver.free.nearest);
    },
  };
}

/** Newton's method with a penalty of `large` times the diagonal, which leaves held unknowns a little beyond their bounds. */
export function penaltySolver(arena: RelaxationArena, problem: Complementarity, large: number): ComplementaritySolver {
  const { matrix, scale } = problem;
  const solver = new FreeSolver(arena, problem, { solver: 'penalty', ...EXACT, large });
  const change = new Vector(arena, matrix.rows);
  return {
    counts: solver.counts,
    refresh: () => undefined,
    solve(rhs, x, watch) {
      const convergence = new Convergence('penalty', scale, x, { maxIterations: matrix.rows + SPARE_ITERATIONS });
      solver.free.mark(x);
      do {
        change.copy(x);
        solver.solve(rhs, x);
        watch?.(x);
        change.combine(1, x, -1, change);
      } while (solver.free.mark(x) > 0 && !convergence.isReached(change.largest()));
    },
  };
}

/** Algorithm I of Feng, Linetsky, Morales and Nocedal. Only sweeps can free an unknown, so only they end a solve. */
export function twoPhaseSolver(
  arena: RelaxationArena,
  problem: Complementarity,
  choice: TwoPhaseChoice,
): ComplementaritySolver {
  const { matrix, scale } = problem;
  const { sweeps = 3, repeatFrom = 20, preconditioner = 'modified-ilu', tolerance } = choice;
  const reduction = tolerance === undefined ? 1e-7 : Math.min(tolerance / 10, 0.1);
  const solver = new FreeSolver(arena, problem, { solver: choice.type, preconditioner, restart: 5, reduction });
  const relaxation = new Relaxation(arena, matrix, problem);
  const stopping = { tolerance, maxIterations: choice.maxIterations ?? sweeps * (matrix.rows + SPARE_ITERATIONS) };
  const counts = Object.assign(solver.counts, { sweeps: 0, omega: 1 });
  const iterate = relaxation.x;
  return {
    counts,
    refresh: () => relaxation.refresh((counts.omega = omegaFor(matrix, choice.omega))),
    solve(rhs, x, watch) {
      relaxation.rhs.copy(rhs);
      iterate.copy(x);
      const convergence = new Convergence(choice.type, scale, iterate, stopping);
      for (let sweep = 1; ; sweep++) {
        counts.sweeps++;
        if (convergence.isReached(relaxation.sweep())) return x.copy(iterate);
        if (sweep % sweeps !== 0) continue;
        solver.free.mark(iterate);
        do solver.solve(rhs, iterate);
        while (solver.free.mark(iterate) >= repeatFrom);
        iterate.copy(solver.free.nearest);
        watch?.(iterate);
      }
    },
  };
}
