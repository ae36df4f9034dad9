import { PricingError } from '../../errors/pricing-error';
import { common } from '../../request/schema/options';
import { wholeNumber } from '../../request/shapes/settings';
import { jumpsOf } from '../../models/jump-diffusion';
import { invalid } from '../../request/invalid';
import { model as anyModel } from '../../request/schema/model';
import { amount, between, level, rate, yearsFrom } from '../../request/schema/quantities';
import { type Entries, fields, optional } from '../../request/shapes/fields';
import { list } from '../../request/shapes/lists';
import { oneOf } from '../../request/shapes/scalars';
import type { Shape } from '../../request/shapes/shape';
import { onProgress } from '../../request/progress';
import type { Plan } from './solver';
import type { AllocationOptions, AllocationProblem, AllocationScheme, Portfolio } from './types';

const LEAST_VOLATILITY = 1e-3;

export const model = anyModel as Shape<Portfolio['model']>;

const terms: Entries<Portfolio> = {
  horizon: yearsFrom(1e-6),
  wealth: amount,
  rate,
  model,
  drift: optional(rate),
  riskPremium: optional(between('a return for each unit of variance', -100, 100)),
  periods: optional(wholeNumber(1, 10_000)),
  contribution: optional(amount),
  maxLeverage: optional(between('a multiple of wealth', 0, 1e6)),
};

export const portfolio = fields<Portfolio>(terms);
export const problem = fields<AllocationProblem>({
  ...terms,
  targetWealth: optional(level),
  targetMean: optional(level),
});

export const optionTerms: Entries<AllocationOptions> = {
  tolerance: optional(level),
  maxWork: optional(between('a number of node-steps', 1, 1e15)),
  timeLimit: common.timeLimit,
  scheme: optional(
    fields<AllocationScheme>({
      type: oneOf(['wide-stencil', 'fourier']),
      nodes: list(wholeNumber(16), 'a list with a count for each axis', 1, 2),
      steps: optional(wholeNumber(4)),
      controls: optional(wholeNumber(4, 256)),
    }),
  ),
  onProgress,
};

/** `path` is where the model was given. */
export function planOf(valid: Portfolio, path = 'problem.model'): Plan {
  const { horizon, wealth, rate, model, drift, riskPremium, periods, contribution = 0, maxLeverage = 1 } = valid;
  const unsupported = (what: string, field = `${path}.type`): PricingError =>
    new PricingError('unsupported', `Allocation does not take ${what}: see ${field}.`, field);
  if (!['black-scholes', 'heston', 'merton', 'kou'].includes(model.type))
    throw unsupported(`the model "${model.type}"`);
  if ((drift === undefined) === (riskPremium === undefined))
    throw invalid('problem.drift', 'or problem.riskPremium must be given, and not both.');
  if (wealth + contribution === 0) throw invalid('problem.wealth', 'is zero, and there is no contribution.');
  const isStochastic = model.type === 'heston';
  if (isStochastic && drift !== undefined)
    throw invalid('problem.drift', "has no meaning under Heston's model. Give riskPremium.");
  if (isStochastic && periods) throw unsupported("periods under Heston's model", 'problem.periods');
  if ('jumps' in model && !periods) throw unsupported('jumps without periods', 'problem.periods');
  if (periods && maxLeverage > 1)
    throw invalid('problem.maxLeverage', `is ${maxLeverage}, but with periods more than 1 could leave a debt.`);
  if (!isStochastic && typeof model.volatility !== 'number')
    throw unsupported('a volatility curve', `${path}.volatility`);
  if (isStochastic ? Math.max(model.v0, model.theta) < LEAST_VOLATILITY ** 2 : model.volatility < LEAST_VOLATILITY)
    throw invalid(
      `${path}.${isStochastic ? 'v0' : 'volatility'}`,
      `must give a volatility of at least ${LEAST_VOLATILITY}, for the asset to be risky.`,
    );
  const variance = isStochastic
    ? model
    : { v0: model.volatility ** 2, kappa: 0, theta: 0, volOfVol: 0, correlation: 0 };
  const jumps = 'jumps' in model ? jumpsOf(model.jumps) : undefined;
  const [excess, premium] = [(drift ?? rate) - rate, riskPremium ?? 0];
  return { horizon, wealth, rate, variance, isStochastic, jumps, excess, premium, periods, contribution, maxLeverage };
}
