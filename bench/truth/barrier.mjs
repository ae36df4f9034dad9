// Continuously observed barriers under constant parameters, by the method of images.
import { cashPiece, confine, presentValue } from './payoff.mjs';
import { integrate } from './quadrature.mjs';
import { dividendsUntil, lawBetween } from './term-structure.mjs';

const DEVIATIONS = 10;

function hasConstantParameters(maturity, { market, model }) {
  const flat = [market.rate, market.dividendYield ?? 0, model.volatility].every((curve) => typeof curve === 'number');
  return flat && model.volatility > 0 && maturity > 0 && dividendsUntil(maturity, market).length === 0;
}

const isBreached = ({ lower = 0, upper = Infinity }, spot) => spot <= lower || spot >= upper;

/** The sources, as shifts of the log spot with a sign, whose densities cancel on each barrier. */
function images({ lower, upper }, spot, variance) {
  const mirror = 2 * Math.log((lower ?? upper) / spot);
  const pairAt = (shift) => [
    { shift, sign: 1 },
    { shift: shift + mirror, sign: -1 },
  ];
  if (lower === undefined || upper === undefined) return pairAt(0);
  const period = 2 * Math.log(upper / lower);
  const reach = 1 + Math.ceil((DEVIATIONS * Math.sqrt(variance)) / period);
  return Array.from({ length: 2 * reach + 1 }, (_, i) => pairAt((i - reach) * period)).flat();
}

/** The present value of a payoff at `time` that is paid only if the spot has stayed inside the corridor. */
function survivingValue(pieces, corridor, time, request) {
  const { spot, rate, dividendYield = 0 } = request.market;
  const tilt = (rate - dividendYield) / request.model.volatility ** 2 - 0.5;
  const law = lawBetween(0, time, request);
  const inside = confine(pieces, corridor);
  return images(corridor, spot, law.variance).reduce((sum, { shift, sign }) => {
    const value = presentValue(inside, spot * Math.exp(shift), law);
    // A far image's weight may overflow where its value has already underflowed.
    return value === 0 ? sum : sum + sign * Math.exp(tilt * shift) * value;
  }, 0);
}

/**
 * One unit paid at the breach: 1 − B(T) − r ∫ B(t) dt, where B(t) is the value of a unit paid at t on survival.
 * Unlike the textbook formula this holds for two barriers and for any negative rate.
 */
function unitAtBreach(corridor, maturity, request) {
  const survivingUnit = (time) => survivingValue([cashPiece(1)], corridor, time, request);
  return 1 - survivingUnit(maturity) - request.market.rate * integrate(survivingUnit, [0, maturity], maturity);
}

/** A European payoff that knocks in or out at one barrier or two. */
export function barrierValue(pieces, maturity, request) {
  const { barrier } = request.contract;
  if (barrier.times || !hasConstantParameters(maturity, request)) return undefined;
  const { type, rebate = 0 } = barrier;
  const plain = presentValue(pieces, request.market.spot, lawBetween(0, maturity, request));
  if (isBreached(barrier, request.market.spot)) return type === 'out' ? rebate : plain;
  const surviving = (payoff) => survivingValue(payoff, barrier, maturity, request);
  if (type === 'in') return plain - surviving(pieces) + surviving([cashPiece(rebate)]);
  return surviving(pieces) + (rebate === 0 ? 0 : rebate * unitAtBreach(barrier, maturity, request));
}

/** An American digital, which pays when its strike is touched, even where a negative rate would reward waiting. */
export function oneTouchValue(maturity, request) {
  if (!hasConstantParameters(maturity, request)) return undefined;
  const { right, strike, cash = 1 } = request.contract;
  const corridor = right === 'call' ? { upper: strike } : { lower: strike };
  return isBreached(corridor, request.market.spot) ? cash : cash * unitAtBreach(corridor, maturity, request);
}
