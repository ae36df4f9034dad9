// Any problem on one asset, by its general engine or the caller's method.
import { discretisationError } from '../../accuracy/estimate';
import { type Approximation, differenceOf, Extrapolation } from '../../accuracy/extrapolation';
import { LEVELS_FOR_ESTIMATE } from '../../accuracy/refine';
import type { Task } from '../../accuracy/task';
import { GRID } from '../../engines/calibration';
import { pathMethod } from '../../engines/deterministic/path-method';
import { solveByEngine } from '../../engines/select';
import { clamp } from '../../numerics/floats';
import { Quoter } from '../../pricing/quoter';
import { typicalDeviation } from '../../problem/analysis';
import { isAverage } from '../../problem/average';
import { netOfEscrow } from '../../problem/escrow';
import type { Problem } from '../../problem/problem';
import type { Goal } from '../../solver/method';
import { type Profile, profileOf, type Sweep } from './profile';

/** The problems that are solved side by side on another's grids. */
const AT_ONCE = 8;

/** The first problem is refined, and the others are solved on its grids. One that cannot be is left undefined. */
export function* profilesOnLevels(
  problems: readonly Problem[],
  sweeps: readonly Sweep<unknown>[],
  goal: Goal,
  isDifferenced: boolean,
): Task<(Profile | undefined)[]> {
  const [leader] = problems;
  const { spot, claims } = leader;
  const { freshShare = 0 } = sweeps[0];
  const accrued = freshShare && isAverage(leader) ? leader.averaging.past.average : 0;
  const averageAt = (at: number): number | undefined => (accrued ? accrued + freshShare * (at - spot) : undefined);
  const before =
    accrued && isDifferenced && freshShare < 1 ? (accrued - freshShare * spot) / (1 - freshShare) : undefined;
  const covered = [averageAt(goal.spots.min), averageAt(goal.spots.max), before].flatMap((each) => each ?? []);
  const averages = covered.some((each) => each !== accrued)
    ? { min: Math.min(...covered), max: Math.max(...covered) }
    : undefined;
  const own = { ...leader, spot: clamp(spot, goal.spots.min, goal.spots.max) };
  const { solution, errorEstimate, reruns } = yield* solveByEngine(own, { ...goal, averages });
  // Tiny shifts need no smoothing without a grid, and with an average that moves they have no series.
  const deviation = averages || pathMethod.applies(leader) ? 0 : typicalDeviation(leader);

  const profileOn = (solved: Approximation, k: number, error: number): Profile => {
    const quoter = new Quoter(problems[k], solved);
    const quoteAt = (factor: number) => quoter.quote(spot * factor, 0, averages && averageAt(spot * factor));
    const { factors } = sweeps[k];
    const profile = profileOf(quoteAt, factors, spot, deviation, error);
    if (averages && before !== undefined)
      profile.accruals = factors.map((factor, i) => profile.values[i] - quoter.quote(spot * factor, 0, before).price);
    return profile;
  };
  const profiles: (Profile | undefined)[] = problems.map((_, k) =>
    k ? undefined : profileOn(solution, 0, errorEstimate),
  );
  if (!reruns) return profiles;

  const { levels, gain } = reruns;
  for (let first = 1; first < problems.length; first += AT_ONCE) {
    // Under escrowed dividends the grids hold the lognormal part of the spot.
    const moved = problems
      .slice(first, first + AT_ONCE)
      .map(({ dynamics }) => (dynamics.escrowed ? netOfEscrow(dynamics, claims) : dynamics));
    const runs = moved.map((dynamics) => levels.map((level) => level.under(dynamics)));
    yield runs.flat();
    runs.forEach((solved, i) => {
      const cash = moved[i].setAside?.at(0) ?? 0;
      let best: Approximation = solved[solved.length - 1];
      let error = errorEstimate;
      if (solved.length === LEVELS_FOR_ESTIMATE) {
        best = new Extrapolation(best, solved[1], gain);
        const probes = { spots: sweeps[first + i].factors.map((factor) => spot * factor - cash), times: [0] };
        // What the shift adds to the error shows in how the differences from the first problem converge.
        const changes = solved.map((level, k) => differenceOf(level, levels[k]));
        error += discretisationError(changes, probes, { gain, irregularShare: GRID.irregularShare });
      }
      const whole: Approximation = { read: (at, time, out, state) => best.read(at - cash, time, out, state) };
      profiles[first + i] = profileOn(whole, first + i, error);
    });
  }
  return profiles;
}
