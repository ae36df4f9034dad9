// Equations of the user's own. `../../truth/equations/terms.mjs` describes their terms.
import { BONDS, annuity, revertingMoments } from '../../truth/equations/diffusions.mjs';
import { jumpMoments } from '../../truth/equations/levy.mjs';
import { mapsOf, payoffOf } from '../../truth/equations/terms.mjs';
import { rounded } from '../random.mjs';
import { PAYOFFS } from './contract.mjs';
import { drawModel, drawRates } from './market.mjs';
import { MOSTLY_VANILLA, SOMETIMES, menu } from './menu.mjs';
import { tidy } from './models.mjs';
import { drawRequest, drawSetting } from './request.mjs';

const USUAL = ['vanilla', 'vanilla', 'vanilla', 'digital', 'straddle', 'butterfly', 'range'];
const WITH_JUMPS = { tolerances: { min: 1e-5, max: 1e-4 } };
const TWO_FACTORS = { tolerances: { min: 3e-5, max: 1e-3 }, truthWork: 5e6 };

const drawMaturity = (random, most = 30) => rounded(random.logUniform(random.chance(0.35) ? 2 / 365 : 0.25, most), 4);
const drawRate = (random) => rounded(random.uniform(-0.02, 0.1), 3);
const drawSpot = (random) => (random.chance(0.5) ? 100 : rounded(random.logUniform(1e-2, 1e5), 4));
const drawSigned = (random, min, max) => random.pick([-1, 1]) * random.logUniform(min, max);
/** From 5% to 100%, with volatility × √maturity at most 2.5. */
const drawVolatility = (random, maturity) => random.logUniform(0.05, Math.min(1, 2.5 / Math.sqrt(maturity)));

/** Where a factor ends: its `deviation`, and the level at a number of deviations. */
const around = (centre, deviation) => ({ deviation, levelAt: (z) => centre + z * deviation });
function aroundPositive(centre, share) {
  const bounded = Math.min(share, 0.6);
  return { deviation: centre * bounded, levelAt: (z) => centre * Math.exp(z * bounded) };
}

/** A payoff struck within two and a half deviations. A range or a butterfly is `widths` deviations wide. */
function drawPayoff(random, { levelAt }, types = USUAL, { on, widths = [0.2, 2] } = {}) {
  const [type, place, width] = [random.pick(types), random.uniform(-2.5, 2.5), random.logUniform(...widths)];
  const levels = [place, place + width].map((z) => rounded(mapsOf(on)[0](levelAt(z)), 10));
  const [low, high] = levels.toSorted((a, b) => a - b);
  const strikes = { range: [low, high], butterfly: [low, rounded((low + high) / 2, 12), high] }[type];
  const right = ['vanilla', 'digital'].includes(type) && { right: random.pick(['call', 'put']) };
  return { type, ...right, ...(strikes ? { strikes } : { strike: levels[0] }), ...(on && { on }) };
}

/** The most that a payoff pays within a deviation of the start or of a kink. */
function sizeOfPayoff(contract, start, deviation, least) {
  if (contract.type === 'range') return 1;
  const { pays, kinks } = payoffOf(contract);
  const points = [start, ...kinks].flatMap((x) => [Math.max(x - deviation, least * x || -Infinity), x, x + deviation]);
  return Math.max(...points.map((x) => Math.abs(pays(x))));
}

/** Adds the scale, and whether the equation names its kinks and lists its factors the other way round. */
function complete(random, { contract, market, model }, deviations, deviation = deviations[0]) {
  const starts = [market.spot].flat();
  const start = contract.weights?.reduce((sum, weight, i) => sum + weight * starts[i], 0) ?? starts[0];
  const { flow, on } = contract;
  const flowSize = flow ? (flow.to - flow.from) * sizeOfPayoff(flow, start, deviation, 0) : 0;
  const request = {
    ...{ contract, market, model },
    deviations: deviations.map((each) => rounded(each, 3)),
    scale: rounded(sizeOfPayoff(contract, start, deviation, on?.power ? 0.5 : 0) + flowSize, 3),
    isHinted: random.chance(0.4),
    ...(starts.length > 1 && { isSwapped: random.chance(0.5) }),
  };
  return { request };
}

