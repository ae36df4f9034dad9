import { unitCurve } from '../../engines/formulas/premium/integral-method';
import { byFormula } from '../../engines/select';
import { asSliding } from '../../engines/sliding-grid/sliding-grid';
import { checkTime } from '../../errors/time-limit';
import { LocalValues } from '../../numerics/samples';
import { heldTheta, neverNegativeOn } from '../../problem/analysis';
import type { Problem } from '../../problem/problem';
import type { Goal } from '../../solver/method';
import type { Profile } from './profile';

/** As shares of the spot: the errors at which the integral equation's change of rule no longer shows in a difference. */
const SMOOTH = [1e-9, 1e-7];

const local = new LocalValues();

/** Undefined if no formula gives every spot. */
export function profileByFormula(
  problem: Problem,
  spots: readonly number[],
  goal: Goal,
  isDifferenced: boolean,
): Profile | undefined {
  const floor = neverNegativeOn(problem.claims) ? 0 : -Infinity;
  const profile: Profile = { values: [], thetas: undefined, errorEstimate: 0 };
  for (const spot of spots) {
    checkTime();
    const estimate = byFormula({ ...problem, spot }, goal);
    if (!estimate) return undefined;
    if (estimate.diagnostics.method === 'integral-equation' && (spots.length > 1 || isDifferenced)) {
      const tighter = isDifferenced ? SMOOTH.map((share) => share * problem.spot) : [];
      for (const tolerance of [
        ...tighter.filter((each) => each < goal.tolerance),
        goal.tolerance,
        goal.tolerance / 30,
      ]) {
        const shared = byOneBoundary(problem, spots, tolerance, goal);
        if (shared) return shared;
      }
      return undefined;
    }
    estimate.solution.read(spot, 0, local);
    profile.values.push(Math.max(local.value, floor));
    profile.errorEstimate = Math.max(profile.errorEstimate, estimate.errorEstimate);
  }
  return profile;
}

/** An American call or put at every spot, from one solve for its exercise boundary. */
function byOneBoundary(problem: Problem, spots: readonly number[], aim: number, goal: Goal): Profile | undefined {
  const [{ sign, strike, maturity }, , amount] = asSliding(problem)!;
  const unit = amount * strike;
  // Where the option is exercised, any rule would seem exact.
  const curve = unitCurve(sign > 0, problem.dynamics, maturity, 1, aim / unit);
  if (!curve) return undefined;
  let errorEstimate = 0;
  const thetas: number[] = [];
  const values = spots.map((spot) => {
    const unitSpot = spot / strike;
    errorEstimate = Math.max(errorEstimate, unit * curve.read(unitSpot, local));
    const payoff = amount * sign * (spot - strike);
    thetas.push(local.region ? 0 : unit * heldTheta(problem.dynamics, unitSpot, 0, local));
    return local.region ? payoff : Math.max(unit * local.value, payoff, 0);
  });
  return errorEstimate <= goal.tolerance ? { values, thetas, errorEstimate } : undefined;
}
