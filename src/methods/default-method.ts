import type { Task } from '../accuracy/task';
import type { Problem } from '../problem/problem';
import { closedForm } from './closed-form';
import { fourierIntegral } from './fourier/fourier-integral';
import { gridMethod } from './grid/grid-method';
import { integralEquation } from './integral/integral-method';
import type { Answer, Estimate, Formula, Goal } from './method';
import { pathMethod } from './path/path-method';
import { solveOnStrip } from './strip/strip-method';

export function solveOverRanges(problem: Problem, goal: Goal): Task<Answer> {
  return (goal.solver ?? (pathMethod.applies(problem) ? pathMethod : gridMethod)).solve(problem, goal);
}

export const byFormula: Formula = (problem, goal) =>
  goal.solver || pathMethod.applies(problem)
    ? undefined
    : (closedForm(problem, goal) ?? integralEquation(problem, goal) ?? fourierIntegral(problem, goal));

/** For a goal of one spot, now, that no formula meets. */
export function solveAtSpot(problem: Problem, goal: Goal): Task<Estimate> {
  return (goal.solver ? undefined : solveOnStrip(problem, goal)) ?? solveOverRanges(problem, goal);
}
