// The most likely surface: Ma (2015), (6.15), with each quote weighted by its own spread.
import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { dot, type Matrix, type Vector } from '../../numerics/matrices';

const DIFFERENCE = 1e-6;
const ITERATIONS = 20;

/** For two sets of parameters: each quote's error, in its spreads. */
export type PairErrors = (first: Vector, second: Vector) => number[][];

/** G / delta^2 of (6.12). */
export const meanSquare = (errors: Vector): number => dot(errors, errors) / errors.length;

/** For each parameter, the errors' derivatives by it. */
export function slopesOf(errorsOf: PairErrors, parameters: Vector): Matrix {
  return parameters.map((_, k) => {
    const [up, down] = [DIFFERENCE, -DIFFERENCE].map((step) =>
      parameters.map((each, j) => (j === k ? each + step : each)),
    );
    const [above, below] = errorsOf(up, down);
    return above.map((each, i) => (each - below[i]) / (2 * DIFFERENCE));
  });
}

/** Minimises the squares of `weight` times the errors, and of the parameters. */
export function fitted(errorsOf: PairErrors, start: Vector, weight: number): Vector {
  const residualsOf = (parameters: Vector): number[] => [
    ...parameters,
    ...errorsOf(parameters, parameters)[0].map((each) => weight * each),
  ];
  const first = residualsOf(start);
  const model = (parameters: Vector) => {
    const residuals = residualsOf(parameters);
    return (row: number) => residuals[row];
  };
  const jacobianFunction = (parameters: Vector) => {
    const slopes = slopesOf(errorsOf, parameters);
    return (row: number) =>
      slopes.map((column, k) => (row < start.length ? +(row === k) : weight * column[row - start.length]));
  };
  // The optimiser takes even a step that does harm, so the first are damped to a length below one.
  const damping = 1 + dot(first, first);
  const options = { initialValues: start, jacobianFunction, damping, dampingStepDown: 4, maxIterations: ITERATIONS };
  return levenbergMarquardt({ x: [...first.keys()], y: first.map(() => 0) }, model, options).parameterValues;
}
