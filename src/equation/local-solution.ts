// The value at one point, with its derivatives.
import { richardson } from '../accuracy/extrapolation';
import { LEVELS_FOR_ESTIMATE } from '../accuracy/refine';
import { clamp } from '../numerics/floats';
import { LocalValues } from '../numerics/samples';
import { EXERCISED } from '../problem/problem';
import type { EquationRun } from './run';
import { exercisesAt, type Terms } from './terms';
import type { EquationSolution } from './types';
import type { PointFunction } from './user-function';

export type LocalSolution = Pick<EquationSolution, 'value' | 'gradient' | 'hessian' | 'theta'>;

/** The steps of a difference of a user's function, as a share of the factor's scale or of the maturity. */
const [STEP, TIME_STEP] = [1e-3, 1e-6];

const valueAt = (of: PointFunction, point: readonly number[], time = 0): number => of.at(point[0], point[1], time);

/** A function that is paid at once, with its derivatives by differences within the factors' ends. */
export function paidAt(
  terms: Terms,
  of: PointFunction,
  point: readonly number[],
  scales: readonly number[],
): LocalSolution {
  const bounds = terms.factors.map(({ ends }) => [ends[0]?.at ?? -Infinity, ends[1]?.at ?? Infinity]);
  const steps = scales.map((scale, k) => STEP * Math.min(scale, bounds[k][1] - bounds[k][0]));
  const centre = point.map((x, k) => clamp(x, bounds[k][0] + 2 * steps[k], bounds[k][1] - 2 * steps[k]));
  const moved = (k: number, by: number, l = k, also = 0): number =>
    valueAt(
      of,
      centre.map((x, m) => x + steps[m] * ((m === k ? by : 0) + (m === l ? also : 0))),
    );
  const value = valueAt(of, point);
  const later = TIME_STEP * terms.maturity;
  return {
    value,
    gradient: steps.map((step, k) => (moved(k, 1) - moved(k, -1)) / (2 * step)),
    hessian: steps.map((step, k) =>
      steps.map(
        (other, l) =>
          (moved(k, 1, l, 1) - moved(k, 1, l, -1) - moved(k, -1, l, 1) + moved(k, -1, l, -1)) / (4 * step * other),
      ),
    ),
    theta: later > 0 ? (valueAt(of, point, later) - value) / later : 0,
  };
}

/** What is paid at a point on a barrier. */
export const touched = ({ factors }: Terms, point: readonly number[]): PointFunction | undefined =>
  factors.flatMap(({ ends }, k) => ends.flatMap((end) => (end?.at === point[k] && end.value) || [])).at(0);

/** The value, its two slopes, its curvatures along, mixed and across, and the jump term. */
function readAll(level: EquationRun, [spot, state]: readonly number[]): { numbers: number[]; region: number } {
  const [along, across] = [new LocalValues(), new LocalValues()];
  level.read(spot, 0, along, state, across);
  const { value, slope, curvature, otherTerms, region } = along;
  return { numbers: [value, slope, across.slope, curvature, across.value, across.curvature, otherTerms], region };
}

/** Extrapolated from the last two levels, where there are enough to trust that. */
export function solutionAt(levels: readonly EquationRun[], point: readonly number[]): LocalSolution {
  const { terms, order, survey } = levels[0].plan;
  const ordered = order.map((k) => point[k]);
  const fine = readAll(levels[levels.length - 1], ordered);
  const coarse = levels.length === LEVELS_FOR_ESTIMATE ? readAll(levels[1], ordered) : fine;
  const numbers = fine.numbers.map((own, n) =>
    fine.region === coarse.region ? richardson(own, coarse.numbers[n]) : own,
  );
  const [value] = numbers;
  const scales = survey.factors.map(({ map }, k) => map.nearest(point[k]).scale);
  const barrier = touched(terms, point);
  if (barrier) return paidAt(terms, barrier, point, scales);
  const reward = exercisesAt(terms, 0) ? terms.exercise?.value : undefined;
  if (reward && (fine.region === EXERCISED || valueAt(reward, point) > value))
    return paidAt(terms, reward, point, scales);

  // The order is its own inverse.
  const gradient = order.map((d) => numbers[1 + d]);
  const hessian = order.map((d) => order.map((e) => numbers[3 + d + e]));
  // On a step in a coefficient the derivatives are those of the cell above.
  const above = point.map((x, k) => {
    const step = survey.factors[k].breaks.find(({ at, isStep }) => isStep && at === x);
    return step?.above ?? x;
  });
  const volatilities = terms.factors.map(({ volatility }) => valueAt(volatility, above));
  let growth = numbers[6] + valueAt(terms.cashFlow, above) - valueAt(terms.discount, above) * value;
  terms.factors.forEach(({ drift }, k) => {
    growth += valueAt(drift, above) * gradient[k] + (volatilities[k] ** 2 * hessian[k][k]) / 2;
  });
  if (order.length > 1) growth += valueAt(terms.correlation, above) * volatilities[0] * volatilities[1] * hessian[0][1];
  return { value, gradient, hessian, theta: -growth };
}
