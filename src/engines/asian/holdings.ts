import type { LocalValues } from '../../numerics/samples';
import { type AverageProblem, type Averaging, weightBy } from '../../problem/average';
import type { Dynamics } from '../../problem/problem';
import { pillarsOf, reached } from '../../problem/timeline';
import { fadingTime } from '../../problem/volatility';
import { carryOf } from '../formulas/closed-form';
import { otherTermsFor } from '../../solver/method';
import { datesOf } from './dates';

/** The portfolio that is worth the average less the strike at maturity, or the spot less the average. */
export class Holdings {
  /** The ends of periods without a date or a pillar, up to the last time at which shares are held. */
  readonly times: number[];
  /** The greatest holding, and the standard deviation of the portfolio as a share of it while it is near zero. */
  readonly top: number;
  readonly deviation: number;
  private readonly averaging: Averaging;
  /** The shares held for fixings to come, at the end of each period. */
  private readonly atEnds: number[] = [];
  /** The shares that, sold at each of the times, pay for a unit of weight then. */
  private readonly shares: number[];
  /** The present value of a unit of weight in the average. */
  private readonly unit: number;
  private readonly finalShare: number;

  constructor(
    problem: AverageProblem,
    readonly dynamics: Dynamics,
  ) {
    const averaging = (this.averaging = problem.averaging);
    const { maturity, fixings, strike } = averaging;
    const end = strike === 'floating' ? maturity : (fixings?.at(-1) ?? maturity);
    const all = [...datesOf(problem).map(({ time }) => time), ...pillarsOf(dynamics)].sort((a, b) => a - b);
    const times = (this.times = all.filter((time, k) => reached(time, end) && (k === 0 || !reached(time, all[k - 1]))));
    this.unit = Math.exp(-dynamics.rate.integral(maturity)) / weightBy(averaging, maturity);
    this.finalShare = carryOf(dynamics, maturity);
    const unpaid = [...dynamics.dividends].sort((a, b) => b.time - a.time);
    let kept = this.unit;
    this.shares = times.map((time) => {
      for (let next; (next = unpaid.at(-1)) && reached(next.time, time); unpaid.pop()) kept *= next.factor;
      return kept * Math.exp(dynamics.rate.integral(time) - dynamics.yield.integral(time));
    });
    let held = 0;
    for (let p = times.length - 2; p >= 0; p--) {
      const fixed = fixings ? weightBy(averaging, times[p + 1]) - weightBy(averaging, times[p]) : 0;
      this.atEnds[p] = held + fixed * this.shares[p + 1];
      held = this.forAverage(p, times[p]);
    }
    this.top = strike === 'floating' ? Math.max(this.finalShare, held) : held;
    let variance = 0;
    for (let p = 0; p + 1 < times.length; p++) {
      const [early, late] = [this.at(p, times[p]), this.at(p, times[p + 1])];
      variance +=
        (dynamics.volatility.mostAccrued(times[p], times[p + 1]) * (early * early + early * late + late * late)) / 3;
    }
    this.deviation = Math.sqrt(variance) / this.top;
  }

  /** The shares held at a time within a period. */
  at(period: number, time: number): number {
    const held = this.forAverage(period, time);
    return this.averaging.strike === 'floating' ? this.finalShare - held : held;
  }

  /** The portfolio's value today, in shares. */
  portfolio(spot: number, average = this.averaging.past.average): number {
    const { strike, past, fixingsNow, maturity } = this.averaging;
    const fixed = this.unit * ((past.weight * average) / spot + fixingsNow);
    if (strike === 'floating') return this.at(0, 0) - fixed;
    return this.at(0, 0) + fixed - (Math.exp(-this.dynamics.rate.integral(maturity)) * strike) / spot;
  }

  /** The `otherTerms` of a price of the form spot u(Z), given the derivatives of u. Theta holds the average fixed. */
  otherTerms(
    spot: number,
    average: number | undefined,
    portfolio: number,
    price: LocalValues,
    slope: number,
    curvature: number,
  ): number {
    const { dynamics, averaging } = this;
    const rate = dynamics.rate.at(0);
    const dividendYield = dynamics.yield.at(0);
    const cash = portfolio - this.at(0, 0);
    const accruing =
      averaging.fixings || averaging.past.weight === 0
        ? 0
        : this.unit * ((average ?? averaging.past.average) / spot - 1);
    const drift = (rate - dividendYield) * cash + (averaging.strike === 'floating' ? -accruing : accruing);
    const theta =
      dividendYield * price.value +
      spot * (drift * slope - 0.5 * (dynamics.volatility.at(0, 0) * cash) ** 2 * curvature);
    return otherTermsFor(dynamics, spot, price, theta);
  }

  private forAverage(period: number, time: number): number {
    const { dynamics, times } = this;
    if (this.averaging.fixings) return this.atEnds[period];
    const from = times[period];
    const fall = dynamics.yield.at(from) - dynamics.rate.at(from);
    return (
      this.atEnds[period] +
      this.shares[period] * (fadingTime(fall, times[period + 1] - from) - fadingTime(fall, time - from))
    );
  }
}
