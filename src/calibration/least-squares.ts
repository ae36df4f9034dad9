// Bounded least squares. The library takes each step; this decides how far to trust it, and when to stop.
import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { clamp } from '../numerics/floats';

export interface Squares {
  /** For each set of parameters. A NaN among the residuals marks a set as impossible. */
  residualsOf(sets: readonly (readonly number[])[]): Float64Array[];
  lower: readonly number[];
  upper: readonly number[];
  /** The sum is least once a step takes less than this share off it, or once it is below `floor`. */
  gain: number;
  floor: number;
  /** Called before each step. Returns whether to take it. */
  goesOn(): boolean;
}

export interface Minimum {
  parameters: number[];
  sum: number;
  converged: boolean;
}

const DIFFERENCE = 1e-6;
const MOST_FALL = 0.7;
/** As shares of the curvature along each parameter. */
const DAMPING = { first: 1e-2, slight: 1e-6, least: 1e-10, most: 1e6, up: 6, down: 8 };

function sumOfSquares(residuals: Float64Array): number {
  let sum = 0;
  for (const residual of residuals) sum += residual * residual;
  return sum;
}

export function leastSquares(squares: Squares, start: readonly number[]): Minimum {
  const { lower, upper, gain, floor } = squares;
  let parameters = start.map((each, k) => clamp(each, lower[k], upper[k]));
  let [residuals] = squares.residualsOf([parameters]);
  let sum = sumOfSquares(residuals);
  const data = { x: Array.from(residuals.keys()), y: Array.from(residuals, () => 0) };
  // The library needs two residuals.
  if (data.x.length < 2) [data.x[1], data.y[1]] = [0, 0];
  const scales = start.map(() => 0);
  for (let damping = DAMPING.first, idle = 0; sum > floor && idle < 2;) {
    if (!squares.goesOn()) return { parameters, sum, converged: false };
    const slopes = slopesAt(squares, parameters, residuals);
    slopes.forEach((column, k) => (scales[k] = Math.max(scales[k] / 2, Math.sqrt(sumOfSquares(column)), 1e-12)));
    const before = sum;
    const [from, known] = [parameters, residuals];
    // Near zero a positive parameter may cease to matter, and could not come back. So none falls there in one step.
    const least = from.map((each, k) => (lower[k] > 0 ? Math.max(lower[k], MOST_FALL * each) : lower[k]));
    // The library's unknowns are the step in units of `scales`.
    const model = (step: number[]) => {
      let tried = known;
      if (step.some(Boolean)) {
        const trial = from.map((each, k) => clamp(each + step[k] / scales[k], least[k], upper[k]));
        [tried] = squares.residualsOf([trial]);
        if (sumOfSquares(tried) < sum) [parameters, residuals, sum] = [trial, tried, sumOfSquares(tried)];
      }
      return (row: number) => tried[row];
    };
    const jacobianFunction = () => (row: number) => slopes.map((column, k) => column[row] / scales[k]);
    const initialValues = start.map(() => 0);
    for (; sum === before && damping < DAMPING.most; damping *= DAMPING.up)
      levenbergMarquardt(data, model, {
        initialValues,
        jacobianFunction,
        damping,
        maxIterations: 1,
        errorTolerance: 0,
      });
    if (sum === before) break;
    damping = Math.max(damping / (DAMPING.up * DAMPING.down), DAMPING.least);
    // A damped step may gain little only because it is short, so it takes two to tell.
    idle = before - sum < gain * sum ? idle + (damping < DAMPING.slight ? 2 : 1) : 0;
  }
  return { parameters, sum, converged: !Number.isNaN(sum) };
}

/** By differences. A parameter that a bound holds, or that cannot be moved, has none. */
function slopesAt(squares: Squares, parameters: readonly number[], residuals: Float64Array): Float64Array[] {
  const { lower, upper } = squares;
  const steps = parameters.map((each, k) => (each + DIFFERENCE > upper[k] ? -DIFFERENCE : DIFFERENCE));
  const sets = steps.map((step, k) => parameters.map((each, j) => (j === k ? each + step : each)));
  return squares.residualsOf(sets).map((column, k) => {
    let uphill = 0;
    for (let row = 0; row < column.length; row++)
      uphill += residuals[row] * (column[row] = (column[row] - residuals[row]) / steps[k]);
    const isFree = uphill > 0 ? parameters[k] > lower[k] : uphill <= 0 && parameters[k] < upper[k];
    return isFree ? column : column.fill(0);
  });
}
