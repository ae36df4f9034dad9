import type { BasketDynamics } from '../problem/basket';
import { StepFunction } from '../problem/step-function';
import type { PairUncertainVolatilityModel, Uncertain, UncertainJumpsModel } from '../request/nonlinear-types';
import type { Interval } from '../request/types';
import { senseOf, volatilityLimits } from './nonlinear';

const spanOf = (value: Uncertain): Interval => (typeof value === 'number' ? { min: value, max: value } : value);
const middleOf = ({ min, max }: Interval): number => (min + max) / 2;

export function uncertainVolatilities(
  model: PairUncertainVolatilityModel<number>,
  shiftOf: (asset: number) => number,
): Omit<BasketDynamics, 'rate' | 'yields' | 'dividends'> {
  const volatilities = model.volatility.map((range, i) => {
    const [min, max] = volatilityLimits(range, shiftOf(i));
    return { min, max };
  });
  const correlation = spanOf(model.correlation);
  const middle = middleOf(correlation);
  return {
    variances: volatilities.map(({ max }) =>
      max.kind === 'term' ? max.variance : new StepFunction([], [max.peak ** 2]),
    ),
    correlation: [
      [1, middle],
      [middle, 1],
    ],
    jumps: undefined,
    uncertainty: { kind: 'volatility', sense: senseOf(model), volatilities, correlation },
  };
}

export function uncertainJumps(model: UncertainJumpsModel): Pick<BasketDynamics, 'jumps' | 'uncertainty'> {
  const [intensity, correlation] = [model.jumps.intensity, model.jumps.correlation].map(spanOf);
  const [mean, stdDev] = [model.jumps.mean, model.jumps.stdDev].map((pair) => pair.map(spanOf));
  if (intensity.max === 0) return { jumps: undefined };
  const law = {
    kind: 'normal',
    mean: [middleOf(mean[0]), middleOf(mean[1])],
    stdDev: [stdDev[0].max, stdDev[1].max],
    correlation: middleOf(correlation),
  } as const;
  return {
    jumps: { intensity: intensity.max, law },
    uncertainty: { kind: 'jumps', sense: senseOf(model), intensity, mean, stdDev, correlation },
  };
}
