import { unlessLate, wasCut } from '../../errors/time-limit';
import type { ImpliedVolatility } from '../results';
import type { Bracket } from './bracket';
import type { Gauge } from './gauge';
import { beyondBound } from './no-solution';
import { type PriceCurve, type Sample, SHARP } from './price-curve';

const MOST_SOLVES = 60;
/** Prices are found to this share of the quote's distance from its bound, if the tolerance is looser. */
const MARGIN_SHARE = 1e-3;
/** A formula is cheap, so its volatility is polished until it moves by less than this. */
const POLISH = 1e-11;
/** Vega is kept over a step that changes the price by less than this share of the margin, and the volatility too. */
const SMALL_STEP = 3e-3;
/** The first price, and any far from the quote, need only be known to this share of their distance from it. */
const ROUGH_SHARE = 0.01;

export interface Root extends ImpliedVolatility {
  /** Whether the quote determines the volatility. If not, the price hardly depends on the volatility there. */
  isSharp: boolean;
}

/**
 * Newton's method on a gauge of the price, within a bracket. If the guess `isBlack`, the European volatility of the
 * quote, its first solve is rough and has no vega: the gauge's slope is then about 1, or more if it starts above zero.
 */
export function search(
  curve: PriceCurve,
  quote: number,
  bracket: Bracket,
  gauge: Gauge,
  guess: number,
  isBlack: boolean,
): Root {
  const { ceiling } = curve;
  const { direction, margin } = bracket;
  const tolerance = Math.min(curve.tolerance / 2, Math.max(MARGIN_SHARE * margin, SHARP.share * curve.scale));
  const target = gauge.of(quote);
  let volatility = inside(bracket, guess, ceiling);
  let asked = isBlack ? Math.max(tolerance, Math.min(2 * curve.tolerance, ROUGH_SHARE * margin)) : curve.tolerance / 2;
  let vega = NaN;
  let needsVega = !isBlack;
  let best: Root | undefined;
  const solve = (): Sample => curve.at(volatility, asked, needsVega);
  for (let solves = 1; ; solves++) {
    const sample = best ? unlessLate(solve) : solve();
    if (!sample) return { ...(best as Root), isSharp: true };
    const { price, errorEstimate, exact } = sample;
    if (needsVega) vega = sample.vega;
    const residual = price - quote;
    if (volatility === ceiling && residual * direction < -errorEstimate) throw beyondBound(quote, price, volatility);
    if (residual * direction > errorEstimate) bracket.high = volatility;
    if (residual * direction < -errorEstimate) bracket.low = volatility;

    const level = gauge.of(price);
    if (Number.isNaN(vega)) {
      volatility = inside(
        bracket,
        volatility + (target - level) * Math.min(level / volatility, volatility / level),
        ceiling,
      );
      [asked, needsVega] = [tolerance, true];
      continue;
    }
    const priceError = Math.abs(residual) + errorEstimate;
    const enough = Math.max(errorEstimate, exact ? POLISH * Math.abs(vega) : tolerance);
    const outOfWork = errorEstimate > asked;
    const isFine = outOfWork || asked === tolerance || errorEstimate <= tolerance;
    const settled =
      isFine &&
      Math.abs(residual) <= enough &&
      (priceError <= curve.tolerance || Math.abs(residual) <= errorEstimate / 8);
    // The price bends within the interval, the more so in a tail, where the price's error is much of the quote.
    const bending = 1.1 + Math.min((4 * priceError) / Math.min(Math.abs(quote), margin), 3);
    const spread = (bending * priceError) / Math.abs(vega);
    const converged = priceError <= curve.tolerance;
    const isSharp = (outOfWork && !converged) || (spread < volatility / 4 && priceError < margin / 2);
    const root = { volatility, errorEstimate: spread < ceiling ? spread : ceiling, converged, vega, isSharp };
    if (!best || root.errorEstimate < best.errorEstimate) best = root;
    if (settled || solves === MOST_SOLVES || bracket.high - bracket.low < POLISH * volatility)
      return wasCut() ? { ...best, isSharp: true } : root;
    const next = inside(bracket, volatility + (target - level) / (gauge.slopeAt(price) * vega), ceiling);
    const isSmall = Math.abs(residual) < SMALL_STEP * margin && Math.abs(next - volatility) < SMALL_STEP * volatility;
    needsVega = !(isBlack && isSmall && isFine);
    asked = Math.max(tolerance, Math.min(asked, ROUGH_SHARE * Math.abs(residual)));
    volatility = next;
  }
}

/** A guess if it is within the bracket, else a bisection. The top is tried last, since it is slow to price. */
function inside({ low, high }: Bracket, guess: number, ceiling: number): number {
  if (guess > low && guess < Math.min(high, ceiling)) return guess;
  if (high === Infinity) return Math.min(Math.max(3 * low, 0.2), ceiling);
  return low > 0 ? Math.sqrt(low * high) : high / 3;
}
