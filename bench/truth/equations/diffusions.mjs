// European values under diffusions whose law is known, as integrals of the payoff against the density.
import { images } from '../barrier.mjs';
import { normalCdf, normalDensity } from '../normal.mjs';
import { confine, presentValue } from '../payoff.mjs';
import { integrate } from '../quadrature.mjs';
import { lawBetween } from '../term-structure.mjs';
import { chiSquareDensity } from './special.mjs';
import { linearPiecesOf, payoffOf } from './terms.mjs';

const ACCURACY = 1e-11;
/** In deviations. A payoff that grows has its weight far out. */
const PANELS = [-18, -9, -4, 0, 4, 9, 18];

/** The integral of the payoff less `base` against the `density` of z, where the factor is `factorAt(z)`. */
function meanOver({ contract, scale }, { density, factorAt, placeOf, panels = PANELS, base = 0 }) {
  const { pays, kinks } = payoffOf(contract);
  const inside = kinks.map(placeOf).filter((z) => z > Math.min(...panels) && z < Math.max(...panels));
  return base + integrate((z) => (pays(factorAt(z)) - base) * density(z), [...panels, ...inside], scale, ACCURACY);
}

const normalLaw = (mean, deviation) => ({
  density: normalDensity,
  factorAt: (z) => mean + deviation * z,
  placeOf: (x) => (x - mean) / deviation,
});

const discountOf = ({ contract, market }) => Math.exp(-market.rate * contract.maturity);

/** The integral of exp(-rate × t) up to `time`. */
export const annuity = (rate, time) => (rate === 0 ? time : -Math.expm1(-rate * time) / rate);

/** Black and Scholes's model under curves. */
function lognormalValue(terms) {
  const { contract, market } = terms;
  const { discount, growth, variance } = lawBetween(0, contract.maturity, terms);
  const { factorAt, placeOf } = normalLaw(Math.log(market.spot * growth) - variance / 2, Math.sqrt(variance));
  const law = { density: normalDensity, factorAt: (z) => Math.exp(factorAt(z)), placeOf: (x) => placeOf(Math.log(x)) };
  return discount * meanOver(terms, law) + (contract.flow ? flowValue(terms) : 0);
}

function flowValue(terms) {
  const { contract, market, model, scale } = terms;
  const pieces = confine(linearPiecesOf(contract.flow), {});
  const [from, to] = [Math.max(contract.flow.from, 0), contract.flow.to];
  const pillars = [market.rate, market.dividendYield, model.volatility].flatMap((curve) => curve?.times ?? []);
  const breaks = [from, to, ...pillars.filter((time) => time > from && time < to)];
  return integrate((time) => presentValue(pieces, market.spot, lawBetween(0, time, terms)), breaks, scale, ACCURACY);
}

/** Bachelier's model, with barriers by reflection. Their rebate is paid at maturity. */
function bachelierValue(terms) {
  const { contract, market, model } = terms;
  const { lower, upper, rebate = 0 } = contract.barrier ?? {};
  const deviation = model.volatility * Math.sqrt(contract.maturity);
  const travel = (model.drift * contract.maturity) / deviation;
  const law = normalLaw(market.spot + travel * deviation, deviation);
  if (!contract.barrier) return discountOf(terms) * meanOver(terms, law);
  const asSpot = (level) => (level === undefined ? undefined : Math.exp((level - market.spot) / deviation));
  const sources = images({ lower: asSpot(lower), upper: asSpot(upper) }, 1, 1);
  const density = (z) =>
    sources.reduce((sum, { shift, sign }) => sum + sign * Math.exp(travel * shift) * normalDensity(z - shift), 0);
  const [least, most] = [lower ?? -Infinity, upper ?? Infinity].map(law.placeOf);
  const panels = PANELS.map((z) => Math.min(Math.max(z, least), most));
  return discountOf(terms) * meanOver(terms, { ...law, density, panels, base: rebate });
}

/** The mean and the deviation at `time` of a weighted sum of Ornstein-Uhlenbeck factors. */
export function revertingMoments({ factors, correlation }, starts, time, weights = [1]) {
  const total = (term) => factors.reduce((sum, factor, i) => sum + weights[i] * term(factor, i), 0);
  const covariance = (a, b) =>
    (a === b ? 1 : correlation) * a.volatility * b.volatility * annuity(a.kappa + b.kappa, time);
  return [
    total(({ kappa, theta }, i) => theta + ([starts].flat()[i] - theta) * Math.exp(-kappa * time)),
    Math.sqrt(total((a) => total((b) => covariance(a, b)))),
  ];
}

function revertingValue(terms) {
  const { contract, market, model } = terms;
  const moments = revertingMoments(model, market.spot, contract.maturity, contract.weights);
  return discountOf(terms) * meanOver(terms, normalLaw(...moments));
}

/** For each model of the short rate r, a bond of the given life is worth `multiple` × exp(`exponent` × r). */
export const BONDS = {
  vasicek({ kappa, theta, volatility }, time) {
    const duration = annuity(kappa, time);
    const variance = (volatility / kappa) ** 2 * (time - duration - (kappa * duration ** 2) / 2);
    return { multiple: Math.exp(variance / 2 - theta * (time - duration)), exponent: -duration };
  },
  cir({ kappa, theta, volatility }, time) {
    const root = Math.hypot(kappa, Math.SQRT2 * volatility);
    const slack = ((kappa - root) * annuity(root, time)) / 2;
    const logarithm = ((2 * kappa * theta) / volatility ** 2) * (((kappa - root) * time) / 2 - Math.log1p(slack));
    return { multiple: Math.exp(logarithm), exponent: -annuity(root, time) / (1 + slack) };
  },
};

