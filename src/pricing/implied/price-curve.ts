import type { Options } from '../../request/options';
import type { SpotRequest } from '../../request/types';
import { Pricing } from '../pricing';

export interface Sample {
  price: number;
  errorEstimate: number;
  vega: number;
  /** From a formula, so smooth in the volatility. */
  exact: boolean;
}

const VEGA = ['vega'] as const;

/** A request's price as a function of its flat volatility. */
export class PriceCurve {
  constructor(
    private readonly request: SpotRequest<number>,
    private readonly options: Options,
  ) {}

  at(volatility: number, tolerance: number): Sample {
    return this.sample(volatility, { ...this.options, tolerance, greeks: VEGA });
  }

  /** Without vega, and within a small budget. */
  roughlyAt(volatility: number, tolerance: number, maxWork: number): Sample {
    return this.sample(volatility, {
      ...this.options,
      tolerance,
      maxWork: Math.min(maxWork, this.options.maxWork ?? Infinity),
    });
  }

  private sample(volatility: number, options: Options): Sample {
    const pricing = new Pricing({ ...this.request, model: { type: 'black-scholes', volatility } }, options);
    pricing.goal.boundary = false;
    const { price, errorEstimate, vega = NaN, diagnostics } = pricing.alone();
    return { price, errorEstimate, vega, exact: diagnostics.steps === 0 };
  }
}
