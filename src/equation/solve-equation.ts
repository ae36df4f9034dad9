import { discretisationError } from '../accuracy/estimate';
import { DEFAULT_MAX_WORK, LEVELS_FOR_ESTIMATE } from '../accuracy/refine';
import { PricingError } from '../errors/pricing-error';
import { timed, unconverge } from '../errors/time-limit';
import { LocalValues } from '../numerics/samples';
import { paidAt, solutionAt, touched } from './local-solution';
import { probesOf } from './probes';
import { readEquation, readOptions, readPoint } from './read';
import { type Solved, solveLevels } from './refinement';
import type { EquationRun } from './run';
import { exercisesAt, terminalOf, type Terms } from './terms';
import type { Equation, EquationOptions, EquationSolution } from './types';

const AXES = ['x', 'y'];
/** Without a range, the grid is trusted at most so many units of the scale from the start. */
const NEARBY = 0.6;

/** Solves the pricing equation of a model and a payoff that are given by functions, in one or two factors. */
export function solveEquation(equation: Equation, options?: EquationOptions): EquationSolution {
  const settings = readOptions(options);
  return timed(settings.timeLimit, () => solve(readEquation(equation, settings), settings), unconverge);
}

function solve(terms: Terms, options: EquationOptions): EquationSolution {
  const start = terms.factors.map((factor) => factor.start);
  if (terms.maturity === 0) return expired(terms, start, options);
  const solved = solveLevels(terms, options.tolerance, options.maxWork ?? DEFAULT_MAX_WORK);
  const { levels, errorEstimate } = solved;
  const { tolerance } = solved.survey;
  const finest = levels[levels.length - 1];
  const local = solutionAt(levels, start);
  if (![errorEstimate, local.value, local.theta, ...local.gradient].every(Number.isFinite))
    throw new PricingError('numerical-failure', 'The solution is beyond the range of floating-point numbers.');
  let grid: EquationSolution['grid'] | undefined;
  return {
    ...local,
    errorEstimate,
    converged: errorEstimate <= tolerance,
    tolerance,
    at(input) {
      const point = readPoint(terms, input, options.range !== undefined);
      const allowed = Math.max(tolerance, errorEstimate);
      if (options.range || errorAt(solved, point) <= allowed) return solutionAt(levels, point).value;
      return solveFrom(terms, point, { ...options, tolerance }, allowed);
    },
    get grid() {
      return (grid ??= gridOf(solved, finest));
    },
    diagnostics: {
      method: 'equation',
      nodes: finest.plan.order.map((d) => finest.factors[d].nodes.length),
      steps: finest.steps,
      iterations: finest.iterations,
    },
  };
}

/** What the levels vouch for at a point other than the start. */
function errorAt({ levels, survey, refinable, errorEstimate }: Solved, point: readonly number[]): number {
  if (survey.terms.factors.every(({ start }, k) => start === point[k])) return errorEstimate;
  const isNear = survey.factors.every(({ map }, k) => Math.abs(map.coordinateOf(point[k])) <= NEARBY);
  if (!isNear || levels.length < LEVELS_FOR_ESTIMATE) return Infinity;
  return discretisationError(levels, probesOf(levels[2], point, false), refinable) + refinable.errorFloor;
}

function solveFrom(terms: Terms, point: readonly number[], options: EquationOptions, allowed: number): number {
  const factors = terms.factors.map((own, k) => ({ ...own, start: point[k], range: [point[k], point[k]] as const }));
  const { value, errorEstimate } = timed(options.timeLimit, () => solve({ ...terms, factors }, options));
  if (errorEstimate <= allowed) return value;
  const message = `The value at [${point.join(', ')}] is known only to ${errorEstimate.toPrecision(2)}.`;
  throw new PricingError(
    'numerical-failure',
    `${message} Give a range that holds it, or raise the tolerance.`,
    'point',
  );
}

function gridOf({ best, survey: { terms } }: Solved, finest: EquationRun): EquationSolution['grid'] {
  const { order } = finest.plan;
  const axes = order.map((d, k) => {
    const { nodes, low, high } = finest.factors[d];
    return { name: AXES[k], nodes: nodes.slice(low, high + 1) };
  });
  const reward = exercisesAt(terms, 0) ? terms.exercise?.value : undefined;
  const local = new LocalValues(false);
  const columns = axes.at(1)?.nodes ?? [0];
  const values = Float64Array.from({ length: axes[0].nodes.length * columns.length }, (_, entry) => {
    const point = [axes[0].nodes[Math.floor(entry / columns.length)], columns[entry % columns.length]];
    best.read(point[order[0]], 0, local, point[1 - order[0]]);
    return Math.max(local.value, reward && !touched(terms, point) ? reward.at(point[0], point[1], 0) : -Infinity);
  });
  return { axes, values };
}

/** With no time left, the payoff is all there is. */
function expired(terms: Terms, start: readonly number[], { tolerance = 0, range }: EquationOptions): EquationSolution {
  const paid = (point: readonly number[]) =>
    paidAt(
      terms,
      touched(terms, point) ?? terminalOf(terms),
      point,
      point.map((x) => 0.1 * (Math.abs(x) || 1)),
    );
  const local = paid(start);
  return {
    ...local,
    errorEstimate: 0,
    converged: true,
    tolerance,
    at: (input) => paid(readPoint(terms, input, range !== undefined)).value,
    grid: {
      axes: start.map((x, k) => ({ name: AXES[k], nodes: Float64Array.of(x) })),
      values: Float64Array.of(local.value),
    },
    diagnostics: { method: 'equation', nodes: start.map(() => 1), steps: 0, iterations: 0 },
  };
}
