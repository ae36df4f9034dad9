// Chooses how a problem on one asset is solved: by a formula, by the engine for its kind, or by the caller's method.

import type { Task } from '../accuracy/task';
import { solveOnSlidingGrid } from './sliding-grid/sliding-grid';
import { isAverage } from '../problem/average';
import { isBond } from '../problem/bond';
import type { Problem } from '../problem/problem';
import { solveAverage } from './asian/average-method';
import { solveBond } from './convertible/bond-method';
import { closedForm } from './formulas/closed-form';
import { escrowedFormula, solveEscrowed } from './escrowed';
import { fourierIntegral } from './formulas/fourier-integral';
import { solveOnGrid } from './grid/grid-method';
import { integralEquation } from './formulas/premium/integral-method';
import { type Answer, type Estimate, type Formula, type Goal, refusedBy } from '../solver/method';
import { pathMethod } from './deterministic/path-method';

export function solveByEngine(problem: Problem, goal: Goal): Task<Answer> {
  const { solver } = goal;
  if (isBond(problem)) {
    if (!solver) return solveBond(problem, goal);
    if (solver.solveBond) return solver.solveBond(problem, goal);
    throw refusedBy(solver, 'a convertible');
  }
  if (isAverage(problem)) {
    if (!solver) return solveAverage(problem, goal);
    if (solver.solveAverage) return solver.solveAverage(problem, goal);
    throw refusedBy(solver, 'an Asian');
  }
  if (!solver) {
    if (pathMethod.applies(problem)) return pathMethod.solve(problem, goal);
    return problem.dynamics.escrowed ? solveEscrowed(problem, goal) : solveOnGrid(problem, goal);
  }
  if (solver.solve) return solver.solve(problem, goal);
  throw refusedBy(solver, 'this contract on one asset');
}

export const takesShortcuts = (problem: Problem, goal: Goal): boolean =>
  !goal.solver && !problem.dynamics.controls && !isAverage(problem) && !isBond(problem);

export const byFormula: Formula = (problem, goal) =>
  takesShortcuts(problem, goal) && !pathMethod.applies(problem)
    ? (closedForm(problem, goal) ??
      integralEquation(problem, goal) ??
      fourierIntegral(problem, goal) ??
      escrowedFormula(problem, goal))
    : undefined;

/**
 * Solves for one spot, now, where no formula applies: on the sliding grid if it can, and else by the general engine.
 */
export function solveAtSpot(problem: Problem, goal: Goal): Task<Estimate> {
  return (
    (takesShortcuts(problem, goal) ? solveOnSlidingGrid(problem, goal) : undefined) ?? solveByEngine(problem, goal)
  );
}
