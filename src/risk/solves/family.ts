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

/** An outcome for each sweep. The grid is planned for the first. */
export function* solveFamily(sweeps: readonly Sweep[], demand: Demand): Task<Outcome[]> {
  let profiles: (Profile | undefined)[] = [];
  try {
    checkTime();
    profiles = yield* isBasket(sweeps[0].request)
      ? profilesOnSeveralAssets(sweeps as Sweep<BasketRequest<number>>[], demand)
      : profilesOnOneAsset(sweeps as Sweep<SpotRequest<number>>[], demand);
    for (const profile of profiles)
      if (profile) checkFinite(profile.values.reduce((sum, value) => sum + value, profile.errorEstimate));
  } catch (error) {
    const failure = asPricingError(error, undefined);
    if (sweeps.length === 1 || isTimeUp(error)) return sweeps.map(() => failure);
    profiles = [];
  }
  const suffices = (profile: Profile | undefined): boolean => !!profile && profile.errorEstimate <= demand.tolerance;
  // If the grid is too coarse for all, the work has run out, and would again.
  const mayImprove = !isTimed() && profiles.some(suffices);
  const outcomes: Outcome[] = [];
  for (const [k, sweep] of sweeps.entries()) {
    const shared = profiles.at(k);
    if (shared && (suffices(shared) || !mayImprove)) outcomes.push(shared);
    else {
      const [own] = yield* solveFamily([sweep], demand);
      outcomes.push(shared && (own instanceof PricingError || own.errorEstimate > shared.errorEstimate) ? shared : own);
    }
  }
  return outcomes;
}
