import { scaleOf } from '../../contracts/claims';
import { PricingError } from '../../errors/pricing-error';
import { risesWithVolatility } from '../../problem/analysis';
import { BOUNDS } from '../../request/limits';
import type { Options } from '../../request/options';
import type { PricingRequest } from '../../request/public-types';
import { readOptions, readQuote } from '../../request/read-options';
import { isBasket, readRequest } from '../../request/read-request';
import type { SpotRequest } from '../../request/types';
import { asPricingError, Pricing } from '../pricing';
import type { ImpliedVolatility } from '../results';
import { blackStep } from './black-step';
import { type Bracket, bracketByScan, bracketFromZero, beyondBound, undetermined } from './bracket';
import { PriceCurve } from './price-curve';

const MOST_SOLVES = 60;
/** Prices are found to this share of the quote's distance from its bound, if the tolerance is looser. */
const MARGIN_SHARE = 1e-3;
const TIGHTEST = 1e-8;
/** A formula is cheap, so its volatility is polished until it moves by less than this. */
const POLISH = 1e-11;

/**
 * The flat Black-Scholes volatility at which a request is worth `quote`. The request's own is the first guess.
 * @throws {PricingError} with code `no-solution` if no volatility gives the quote, or more than one does.
 */
export function impliedVolatility(request: PricingRequest, quote: number, options?: Options): ImpliedVolatility {
  const validOptions = readOptions(options);
  const valid = readRequest(request);
  try {
    if (isBasket(valid)) throw new PricingError('unsupported', 'impliedVolatility takes one asset.', 'market.spot');
    return invert(valid, readQuote(quote), validOptions);
  } catch (error) {
    throw asPricingError(error, valid.id);
  }
}

function invert(request: SpotRequest<number>, quote: number, options: Options): ImpliedVolatility {
  const { model } = request;
  if (request.credit || request.contract.type === 'convertible')
    throw new PricingError(
      'unsupported',
      'impliedVolatility takes no credit and no convertible.',
      request.credit ? 'credit' : 'contract.type',
    );
  if (model.type !== 'black-scholes' || typeof model.volatility !== 'number') {
    const path = model.type === 'black-scholes' ? 'model.volatility' : 'model.type';
    const message = `impliedVolatility needs a black-scholes model with one number as its volatility: see ${path}.`;
    throw new PricingError('unsupported', message, path);
  }
  if (options.greeks?.length) {
    throw new PricingError(
      'invalid-input',
      'options.greeks has no use here: price at the volatility found.',
      'options.greeks',
    );
  }
  const { problem, goal } = new Pricing(request, options);
  const curve = new PriceCurve(request, options);
  const scale = scaleOf(request.contract, problem.spot);
  const bracket = risesWithVolatility(problem)
    ? bracketFromZero(curve, quote, scale)
    : bracketByScan(curve, quote, scale);
  const tolerance = Math.min(goal.tolerance / 2, Math.max(MARGIN_SHARE * bracket.margin, TIGHTEST * scale));

  let volatility = inside(bracket, model.volatility);
  let asked = goal.tolerance / 2;
  for (let solves = 1; ; solves++) {
    const { price, errorEstimate, vega, exact } = curve.at(volatility, asked);
    const residual = price - quote;
    if (volatility === BOUNDS.volatility && residual * bracket.direction < -errorEstimate) {
      throw beyondBound(quote, price, volatility);
    }
    if (residual * bracket.direction > errorEstimate) bracket.high = volatility;
    if (residual * bracket.direction < -errorEstimate) bracket.low = volatility;

    const doubt = Math.abs(residual) + errorEstimate;
    const enough = exact ? Math.max(errorEstimate, POLISH * Math.abs(vega)) : Math.max(errorEstimate, tolerance);
    const outOfWork = errorEstimate > asked;
    const sharp = outOfWork || asked === tolerance || errorEstimate <= tolerance;
    const settled =
      sharp && Math.abs(residual) <= enough && (doubt <= goal.tolerance || Math.abs(residual) <= errorEstimate / 8);
    if (settled || solves === MOST_SOLVES || bracket.high - bracket.low < POLISH * volatility) {
      // The price bends within the interval, the more so in a tail, where the doubt is much of the quote.
      const bending = 1.1 + Math.min((4 * doubt) / Math.min(Math.abs(quote), bracket.margin), 3);
      const spread = (bending * doubt) / Math.abs(vega);
      if (outOfWork && doubt > goal.tolerance)
        return { volatility, errorEstimate: spread < BOUNDS.volatility ? spread : BOUNDS.volatility, converged: false };
      if (!(spread < volatility / 4 && doubt < bracket.margin / 2))
        throw undetermined(quote, `the price hardly depends on it near ${volatility.toPrecision(3)}`);
      return { volatility, errorEstimate: spread, converged: doubt <= goal.tolerance };
    }
    // Far from the root, a rough price is enough.
    asked = Math.max(tolerance, Math.min(asked, Math.abs(residual) / 100));
    volatility = inside(bracket, blackStep(problem, volatility, -residual / vega));
  }
}

/** A guess if it is within the bracket, else a bisection. The top is tried last, since it is slow to price. */
function inside({ low, high }: Bracket, guess: number): number {
  if (guess > low && guess < Math.min(high, BOUNDS.volatility)) return guess;
  if (high === Infinity) return Math.min(Math.max(3 * low, 0.2), BOUNDS.volatility);
  return low > 0 ? Math.sqrt(low * high) : high / 3;
}