/** The value of a continuous coupon, and of a payoff with this mean under the forward measure. */
function shortRateValue({ contract: { maturity, coupon = 0 }, market, model }, mean) {
  function bond(time) {
    const { multiple, exponent } = BONDS[model.type](model, time);
    return multiple * Math.exp(exponent * market.spot);
  }
  return bond(maturity) * mean + (coupon && coupon * integrate(bond, [0, maturity], maturity, ACCURACY));
}

function vasicekValue(terms) {
  const { contract, market, model } = terms;
  const [mean, deviation] = revertingMoments({ factors: [model] }, market.spot, contract.maturity);
  const shift = (model.volatility * annuity(model.kappa, contract.maturity)) ** 2 / 2;
  return shortRateValue(terms, meanOver(terms, normalLaw(mean - shift, deviation)));
}

/**
 * The factor is (y / `unit`) to a `power`, where y has a chi-square's `density` around `centre`. Taking out the payoff at
 * zero accounts for an atom there, and tames a pole.
 */
function meanOverChiSquare(terms, density, centre, unit, power = 1) {
  return meanOver(terms, {
    density: (root) => root && 2 * root * density(root ** 2),
    factorAt: (root) => (root ** 2 / unit) ** power,
    placeOf: (x) => Math.sqrt(unit * x ** (1 / power)),
    panels: PANELS.map((z) => Math.max(Math.sqrt(Math.max(centre, 0)) + z, 0)),
    base: payoffOf(terms.contract).pays(0),
  });
}

/** Cox, Ingersoll and Ross (1985). */
function cirValue(terms) {
  const { contract, market, model } = terms;
  const { kappa, theta, volatility } = model;
  const root = Math.hypot(kappa, Math.SQRT2 * volatility);
  const grown = 2 / (volatility ** 2 * annuity(root, contract.maturity));
  const phi = grown * Math.exp(-root * contract.maturity);
  const unit = 2 * (phi + (kappa + root) / volatility ** 2);
  const [centre, order] = [(4 * phi * grown * market.spot) / unit, (2 * kappa * theta) / volatility ** 2 - 1];
  const density = (y) => chiSquareDensity(y, centre, order);
  return shortRateValue(terms, contract.type === 'bond' ? 1 : meanOverChiSquare(terms, density, centre, unit));
}

/** A power of the forward is a squared Bessel process on another clock, and is absorbed at zero. */
function cevValue(terms) {
  const { contract, market, model } = terms;
  const [carry, power] = [market.rate - (market.dividendYield ?? 0), 1 / (2 - 2 * model.beta)];
  const unit = (2 * power) ** 2 / (model.volatility ** 2 * annuity(-carry / power, contract.maturity));
  const centre = unit * (market.spot * Math.exp(carry * contract.maturity)) ** (1 / power);
  return discountOf(terms) * meanOverChiSquare(terms, (y) => chiSquareDensity(centre, y, power), centre, unit, power);
}

/** No drift, and one volatility `below` a level and another `above`. In deviations that is a skew Brownian motion. */
function twoVolatilitiesValue(terms) {
  const { level, below, above } = terms.model;
  const deviationOn = (side) => (side < 0 ? below : above) * Math.sqrt(terms.contract.maturity);
  const placeOf = (x) => (x - level) / deviationOn(x - level);
  const [start, skew] = [placeOf(terms.market.spot), (below - above) / (below + above)];
  const density = (z) => normalDensity(z - start) + skew * Math.sign(z) * normalDensity(Math.abs(z) + Math.abs(start));
  const panels = [0, ...PANELS.map((z) => start + z)];
  return discountOf(terms) * meanOver(terms, { density, placeOf, factorAt: (z) => level + z * deviationOn(z), panels });
}

/** A drift of constant size that pulls towards a level from either side. */
function twoDriftsValue(terms) {
  const { level, pull, volatility } = terms.model;
  const deviation = volatility * Math.sqrt(terms.contract.maturity);
  const law = normalLaw(level, terms.market.spot < level ? -deviation : deviation);
  const [start, travel] = [law.placeOf(terms.market.spot), (pull * terms.contract.maturity) / deviation];
  const density = (z) =>
    Math.exp(2 * travel * Math.min(z, 0)) * normalDensity(start - z - travel) +
    travel * Math.exp(-2 * travel * Math.abs(z)) * normalCdf(travel - start - Math.abs(z));
  return discountOf(terms) * meanOver(terms, { ...law, density, panels: [0, ...PANELS.map((z) => start + z)] });
}

export const DIFFUSIONS = {
  'black-scholes': lognormalValue,
  bachelier: bachelierValue,
  reverting: revertingValue,
  vasicek: vasicekValue,
  cir: cirValue,
  cev: cevValue,
  'two-volatilities': twoVolatilitiesValue,
  'two-drifts': twoDriftsValue,
};
