import type { Task } from '../accuracy/task';
import type { Problem } from '../problem/problem';
import { closedForm } from './closed-form';
import { gridMethod } from './grid/grid-method';
import { integralEquation } from './integral/integral-method';
import type { Answer, Estimate, Formula, Goal, Method } from './method';
import { pathMethod } from './path/path-method';
import { solveOnStrip } from './strip/strip-method';

/** Methods for problems of a special structure, fastest first. */
const SHORTCUTS: readonly Method[] = [pathMethod];

export function solveByDefault(problem: Problem, goal: Goal): Task<Answer> {
  return (SHORTCUTS.find((method) => method.applies(problem, goal)) ?? gridMethod).solve(problem, goal);
}

export const byFormula: Formula = (problem, goal) =>
  pathMethod.applies(problem, goal) ? undefined : (closedForm(problem, goal) ?? integralEquation(problem, goal));

/** For a goal of one spot, now, that no formula meets. */
export function solveAtSpot(problem: Problem, goal: Goal): Task<Estimate> {
  return solveOnStrip(problem, goal) ?? solveByDefault(problem, goal);
}
