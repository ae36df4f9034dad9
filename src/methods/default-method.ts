import type { Task } from '../accuracy/task';
import type { Problem } from '../problem/problem';
import { gridMethod } from './grid/grid-method';
import type { Answer, Goal, Method } from './method';
import { pathMethod } from './path/path-method';

/** Methods for problems of a special structure, fastest first. */
const SHORTCUTS: readonly Method[] = [pathMethod];

export function solveByDefault(problem: Problem, goal: Goal): Task<Answer> {
  return (SHORTCUTS.find((method) => method.applies(problem, goal)) ?? gridMethod).solve(problem, goal);
}
