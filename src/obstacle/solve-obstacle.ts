import { timed, unconverge } from '../errors/time-limit';
import { between, callable, wholeNumber } from '../request/shapes/settings';
import { fields, optional } from '../request/shapes/fields';
import { read } from '../request/shapes/shape';
import { adapt, type Outcome } from './adapt/adapt';
import { DEFAULT_PENALTY } from './elements/equation';
import { Field } from './elements/field';
import { missedEnergy } from './elements/missed-energy';
import { checkAnchored, equationOf, problemShape } from './read-equation';
import { firstMesh, meshOptions } from './shapes';
import { solutionOf } from './solution';
import type { ObstacleOptions, ObstacleProblem, ObstacleSolution, Rectangle } from './types';

const optionsShape = fields<ObstacleOptions>({
  ...meshOptions,
  // Bilinear elements in a corner lose coercivity at 1.5.
  penalty: optional(between(1.6, 100)),
  partitions: optional(wholeNumber(1, 1024)),
  sweeps: optional(wholeNumber(1, 100)),
  solverTolerance: optional(between(1e-300, 1e300)),
  onMesh: callable(),
  onIteration: callable(),
});

const extentOf = (rectangles: readonly Rectangle[]): number =>
  Math.max(
    ...(['x', 'y'] as const).map(
      (axis) =>
        Math.max(...rectangles.map((each) => each[axis].max)) - Math.min(...rectangles.map((each) => each[axis].min)),
    ),
  );

/**
 * Solves a symmetric obstacle problem on a union of rectangles, to a tolerance in the energy norm.
 * @throws {PricingError} if the problem is invalid, not symmetric or not coercive.
 */
export function solveObstacle(problem: ObstacleProblem, options: ObstacleOptions = {}): ObstacleSolution {
  const valid = read(problemShape, problem, 'problem');
  const settings = read(optionsShape, options, 'options');
  return timed(settings.timeLimit, () => solve(valid, settings), unconverge);
}

function solve(
  valid: ObstacleProblem,
  { penalty = DEFAULT_PENALTY, onMesh, ...solving }: ObstacleOptions,
): ObstacleSolution {
  const mesh = firstMesh(valid.domain, solving);
  const mayJump = typeof valid.source === 'function' || typeof valid.reaction === 'function';
  const equation = { ...equationOf(valid, penalty), extent: mayJump ? extentOf([valid.domain].flat()) : undefined };
  const floats = checkAnchored(mesh, equation);
  const start = new Field(mesh, new Float64Array(mesh.unknowns));
  const varies = [valid.diffusion, valid.reaction, valid.source].some((given) => typeof given === 'function');
  const report = (outcome: Outcome): ObstacleSolution => {
    const { field, energy } = outcome.minimum;
    return solutionOf(outcome, energy + (varies ? missedEnergy(equation, field, outcome.error) : 0));
  };
  return report(adapt(equation, start, { ...solving, floats }, onMesh && ((outcome) => onMesh(report(outcome)))));
}
