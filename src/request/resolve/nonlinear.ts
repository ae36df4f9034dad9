import { invalid } from '../invalid';
import type { BorrowLendModel, Uncertain, UncertainJumpsModel, VolatilityRange } from '../nonlinear-types';
import { keeper } from '../shared';
import type { Curve, Surface } from '../types';
import { mustBe, rounded } from '../wording';
import type { Calendar } from './calendar';
import { resolveSurface } from './curves';
import type { Draft } from './draft';

const ROUNDING = 1e-12;

const checkedAsMin = keeper();
const checkedAsMax = keeper();

export function checkInterval(range: Uncertain, path: string): void {
  if (typeof range !== 'number' && range.min > range.max)
    throw invalid(`${path}.min`, mustBe(`at most the max, ${range.max}`, range.min, 'Are the two swapped?'));
}

export function checkUncertainJumps({ intensity, mean, stdDev, correlation }: UncertainJumpsModel['jumps']): void {
  checkInterval(intensity, 'model.jumps.intensity');
  checkInterval(correlation, 'model.jumps.correlation');
  mean.forEach((range, i) => checkInterval(range, `model.jumps.mean[${i}]`));
  stdDev.forEach((range, i) => checkInterval(range, `model.jumps.stdDev[${i}]`));
}

export function resolveVolatilityRange(range: Draft<VolatilityRange>, path: string, calendar: Calendar): void {
  const { min, max } = range;
  if (typeof min === 'number' && typeof max === 'number') return checkInterval({ min, max }, path);
  const [low, high] = (['min', 'max'] as const).map((end): Surface<number> => {
    const limit = range[end];
    if (typeof limit === 'number') return { spots: [0], times: [0], values: [[limit]] };
    return (range[end] = resolveSurface(limit, `${path}.${end}`, calendar));
  });
  if (typeof min === 'number') checkedAsMax(high, min, () => checkOrder(low, high, path));
  else checkedAsMin(low, range.max, () => checkOrder(low, high, path));
}

function checkOrder(low: Surface<number>, high: Surface<number>, path: string): void {
  for (const { spots, times } of [low, high]) {
    for (const time of times) {
      for (const spot of spots) {
        if (surfaceAt(low, spot, time) <= surfaceAt(high, spot, time) + ROUNDING) continue;
        throw invalid(`${path}.min`, `is above the max at the spot ${spot} and the time ${rounded(time)}.`);
      }
    }
  }
}

const surfaceAt = ({ spots, times, values }: Surface<number>, spot: number, time: number): number =>
  interpolate(times, time, (i) => interpolate(spots, spot, (j) => values[i][j]));

function interpolate(nodes: readonly number[], x: number, valueAt: (index: number) => number): number {
  let [low, high] = [0, nodes.length - 1];
  if (x <= nodes[low] || x >= nodes[high]) return valueAt(x <= nodes[low] ? low : high);
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (nodes[middle] <= x) low = middle;
    else high = middle;
  }
  const start = valueAt(low);
  return start + ((valueAt(high) - start) * (x - nodes[low])) / (nodes[high] - nodes[low]);
}

export function checkBorrowRate({ borrowRate }: BorrowLendModel, rate: Curve<number>, horizon: number): void {
  const { times, values } = typeof rate === 'number' ? { times: [1], values: [rate] } : rate;
  values.forEach((value, k) => {
    const start = k > 0 ? times[k - 1] : 0;
    const lending = k > 0 ? (value * times[k] - values[k - 1] * start) / (times[k] - start) : value;
    if ((k > 0 && start >= horizon) || lending <= borrowRate + ROUNDING) return;
    const allowed = `at least the lending rate of market.rate, ${k > 0 ? 'whose forward value reaches ' : ''}${rounded(lending)}`;
    throw invalid('model.borrowRate', mustBe(allowed, borrowRate, 'It is the whole rate, not a spread.'));
  });
}
