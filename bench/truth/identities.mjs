// Requests that equal a simpler one. An identity gives undefined, or that `request` with the spot (`spotOf`) and the
// multiple of its value (`unitOf`) that belong to any spot of the original.
import { asOneAsset, geometricMean, marketsOf, perAsset } from './geometric.mjs';
import { covariancesOf, curveThrough } from './term-structure.mjs';

const STEADY_VOL_OF_VOL = 1e-7;

const same = (request) => ({ request, spotOf: (spot) => spot, unitOf: () => 1 });
const endsOf = (range) => (typeof range === 'number' ? [range] : [range.min, range.max]);
const isFlatRange = ({ type, volatility }) =>
  type === 'uncertain-volatility' && volatility.flatMap(endsOf).every(Number.isFinite);

/** The corners of the smallest convex polygon around points of the plane. */
function convexHull(points) {
  const turnsLeft = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
  function chain(sorted) {
    const kept = [];
    for (const point of sorted) {
      while (kept.length > 1 && !turnsLeft(kept.at(-2), kept.at(-1), point)) kept.pop();
      kept.push(point);
    }
    return kept.slice(1);
  }
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...chain(sorted), ...chain(sorted.toReversed())];
}

/** Two volatilities and a correlation, at `count` steps along each edge of their box. The best always lie on one. */
function edgePoints({ volatility, correlation }, count) {
  const [first, second] = volatility;
  const along = ({ min, max }) => Array.from({ length: count + 1 }, (_, k) => min + ((max - min) * k) / count);
  const pairs = [
    ...endsOf(first).flatMap((a) => along(second).map((b) => [a, b])),
    ...endsOf(second).flatMap((b) => along(first).map((a) => [a, b])),
  ];
  return endsOf(correlation).flatMap((rho) => pairs.map(([a, b]) => [a, b, rho]));
}

function geometric(request) {
  const single = asOneAsset(request);
  return single && { ...same(single), spotOf: geometricMean };
}

/** Each choice of the two volatilities and their correlation gives the mean a volatility and a drift. */
function uncertainGeometric({ contract: { underlying, ...contract }, market, model }, fineness) {
  if (underlying !== 'geometric' || !isFlatRange(model) || market.dividends) return undefined;
  const points = edgePoints(model, Math.ceil(fineness / 2)).map(([a, b, rho]) => [
    (a * a + b * b + 2 * rho * a * b) / 4,
    (a * a + b * b) / 4,
  ]);
  const choices = convexHull(points).map(([variance, drag]) => ({
    volatility: Math.sqrt(variance),
    carry: variance / 2 - drag,
  }));
  const [first, second] = perAsset(market.dividendYield ?? 0, market);
  const single = { ...market, spot: geometricMean(market.spot), dividendYield: (first + second) / 2 };
  return {
    ...same({ contract, market: single, model: { type: 'choices', choices, bound: model.bound } }),
    spotOf: geometricMean,
  };
}

/** The model of the first asset in units of the second, for a convex payoff. */
function ratioModel({ market, model }) {
  if (isFlatRange(model)) {
    const variances = edgePoints(model, 2000).map(([a, b, rho]) => a * a + b * b - 2 * rho * a * b);
    return {
      type: 'black-scholes',
      volatility: Math.sqrt(Math[model.bound === 'upper' ? 'max' : 'min'](...variances)),
    };
  }
  if (model.type !== 'black-scholes' && model.type !== 'merton') return undefined;
  const variance = (time) => {
    const [[first, shared], [, second]] = covariancesOf({ market, model })(time);
    return first + second - 2 * shared;
  };
  const volatility = curveThrough(perAsset(model.volatility, market), market, variance, 2);
  if (!model.jumps) return { type: model.type, volatility };
  const {
    intensity,
    mean,
    stdDev: [a, b],
    correlation,
  } = model.jumps;
  const jumps = {
    intensity: intensity * Math.exp(mean[1] + (b * b) / 2),
    mean: mean[0] - mean[1] + correlation * a * b - b * b,
    stdDev: Math.sqrt(a * a + b * b - 2 * correlation * a * b),
  };
  return { type: model.type, volatility, jumps };
}

