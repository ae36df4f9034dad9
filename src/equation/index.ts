export { solveEquation } from './solve-equation';
export type { End, Equation, EquationOptions, EquationSolution, Factor, Field } from './types';