function drawCev(random) {
  const [maturity, spot] = [drawMaturity(random), drawSpot(random)];
  const beta = random.chance(0.25) ? 0.5 : rounded(random.uniform(0.1, 0.95), 2);
  const local = drawVolatility(random, maturity);
  const ending = aroundPositive(spot, local * Math.sqrt(maturity));
  const contract = { ...drawPayoff(random, ending), maturity };
  const model = { type: 'cev', beta, ...tidy({ volatility: local * spot ** (1 - beta) }) };
  return complete(random, { contract, market: { spot, ...drawRates({ random }, {}) }, model }, [ending.deviation]);
}

/** A factor of either sign, in the units of a rate, a spread or a price. */
function drawSignedFactor(random) {
  const [maturity, unit] = [drawMaturity(random), random.pick([0.02, 1, 50])];
  const volatility = unit * drawVolatility(random, maturity);
  const deviation = volatility * Math.sqrt(maturity);
  const spot = random.chance(0.1) ? 0 : rounded(unit * random.uniform(-1, 1), 4);
  const market = { spot, rate: drawRate(random) };
  const levelOff = (min, max) => rounded(spot + deviation * drawSigned(random, min, max), 8);
  return { maturity, unit, volatility, deviation, market, levelOff };
}

function drawBachelier(random, hasBarrier) {
  const { maturity, volatility, deviation, market } = drawSignedFactor(random);
  const travel = random.chance(0.4) ? 0 : deviation * drawSigned(random, 0.1, hasBarrier ? 3 : 10);
  const ending = around(market.spot + (hasBarrier ? 0 : travel), deviation);
  const contract = { ...drawPayoff(random, ending), maturity };
  if (hasBarrier) {
    const level = (side) => rounded(ending.levelAt((side === 'lower' ? -1 : 1) * random.logUniform(0.05, 3)), 8);
    const sides = random.pick([['lower'], ['upper'], ['lower', 'upper']]).map((side) => [side, level(side)]);
    const rebate = random.pick([0, 0.3]) * sizeOfPayoff(contract, market.spot, deviation, 0);
    contract.barrier = { ...Object.fromEntries(sides), ...tidy({ rebate }) };
  }
  const model = { type: 'bachelier', ...tidy({ drift: travel / maturity, volatility }) };
  return complete(random, { contract, market, model }, [deviation]);
}

/** A bond, or an option on the short rate or on a later bond. */
function drawOnShortRate(random, model, spot, maturity, ending) {
  const kind = random.pick(['bond', 'rate', 'later bond', 'later bond']);
  const terms = (payoff) => ({ contract: { ...payoff, maturity }, market: { spot }, model });
  // A bond has no kink, so it is read over any likely rate.
  if (kind === 'bond') return complete(random, terms({ type: 'bond', coupon: random.pick([0, 0, 0.05]) }), [0.05]);
  const on = kind === 'rate' ? undefined : tidy(BONDS[model.type](model, random.logUniform(0.25, 20)));
  return complete(random, terms(drawPayoff(random, ending, on ? ['vanilla'] : USUAL, { on })), [ending.deviation]);
}

function drawVasicek(random) {
  const [maturity, spot] = [drawMaturity(random), drawRate(random)];
  const [kappa, theta] = [random.logUniform(0.02, 10), random.uniform(-0.01, 0.08)];
  const volatility = random.logUniform(0.003, 0.025) * Math.sqrt(Math.max(kappa, 1));
  const model = { type: 'vasicek', ...tidy({ kappa, theta, volatility }) };
  const ending = around(...revertingMoments({ factors: [model] }, spot, maturity));
  return drawOnShortRate(random, model, spot, maturity, ending);
}

