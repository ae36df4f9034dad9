import { PricingError } from '../../errors/pricing-error';
import { BOUNDS } from '../../request/limits';
import type { PriceCurve, Sample } from './price-curve';

const SCAN = [0, 0.01, 0.025, 0.05, 0.1, 0.15, 0.22, 0.32, 0.45, 0.7, 1, 1.6, 3, BOUNDS.volatility];
const SCAN_TOLERANCE = 1e-5;
const PEAK_ROUNDS = 7;
const SCAN_WORK = 2e6;

/** Volatilities between which the price passes the quote. */
export interface Bracket {
  low: number;
  /** Infinite until a price beyond the quote has been seen. */
  high: number;
  /** 1 if the price rises through the quote, -1 if it falls. */
  direction: number;
  /** How far the quote is from the price at `low`. */
  margin: number;
}

type Placed = Sample & { volatility: number };

const nearestTo = (quote: number, samples: readonly Placed[]): Placed =>
  samples.reduce((a, b) => (Math.abs(b.price - quote) < Math.abs(a.price - quote) ? b : a));

const shown = (price: number): number => Number(price.toPrecision(8));

export function beyondBound(quote: number, bound: number, volatility: number): PricingError {
  const [side, extreme] = quote < bound ? ['below', 'least'] : ['above', 'most'];
  const message = `quote ${quote} is ${side} ${shown(bound)}, the ${extreme} that the contract is found to be worth`;
  return new PricingError('no-solution', `${message} (at volatility ${shown(volatility)}).`, 'quote');
}

export const undetermined = (quote: number, reason: string): PricingError =>
  new PricingError('no-solution', `quote ${quote} does not determine a volatility: ${reason}.`, 'quote');

/** For a price that rises with volatility. */
export function bracketFromZero(curve: PriceCurve, quote: number, scale: number): Bracket {
  const { price, errorEstimate } = curve.roughlyAt(0, SCAN_TOLERANCE * scale, SCAN_WORK);
  const margin = quote - price;
  // A bound of zero is exact, however small the quote.
  const doubt = price === 0 ? 0 : errorEstimate;
  if (margin < -doubt) throw beyondBound(quote, price, 0);
  if (margin <= doubt)
    throw undetermined(quote, `it is at the lower bound ${shown(price)}, the value with no volatility`);
  return { low: 0, high: Infinity, direction: 1, margin };
}

/** For a price that may rise and fall, like a barrier option's: it must pass the quote exactly once. */
export function bracketByScan(curve: PriceCurve, quote: number, scale: number): Bracket {
  const sampleAt = (volatility: number): Placed => ({
    volatility,
    ...curve.roughlyAt(volatility, SCAN_TOLERANCE * scale, SCAN_WORK),
  });
  const samples = SCAN.map(sampleAt);
  // A peak between two samples may reach the quote, so close in on the nearest approach while none does.
  for (
    let round = 0;
    round < PEAK_ROUNDS && samples.every(({ price }) => price > quote === samples[0].price > quote);
    round++
  ) {
    const k = samples.indexOf(nearestTo(quote, samples));
    if (k === 0 || k === samples.length - 1) break;
    const [below, above] = [k - 1, k + 1].map((other) =>
      sampleAt((samples[k].volatility + samples[other].volatility) / 2),
    );
    samples.splice(k, 1, below, samples[k], above);
  }
  const clear = samples.filter(({ price, errorEstimate }) => Math.abs(price - quote) > errorEstimate);
  const brackets: Bracket[] = [];
  for (let k = 1; k < clear.length; k++) {
    const [from, to] = [clear[k - 1], clear[k]];
    if (from.price > quote === to.price > quote) continue;
    const margin = Math.max(Math.abs(from.price - quote), Math.abs(to.price - quote));
    brackets.push({ low: from.volatility, high: to.volatility, direction: Math.sign(to.price - quote), margin });
  }
  if (brackets.length === 1) return brackets[0];
  if (brackets.length > 1) {
    const places = brackets.map(({ low, high }) => `between ${shown(low)} and ${shown(high)}`);
    throw undetermined(quote, `the price passes it ${places.join(', and ')}`);
  }
  const nearest = nearestTo(quote, samples);
  if (clear.includes(nearest)) throw beyondBound(quote, nearest.price, nearest.volatility);
  throw undetermined(quote, `it is at the bound ${shown(nearest.price)}, which the price does not pass`);
}
