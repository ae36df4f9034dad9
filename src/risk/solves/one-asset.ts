import type { Task } from '../../accuracy/task';
import { pathMethod } from '../../engines/deterministic/path-method';
import { takesShortcuts } from '../../engines/select';
import { checkEscrow } from '../../pricing/check-escrow';
import { problemOf } from '../../pricing/problem-of';
import type { Problem } from '../../problem/problem';
import type { SpotRequest } from '../../request/types';
import { type Goal, NOW } from '../../solver/method';
import { profileByFormula } from './by-formula';
import { profilesOnLevels } from './on-levels';
import { profilesOnSlidingGrid } from './on-sliding-grid';
import { aimOf, type Demand, type Profile, rangeOf, type Sweep } from './profile';

/** The sliding grid's error is erratic, so for second differences it aims at this share of the tolerance, if that is cheap. */
const DENSE = { share: 0.125, work: 3e6 };

const yieldsLess = ({ dynamics }: Problem): boolean => dynamics.yield.values.some((value) => value < 0);

/** Requests that differ by small shifts: all by formulas, or all on one grid. One that needs a grid of its own is left undefined. */
export function* profilesOnOneAsset(
  sweeps: readonly Sweep<SpotRequest<number>>[],
  demand: Demand,
): Task<(Profile | undefined)[]> {
  const { maxWork, solver, spectra } = demand;
  const problems = sweeps.map(({ request }) => problemOf(request, solver !== undefined));
  const [{ spot }] = problems;
  const { min, max } = rangeOf(sweeps);
  const goal: Goal = {
    tolerance: aimOf(sweeps, demand),
    maxWork,
    // A scheme refuses a contract that has run out of time or of volatility.
    solver: solver && !pathMethod.applies(problems[0]) ? solver : undefined,
    spots: { min: spot * min, max: spot * max },
    times: NOW,
    variances: undefined,
    averages: undefined,
    bumps: [],
    spectra,
    boundary: false,
  };
  if (sweeps[0].request.market.dividendModel === 'escrowed')
    for (const problem of problems) checkEscrow({ ...problem, spot: goal.spots.min }, goal);

  const isQuick = takesShortcuts(problems[0], goal) && !problems.some(pathMethod.applies);
  if (isQuick) {
    const profiles: Profile[] = [];
    for (const [k, problem] of problems.entries()) {
      const spots = sweeps[k].factors.map((factor) => spot * factor);
      const profile = profileByFormula(problem, spots, goal, demand.isDifferenced || sweeps.length > 1);
      if (!profile) break;
      profiles.push(profile);
    }
    if (profiles.length === problems.length) return profiles;
    const finer = demand.isDense && {
      ...goal,
      tolerance: DENSE.share * goal.tolerance,
      maxWork: Math.min(maxWork, DENSE.work),
    };
    const found =
      (finer && profilesOnSlidingGrid(problems, sweeps, finer)) || profilesOnSlidingGrid(problems, sweeps, goal);
    if (found) return found;
  }

  // A negative yield can give exercise a second boundary, which a grid allows for only if it is planned for one.
  const leader = Math.max(problems.findIndex(yieldsLess), 0);
  const swapped = <T>(list: readonly T[]): T[] => list.map((_, k) => list[k === 0 ? leader : k === leader ? 0 : k]);
  return swapped(yield* profilesOnLevels(swapped(problems), swapped(sweeps), goal, demand.isDifferenced));
}