/** The Feller condition, that `feller` is at least 1, fails in four draws of five. */
function drawCir(random) {
  const [maturity, feller] = [drawMaturity(random), random.logUniform(0.05, 2)];
  const [kappa, theta] = [random.logUniform(0.05, 3), random.uniform(0.01, 0.08)];
  const volatility = Math.min(Math.sqrt((2 * kappa * theta) / feller), 0.8);
  const spot = rounded(random.pick([0, random.logUniform(1e-6, 1e-3), theta, random.uniform(0.002, 0.12)]), 3);
  const [life, left] = [annuity(kappa, maturity), Math.exp(-kappa * maturity)];
  const mean = spot * left + theta * kappa * life;
  const deviation = volatility * Math.sqrt(life * (spot * left + (theta * kappa * life) / 2));
  const ending = { ...aroundPositive(mean, deviation / mean), deviation };
  return drawOnShortRate(random, { type: 'cir', ...tidy({ kappa, theta, volatility }) }, spot, maturity, ending);
}

/** Black and Scholes's model, with a contract that the package does not list. */
const lognormal = (drawTerms) => (random) => {
  const [maturity, spot] = [drawMaturity(random), drawSpot(random)];
  const volatility = rounded(drawVolatility(random, maturity), 3);
  const ending = aroundPositive(spot, volatility * Math.sqrt(maturity));
  const contract = { ...drawTerms(random, ending, volatility * Math.sqrt(maturity)), maturity };
  const market = { spot, ...drawRates({ random }, {}) };
  return complete(random, { contract, market, model: { type: 'black-scholes', volatility } }, [ending.deviation]);
};

/** The power times the deviation of the logarithm is at most 2.5. */
function drawPower(random, ending, deviation) {
  const power = rounded(Math.min(random.pick([0.5, 1.5, 2, 2, 3, 4]), 2.5 / deviation), 2);
  return drawPayoff(random, ending, ['vanilla', 'vanilla', 'straddle', 'forward'], { on: { power } });
}

const drawNarrow = (random, ending) =>
  drawPayoff(random, ending, ['digital', 'range', 'range', 'butterfly', 'butterfly'], { widths: [0.02, 1] });

/** A payoff that accrues, all the time or for a part of it, under rates and volatilities that may step. */
function drawCashFlow(random) {
  const setting = drawSetting(random, {});
  const [{ spot, deviation }, maturity, features] = [setting, setting.maturity.time, { curves: random.chance(0.5) }];
  const ending = aroundPositive(spot, deviation);
  const shares = random.chance(0.5) ? [0, 1] : [random.uniform(0.05, 0.45), random.uniform(0.55, 0.95)];
  const [from, to] = shares.map((share) => rounded(share * maturity));
  const [type, market] = [random.pick([...USUAL, 'forward']), { spot, ...drawRates(setting, features) }];
  const flow = { ...drawPayoff(random, ending, [type]), from, to };
  const contract = { ...drawPayoff(random, ending, [type]), maturity, flow };
  return complete(random, { contract, market, model: drawModel(setting, features) }, [ending.deviation]);
}

/** Each gives jumps in the given unit, at the rate `C` or `intensity`, which is then scaled. */
const temperedJumps = (drawY) => (random, unit) => ({
  C: 1,
  ...tidy({ G: random.logUniform(2, 30) / unit, M: random.logUniform(4, 50) / unit, Y: drawY(random) }),
});
const JUMPS = {
  'variance-gamma': temperedJumps(() => 0),
  cgmy: temperedJumps((random) => random.pick([random.uniform(0.2, 0.95), random.uniform(1.05, 1.8)])),
  merton(random, unit) {
    const size = unit * random.logUniform(0.02, 0.4);
    return { intensity: 1, ...tidy({ mean: size * random.uniform(-1.5, 0.5), stdDev: size * random.uniform(0.1, 1) }) };
  },
};

