// Continuously observed barriers under constant parameters, by the method of images.
import { marketsOf, perAsset } from './geometric.mjs';
import { cashPiece, confine, presentValue } from './payoff.mjs';
import { integrate } from './quadrature.mjs';
import { dividendsUntil, lawBetween } from './term-structure.mjs';

const DEVIATIONS = 10;
const LARGEST_EXPONENT = 600;

function hasConstantParameters(maturity, { market, model }) {
  const flat = [market.rate, market.dividendYield ?? 0, model.volatility].every((curve) => typeof curve === 'number');
  return flat && model.volatility > 0 && maturity > 0 && dividendsUntil(maturity, market).length === 0;
}

const isAlwaysWatched = ({ times, from, to }) => (times ?? from ?? to) === undefined;

const isBreached = ({ lower = 0, upper = Infinity }, spot) => spot <= lower || spot >= upper;

/** The sources, as shifts of the log spot with a sign, whose densities cancel on each barrier. */
export function images({ lower, upper }, spot, variance) {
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
    const source = spot * Math.exp(shift);
    if (tilt * shift < LARGEST_EXPONENT) return sum + sign * Math.exp(tilt * shift) * presentValue(inside, source, law);
    // The weight overflows and the value underflows, so the image is either negligible or out of reach.
    const median = Math.log(spot * law.growth) + shift - law.variance / 2;
    const gap = Math.max(Math.log(corridor.lower ?? 0) - median, median - Math.log(corridor.upper ?? Infinity), 0);
    return gap ** 2 / (2 * law.variance) > tilt * shift + 40 ? sum : NaN;
  }, 0);
}

/**
 * One unit paid at the breach: 1 − B(T) − r ∫ B(t) dt, where B(t) is the value of a unit paid at t on survival.
 * Unlike the textbook formula this holds for two barriers and for any negative rate.
 */
function unitAtBreach(surviving, maturity, rate) {
  const survivingUnit = (time) => surviving([cashPiece(1)], time);
  return 1 - survivingUnit(maturity) - rate * integrate(survivingUnit, [0, maturity], maturity);
}

/** `surviving(pieces, time)` is the value of a payoff on survival, and `plain()` that of the contract's in any case. */
function knockedValue(pieces, maturity, { contract, market }, { hasBreached, surviving, plain }) {
  const { type, rebate = 0 } = contract.barrier;
  if (hasBreached) return type === 'out' ? rebate : plain();
  if (type === 'in') return plain() - surviving(pieces, maturity) + surviving([cashPiece(rebate)], maturity);
  return surviving(pieces, maturity) + (rebate === 0 ? 0 : rebate * unitAtBreach(surviving, maturity, market.rate));
}

/** A European payoff that knocks in or out at one barrier or two. */
export function barrierValue(pieces, maturity, request) {
  const [{ barrier }, { spot }] = [request.contract, request.market];
  if (!isAlwaysWatched(barrier) || !hasConstantParameters(maturity, request)) return undefined;
  return knockedValue(pieces, maturity, request, {
    hasBreached: isBreached(barrier, spot),
    surviving: (payoff, time) => survivingValue(payoff, barrier, time, request),
    plain: () => presentValue(pieces, spot, lawBetween(0, maturity, request)),
  });
}

/**
 * A lower barrier on the least of independent assets, or an upper one on the greatest. Each asset must then survive
 * on its own, so the chances multiply.
 */
export function independentBarrierValue(pieces, maturity, request) {
  const { contract, market, model } = request;
  const { barrier, underlying } = contract;
  const assets = marketsOf(market).map((own, i) => ({
    market: own,
    model: { volatility: perAsset(model.volatility, market)[i] },
  }));
  const isProduct = (underlying === 'min' && !barrier.upper) || (underlying === 'max' && !barrier.lower);
  const isIndependent = model.type === 'black-scholes' && model.correlation === 0;
  if (
    !isProduct ||
    !isIndependent ||
    !isAlwaysWatched(barrier) ||
    !assets.every((asset) => hasConstantParameters(maturity, asset))
  )
    return undefined;

  function valueWithin(corridor, payoff, time) {
    const discount = Math.exp(-market.rate * time);
    const chanceOf = (piece, asset) =>
      (corridor
        ? survivingValue([piece], corridor, time, asset)
        : presentValue([piece], asset.market.spot, lawBetween(0, time, asset))) / discount;
    const allWithin = (from, to) =>
      assets.reduce((product, asset) => product * chanceOf(cashPiece(1, from, to), asset), 1);
    // A sum over which asset is the first above the level, so that nothing cancels in the tail.
    const anyAbove = (level) =>
      assets.reduce(
        ([above, below], asset) => {
          const [over, under] = [cashPiece(1, level), cashPiece(1, 0, level)].map((piece) => chanceOf(piece, asset));
          return [above * (over + under) + below * over, below * under];
        },
        [0, 1],
      )[0];
    const tail = (level) =>
      level === Infinity ? 0 : underlying === 'min' ? allWithin(level, Infinity) : anyAbove(level);
    const deviation = Math.max(...assets.map((asset) => asset.model.volatility)) * Math.sqrt(time);
    const forwards = assets.map((asset) => Math.log(asset.market.spot * lawBetween(0, time, asset).growth));
    const [least, most] = [Math.min(...forwards), Math.max(...forwards)];
    const reach = deviation * (DEVIATIONS + deviation);
    return confine(payoff, corridor ?? {}).reduce((sum, { from, to, constant, slope }) => {
      const [low, high] = [from, to].map((level) => Math.min(Math.max(Math.log(level), least - reach), most + reach));
      const breaks = [low, high, ...forwards.filter((x) => x > low && x < high)];
      // Below the reach of every asset the chance no longer changes.
      const flat = Math.max(Math.min(Math.exp(least - reach), to) - from, 0);
      const area = () => flat * tail(from) + integrate((x) => Math.exp(x) * tail(Math.exp(x)), breaks, Math.exp(most));
      const paidAt = (level) => (level === Infinity ? 0 : (constant + slope * level) * tail(level));
      return sum + discount * (paidAt(from) - paidAt(to) + (slope && slope * area()));
    }, 0);
  }
  return knockedValue(pieces, maturity, request, {
    hasBreached: isBreached(barrier, Math[underlying](...market.spot)),
    surviving: (payoff, time) => valueWithin(barrier, payoff, time),
    plain: () => valueWithin(undefined, pieces, maturity),
  });
}

/** An American digital, which pays when its strike is touched, even where a negative rate would reward waiting. */
export function oneTouchValue(maturity, request) {
  if (!hasConstantParameters(maturity, request)) return undefined;
  const { right, strike, pays, cash = 1 } = request.contract;
  const paidAt = (spot) => (pays === 'asset' ? spot : cash);
  const corridor = right === 'call' ? { upper: strike } : { lower: strike };
  const surviving = (payoff, time) => survivingValue(payoff, corridor, time, request);
  return isBreached(corridor, request.market.spot)
    ? paidAt(request.market.spot)
    : paidAt(strike) * unitAtBreach(surviving, maturity, request.market.rate);
}
