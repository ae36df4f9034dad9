import { PricingError } from '../../errors/pricing-error';
import { wholeNumber } from '../../request/shapes/settings';
import { fadingTime } from '../../problem/volatility';
import { fields, optional } from '../../request/shapes/fields';
import { read } from '../../request/shapes/shape';
import { onProgress } from '../../request/progress';
import { Random } from '../random';
import { model, planOf } from './read';
import { type Outcome, type Plan, safeWealth, startingWealth } from './solver';
import type { Portfolio, Simulation, SimulationOptions } from './types';

const STEPS = { yearly: 50, least: 100 };
const MOST_PATH_STEPS = 2e9;

const shape = fields<SimulationOptions>({
  paths: optional(wholeNumber(2, 1e7)),
  seed: optional(wholeNumber(0, 2 ** 31 - 1)),
  steps: optional(wholeNumber(1, 1e6)),
  model: optional(model),
  onProgress,
});

/** Wealth beyond what is enough for the target is left out, as in the policy's own moments. */
export function simulate(
  portfolio: Portfolio,
  target: number,
  policy: Outcome['policy'],
  input: unknown = {},
): Simulation {
  const options = read(shape, input, 'options');
  const plan = options.model ? planOf({ ...portfolio, model: options.model }, 'options.model') : planOf(portfolio);
  const { horizon, periods, rate, contribution, variance } = plan;
  const { paths = 100_000, seed = 1 } = options;
  if (periods && options.steps)
    throw new PricingError('invalid-input', 'options.steps has no meaning with periods.', 'options.steps');
  const steps = periods ?? options.steps ?? Math.max(Math.ceil(STEPS.yearly * horizon), STEPS.least);
  if (paths * steps > MOST_PATH_STEPS)
    throw new PricingError('limit-exceeded', `Paths times steps must be at most ${MOST_PATH_STEPS}.`, 'options.paths');
  const step = horizon / steps;
  const world = new World(plan, step, new Random(seed));
  const wealths = new Float64Array(paths).fill(startingWealth(plan));
  const variances = new Float64Array(paths).fill(variance.v0);
  const inflow = periods ? 0 : (contribution * fadingTime(-rate, step)) / (1 + Math.exp(rate * step));
  for (let k = 0; k < steps; k++) {
    const enough = safeWealth(plan, target, k * step);
    const paidIn = periods && k + 1 < steps ? contribution : inflow;
    for (let path = 0; path < paths; path++) {
      const wealth = Math.min(wealths[path], enough);
      const share = wealth < enough ? policy(k * step, wealth, variances[path]) : 0;
      wealths[path] = (wealth + inflow) * world.growth(share, variances, path) + paidIn;
    }
    options.onProgress?.({ done: k + 1, total: steps });
  }
  const finals = wealths.map((wealth) => Math.min(wealth, target)).sort();
  const mean = finals.reduce((sum, each) => sum + each) / paths;
  const stdDev = Math.sqrt(finals.reduce((sum, each) => sum + (each - mean) ** 2, 0) / (paths - 1));
  return { mean, stdDev, median: finals[paths >> 1], standardError: stdDev / Math.sqrt(paths) };
}

class World {
  private readonly bond: number;
  private readonly decay: number;
  private readonly span: number;

  constructor(
    private readonly plan: Plan,
    private readonly step: number,
    private readonly random: Random,
  ) {
    this.bond = Math.exp(plan.rate * step);
    this.decay = Math.exp(-plan.variance.kappa * step);
    this.span = fadingTime(plan.variance.kappa, step);
  }

  /** The growth of wealth over one step. Moves the path's variance too. */
  growth(share: number, variances: Float64Array, path: number): number {
    const { plan, step, random } = this;
    const { jumps, excess, premium, periods } = plan;
    const v = variances[path];
    const noise = random.normal();
    if (plan.isStochastic) variances[path] = this.nextVariance(v, noise);
    // Between dates the share is held in the one case, and the holding in the other.
    const exposure = periods ? 1 : share;
    let log = exposure * ((excess + premium * v - (exposure * v) / 2) * step + Math.sqrt(v * step) * noise);
    if (jumps) {
      log -= jumps.compensator * step;
      for (let left = jumps.intensity * step; (left -= random.exponential()) > 0;) log += jumps.law.draw(random);
    }
    return this.bond * (periods ? 1 + share * Math.expm1(log) : Math.exp(log));
  }

  /** Lognormal, with the exact mean and variance (Andersen and Brotherton-Ratcliffe 2005). */
  private nextVariance(v: number, noise: number): number {
    const { kappa, theta, volOfVol, correlation } = this.plan.variance;
    const { decay, span } = this;
    const mean = v * decay + kappa * theta * span;
    if (mean === 0) return 0;
    const spread = Math.log1p((volOfVol ** 2 * span * (v * decay + (kappa * theta * span) / 2)) / (mean * mean));
    const own = correlation * noise + Math.sqrt(1 - correlation * correlation) * this.random.normal();
    return mean * Math.exp(Math.sqrt(spread) * own - spread / 2);
  }
}