/** An option to exchange two assets is a call or put on their ratio, with the second's yield for a rate. */
function exchange(request) {
  const [{ underlying, ...contract }, { market }] = [request.contract, request];
  const [long, short, third] = underlying?.weights ?? [];
  const isExchange = contract.type === 'vanilla' && contract.strike === 0 && !contract.barrier && !market.dividends;
  const model = isExchange && long > 0 && short < 0 && third === undefined && ratioModel(request);
  if (!model) return undefined;
  const [dividendYield, rate] = perAsset(market.dividendYield ?? 0, market);
  const spotOf = ([first, second]) => (long * first) / (-short * second);
  const single = {
    contract: { ...contract, strike: 1 },
    market: { spot: spotOf(market.spot), rate, dividendYield },
    model,
  };
  return { request: single, spotOf, unitOf: ([, second]) => -short * second };
}

/** A sum in which only one asset has any weight is that asset, whatever the others pay. */
function loneAsset({ contract: { underlying, ...contract }, market, model, credit }) {
  const weights = underlying?.weights ?? [];
  const i = weights.indexOf(1);
  const isLone = i >= 0 && weights.every((weight, j) => j === i || weight === 0);
  if (!isLone || credit || !['black-scholes', 'merton'].includes(model.type)) return undefined;
  const { jumps } = model;
  const own = {
    type: model.type,
    volatility: perAsset(model.volatility, market)[i],
    ...(jumps && { jumps: { intensity: jumps.intensity, mean: jumps.mean[i], stdDev: jumps.stdDev[i] } }),
  };
  return { ...same({ contract, market: marketsOf(market)[i], model: own }), spotOf: (spots) => spots[i] };
}

/** Compensated jumps only add to the value of a convex payoff, so one end of their intensity counts throughout. */
function convexUnderJumps(request) {
  const {
    contract,
    model: { bound, ...model },
  } = request;
  if (model.type !== 'uncertain-jumps' || contract.type !== 'vanilla' || contract.barrier) return undefined;
  const { intensity, ...law } = model.jumps;
  const isConvex = contract.underlying.weights || contract.underlying === (contract.right === 'call' ? 'max' : 'min');
  if (!isConvex || !Object.values(law).flat().every(Number.isFinite)) return undefined;
  const jumps = { ...law, intensity: endsOf(intensity).at(bound === 'upper' ? -1 : 0) };
  return same({ ...request, model: { ...model, type: 'merton', jumps } });
}

/** A variance that starts at its mean and has no noise stays there. */
function steadyVariance(request) {
  const { v0, theta, volOfVol, jumps } = request.model;
  if (!(volOfVol <= STEADY_VOL_OF_VOL) || v0 !== theta || jumps?.varianceMean) return undefined;
  return same({ ...request, model: { type: jumps ? 'merton' : 'black-scholes', volatility: Math.sqrt(v0), jumps } });
}

/** An average with only one fixing to come, at maturity, is a call or put. */
function lastFixing(request) {
  const { type, right, strike, maturity, fixings, accrued, exercise } = request.contract;
  if (type !== 'asian' || exercise || fixings?.length !== 1 || fixings[0] !== maturity) return undefined;
  const { average = 0, fixings: past = 0 } = accrued ?? {};
  const level = strike === 'floating' ? average : (past + 1) * strike - past * average;
  if (!(level > 0)) return undefined;
  const contract = { type: 'vanilla', right, strike: level, maturity };
  return { ...same({ ...request, contract }), unitOf: () => (strike === 'floating' ? past : 1) / (past + 1) };
}

export const IDENTITIES = {
  'the geometric mean as one asset': (request, fineness) => geometric(request) ?? uncertainGeometric(request, fineness),
  'an exchange as one asset': exchange,
  'the only asset with a weight': loneAsset,
  'one intensity for a convex payoff': convexUnderJumps,
  'the limit of a steady variance': steadyVariance,
  'the last fixing as a call or put': lastFixing,
};