/** Half of the laws with infinitely many jumps come without any diffusion. */
const levy = (law) => (random) => {
  const isAdditive = random.chance(0.35);
  const { maturity, unit, volatility: total, deviation, market } = drawSignedFactor(random);
  const own = isAdditive ? 1 : 1 / unit;
  const jumps = JUMPS[law](random, own * unit);
  const diffusing = law !== 'merton' && random.chance(0.5) ? 0 : random.uniform(0.1, 0.9);
  const rate = ((1 - diffusing) * (own * total) ** 2) / jumpMoments(jumps).variance;
  jumps[law === 'merton' ? 'intensity' : 'C'] = rounded(rate, 3);
  if (!isAdditive) market.spot = drawSpot(random);
  const ending = isAdditive ? around(market.spot, deviation) : aroundPositive(market.spot, own * deviation);
  const model = {
    ...{ type: 'levy', kind: isAdditive ? 'additive' : 'proportional', jumps },
    ...tidy({ drift: own * unit * drawRate(random), volatility: own * total * Math.sqrt(diffusing) }),
  };
  const contract = { ...drawPayoff(random, ending), maturity };
  return complete(random, { contract, market, model }, [ending.deviation]);
};

/** A factor with a long-run deviation of 5% to 50% of the unit, which starts within three of them from its mean. */
function drawRevertingFactor(random, unit, mean) {
  const [kappa, settled] = [random.logUniform(0.1, 20), unit * random.logUniform(0.05, 0.5)];
  const factor = tidy({ kappa, theta: mean, volatility: settled * Math.sqrt(2 * kappa) });
  return { factor, start: rounded(mean + settled * random.uniform(-3, 3), 4) };
}

/** The factor is the logarithm of a commodity's price. */
function drawCommodity(random) {
  const maturity = drawMaturity(random);
  const { factor, start } = drawRevertingFactor(random, 1, random.uniform(0, 7));
  const model = { type: 'reverting', factors: [factor] };
  const ending = around(...revertingMoments(model, start, maturity));
  const contract = { ...drawPayoff(random, ending, USUAL, { on: { multiple: 1, exponent: 1 } }), maturity };
  return complete(random, { contract, market: { spot: start, rate: drawRate(random) }, model }, [ending.deviation]);
}

function drawSpread(random) {
  const [maturity, weights] = [drawMaturity(random), [1, -random.pick([1, 1, 0.4, 7.5])]];
  const units = weights.map((weight) => 50 / Math.abs(weight));
  const drawn = units.map((unit) => drawRevertingFactor(random, unit, unit * random.uniform(0.5, 1.5)));
  const [factors, spot] = [drawn.map(({ factor }) => factor), drawn.map(({ start }) => start)];
  const model = { type: 'reverting', factors, ...tidy({ correlation: random.uniform(-0.9, 0.95) }) };
  const ending = around(...revertingMoments(model, spot, maturity, weights));
  const contract = { ...drawPayoff(random, ending, ['vanilla', 'vanilla', 'digital']), weights, maturity };
  const deviations = factors.map(({ kappa, volatility }) => volatility * Math.sqrt(annuity(2 * kappa, maturity)));
  return complete(random, { contract, market: { spot, rate: drawRate(random) }, model }, deviations, ending.deviation);
}

/** The volatility or the drift jumps at a level that no hint names. */
function drawJumpingCoefficient(random) {
  const { maturity, volatility, deviation, market, levelOff } = drawSignedFactor(random);
  const [below, above] = [volatility, volatility * random.logUniform(1.2, 4) ** random.pick([-1, 1])];
  const pull = (deviation * random.logUniform(0.3, 4)) / maturity;
  const model = random.chance(0.6)
    ? { type: 'two-volatilities', ...tidy({ below, above }) }
    : { type: 'two-drifts', ...tidy({ pull, volatility }) };
  const contract = { ...drawPayoff(random, around(market.spot, deviation)), maturity };
  return complete(random, { contract, market, model: { ...model, level: levelOff(0.02, 1.5) } }, [deviation]);
}

