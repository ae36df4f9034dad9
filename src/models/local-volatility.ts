import { throughPoints } from '../problem/piecewise-linear';
import { LocalVolatility, type Slice } from '../problem/volatility';
import type { LocalVolatilityModel } from '../request/types';

/** By a surface's rows, which requests share even where their calendars give it different times. */
const slices = new WeakMap<readonly number[], Slice>();

export function localVolatility(
  { volatility }: Pick<LocalVolatilityModel<number>, 'volatility'>,
  shift: number,
): LocalVolatility {
  const { spots, times, values } = volatility;
  const isShared = Object.isFrozen(volatility);
  const sliceOf = (row: readonly number[]): Slice => {
    const slice = slices.get(row) ?? {
      ...throughPoints(spots, row, 'flat'),
      peak: row.reduce((a, b) => Math.max(a, b)),
    };
    if (isShared) slices.set(row, slice);
    return slice;
  };
  return new LocalVolatility(times, values.map(sliceOf), shift);
}
