import { throughPoints } from '../problem/piecewise-linear';
import { LocalVolatility } from '../problem/volatility';
import type { LocalVolatilityModel } from '../request/types';

export function localVolatility(
  { volatility }: Pick<LocalVolatilityModel<number>, 'volatility'>,
  shift: number,
): LocalVolatility {
  const { spots, times, values } = volatility;
  const shifted = values.map((row) => row.map((value) => value + shift));
  return new LocalVolatility(
    times,
    shifted.map((row) => throughPoints(spots, row, 'flat')),
  );
}
