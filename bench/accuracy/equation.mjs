// Writes the terms of a case as the functions that `solveEquation` takes.
import { payoffOf } from '../truth/equations/terms.mjs';
import { normalDensity } from '../truth/normal.mjs';
import { accumulated } from '../truth/term-structure.mjs';

/** time ↦ the forward rate of a curve, or with a `power` of 2 its forward volatility. */
function forwardOf(curve = 0, power = 1) {
  if (!curve.times) return () => curve;
  const [total, { times }] = [accumulated(curve, {}, power), curve];
  const forward = (to, from = 0) => ((total(to) - total(from)) / (to - from)) ** (1 / power);
  const forwards = times.map((time, i) => forward(time, times[i - 1]));
  return (time) => forwards.at(times.findIndex((pillar) => time < pillar));
}

function lognormalFactor({ rate, dividendYield = 0 }, { volatility }) {
  if (![rate, dividendYield, volatility].some((curve) => curve?.times))
    return { lower: 0, drift: (s) => (rate - dividendYield) * s, volatility: (s) => volatility * s };
  const [interest, payout, spread] = [forwardOf(rate), forwardOf(dividendYield), forwardOf(volatility, 2)];
  return { lower: 0, drift: (s, t) => (interest(t) - payout(t)) * s, volatility: (s, t) => spread(t) * s };
}

function densityOf({ intensity, mean, stdDev, upProbability: up, upRate, downRate, C, G, M, Y }) {
  if (stdDev) return (y) => (intensity * normalDensity((y - mean) / stdDev)) / stdDev;
  if (C) return (y) => (C * Math.exp(y > 0 ? -M * y : G * y)) / Math.abs(y) ** (1 + Y);
  return (y) =>
    intensity * (y > 0 ? up * upRate * Math.exp(-upRate * y) : (1 - up) * downRate * Math.exp(downRate * y));
}

const revertingFactor = ({ kappa, theta, volatility }, i = 0) => ({
  drift: i === 0 ? (x) => kappa * (theta - x) : (_, y) => kappa * (theta - y),
  volatility,
});

/** The factors of each model, without their starts. */
const FACTORS = {
  ...Object.fromEntries(
    ['black-scholes', 'merton', 'kou'].map((type) => [type, (model, market) => [lognormalFactor(market, model)]]),
  ),
  cev: (model, market) => [
    { ...lognormalFactor(market, model), volatility: (s) => model.volatility * s ** model.beta },
  ],
  bachelier: ({ drift, volatility }) => [{ drift, volatility }],
  vasicek: (model) => [revertingFactor(model)],
  cir: (model) => [{ ...revertingFactor(model), lower: 0, volatility: (r) => model.volatility * Math.sqrt(r) }],
  reverting: ({ factors }) => factors.map(revertingFactor),
  levy: ({ kind, drift, volatility }) => [
    kind === 'additive' ? { drift, volatility } : lognormalFactor({ rate: drift }, { volatility }),
  ],
  heston: (model, market) => [
    { ...lognormalFactor(market, model), volatility: (s, v) => s * Math.sqrt(v) },
    { ...revertingFactor(model, 1), lower: 0, volatility: (_, v) => model.volOfVol * Math.sqrt(v) },
  ],
  'two-volatilities': ({ level, below, above }) => [{ drift: 0, volatility: (x) => (x < level ? below : above) }],
  'two-drifts': ({ level, pull, volatility }) => [{ drift: (x) => (x < level ? pull : -pull), volatility }],
};

/** The least and the greatest value of a factor. */
export const endsOf = ({ lower = -Infinity, upper = Infinity }) => [lower.at ?? lower, upper.at ?? upper];

/** The factors in the order of the terms. Barriers and kinks belong to the first. */
export function factorsOf({ contract, market, model, isHinted }) {
  const { barrier = {}, maturity, weights } = contract;
  const starts = [market.spot].flat();
  const factors = FACTORS[model.type](model, market).map((factor, i) => ({ start: starts[i], ...factor }));
  const { rebate = 0 } = barrier;
  const value = model.type === 'bachelier' ? (_, t) => rebate * Math.exp(market.rate * (t - maturity)) : rebate;
  for (const side of ['lower', 'upper']) if (side in barrier) factors[0][side] = { at: barrier[side], value };
  const [least, most] = endsOf(factors[0]);
  if (isHinted && !weights) factors[0].kinks = payoffOf(contract).kinks.filter((x) => x > least && x < most);
  return factors;
}

function exerciseOf({ exercise }, pays) {
  if (exercise?.from) return { exercise: 'american', exerciseValue: (x, t) => (t < exercise.from ? 0 : pays(x)) };
  return exercise && { exercise: exercise.times ? { times: exercise.times } : exercise };
}

function cashFlowOf({ coupon, flow, maturity }) {
  if (!flow) return coupon && { cashFlow: coupon };
  const [{ pays }, { from, to }] = [payoffOf(flow), flow];
  return { cashFlow: from === 0 && to === maturity ? pays : (x, t) => (t >= from && t < to ? pays(x) : 0) };
}

function discountOf({ rate }) {
  const forward = forwardOf(rate);
  return rate?.times ? (_, t) => forward(t) : (rate ?? ((r) => r));
}

/** The same equation with its factors the other way round. None of those with two depends on time. */
function swapped(equation) {
  const turned = (field) => (typeof field === 'function' ? (y, x) => field(x, y) : field);
  const withTurned = (fields) => Object.fromEntries(Object.entries(fields).map(([key, each]) => [key, turned(each)]));
  return { ...withTurned(equation), factors: equation.factors.map(withTurned).reverse() };
}

export function equationOf(terms) {
  const { contract, market, model, isSwapped } = terms;
  const [{ maturity, weights }, { pays }, { correlation, jumps }] = [contract, payoffOf(contract), model];
  const equation = {
    factors: factorsOf(terms),
    maturity,
    payoff: weights ? (x, y) => pays(weights[0] * x + weights[1] * y) : pays,
    discount: discountOf(market),
    ...(correlation && { correlation }),
    ...(jumps && { jumps: { density: densityOf(jumps), kind: model.kind ?? 'proportional' } }),
    ...exerciseOf(contract, pays),
    ...cashFlowOf(contract),
  };
  return isSwapped ? swapped(equation) : equation;
}
