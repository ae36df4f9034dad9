// Solves requests that differ by small shifts together, and apart where that fails.
import type { Task } from '../../accuracy/task';
import { PricingError } from '../../errors/pricing-error';
import { checkTime, isTimed, isTimeUp } from '../../errors/time-limit';
import { checkFinite } from '../../pricing/check-finite';
import { asPricingError } from '../../pricing/pricing';
import { isBasket } from '../../request/read-request';
import type { BasketRequest, SpotRequest } from '../../request/types';
import { profilesOnOneAsset } from './one-asset';
import type { Demand, Profile, Sweep } from './profile';
import { profilesOnSeveralAssets } from './several-assets';

export type Outcome = Profile | PricingError;

/** Where a shared grid serves some and not others, it is made again to this share of the tolerance. */
const SECOND_TRY = 0.3;

/** One that needs a grid of its own is left undefined. */
function* onOneGrid(sweeps: readonly Sweep[], demand: Demand): Task<(Outcome | undefined)[]> {
  try {
    checkTime();
    const profiles = yield* isBasket(sweeps[0].request)
      ? profilesOnSeveralAssets(sweeps as Sweep<BasketRequest<number>>[], demand)
      : profilesOnOneAsset(sweeps as Sweep<SpotRequest<number>>[], demand);
    for (const profile of profiles)
      if (profile) checkFinite(profile.values.reduce((sum, value) => sum + value, profile.errorEstimate));
    return profiles;
  } catch (error) {
    const failure = sweeps.length === 1 || isTimeUp(error) ? asPricingError(error, undefined) : undefined;
    return sweeps.map(() => failure);
  }
}

const errorOf = (outcome: Outcome | undefined): number =>
  !outcome || outcome instanceof PricingError ? Infinity : outcome.errorEstimate;

/** An outcome for each sweep. The grid is planned for the first. */
export function* solveFamily(sweeps: readonly Sweep[], demand: Demand): Task<Outcome[]> {
  const { tolerance } = demand;
  let shared = yield* onOneGrid(sweeps, demand);
  const suffices = (outcome: Outcome | undefined): boolean => errorOf(outcome) <= tolerance;
  // If the grid is too coarse for all, the work has run out, and would again.
  const mayImprove = !isTimed() && shared.some(suffices);
  if (mayImprove && shared.some((outcome) => outcome && !suffices(outcome))) {
    const finer = yield* onOneGrid(sweeps, { ...demand, tolerance: SECOND_TRY * tolerance });
    if (finer.filter(suffices).length > shared.filter(suffices).length) shared = finer;
  }
  const outcomes: Outcome[] = [];
  for (const [k, outcome] of shared.entries()) {
    const [own] = outcome && (suffices(outcome) || !mayImprove) ? [] : yield* onOneGrid([sweeps[k]], demand);
    outcomes.push(outcome && errorOf(outcome) <= errorOf(own) ? outcome : own!);
  }
  return outcomes;
}
