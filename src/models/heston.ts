import type { Jumps } from '../problem/jumps';
import { StochasticVolatility } from '../problem/volatility';
import type { Variance } from '../request/types';

/** `shift` is added to the root of today's variance. */
export function heston(
  { v0, kappa, theta, volOfVol, correlation }: Variance,
  jumps: Jumps | undefined,
  shift: number,
): StochasticVolatility {
  const today = shift === 0 ? v0 : (Math.sqrt(v0) + shift) ** 2;
  const jumpInflow = jumps ? jumps.intensity * jumps.varianceMean : 0;
  return new StochasticVolatility(today, kappa, theta, volOfVol, correlation, jumpInflow);
}
