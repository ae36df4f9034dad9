import { PricingError } from '../../errors/pricing-error';
import { timed, unconverge } from '../../errors/time-limit';
import { isPlainEuropean } from '../../engines/formulas/closed-form';
import { isPlainVanilla, risesWithVolatility } from '../../problem/analysis';
import { invalid } from '../../request/invalid';
import type { ImpliedOptions } from '../../request/options';
import type { ImpliedRequest } from '../../request/public-types';
import { readImpliedOptions, readQuote } from '../../request/read-options';
import { readRequest, withIdOf } from '../../request/read-request';
import { isRecord } from '../../request/shapes/fields';
import type { SpotRequest } from '../../request/types';
import { asPricingError } from '../pricing';
import type { ImpliedVolatility } from '../results';
import { BlackOption } from './black-option';
import { bracketFromZero, bracketsByScan } from './bracket';
import { invertEuropean } from './european';
import { blackGauge, PLAIN_GAUGE } from './gauge';
import { hardlyDepends, severalFit } from './no-solution';
import { PriceCurve } from './price-curve';
import { type Root, search } from './search';

const DEFAULT_MODEL = { type: 'black-scholes', volatility: 0.2 };
/** Nearer than this to the European's upper bound, an American may pass it. */
const MOST_SHARE = 0.95;

/**
 * The flat Black-Scholes volatility at which a request is worth `quote`. The request needs no model.
 * @throws {PricingError} with code `no-solution` if no volatility gives the quote, or more than one does.
 */
export function impliedVolatility(request: ImpliedRequest, quote: number, options?: ImpliedOptions): ImpliedVolatility {
  const validOptions = readImpliedOptions(options);
  const valid = readOnOneAsset(request, validOptions);
  try {
    return timed(validOptions.timeLimit, () => invert(valid, readQuote(quote), validOptions), unconverge);
  } catch (error) {
    throw asPricingError(error, valid.id);
  }
}

function readOnOneAsset(input: unknown, { root }: ImpliedOptions): SpotRequest<number> {
  if (isRecord(input) && isRecord(input.market) && Array.isArray(input.market.spot))
    throw withIdOf(input, new PricingError('unsupported', 'impliedVolatility takes one asset.', 'market.spot'));
  const lacksModel = isRecord(input) && input.model === undefined;
  if (lacksModel && root === 'nearest')
    throw withIdOf(input, invalid('model', 'is missing, but options.root asks for the volatility nearest to its own.'));
  return readRequest(lacksModel ? { ...input, model: DEFAULT_MODEL } : input) as SpotRequest<number>;
}

export function invert(request: SpotRequest<number>, quote: number, options: ImpliedOptions): ImpliedVolatility {
  const own = ownVolatility(request);
  const unused = options.greeks?.length ? 'greeks' : options.greekTolerance && 'greekTolerance';
  if (unused) throw invalid(`options.${unused}`, 'has no use here: price at the volatility found.');
  const curve = new PriceCurve(request, options);
  const { problem } = curve;
  const black = BlackOption.like(problem);
  const isEuropean = isPlainEuropean(problem) || (problem.dynamics.escrowed && !problem.claims[0].exercise);
  if (black && isEuropean && isPlainVanilla(problem) && !options.method)
    return invertEuropean(black, quote, curve.ceiling, curve.tolerance);

  const roots = risesWithVolatility(problem)
    ? [onlyRoot(curve, quote, black, own)]
    : bracketsByScan(curve, quote).map((bracket) => search(curve, quote, bracket, PLAIN_GAUGE, own, false));
  if (roots.length > 1 && options.root !== 'nearest')
    throw severalFit(
      quote,
      roots.map(({ volatility }) => volatility),
    );
  const { isSharp, ...nearest } = roots.reduce((a, b) =>
    Math.abs(b.volatility - own) < Math.abs(a.volatility - own) ? b : a,
  );
  if (!isSharp) throw hardlyDepends(quote, nearest.volatility);
  return nearest;
}

/** For a price that rises with volatility. */
function onlyRoot(curve: PriceCurve, quote: number, black: BlackOption | undefined, own: number): Root {
  const least = curve.withoutVolatility();
  const bracket = bracketFromZero(least, quote);
  const isVanilla = isPlainVanilla(curve.problem);
  const premium = black && isVanilla ? least.price - black.intrinsic - least.errorEstimate : 0;
  const timeValue = bracket.margin + Math.max(premium, 0);
  if (!black || timeValue > MOST_SHARE * black.most) return search(curve, quote, bracket, PLAIN_GAUGE, own, false);
  const gauge = blackGauge(black, least.price, Math.max(premium, 0));
  return search(curve, quote, bracket, gauge, isVanilla ? black.volatilityAt(timeValue) : own, isVanilla);
}

function ownVolatility({ contract, model, credit }: SpotRequest<number>): number {
  if (credit || contract.type === 'convertible') {
    const message = 'impliedVolatility takes no credit and no convertible.';
    throw new PricingError('unsupported', message, credit ? 'credit' : 'contract.type');
  }
  if (model.type === 'black-scholes' && typeof model.volatility === 'number') return model.volatility;
  const path = model.type === 'black-scholes' ? 'model.volatility' : 'model.type';
  const message = `impliedVolatility needs no model, or a black-scholes model with one number as its volatility: see ${path}.`;
  throw new PricingError('unsupported', message, path);
}
