import { afterShare, until } from '../../errors/time-limit';
import { scaleOf } from '../../contracts/claims';
import { PathValue } from '../../engines/deterministic/path-value';
import { LocalValues } from '../../numerics/samples';
import { isPlainVanilla, magnitudeOf } from '../../problem/analysis';
import { horizonOf, type Problem } from '../../problem/problem';
import { BOUNDS } from '../../request/limits';
import type { Options } from '../../request/options';
import type { SpotRequest } from '../../request/types';
import { Pricing } from '../pricing';

export interface Sample {
  price: number;
  errorEstimate: number;
  /** NaN unless it was asked for. */
  vega: number;
  /** From a formula, so smooth in the volatility. */
  exact: boolean;
}

const VEGA = ['vega'] as const;
const MOST_DEVIATION = 10;
/** Budgets: a tolerance as a share of the scale, and node-steps. */
export const ROUGH = { share: 1e-5, work: 2e6 };
export const SHARP = { share: 1e-8, work: 1e7 };
/** Of the time left, for each price. */
const SAMPLE_SHARE = 0.3;
const ROUNDING = 1e-12;

/** A request's price as a function of its flat volatility. */
export class PriceCurve {
  readonly problem: Problem;
  readonly tolerance: number;
  readonly scale: number;
  /** The greatest volatility that is sought. */
  readonly ceiling: number;

  constructor(
    private readonly request: SpotRequest<number>,
    private readonly options: Options,
  ) {
    // Every solve shares what the market gives the dynamics.
    Object.freeze(request.market);
    const { problem, goal } = new Pricing(request, options);
    this.problem = problem;
    this.tolerance = goal.tolerance;
    this.scale = scaleOf(request.contract, problem.spot);
    this.ceiling = Math.max(BOUNDS.volatility, MOST_DEVIATION / Math.sqrt(horizonOf(problem) || 1));
  }

  at(volatility: number, tolerance: number, withVega: boolean): Sample {
    const { method, maxWork } = this.options;
    return this.sample(volatility, { method, maxWork, tolerance, greeks: withVega ? VEGA : undefined });
  }

  /** The price to a budget of tolerance and work, without vega. */
  within(volatility: number, { share, work }: typeof ROUGH): Sample {
    const { method, maxWork = Infinity } = this.options;
    return this.sample(volatility, { method, tolerance: share * this.scale, maxWork: Math.min(work, maxWork) });
  }

  /** A call or a put takes one pass along its path, with none of the Greeks that a pricing adds. */
  withoutVolatility(): Sample {
    const { problem } = this;
    if (this.options.method || !isPlainVanilla(problem)) return this.within(0, ROUGH);
    const localValues = new LocalValues();
    new PathValue(problem, 0).read(problem.spot, 0, localValues);
    const errorEstimate = ROUNDING * (problem.spot + magnitudeOf(problem).payment);
    return { price: localValues.value, errorEstimate, vega: NaN, exact: true };
  }

  private sample(volatility: number, options: Options): Sample {
    const pricing = new Pricing({ ...this.request, model: { type: 'black-scholes', volatility } }, options);
    pricing.goal.boundary = false;
    const { price, errorEstimate, vega = NaN, diagnostics } = until(afterShare(SAMPLE_SHARE), () => pricing.alone());
    return { price, errorEstimate, vega, exact: diagnostics.steps === 0 };
  }
}