/** A request of the other families, as an equation. An equation has no barrier that knocks in. */
function drawListed(random, features) {
  const { request, deviation } = drawRequest(random, features);
  const { contract, market, model } = request;
  const deviations = [market.spot * deviation];
  if (contract.barrier) contract.barrier.type = 'out';
  if (model.type === 'heston') {
    const { v0, kappa, volOfVol } = model;
    market.spot = [market.spot, v0];
    deviations.push(Math.min(volOfVol * Math.sqrt(v0 * annuity(2 * kappa, contract.maturity)), v0));
  }
  return complete(random, request, deviations);
}

/** A request's American digital pays at the touch. An equation's holder would wait under a negative rate. */
const differs = ({ contract, market }) =>
  contract.type === 'digital' && contract.exercise === 'american' && market.rate < 0;

function listed(offers) {
  const { draw } = menu('', offers, drawListed);
  return function again(random) {
    const drawn = draw(random);
    return differs(drawn.request ?? drawn) ? again(random) : drawn;
  };
}

const CORNERS = [false, false, false, 'carry', 'wide'];
const EXERCISED = ['vanilla', 'vanilla', 'vanilla', 'vanilla', 'butterfly', 'straddle'];
const AT_TIMES = ['american', 'american', 'bermudan'];
const NOW_AND_THEN = [false, false, 'continuous'];

export const equationMenus = [
  ['cev', 24, drawCev],
  ['bachelier', 12, (random) => drawBachelier(random, false)],
  ['bachelier-barrier', 12, (random) => drawBachelier(random, true)],
  ['vasicek', 20, drawVasicek],
  ['cir', 24, drawCir],
  ['commodity', 10, drawCommodity],
  ['power', 16, lognormal(drawPower)],
  ['digital', 20, lognormal(drawNarrow)],
  ['jumping-coefficient', 14, drawJumpingCoefficient],
  ['cash-flow', 12, drawCashFlow],
  ['steps', 12, listed({ payoff: PAYOFFS, curves: true, corner: CORNERS })],
  ['exercise', 20, listed({ payoff: EXERCISED, exercise: AT_TIMES, corner: CORNERS, curves: SOMETIMES })],
  ['exercise-later', 4, listed({ payoff: 'vanilla', exercise: 'american-later' })],
  [
    'barrier',
    12,
    listed({ barrier: 'continuous', nearBarrier: SOMETIMES, exercise: ['european', 'european', 'american'] }),
  ],
  ['variance-gamma', 16, levy('variance-gamma'), WITH_JUMPS],
  ['cgmy', 20, levy('cgmy'), WITH_JUMPS],
  ['merton', 10, levy('merton'), WITH_JUMPS],
  [
    'jumps-exercise',
    8,
    listed({ model: ['merton', 'kou'], payoff: EXERCISED, exercise: AT_TIMES, barrier: NOW_AND_THEN, mostDates: 12 }),
    WITH_JUMPS,
  ],
  ['heston', 14, listed({ model: 'heston', payoff: MOSTLY_VANILLA }), TWO_FACTORS],
  [
    'heston-exercise',
    6,
    listed({ model: 'heston', payoff: 'vanilla', exercise: AT_TIMES, barrier: NOW_AND_THEN, mostDates: 10 }),
    { ...TWO_FACTORS, withGreeks: 0 },
  ],
  ['spread', 14, drawSpread, TWO_FACTORS],
].map(([name, cases, draw, terms]) => ({
  ...{ name: `equation-${name}`, cases, draw, isEquation: true, withGreekTolerance: 0 },
  ...terms,
}));
