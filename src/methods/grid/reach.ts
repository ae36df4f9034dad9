import type { Dynamics } from '../../problem/problem';
import type { EventDate } from '../../problem/timeline';
import type { Range } from '../method';
import type { Epoch } from './epochs';
import type { Frame } from './frame';

/**
 * The nodes that paths can visit, if they start within `spots` by the time `lastStart` and their noise stays within
 * some standard deviations. The low end is zero if a dividend can take the whole share.
 */
export function reachOf(
  { volatility }: Dynamics,
  dates: readonly EventDate[],
  epochs: readonly Epoch[],
  frame: Frame,
  spots: Range,
  lastStart: number,
  deviations: number,
): Range {
  let { min: low, max: high } = spots;
  let { min, max } = spots;
  let variance = 0;
  for (let i = 0; i < epochs.length; i++) {
    for (const { from, to, drift } of epochs[i].periods) {
      const added = volatility.mostAccrued(from, to);
      // Half the variance is the drift of the logarithm: downwards for paths, upwards for paths weighted by the spot.
      const noise = deviations * (Math.sqrt(variance + added) - Math.sqrt(variance)) + added / 2;
      const spread = deviations > 0 ? Math.exp(noise) : 1;
      const growth = Math.exp(drift * (to - from));
      const startScale = frame.scale(i, from);
      const endScale = frame.scale(i, to);
      variance += added;
      min = Math.min(min, low / spread / startScale);
      max = Math.max(max, (high * spread) / startScale);
      low *= (from < lastStart ? Math.min(growth, 1) : growth) / spread;
      high *= (from < lastStart ? Math.max(growth, 1) : growth) * spread;
      min = Math.min(min, low / endScale);
      max = Math.max(max, high / endScale);
    }
    const { time, factor, amount } = dates[i + 1];
    low = Math.max(factor * low - amount, 0);
    if (time > lastStart) high = factor > 0 ? Math.max(factor * high - amount, 0) : 0;
  }
  return { min, max };
}
