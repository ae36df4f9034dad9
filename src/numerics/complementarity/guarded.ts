import { PricingError } from '../../errors/pricing-error';
import type { RelaxationArena } from '../../wasm/relaxation/kernels';
import { Vector } from '../../wasm/vector';
import { type Constraint, needsProlongations } from './choices';
import type { Complementarity, ComplementaritySolver } from './problem';
import { complementaritySolver } from './solver';

/** Cycles that work gain their eleven digits in a few dozen, or on stretched cells in a hundred or two. */
const MOST_CYCLES = 250;

/**
 * A solver for time steps, where sweeps need not converge: a drift that outweighs the diffusion across a cell, as on a
 * coarse grid near zero variance, makes them diverge or go round between the bounds. If they fail, the penalty solves
 * that step and the others with the same matrix, and `counts.fallbacks` counts them. A choice with its own `tolerance`
 * or `maxIterations` is left to fail.
 */
export function guardedSolver(
  arena: RelaxationArena,
  problem: Complementarity,
  choice: Constraint,
): ComplementaritySolver {
  if (
    choice.type === 'penalty' ||
    choice.type === 'policy-iteration' ||
    choice.type === 'direct-sweep' ||
    choice.tolerance !== undefined ||
    choice.maxIterations !== undefined
  )
    return complementaritySolver(arena, problem, choice);
  const limited = needsProlongations(choice) ? { ...choice, maxIterations: MOST_CYCLES } : choice;
  const sweeping = complementaritySolver(arena, problem, limited);
  const penalty = complementaritySolver(arena, problem, { type: 'penalty' });
  const start = new Vector(arena, problem.matrix.rows);
  const counts: Partial<Record<string, number>> = sweeping.counts;
  let hasFailed = false;
  return {
    counts: sweeping.counts,
    refresh() {
      hasFailed = false;
      sweeping.refresh();
      penalty.refresh();
    },
    solve(rhs, x) {
      if (!hasFailed) {
        start.copy(x);
        try {
          return sweeping.solve(rhs, x);
        } catch (error) {
          if (!(error instanceof PricingError && error.code === 'numerical-failure')) throw error;
          hasFailed = true;
          x.copy(start);
        }
      }
      penalty.solve(rhs, x);
      counts.fallbacks = (counts.fallbacks ?? 0) + 1;
    },
  };
}
