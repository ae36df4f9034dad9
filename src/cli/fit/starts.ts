import type { Model } from '../../index';
import { CommandError } from '../command';
import type { FitArguments } from './arguments';

const VARIANCE = { v0: 0.06, kappa: 2, theta: 0.06, volOfVol: 0.6, correlation: -0.5 };
const NORMAL_JUMPS = { intensity: 0.5, mean: -0.1, stdDev: 0.1 };

/** Like those of an index of shares. Fits get far from them. */
const STARTS: Record<FitArguments['model'], { jumps?: object; [name: string]: unknown }> = {
  'local-volatility': {},
  heston: VARIANCE,
  bates: { ...VARIANCE, jumps: NORMAL_JUMPS },
  svcj: { ...VARIANCE, jumps: { ...NORMAL_JUMPS, varianceMean: 0.04, slope: -0.5 } },
  merton: { volatility: 0.2, jumps: NORMAL_JUMPS },
  kou: { volatility: 0.2, jumps: { intensity: 1, upProbability: 0.3, upRate: 20, downRate: 10 } },
};

/** The model's usual start, with the values that flags give. */
export function startOf({ model, values }: FitArguments): Model {
  const { jumps, ...diffusion } = STARTS[model];
  const names = [...Object.keys(diffusion), ...Object.keys(jumps ?? {}).map((name) => `jumps.${name}`)];
  for (const name of values.keys()) {
    if (names.includes(name)) continue;
    throw new CommandError(`${model} has no parameter ${name}. It has ${names.join(', ') || 'none to set'}.`);
  }
  const withValues = (numbers: object, prefix: string): object =>
    Object.fromEntries(Object.entries(numbers).map(([name, usual]) => [name, values.get(prefix + name) ?? usual]));
  return { type: model, ...withValues(diffusion, ''), ...(jumps && { jumps: withValues(jumps, 'jumps.') }) } as Model;
}
