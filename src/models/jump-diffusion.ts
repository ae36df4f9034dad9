import { Jumps } from '../problem/jumps';
import type { DoubleExponentialJumps, NormalJumps, SimultaneousJumps } from '../request/types';

/** Undefined if nothing ever jumps. */
export function jumpsOf(terms: NormalJumps | SimultaneousJumps | DoubleExponentialJumps): Jumps | undefined {
  const { intensity } = terms;
  if (intensity === 0) return undefined;
  if ('upRate' in terms) {
    const { upProbability, upRate, downRate } = terms;
    return new Jumps(intensity, { kind: 'exponential', upProbability, upRate, downRate });
  }
  const size = { kind: 'normal', mean: terms.mean, stdDev: terms.stdDev } as const;
  if ('slope' in terms && terms.varianceMean > 0) return new Jumps(intensity, size, terms.varianceMean, terms.slope);
  return size.mean === 0 && size.stdDev === 0 ? undefined : new Jumps(intensity, size);
}
