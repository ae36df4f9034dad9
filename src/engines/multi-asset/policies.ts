// Grids of constant choices for uncertain jumps.
import { afterShare, unlessLate } from '../../errors/time-limit';
import { evenlySpaced } from '../../numerics/floats';
import { type BasketDynamics, type BasketProblem, sizeOf } from '../../problem/basket';
import type { BasketGoal, Range } from '../../solver/method';
import { type BasketRefinable, probesOf } from '../../solver/multi-asset/refinement';

/** The share of the tolerance that each parameter's grid of policies may use, and of the work and time for trying grids out. */
const POLICY_SHARE = 0.04;
const TRIAL_SHARE = 0.3;
/** The error of a grid, in units of what the next finer one changes on the coarsest lattice. */
const SAFETY = 2;

const spansOf = ({ uncertainty: box }: BasketDynamics): Range[] =>
  box?.kind === 'jumps' ? [box.intensity, box.correlation, ...box.stdDev, ...box.mean] : [];

/** The points for each parameter that give the corners of the box. None unless jumps are uncertain. */
const cornersOf = (dynamics: BasketDynamics): number[] => spansOf(dynamics).map(({ min, max }) => (min < max ? 2 : 1));

export const policyCount = (points: readonly number[]): number => points.reduce((count, each) => count * each, 1);

/** Every combination of so many evenly spaced values of each parameter, the last varying fastest. */
export function policiesOf(
  dynamics: BasketDynamics,
  points: readonly number[] = cornersOf(dynamics),
): BasketDynamics[] {
  if (points.length === 0) return [dynamics];
  return spansOf(dynamics)
    .reduce<number[][]>(
      (starts, { min, max }, p) =>
        starts.flatMap((start) => Array.from(evenlySpaced(min, max, points[p]), (value) => [...start, value])),
      [[]],
    )
    .map(([intensity, correlation, first, second, ...mean]) => ({
      ...dynamics,
      jumps: { intensity, law: { kind: 'normal', mean: [mean[0], mean[1]], stdDev: [first, second], correlation } },
    }));
}

/** Doubles each parameter's points while that changes the coarsest solution. The last change joins the estimate. */
export function withEnoughPolicies(
  problem: BasketProblem,
  goal: BasketGoal,
  refinableOf: (points: readonly number[]) => BasketRefinable,
): BasketRefinable {
  const probes = probesOf(problem, goal);
  let budget = TRIAL_SHARE * goal.maxWork;
  const end = afterShare(TRIAL_SHARE);
  const trial = (points: readonly number[]): number[] | undefined => {
    const refinable = refinableOf(points);
    if (refinable.work(0) > budget || refinable.work(2) > goal.maxWork) return undefined;
    budget -= refinable.work(0);
    const level = unlessLate(() => refinable.solve(0, problem.dynamics), end);
    return level && probes.map((spots) => level.read(spots).value);
  };
  let points = cornersOf(problem.dynamics);
  let values = trial(points);
  let error = 0;
  // The equation is linear in the intensity, whose ends are therefore enough.
  for (let p = 1; p < points.length; p++) {
    let change = points[p] > 1 ? sizeOf(problem) : 0;
    while (values && change > 0) {
      const finer = points.map((count, q) => (q === p ? 2 * count - 1 : count));
      const [before, after] = [values, trial(finer)];
      if (!after) break;
      change = Math.max(...after.map((value, k) => Math.abs(value - before[k])));
      if (change <= POLICY_SHARE * goal.tolerance) break;
      [points, values] = [finer, after];
    }
    error += SAFETY * change;
  }
  const refinable = refinableOf(points);
  return { ...refinable, errorFloor: refinable.errorFloor + error };
}
