// The implied volatilities of Europeans under a fitted local volatility.
import type { TermStructure } from '../../chain/term-structure';
import { clamp } from '../../numerics/floats';
import { Axis } from '../../numerics/samples';
import { invert } from '../../pricing/implied/implied-volatility';
import { amount, time as timeShape } from '../../request/schema/quantities';
import { invalid } from '../../request/invalid';
import { read } from '../../request/shapes/shape';
import type { LocalVolatilityModel } from '../../request/types';
import { mustBe } from '../../request/wording';
import type { CallMarch, Span } from './call-march';

/** Of the forward. The volatility is flat beyond the strikes at which options are worth this. */
const LEAST_VALUE = 1e-9;
/** It is flat too before this share of the first maturity, which the strikes do not resolve. */
const EARLIEST = 1 / 16;
/** And, beyond the last maturity, once the last volatility makes this total variance, as options near their upper bounds. */
const MOST_VARIANCE = 50;
/** And beyond this factor of the forward, where the ends of the solver's strikes would tell. */
const FURTHEST = 1e5;
/** Of an option's value, where cash dividends call for a solve. */
const RELATIVE_TOLERANCE = 1e-5;
const LEAST_TOLERANCE = 1e-8;
/** There it replaces `LEAST_VALUE`, to be well clear of the tolerance. */
const LEAST_SOLVED_VALUE = 1e-7;
const MOST_KEPT = 64;

/** The calls of one maturity, and the nodes between which their volatilities can be read. */
interface Smile {
  calls: Float64Array;
  /** The mean of the spot, which cannot pay a dividend greater than itself. */
  forward: number;
  low: number;
  high: number;
}

export class ImpliedSurface {
  private readonly slices: { rampEnd: number; to: number; volatilities: Float64Array }[];
  private readonly latest: number;
  /** As far as they have been needed. */
  private readonly spans: Span[] = [];
  private readonly smiles = new Map<number, Smile>();

  constructor(
    model: LocalVolatilityModel<number>,
    private readonly marcher: CallMarch,
    private readonly terms: TermStructure,
  ) {
    const { spots, times, values } = model.volatility;
    this.slices = times.flatMap((to, k) =>
      k % 2 ? [] : [{ rampEnd: times[k - 1] ?? 0, to, volatilities: Float64Array.from(values[k]) }],
    );
    const atMoney = new Axis(Float64Array.from(spots)).nearest(terms.market.spot);
    const lastMaturity = times.at(-3) ?? times[0];
    this.latest = Math.max(lastMaturity, MOST_VARIANCE / values[values.length - 1][atMoney] ** 2);
  }

  at(givenStrike: unknown, maturity: unknown): number {
    const { marcher, terms } = this;
    const wanted = read(amount, givenStrike, 'strike');
    const years = terms.calendar.years(read(timeShape, maturity, 'maturity'), 'maturity');
    if (years < 0) throw invalid('maturity', mustBe('now or later', maturity));
    const time = clamp(years, EARLIEST * this.slices[0].to, this.latest);
    const { calls, forward, low, high } = this.smileAt(time);
    const { nodes } = marcher.strikes;
    const { growth, discount } = terms.spanTo(time);
    const unit = terms.market.spot * growth;
    const strike = clamp(clamp(wanted / unit, 1 / FURTHEST, FURTHEST), nodes[low], nodes[high]);
    const sign = strike < forward ? -1 : 1;
    // Far out, values fall too fast for a cubic, but their logarithms do not.
    const { first, weights } = marcher.stencilAt(strike);
    const log = weights.reduce(
      (sum, weight, k) => sum + weight * Math.log(this.valueOf(calls, first + k, forward, sign)),
      0,
    );
    const price = discount * unit * Math.exp(log);
    const contract = {
      type: 'vanilla',
      right: sign > 0 ? 'call' : 'put',
      strike: unit * strike,
      maturity: time,
    } as const;
    const request = { contract, market: terms.market, model: { type: 'black-scholes', volatility: 0.2 } } as const;
    const tolerance = Math.max(RELATIVE_TOLERANCE * price, LEAST_TOLERANCE * discount * unit);
    return invert(request, price, { tolerance }).volatility;
  }

  /** That of a call, or with a `sign` of -1 of a put. */
  private valueOf(calls: Float64Array, node: number, forward: number, sign: number): number {
    return Math.max(calls[node] - (sign < 0 ? forward - this.marcher.strikes.nodes[node] : 0), LEAST_VALUE / 100);
  }

  private smileAt(time: number): Smile {
    const { marcher, slices, spans, smiles } = this;
    const known = smiles.get(time);
    if (known) return known;
    let k = 0;
    spans[0] ??= { from: 0, rampEnd: 0, to: slices[0].to, calls: marcher.payoff, before: undefined };
    for (; k + 1 < slices.length && slices[k].to < time; k++) {
      const { to: from, volatilities: before } = slices[k];
      const { rampEnd, to } = slices[k + 1];
      spans[k + 1] ??= { from, rampEnd, to, calls: marcher.callsAt(spans[k], before, from), before };
    }
    const calls = marcher.callsAt(spans[k], slices[k].volatilities, time);
    const forward = calls[0] + marcher.strikes.nodes[0];
    const least = this.terms.spanTo(time).cashDates > 0 ? LEAST_SOLVED_VALUE : LEAST_VALUE;
    const [low, high] = [-1, 1].map((sign) => {
      let node = marcher.strikes.nearest(forward);
      const isInside = (next: number): boolean => next > 0 && next < calls.length - 1;
      while (isInside(node + 2 * sign) && this.valueOf(calls, node + 2 * sign, forward, sign) > least) node += sign;
      return node;
    });
    if (smiles.size === MOST_KEPT) smiles.clear();
    smiles.set(time, { calls, forward, low, high });
    return { calls, forward, low, high };
  }
}
